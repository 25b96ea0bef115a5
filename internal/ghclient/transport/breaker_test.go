package transport_test

import (
	"context"
	"fmt"
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var unavailable = ghsim.Fail(http.StatusServiceUnavailable, "Unavailable")

// readNumbered reads a repository of its own for each number.
func (l *link) readNumbered(ctx context.Context, i int) error {
	return l.readOf(ctx, fmt.Sprint("acme/r", i))
}

func TestFleetFailsSoonInAnOutage(t *testing.T) {
	for name, test := range map[string]struct {
		effect ghsim.Effect
		want   error
		within time.Duration
	}{
		"503":         {unavailable, transport.ErrServerFailing, time.Minute},
		"dropped":     {ghsim.DropConnection(), transport.ErrUnreachable, time.Minute},
		"no response": {ghsim.Hang(), transport.ErrUnreachable, 5 * time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.AddFault(ghsim.Fault{Effect: test.effect})
				start, own := time.Now(), 0

				for _, err := range l.fleet(2000, 10, l.readNumbered) {
					if !l.wantKind(err, test.want).Outage {
						own++
					}
				}

				if sent, took := len(l.Requests()), time.Since(start); sent > 120 || took > test.within || own != 9 {
					l.t.Errorf("2,000 reads took %d requests and %s, and %d were not told of the outage", sent, took, own)
				}
			})
		})
	}
}

func TestFailingWritesInStepsAreAnOutageThoughTheirChecksSucceed(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: unavailable})
		start := time.Now()

		errs := l.fleet(200, 10, func(ctx context.Context, i int) error {
			return l.step(l.read, func(ctx context.Context) error {
				_, err := l.send(ctx, transport.RESTWrite, fmt.Sprintf("PUT /repos/acme/r%d/interaction-limits", i), weekBody)
				return err
			})(ctx)
		})

		if took := time.Since(start); took > 2*time.Minute || !l.wantKind(errs[199], transport.ErrServerFailing).Outage {
			l.t.Errorf("200 steps took %s, and the last ended in %v", took, errs[199])
		}
		l.succeed(l.read)
	})
}

func TestBrokenRepositoriesCostNoOtherItsRetries(t *testing.T) {
	for name, test := range map[string]struct {
		parallelism int
		// The reads that are broken rotate among so many repositories.
		repositories int
		isBroken     func(read int) bool
	}{
		"nine in a row":                {1, 9, func(i int) bool { return i < 9 }},
		"nine, each asked three times": {10, 9, func(i int) bool { return i < 27 }},
		"thirty among healthy ones":    {60, 60, func(i int) bool { return i%2 == 0 }},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.SetCapacity(ghsim.Capacity{Latency: 100 * time.Millisecond})
				l.AddFault(ghsim.Fault{Path: "/repos/acme/r*/*", Effect: unavailable})

				l.fleet(60, test.parallelism, func(ctx context.Context, i int) error {
					if !test.isBroken(i) {
						l.succeed(l.read)
					} else if l.wantKind(l.readNumbered(ctx, i%test.repositories), transport.ErrServerFailing).Outage {
						l.t.Errorf("read %d was taken for an outage", i)
					}
					return nil
				})

				l.AddFault(ghsim.Fault{Count: 5, Effect: unavailable})
				l.succeed(l.read)
			})
		})
	}
}

func TestGraphQLOutageLeavesRESTItsRetries(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Path: "/graphql", Effect: unavailable})
		if took := l.repeat(100, l.query(transport.GraphQLRead), transport.ErrServerFailing); took > time.Minute {
			l.t.Errorf("100 queries took %s", took)
		}
		l.AddFault(ghsim.Fault{Count: 5, Effect: unavailable})

		l.succeed(l.read)
	})
}

func TestEndOfAnOutageIsDetected(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Effect: unavailable})
		l.fleet(100, 1, l.readNumbered)
		l.ClearFaults()
		l.wantKind(l.read(l.t.Context()), transport.ErrServerFailing)

		time.Sleep(10 * time.Second)
		l.succeed(l.read)

		l.AddFault(ghsim.Fault{Count: 5, Effect: unavailable})
		l.succeed(l.read)
	})
}
