package ghsim

import (
	"cmp"
	"net/http"
	"strconv"
	"time"
)

// Capacity is how slow and how strict the simulator is. A zero field imposes nothing. Rate limits
// count per token, or per installation, on the simulator's clock.
type Capacity struct {
	// CoreQuota and GraphQLQuota are the requests allowed in an hour. Where one is zero, the
	// headers count down from 5,000 and stop at 1.
	CoreQuota, GraphQLQuota int
	// ReadsPerMinute is the REST reads allowed in any minute, over all endpoints. The rest get a
	// secondary rate limit: 403 with Retry-After.
	ReadsPerMinute int
	// ResponseTimePerMinute is the latency allowed in any minute, over all requests, with the same
	// response. GitHub allows 90 seconds.
	ResponseTimePerMinute time.Duration
	// GraphQLTimePerMinute is how much of that GraphQL may take. GitHub allows 60 seconds.
	GraphQLTimePerMinute time.Duration
	// Latency delays each response, in real time, after the request has taken effect.
	Latency time.Duration
	// RepositoryLatency adds to that for each repository that a GraphQL query resolves.
	RepositoryLatency time.Duration
	// MutationLatency adds to it for each mutation that is run.
	MutationLatency time.Duration
	// MaxQueryRepositories is the most repositories that a GraphQL query may resolve. The rest
	// are null, with RESOURCE_LIMITS_EXCEEDED.
	MaxQueryRepositories int
	// MaxMutations is the most mutations that one request may run. The rest fail likewise.
	MaxMutations int
}

func (c Capacity) latency(res response) time.Duration {
	return c.Latency + time.Duration(res.resolved)*c.RepositoryLatency + time.Duration(res.mutated)*c.MutationLatency
}

// Quota names a primary rate limit, as X-RateLimit-Resource does.
type Quota string

// The quotas.
const (
	Core    Quota = "core"
	GraphQL Quota = "graphql"
)

const nominalQuota = 5000

// SetCapacity replaces the capacity from the next request on.
func (s *Server) SetCapacity(c Capacity) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.capacity = c
}

// SetRemaining leaves a token n requests of a quota until reset, even if Capacity sets no quota.
func (s *Server) SetRemaining(token string, quota Quota, n int, reset time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	cred := s.tokens[token]
	if cred == nil {
		panic("ghsim: no such token")
	}
	w, size := s.window(cred.usage, quota)
	*w = window{used: cmp.Or(size, nominalQuota) - n, reset: ceilSecond(reset), enforced: true}
}

type usage struct {
	core, graphQL                    window
	reads, responseTime, graphQLTime slidingTotal
	minuteOfContent, hourOfContent   slidingTotal
}

type window struct {
	used     int
	reset    time.Time
	enforced bool
}

func (s *Server) window(u *usage, quota Quota) (w *window, size int) {
	if quota == GraphQL {
		return &u.graphQL, s.capacity.GraphQLQuota
	}
	return &u.core, s.capacity.CoreQuota
}

func (r Request) quota() Quota {
	if r.IsGraphQL() {
		return GraphQL
	}
	return Core
}

// metered runs handle if the rate limits allow it, and reports the quota either way.
func (c *call) metered(handle func() response) response {
	quota := c.req.quota()
	w, size := c.window(c.cred.usage, quota)
	if !c.now.Before(w.reset) {
		*w = window{reset: ceilSecond(c.now.Add(time.Hour))}
	}
	enforced := w.enforced || size > 0
	size = cmp.Or(size, nominalQuota)

	var res response
	if enforced && w.used >= size {
		res = quotaExceeded(quota, c.behavior)
	} else if wait := c.secondaryWait(); wait > 0 {
		res = secondaryRateLimit(http.StatusForbidden, wait, c.req, c.behavior)
	} else {
		w.used++
		res = handle()
		if c.capacity.ResponseTimePerMinute > 0 {
			c.cred.usage.responseTime.add(c.now, int64(c.capacity.latency(res)))
		}
		if c.capacity.GraphQLTimePerMinute > 0 && quota == GraphQL {
			c.cred.usage.graphQLTime.add(c.now, int64(c.capacity.latency(res)))
		}
	}
	remaining := max(0, size-w.used)
	if !enforced {
		remaining = max(1, remaining)
	}
	return res.withQuota(quota, size, remaining, w.reset)
}

func (r response) withQuota(quota Quota, size, remaining int, reset time.Time) response {
	return r.with("X-RateLimit-Resource", string(quota)).
		with("X-RateLimit-Limit", strconv.Itoa(size)).
		with("X-RateLimit-Remaining", strconv.Itoa(remaining)).
		with("X-RateLimit-Used", strconv.Itoa(max(0, size-remaining))).
		with("X-RateLimit-Reset", strconv.FormatInt(reset.Unix(), 10))
}

func quotaExceeded(quota Quota, b Behavior) response {
	const message = "API rate limit exceeded."
	if quota == Core {
		return failure(http.StatusForbidden, message)
	}
	return graphError(b.rateLimitType(), message)
}

// ceilSecond rounds up, so that a client that waits until the time in a header is not early.
func ceilSecond(t time.Time) time.Time {
	return t.Add(time.Second - 1).Truncate(time.Second)
}
