package ghsim_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestFaultsFireInOrder(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.AddFault(
		ghsim.Fault{Method: http.MethodGet, Path: "/repos/ACME/*", Skip: 1, Count: 2, Effect: ghsim.BadGateway()},
		ghsim.Fault{Path: siteLimit, Count: 1, Effect: ghsim.TooManyRequests(3 * time.Second)},
		ghsim.Fault{Path: siteLimit, Count: 1, Effect: ghsim.SecondaryRateLimit(0)},
		ghsim.Fault{Path: siteLimit, Effect: ghsim.QuotaExhausted(c.Now().Add(time.Hour))},
		ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.Redirect(307, "https://other.test/")},
	)
	for _, status := range []int{200, 502, 502, 200} {
		c.expect("GET "+site, status)
	}
	equal(t, c.expect("GET "+siteLimit, 429).header.Get("Retry-After"), "3")
	equal(t, c.expect("GET "+siteLimit, 403, "secondary").header.Get("Retry-After"), "")
	equal(t, c.expect("GET "+siteLimit, 403).header.Get("X-RateLimit-Remaining"), "0")
	c.Advance(time.Hour)
	c.expect("GET "+siteLimit, 200)
	c.expect("DELETE "+siteLimit, 307)
	c.ClearFaults()
	c.expect("DELETE "+siteLimit, 204)
}

func TestBrokenConnectionsInMemoryAndOverASocket(t *testing.T) {
	t.Parallel()
	for _, c := range []client{newClient(t, ghsim.Options{}), newClient(t, ghsim.Options{}).overLoopback()} {
		c.AddFault(
			ghsim.Fault{Count: 1, Effect: ghsim.DropConnection()},
			ghsim.Fault{Count: 1, Effect: ghsim.DropConnection().AfterApplying()},
			ghsim.Fault{Count: 1, Effect: ghsim.Respond(500, http.Header{"date": {}}, "").AfterApplying()},
			ghsim.Fault{Effect: ghsim.Hang()},
		)
		for _, want := range []ghsim.Level{ghsim.NoLimit, ghsim.ContributorsOnly} {
			if _, err := c.try(t.Context(), http.MethodPut, siteLimit, contributors); err == nil {
				t.Fatal("the connection was not dropped")
			}
			equal(t, c.OwnLimit("acme/site").Level, want)
		}
		equal(t, c.expect("DELETE "+siteLimit, 500).header.Get("Date"), "")
		equal(t, c.OwnLimit("acme/site").Level, ghsim.NoLimit)

		ctx, cancel := context.WithCancel(t.Context())
		c.AfterRequest(func(ghsim.Request) { cancel() })
		_, err := c.try(ctx, http.MethodGet, siteLimit, "")
		equal(t, errors.Is(err, context.Canceled), true)
	}
}

func TestLatencyAndHangsRunOnTheBubblesClock(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		c := newClient(t, ghsim.Options{FlowingClock: true, Capacity: ghsim.Capacity{Latency: time.Second, RepositoryLatency: time.Minute}})
		c.AddRepository("acme/docs")
		start := c.Now()
		c.query(`{repositoryOwner(login:"acme"){repositories(first:100){totalCount}}}`, nil)
		equal(t, c.Now().Sub(start), 2*time.Minute+time.Second)

		c.AddFault(ghsim.Fault{Effect: ghsim.Hang()})
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		_, err := c.try(ctx, http.MethodGet, site, "")
		equal(t, errors.Is(err, context.DeadlineExceeded), true)
	})
}

func TestRateLimitsCountPerCredentialAndQuota(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{Capacity: ghsim.Capacity{CoreQuota: 3, ReadsPerMinute: 2}})
	c.expect("GET "+site, 200)
	c.Advance(20 * time.Second)
	c.expect("GET "+site, 200)
	equal(t, c.expect("GET "+site, 403, "secondary").header.Get("Retry-After"), "40")
	c.Advance(40 * time.Second)
	equal(t, c.expect("GET "+site, 200).header.Get("X-RateLimit-Remaining"), "0")
	c.expect("DELETE "+siteLimit, 403, "API rate limit")
	c.as(c.AddAdminToken("hubot")).expect("GET "+site, 200)

	const query = `POST /graphql {"query":"{__typename}"}`
	c.SetRemaining(c.token, ghsim.GraphQL, 1, c.Now().Add(time.Minute))
	c.expect(query, 200, "Query")
	c.expect(query, 200, `"RATE_LIMIT"`)
	c.SetBehavior(ghsim.Behavior{GraphQLRateLimitedType: true})
	c.expect(query, 200, `"RATE_LIMITED"`)
	c.Advance(time.Hour)
	c.expect(query, 200, "Query")
	c.expect("GET "+site, 200)
}

func TestResponseTimeIsLimitedInAnyMinute(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		c := newClient(t, ghsim.Options{Capacity: ghsim.Capacity{Latency: 45 * time.Second, ResponseTimePerMinute: 90 * time.Second}})
		c.expect("GET "+site, 200)
		c.Advance(20 * time.Second)
		c.expect("GET "+site, 200)
		equal(t, c.expect("GET "+site, 403, "secondary").header.Get("Retry-After"), "40")
		c.Advance(40 * time.Second)
		c.expect("GET "+site, 200)
	})
}

func TestGraphQLHasAShorterResponseTimeOfItsOwn(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		c := newClient(t, ghsim.Options{Capacity: ghsim.Capacity{Latency: time.Minute, GraphQLTimePerMinute: time.Minute}})
		c.expect("GET "+site, 200)
		c.query("{__typename}", nil, "Query")
		c.expect(`POST /graphql {"query":"{__typename}"}`, 403, "secondary")
		c.expect("GET "+site, 200)
	})
}

func TestHooksMayChangeTheWorldAndTheLogKeepsEachRequest(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.BeforeRequest(func(ghsim.Request) { c.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay) })
	c.AfterRequest(func(ghsim.Request) { c.RemoveLimit("acme") })
	id := c.expect("PUT "+siteLimit+"?a=b "+contributors, 409).header.Get("X-GitHub-Request-Id")
	equal(t, c.LimitInForce("acme/site"), ghsim.Limit{})
	r := c.Writes()[0]
	equal(t, fmt.Sprintln(r, r.ID, r.Host, r.Query.Get("a"), r.Body, r.Status, r.Token()),
		fmt.Sprintln("PUT", siteLimit, id, "api.test b", contributors, 409, c.token))

	c.ResetRequests()
	var wg sync.WaitGroup
	for range 20 {
		wg.Go(func() {
			if _, err := c.try(t.Context(), http.MethodPost, "/graphql", `{"query":"{__typename}"}`); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	equal(t, []int{len(c.Requests()), len(c.GraphQLRequests()), len(c.Writes())}, []int{20, 20, 0})
}
