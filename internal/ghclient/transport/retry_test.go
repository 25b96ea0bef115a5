package transport_test

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestWriteIsSentAgainWithItsWholeBody(t *testing.T) {
	withLink(t, func(l *link) {
		effects := []ghsim.Effect{
			ghsim.BadGateway(), ghsim.DropConnection(), ghsim.TooManyRequests(20 * time.Second), ghsim.Hang(),
			ghsim.SecondaryRateLimit(time.Second), ghsim.BadGateway().AfterApplying(),
		}
		l.failNext(effects...)

		l.succeed(l.set)

		l.wantRequests(slices.Repeat([]string{"PUT " + siteLimitPath}, len(effects)+1)...)
		for i, request := range l.Requests() {
			if request.Body != weekBody {
				l.t.Errorf("attempt %d had the body %q, want %q", i+1, request.Body, weekBody)
			}
		}
	})
}

func TestRetriesEndAtMaxRetries(t *testing.T) {
	for name, test := range map[string]struct {
		retries int
		effect  ghsim.Effect
		want    error
	}{
		"500":                {5, ghsim.Fail(500, "Server Error"), transport.ErrServerFailing},
		"502 in HTML":        {2, ghsim.BadGateway(), transport.ErrServerFailing},
		"503 and no retries": {0, ghsim.Fail(503, "Unavailable"), transport.ErrServerFailing},
		"dropped connection": {3, ghsim.DropConnection(), transport.ErrUnreachable},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.reconnect(func(c *transport.Config) { c.MaxRetries = test.retries })
				l.AddFault(ghsim.Fault{Effect: test.effect})

				l.wantKind(l.read(l.t.Context()), test.want)

				l.wantRequests(slices.Repeat([]string{"GET " + siteLimitPath}, test.retries+1)...)
				if idle := time.Since(l.Requests()[test.retries].WallTime); idle != 0 {
					l.t.Errorf("waited %s after the last attempt", idle)
				}
			})
		})
	}
}

func TestBackoffDoublesUpToHalfAMinute(t *testing.T) {
	withLink(t, func(l *link) {
		const retries = 100
		l.reconnect(func(c *transport.Config) { c.MaxRetries = retries })
		l.AddFault(ghsim.Fault{Count: retries, Effect: ghsim.BadGateway()})

		l.succeed(l.read)

		ceiling := time.Second
		for i, gap := range l.gaps() {
			if gap < ceiling/2 || gap > ceiling {
				l.t.Errorf("retry %d came after %s, want %s to %s", i+1, gap, ceiling/2, ceiling)
			}
			ceiling = min(2*ceiling, 30*time.Second)
		}
	})
}

func TestPassingFaultOfGraphQLIsRetried(t *testing.T) {
	const fault = `"errors":[{"message":"Something went wrong while executing your query. Please include 1:2 when reporting this issue."}]`
	for body, attempts := range map[string]int{
		`{` + fault + `}`:                            2,
		`{"data":null,` + fault + `}`:                2,
		`{"data":{"r0":null},` + fault + `}`:         2,
		`{"data":{"r0":{},"r1":null},` + fault + `}`: 1, // The caller must see the part that has data.
	} {
		withLink(t, func(l *link) {
			for _, call := range []func(context.Context) error{l.query(transport.GraphQLOptionalRead), l.query(transport.GraphQLRead), l.mutate} {
				l.ResetRequests()
				l.failNext(ghsim.Respond(200, nil, body))

				l.succeed(call)

				l.wantRequests(slices.Repeat([]string{"POST /graphql"}, attempts)...)
			}
		})
	}

	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Effect: ghsim.Respond(200, nil, `{`+fault+`}`)})

		if got := l.wantKind(l.mutate(l.t.Context()), transport.ErrServerFailing); got.Status != 200 || len(l.Requests()) != 6 {
			l.t.Errorf("%d attempts gave the status %d, want six, and the 200 that tells it from a timeout", len(l.Requests()), got.Status)
		}
	})
}

func TestRequestsThatFailTogetherReturnApart(t *testing.T) {
	withLink(t, func(l *link) {
		const callers = 20
		start := time.Now()
		l.AddFault(ghsim.Fault{Match: func(r ghsim.Request) bool { return r.WallTime.Equal(start) }, Effect: ghsim.BadGateway()})

		var group sync.WaitGroup
		for range callers {
			group.Go(func() { l.succeed(l.read) })
		}
		group.Wait()

		moments := map[time.Duration]bool{}
		for _, request := range l.Requests()[callers:] {
			moments[request.WallTime.Sub(start)] = true
		}
		if len(moments) < callers/2 {
			l.t.Errorf("%d retries came at %d moments", callers, len(moments))
		}
	})
}
