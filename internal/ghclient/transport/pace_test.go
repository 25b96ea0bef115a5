package transport_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestWritesKeepTheDelayBetweenThem(t *testing.T) {
	for _, delay := range []time.Duration{0, 250 * time.Millisecond, time.Second} {
		t.Run(delay.String(), func(t *testing.T) {
			withLink(t, func(l *link) {
				l.reconnect(func(c *transport.Config) { c.WriteDelay = delay })
				start := time.Now()

				l.repeat(5, l.set, nil)

				l.wantGaps(slices.Repeat([]time.Duration{delay}, 4)...)
				if took := time.Since(start); took != 4*delay {
					l.t.Errorf("five writes took %s, want no wait before the first or after the last", took)
				}
			})
		})
	}
}

func TestRetriedWriteKeepsTheDelay(t *testing.T) {
	withLink(t, func(l *link) {
		l.reconnect(func(c *transport.Config) { c.WriteDelay = 8 * time.Second })
		l.failNext(ghsim.BadGateway())

		l.succeed(l.set)

		l.wantGaps(8 * time.Second)
	})
}

func TestWritesKeepTheDelayAfterAPause(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(ghsim.SecondaryRateLimit(30 * time.Second))

		l.repeat(4, l.set, nil)

		l.wantGaps(30*time.Second, time.Second, time.Second, time.Second)
	})
}

func TestReadDoesNotQueueBehindWrites(t *testing.T) {
	withLink(t, func(l *link) {
		l.succeed(l.set)
		l.succeed(l.read)

		l.wantGaps(0)
	})
}

func TestShortRunOfReadsNeverWaits(t *testing.T) {
	withLink(t, func(l *link) {
		start := time.Now()

		l.repeat(800, l.read, nil)

		if took := time.Since(start); took != 0 {
			l.t.Errorf("800 reads waited %s", took)
		}
	})
}

func TestLongRunOfReadsStaysUnder900InAnyMinute(t *testing.T) {
	for _, latency := range []time.Duration{0, 100 * time.Millisecond} {
		t.Run(latency.String(), func(t *testing.T) {
			withLink(t, func(l *link) {
				const reads = 2000
				l.SetCapacity(ghsim.Capacity{Latency: latency, ReadsPerMinute: 900})
				start := time.Now()

				l.repeat(reads, l.read, nil)

				sent := l.Requests()
				if took := time.Since(start); len(sent) != reads || took > 150*time.Second {
					l.t.Fatalf("%d reads took %d requests and %s", reads, len(sent), took)
				}
				for i := 899; i < reads; i++ {
					if span := sent[i].WallTime.Sub(sent[i-899].WallTime); span < time.Minute {
						l.t.Fatalf("the 900 reads up to number %d came within %s", i+1, span)
					}
				}
			})
		})
	}
}

func TestMutationsArePacedAsWrites(t *testing.T) {
	withLink(t, func(l *link) {
		l.succeed(l.set, l.mutate, l.set)

		l.wantGaps(time.Second, time.Second)
	})
}

func TestSlowResponsesStayUnderTheResponseTimeOfAnyMinute(t *testing.T) {
	const latency, requests = 300 * time.Millisecond, 1000
	for name, test := range map[string]struct {
		call      func(*link) func(context.Context) error
		allowance time.Duration
	}{
		"REST":    {func(l *link) func(context.Context) error { return l.read }, 90 * time.Second},
		"GraphQL": {func(l *link) func(context.Context) error { return l.query(transport.GraphQLOptionalRead) }, 60 * time.Second},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.SetCapacity(ghsim.Capacity{Latency: latency})
				perMinute := int(test.allowance / latency)

				took := l.repeat(requests, test.call(l), nil)

				if most := time.Duration(requests/perMinute+1) * time.Minute; took > most {
					l.t.Errorf("took %s, want %s at most", took, most)
				}
				for sent, i := l.Requests(), perMinute; i < requests; i++ {
					if span := sent[i].WallTime.Sub(sent[i-perMinute].WallTime); span < time.Minute {
						l.t.Fatalf("the %d requests up to number %d came within %s", perMinute+1, i+1, span)
					}
				}
			})
		})
	}
}

func TestStepWaitsForRoomBeforeItsChecksAndNotBetweenThem(t *testing.T) {
	withLink(t, func(l *link) {
		l.repeat(849, l.read, nil)
		l.ResetRequests()

		l.succeed(l.step(l.read, l.read), l.step(l.read))

		l.wantGaps(0, time.Minute)
	})
}
