package transport_test

import (
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestRateLimitIsWaitedOutAsGitHubDocuments(t *testing.T) {
	now := ghsim.New(ghsim.Options{}).Now()
	apiErr := func(status int, header http.Header) ghsim.Effect {
		return ghsim.Respond(status, header, `{"message":"API rate limit exceeded"}`)
	}
	in := func(d time.Duration) []string { return []string{strconv.FormatInt(now.Add(d).Unix(), 10)} }
	none := []string{"0"}

	for name, test := range map[string]struct {
		effect ghsim.Effect
		want   time.Duration
	}{
		"403 with Retry-After":    {ghsim.SecondaryRateLimit(7 * time.Second), 7 * time.Second},
		"429 with Retry-After":    {ghsim.TooManyRequests(90 * time.Second), 90 * time.Second},
		"403 without Retry-After": {ghsim.SecondaryRateLimit(0), time.Minute},
		"429 without Retry-After": {ghsim.TooManyRequests(0), time.Minute},
		"429 from a proxy":        {ghsim.Respond(429, nil, "slow down"), time.Minute},
		"Retry-After of zero":     {apiErr(429, http.Header{"Retry-After": none}), time.Second},
		"quota as 403":            {ghsim.QuotaExhausted(now.Add(10 * time.Minute)), 10 * time.Minute},
		"quota as 429":            {apiErr(429, http.Header{"X-RateLimit-Remaining": none, "X-RateLimit-Reset": in(time.Minute * 3)}), 3 * time.Minute},
		"quota already reset":     {apiErr(403, http.Header{"X-RateLimit-Remaining": none, "X-RateLimit-Reset": in(-time.Hour)}), time.Second},
		"quota with no reset":     {apiErr(403, http.Header{"X-RateLimit-Remaining": none, "X-RateLimit-Reset": {}}), time.Minute},
		"Retry-After before the reset": {
			apiErr(403, http.Header{"Retry-After": {"5"}, "X-RateLimit-Remaining": none, "X-RateLimit-Reset": in(time.Hour)}), 5 * time.Second,
		},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.reconnect(func(c *transport.Config) { c.MaxRetries = 0 })
				l.failNext(test.effect)

				l.succeed(l.read)
				l.succeed(l.read)

				l.wantGaps(test.want, 0)
			})
		})
	}
}

func TestRepeatedSecondaryLimitWaitsLongerUntilTheWaitsAddUpToTheMaximum(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Effect: ghsim.SecondaryRateLimit(0)})

		l.wantKind(l.read(l.t.Context()), transport.ErrRateLimited)

		l.wantGaps(time.Minute, 2*time.Minute, 4*time.Minute, 8*time.Minute)
	})
}

func TestOneRateLimitErrorPausesEveryRequest(t *testing.T) {
	now := ghsim.New(ghsim.Options{}).Now()
	for name, effect := range map[string]ghsim.Effect{
		"secondary": ghsim.SecondaryRateLimit(0),
		"primary":   ghsim.QuotaExhausted(now.Add(time.Minute)),
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.failNext(effect)

				var group sync.WaitGroup
				group.Go(func() { l.succeed(l.read) })
				time.Sleep(20 * time.Second)
				group.Go(func() { l.succeed(l.read) })
				group.Go(func() { l.succeed(l.set) })
				group.Wait()

				l.wantGaps(time.Minute, 0, 0)
			})
		})
	}
}

func TestWaitPastTheMaximumFailsAtOnceWithTheResetTime(t *testing.T) {
	withLink(t, func(l *link) {
		start, reset := time.Now(), l.Now().Add(50*time.Minute)
		l.AddFault(ghsim.Fault{Effect: ghsim.QuotaExhausted(reset)})

		for range 3 {
			got := l.wantKind(l.read(l.t.Context()), transport.ErrRateLimited)
			if !got.ResetAt.Equal(reset) || time.Since(start) != 0 {
				l.t.Errorf("after %s the reset time is %s, want %s at once", time.Since(start), got.ResetAt, reset)
			}
		}
		l.wantRequests("GET " + siteLimitPath)

		time.Sleep(35 * time.Minute)
		l.succeed(l.read)
		l.wantGaps(50 * time.Minute)
	})
}

func TestMaximumWaitOfZeroNeverWaits(t *testing.T) {
	withLink(t, func(l *link) {
		l.reconnect(func(c *transport.Config) { c.MaxRateLimitWait = 0 })
		l.failNext(ghsim.TooManyRequests(time.Minute), ghsim.TooManyRequests(time.Second))

		l.wantKind(l.query(transport.GraphQLOptionalRead)(l.t.Context()), transport.ErrRateLimited)
		l.wantKind(l.read(l.t.Context()), transport.ErrRateLimited)

		l.wantRequests("POST /graphql", check) // The query's pause did not fail REST untried.
	})
}

func TestFleetFailsAtOnceAfterOneRequestHasSpentItsWait(t *testing.T) {
	for _, retryAfter := range []time.Duration{0, time.Minute} {
		t.Run(retryAfter.String(), func(t *testing.T) {
			withLink(t, func(l *link) {
				l.AddFault(ghsim.Fault{Effect: ghsim.TooManyRequests(retryAfter)})

				if took := l.repeat(2000, l.read, transport.ErrRateLimited); took > 16*time.Minute {
					l.t.Errorf("2,000 reads took %s", took)
				}

				// Once GitHub has responded again, a rate limit is worth waiting for.
				l.ClearFaults()
				time.Sleep(time.Hour)
				l.succeed(l.read)
				l.failNext(ghsim.TooManyRequests(retryAfter))
				if took := l.repeat(1, l.read, nil); took != time.Minute {
					l.t.Errorf("the next rate limit took %s, want 1m", took)
				}
			})
		})
	}
}

func TestRefusedWritesSpendOneWaitThoughTheirChecksSucceed(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.TooManyRequests(time.Minute)})

		if took := l.repeat(200, l.step(l.read, l.set), transport.ErrRateLimited); took > 17*time.Minute {
			l.t.Errorf("200 steps took %s", took)
		}
	})
}

func TestGraphQLRateLimitUnderStatus200IsWaitedOut(t *testing.T) {
	now := ghsim.New(ghsim.Options{}).Now()
	for name, test := range map[string]struct {
		effect ghsim.Effect
		want   time.Duration
	}{
		"primary":   {ghsim.QuotaExhausted(now.Add(5 * time.Minute)), 5 * time.Minute},
		"secondary": {ghsim.Respond(200, nil, `{"data":{"r0":null},"errors":[{"type":"RATE_LIMITED"}]}`), time.Minute},
		"secondary, with only a message": {
			ghsim.GraphQLError("", "You have exceeded a secondary rate limit."), time.Minute,
		},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.AddFault(ghsim.Fault{Path: "/graphql", Count: 1, Effect: test.effect})
				l.succeed(l.step(l.read, l.mutate))
				l.wantGaps(0, test.want, 0)
			})
			withLink(t, func(l *link) {
				l.failNext(test.effect)
				l.succeed(l.query(transport.GraphQLRead))
				l.wantGaps(test.want)
			})
		})
	}
}

func TestMutationsThatRanBeforeARateLimitAreReported(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(ghsim.Respond(200, nil, `{"data":{"r0":{"repository":{}},"r1":null},"errors":[{"type":"RATE_LIMIT"}]}`))

		body, err := l.send(l.t.Context(), transport.GraphQLWrite, "POST /graphql", mutation)
		if err != nil || !strings.Contains(body, "r0") {
			l.t.Errorf("got %q (error %v), want the partial response", body, err)
		}

		l.succeed(l.mutate)
		l.wantGaps(time.Minute)
	})
}

func TestSpentGraphQLQuotaHoldsUpNeitherRESTNorAnOptionalRead(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Path: "/graphql", Effect: ghsim.QuotaExhausted(l.Now().Add(5 * time.Minute))})
		go func() { _ = l.mutate(l.t.Context()) }()
		synctest.Wait()

		if took := l.repeat(1, l.query(transport.GraphQLOptionalRead), transport.ErrRateLimited) + l.repeat(1, l.read, nil); took != 0 {
			l.t.Errorf("waited %s", took)
		}
	})
}

func TestQueryThatCanFallBackToRESTWaitsOutOneSecondaryLimit(t *testing.T) {
	withLink(t, func(l *link) {
		apiErr := ghsim.GraphQLError("", "You have exceeded a secondary rate limit.")
		l.failNext(apiErr)
		l.succeed(l.query(transport.GraphQLOptionalRead))

		l.AddFault(ghsim.Fault{Path: "/graphql", Effect: apiErr})
		l.wantKind(l.query(transport.GraphQLOptionalRead)(l.t.Context()), transport.ErrRateLimited)
		l.succeed(l.read)

		l.wantGaps(time.Minute, 0, time.Minute, 2*time.Minute)
	})
}
