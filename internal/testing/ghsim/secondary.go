package ghsim

import (
	"math"
	"net/http"
	"strconv"
	"time"
)

// GitHub's limits on creating content (docs: "Rate limits for the REST API").
const (
	contentPerMinute = 80
	contentPerHour   = 500
)

const secondaryMessage = "You have exceeded a secondary rate limit. Please wait a few minutes before you try again."

// A slidingTotal is what a credential has used of one rate limit lately, oldest first.
type slidingTotal struct {
	entries []usageEntry
	total   int64
}

type usageEntry struct {
	at     time.Time
	amount int64
}

func (t *slidingTotal) add(now time.Time, amount int64) {
	t.entries = append(t.entries, usageEntry{now, amount})
	t.total += amount
}

// wait returns how long it is until less than most has been spent within a period.
func (t *slidingTotal) wait(now time.Time, period time.Duration, most int64) time.Duration {
	for len(t.entries) > 0 && now.Sub(t.entries[0].at) >= period {
		t.total -= t.entries[0].amount
		t.entries = t.entries[1:]
	}
	var wait time.Duration
	for i, left := 0, t.total; left >= most; i++ {
		left -= t.entries[i].amount
		wait = period - now.Sub(t.entries[i].at)
	}
	return wait
}

// take counts one request against the limit, or returns how long the request must wait.
func (t *slidingTotal) take(now time.Time, period time.Duration, most int64) time.Duration {
	wait := t.wait(now, period, most)
	if wait == 0 {
		t.add(now, 1)
	}
	return wait
}

// secondaryWait admits a request under the secondary rate limits, or returns how long it must wait.
func (c *call) secondaryWait() time.Duration {
	u := c.cred.usage
	if most := c.capacity.ResponseTimePerMinute; most > 0 {
		if wait := u.responseTime.wait(c.now, time.Minute, int64(most)); wait > 0 {
			return wait
		}
	}
	if most := c.capacity.GraphQLTimePerMinute; most > 0 && c.req.IsGraphQL() {
		if wait := u.graphQLTime.wait(c.now, time.Minute, int64(most)); wait > 0 {
			return wait
		}
	}
	switch {
	case c.req.Method == http.MethodGet && c.capacity.ReadsPerMinute > 0:
		return u.reads.take(c.now, time.Minute, int64(c.capacity.ReadsPerMinute))
	case c.req.IsWrite() && c.behavior.WritesAreContent:
		wait := max(u.minuteOfContent.wait(c.now, time.Minute, contentPerMinute), u.hourOfContent.wait(c.now, time.Hour, contentPerHour))
		if wait == 0 {
			u.minuteOfContent.add(c.now, 1)
			u.hourOfContent.add(c.now, 1)
		}
		return wait
	default:
		return 0
	}
}

func secondaryRateLimit(status int, retryAfter time.Duration, req Request, b Behavior) response {
	body := errorBody(status, secondaryMessage)
	body["documentation_url"] = docsURL + "/overview/rate-limits-for-the-rest-api#about-secondary-rate-limits"
	res := response{status: status, value: body}
	if req.IsGraphQL() && b.GraphQLSecondaryLimitIs200 {
		res = graphError("", secondaryMessage)
	}
	if retryAfter <= 0 {
		return res
	}
	return res.with("Retry-After", strconv.Itoa(int(math.Ceil(retryAfter.Seconds()))))
}
