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
	// defaultPause is GitHub's advice when it names no time. It doubles with
	// each further refusal in a row.
	defaultPause = time.Minute
	// minPause covers the rounding of GitHub's clock to seconds.
	minPause = time.Second
)

var rateLimitMessage = regexp.MustCompile(`(?i)rate limit|abuse detection`)

// IsRateLimit reports whether an error in a GraphQL answer is a rate limit. Both
// types are reported (yanyongyu/githubkit#271, renovatebot/renovate#21861). For a
// secondary limit, GitHub's docs promise only a message.
func IsRateLimit(errorType, message string) bool {
	return errorType == "RATE_LIMIT" || errorType == "RATE_LIMITED" || errorType == "" && rateLimitMessage.MatchString(message)
}

// quota is one of GitHub's hourly allowances.
type quota struct {
	credential Credential
	graphQL    bool
}

// secondary stands for the secondary limits, which hold back every request.
var secondary quota

func (x *Exchange) quota() quota { return quota{x.Credential, x.Traffic.isGraphQL()} }

// pause is a time during which GitHub has asked not to be called. It is kept
// after its end, until the kind of traffic that was refused gets through.
type pause struct {
	scope   quota
	traffic Traffic
	apiErr  Error
	// until is on the local clock, and refusal.ResetAt on GitHub's.
	until time.Time
	// repeats is how many pauses came just before this one, and total is the
	// length of them all, with this one's.
	repeats int
	total   time.Duration
}

// rateLimits keeps the pauses that GitHub has asked for. One request's refusal
// holds back all others that would meet it, since GitHub may ban a client that
// keeps calling.
type rateLimits struct {
	clock   Clock
	maxWait time.Duration

	mu     sync.Mutex
	pauses map[quota]pause
}

// allow returns an error if a pause holds for a request.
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

// waitOrGiveUp returns the error of a request that has met a pause.
func (r *rateLimits) waitOrGiveUp(p pause, left time.Duration, x *Exchange, spent *budget) error {
	switch {
	case left > r.maxWait-spent.rateLimitWait:
	case p.repeats > 0 && p.total > r.maxWait:
		// A whole wait has only led to more refusals, so no other request repeats it.
	case x.Traffic == GraphQLOptionalRead && (p.scope != secondary || p.traffic == x.Traffic && p.repeats > 0):
		// Only GraphQL is refused, so REST answers instead.
	case p.scope == secondary:
		p.apiErr.retry = &delay{left, "secondary rate limit"}
	default:
		p.apiErr.retry = &delay{left, "primary rate limit"}
	}
	return &p.apiErr
}

// check returns an error if an answer is a rate limit.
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

// accepted forgets the pauses that a request has outlasted.
func (r *rateLimits) accepted(x *Exchange) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, scope := range []quota{secondary, x.quota()} {
		if p := r.pauses[scope]; p.traffic == x.Traffic && !p.until.After(r.clock.Now()) {
			delete(r.pauses, scope)
		}
	}
}

// refused starts the pause that an answer asks for, and returns the request's error.
func (r *rateLimits) refused(resp *http.Response, x *Exchange, spent *budget) error {
	p := pause{traffic: x.Traffic, apiErr: *ErrorFrom(resp, ErrRateLimited, r.clock)}
	if isQuotaSpent(resp) {
		p.scope = x.quota()
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	now, before := r.clock.Now(), r.pauses[p.scope]
	if before.traffic == x.Traffic && !before.until.IsZero() {
		// Requests that were in flight together meet the same pause.
		p.repeats, p.total = before.repeats, before.total-max(before.until.Sub(now), 0)
		if !before.until.After(now) {
			p.repeats++
		}
	}
	asked, ok := askedPause(resp, p.apiErr.At)
	if !ok {
		asked = defaultPause << min(p.repeats, 10)
	}
	length := max(asked, minPause)
	p.until, p.total, p.apiErr.ResetAt = now.Add(length), p.total+length, p.apiErr.At.Add(max(asked, 0))

	// A query that REST can answer must not fail REST with a pause that may be for GraphQL alone.
	failsREST := x.Traffic == GraphQLOptionalRead && p.scope == secondary && p.total > r.maxWait
	if p.until.After(before.until) && !failsREST {
		r.pauses[p.scope] = p
	}
	return r.waitOrGiveUp(p, length, x, spent)
}

// hasRateLimitStatus reports whether an answer is a 403 or a 429 for a rate limit.
func hasRateLimitStatus(resp *http.Response) bool {
	if resp.StatusCode != http.StatusForbidden {
		return resp.StatusCode == http.StatusTooManyRequests
	}
	body := string(Body(resp))
	// The last request of a quota can also be refused for a missing permission.
	return rateLimitMessage.MatchString(body) || resp.Header.Get("Retry-After") != "" ||
		isQuotaSpent(resp) && !strings.Contains(body, "not accessible")
}

func isQuotaSpent(resp *http.Response) bool { return resp.Header.Get("X-RateLimit-Remaining") == "0" }

// askedPause reads the headers in the order that GitHub gives. now is on its clock.
func askedPause(resp *http.Response, now time.Time) (time.Duration, bool) {
	if seconds, err := strconv.ParseInt(resp.Header.Get("Retry-After"), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	reset, err := strconv.ParseInt(resp.Header.Get("X-RateLimit-Reset"), 10, 64)
	return time.Unix(reset, 0).Sub(now), err == nil && isQuotaSpent(resp)
}
