package transport

import (
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// This file follows "Rate limit errors" in GitHub's "Troubleshooting the REST API".

const (
	// defaultPause is the wait that GitHub advises when its response names none. It doubles each
	// time that the rate limit is met again.
	defaultPause = time.Minute
	// minPause covers the rounding of GitHub's clock to seconds.
	minPause = time.Second
)

var rateLimitMessage = regexp.MustCompile(`(?i)rate limit|abuse detection`)

// IsRateLimit reports whether an error in a GraphQL response is a rate limit. Both
// types are reported (yanyongyu/githubkit#271, renovatebot/renovate#21861). For a
// secondary limit, GitHub's docs promise only a message.
func IsRateLimit(errorType, message string) bool {
	if errorType == "" {
		return rateLimitMessage.MatchString(message)
	}
	return errorType == "RATE_LIMIT" || errorType == "RATE_LIMITED"
}

// quota is one of GitHub's hourly allowances.
type quota struct {
	credential Credential
	graphQL    bool
}

// secondary stands for the secondary limits, which hold back every request.
var secondary quota

func (x *Exchange) quota() quota { return quota{x.Credential, x.Traffic.isGraphQL()} }

// pause is a time during which GitHub has asked not to be called. It is remembered after its end,
// until a request of the same kind of traffic succeeds, so that repeats can be counted.
type pause struct {
	scope   quota
	traffic Traffic
	apiErr  Error
	// until is on the local clock, and apiErr.ResetAt on GitHub's.
	until time.Time
	// repeats is how many pauses in a row came before this one. total is their combined length,
	// including this one.
	repeats int
	total   time.Duration
}

// rateLimits keeps the pauses that GitHub has asked for. When one request meets a rate limit, all
// others under the same limit wait too, since GitHub may ban a client that keeps calling.
type rateLimits struct {
	clock   Clock
	maxWait time.Duration

	mu     sync.Mutex
	pauses map[quota]pause
}

// allow returns an error if a pause applies to the request.
func (r *rateLimits) allow(x *Exchange, spent *budget) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := r.pauses[secondary]
	if primary := r.pauses[x.quota()]; primary.until.After(p.until) {
		p = primary
	}
	if left := p.until.Sub(r.clock.Now()); left > 0 {
		return r.waitOrGiveUp(p, left, x, spent)
	}
	return nil
}

// waitOrGiveUp returns the error for a request that has met a pause. The error asks for a
// retry after the pause, unless that is not worth the wait.
func (r *rateLimits) waitOrGiveUp(p pause, left time.Duration, x *Exchange, spent *budget) error {
	// A secondary limit may hold back REST too. It is taken to be on GraphQL alone only
	// once these queries have met it twice in a row.
	metAgain := p.traffic == x.Traffic && p.repeats > 0
	sparesREST := p.scope != secondary || metAgain
	switch {
	case left > r.maxWait-spent.rateLimitWait:
		// The pause is longer than this request may still wait.
	case p.repeats > 0 && p.total > r.maxWait:
		// Pauses in a row have outlasted the longest wait, so no other request repeats that wait.
	case x.Traffic == GraphQLOptionalRead && sparesREST:
		// The caller falls back to REST, which is faster than waiting.
	case p.scope == secondary:
		p.apiErr.retry = &delay{left, "secondary rate limit"}
	default:
		p.apiErr.retry = &delay{left, "primary rate limit"}
	}
	return &p.apiErr
}

// check returns an error if a response is a rate limit.
func (r *rateLimits) check(resp *http.Response, trouble graphQLTrouble, x *Exchange, spent *budget) error {
	if !trouble.rateLimited && !hasRateLimitStatus(resp) {
		r.accepted(x)
		return nil
	}
	err := r.refused(resp, x, spent)
	if trouble.hasData && x.Traffic == GraphQLWrite {
		// The caller must learn which mutations ran, so only later requests wait.
		return nil
	}
	return err
}

// accepted forgets the pauses that have ended, now that a request of their kind has got through.
func (r *rateLimits) accepted(x *Exchange) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, scope := range []quota{secondary, x.quota()} {
		p := r.pauses[scope]
		if p.traffic == x.Traffic && !p.until.After(r.clock.Now()) {
			delete(r.pauses, scope)
		}
	}
}

// refused starts the pause that a response asks for, and returns the request's error.
func (r *rateLimits) refused(resp *http.Response, x *Exchange, spent *budget) error {
	p := pause{traffic: x.Traffic, apiErr: *ErrorFrom(resp, ErrRateLimited, r.clock)}
	if isQuotaSpent(resp) {
		p.scope = x.quota()
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	now := r.clock.Now()
	previous := r.pauses[p.scope]
	if previous.traffic == x.Traffic && !previous.until.IsZero() {
		// Requests that were in flight together meet the same pause. If the previous pause
		// has not ended, this one is no repeat, and their overlap counts once.
		overlap := max(previous.until.Sub(now), 0)
		p.total = previous.total - overlap
		p.repeats = previous.repeats
		if overlap == 0 {
			p.repeats++
		}
	}
	asked, ok := askedPause(resp, p.apiErr.At)
	if !ok {
		asked = defaultPause << min(p.repeats, 10)
	}
	length := max(asked, minPause)
	p.until = now.Add(length)
	p.total += length
	p.apiErr.ResetAt = p.apiErr.At.Add(max(asked, 0))

	// A secondary pause that is too long to wait for fails every request. One that an optional
	// query met may be for GraphQL alone, so it is not stored, and REST gets its own try.
	wouldFailREST := x.Traffic == GraphQLOptionalRead && p.scope == secondary && p.total > r.maxWait
	if p.until.After(previous.until) && !wouldFailREST {
		r.pauses[p.scope] = p
	}
	return r.waitOrGiveUp(p, length, x, spent)
}

// hasRateLimitStatus reports whether a response is a 403 or a 429 for a rate limit.
func hasRateLimitStatus(resp *http.Response) bool {
	if resp.StatusCode != http.StatusForbidden {
		return resp.StatusCode == http.StatusTooManyRequests
	}
	body := string(Body(resp))
	// The last request of a quota can also be refused for a missing permission.
	refusedForQuota := isQuotaSpent(resp) && !strings.Contains(body, "not accessible")
	return refusedForQuota || rateLimitMessage.MatchString(body) || resp.Header.Get("Retry-After") != ""
}

func isQuotaSpent(resp *http.Response) bool { return resp.Header.Get("X-RateLimit-Remaining") == "0" }

// askedPause returns the wait that a response asks for, if any. It reads the headers in the order
// that GitHub's docs give. now is on GitHub's clock.
func askedPause(resp *http.Response, now time.Time) (time.Duration, bool) {
	if seconds, err := strconv.ParseInt(resp.Header.Get("Retry-After"), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	reset, err := strconv.ParseInt(resp.Header.Get("X-RateLimit-Reset"), 10, 64)
	return time.Unix(reset, 0).Sub(now), err == nil && isQuotaSpent(resp)
}
