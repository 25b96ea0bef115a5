package ghsim

import (
	"net/http"
	"time"
)

// Effect is what a Fault does to a request. The request itself takes no effect, unless
// AfterApplying says so.
type Effect struct {
	respond       func(Request, Behavior, time.Time) response
	connection    connectionState
	afterApplying bool
	until         time.Time // Zero for no end.
}

type connectionState int

const (
	intact connectionState = iota
	dropped
	hung
)

// AfterApplying lets the request take effect first, so that only its response is lost:
// BadGateway().AfterApplying().
func (e Effect) AfterApplying() Effect {
	e.afterApplying = true
	return e
}

// Respond sends any status, headers and body. Date, X-GitHub-Request-Id and a JSON
// Content-Type are added unless header has them; give one an empty slice to leave it out.
func Respond(status int, header http.Header, body string) Effect {
	return responding(func() response {
		res := response{status: status, header: http.Header{}, body: []byte(body)}
		for name, values := range header {
			res.header[http.CanonicalHeaderKey(name)] = append([]string{}, values...)
		}
		return res
	})
}

// Fail responds with a status and a message in GitHub's usual error body.
func Fail(status int, message string) Effect {
	return responding(func() response { return failure(status, message) })
}

// BadGateway returns 502 with a page of HTML.
func BadGateway() Effect {
	return responding(func() response { return gatewayPage(http.StatusBadGateway) })
}

// SomethingWentWrong is GraphQL's transient fault: 200 with no data, and an error that has no type
// (octokit/plugin-retry.js#395).
func SomethingWentWrong() Effect {
	return Effect{respond: func(req Request, _ Behavior, _ time.Time) response {
		return graphError("", somethingWentWrong+" Please include `"+req.ID+"` when reporting this issue.")
	}}
}

// GraphQLError returns 200 with no data and one error. An empty errorType is left out.
func GraphQLError(errorType, message string) Effect {
	return responding(func() response { return graphError(errorType, message) })
}

// Redirect responds with a status and a Location.
func Redirect(status int, location string) Effect {
	return responding(func() response { return redirect(status, location) })
}

// TooManyRequests is a secondary rate limit as 429. Zero leaves Retry-After out.
func TooManyRequests(retryAfter time.Duration) Effect {
	return throttled(http.StatusTooManyRequests, retryAfter)
}

// SecondaryRateLimit is a secondary rate limit as 403. Zero leaves Retry-After out. Its headers
// show quota left, which resets in an hour.
func SecondaryRateLimit(retryAfter time.Duration) Effect {
	return throttled(http.StatusForbidden, retryAfter)
}

// QuotaExhausted is the primary rate limit: 403, or for GraphQL 200 with an error. Its rule stops
// firing when the simulator's clock reaches until.
func QuotaExhausted(until time.Time) Effect {
	return Effect{until: until, respond: func(req Request, b Behavior, _ time.Time) response {
		return quotaExceeded(req.quota(), b).withQuota(req.quota(), nominalQuota, 0, ceilSecond(until))
	}}
}

// DropConnection closes the connection with no response. Over a socket, net/http resends a GET by
// itself if the connection had been used before.
func DropConnection() Effect {
	return noResponse(dropped)
}

// Hang sends no response until the client gives up.
func Hang() Effect {
	return noResponse(hung)
}

func responding(build func() response) Effect {
	return Effect{respond: func(Request, Behavior, time.Time) response { return build() }}
}

func throttled(status int, retryAfter time.Duration) Effect {
	return Effect{respond: func(req Request, b Behavior, now time.Time) response {
		return secondaryRateLimit(status, retryAfter, req, b).withQuota(req.quota(), nominalQuota, nominalQuota-1, now.Add(time.Hour))
	}}
}

func noResponse(state connectionState) Effect {
	e := responding(func() response { return response{} })
	e.connection = state
	return e
}
