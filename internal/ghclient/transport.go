package ghclient

import (
	"context"
	"net/http"
	"time"
)

const (
	headerRequestID = "X-GitHub-Request-Id"
	headerReset     = "X-RateLimit-Reset"
)

// newTransport stacks the layers that every REST and GraphQL request passes,
// innermost first. The guard is below the redirects so that it sees each hop,
// and the token is fetched below the waits so that it cannot age in one.
func newTransport(config Config) http.RoundTripper {
	var t http.RoundTripper = wire{next: config.Transport}
	t = guard{next: t, base: config.BaseURL}
	t = authorizer{next: t}
	t = newThrottle(t, config)
	t = retrier{next: t, clock: config.Clock, maxRetries: config.MaxRetries}
	t = redirector{next: t, base: config.BaseURL}
	return refusals{next: t, base: config.BaseURL, clock: config.Clock}
}

// traffic is how GitHub's rate limits see a request.
type traffic int

const (
	restRead traffic = iota
	restWrite
	graphQuery
	tokenExchange
)

// exchange is one call as the layers see it, across its attempts and redirects.
type exchange struct {
	credential credential
	traffic    traffic
	// repositoryID is the only repository that a write may be redirected to.
	repositoryID int64
	// recheck confirms that a write's path still leads to its target.
	recheck func(context.Context) error

	moved       bool
	rateLimited time.Duration
	strikes     int
}

type exchangeKey struct{}

func exchangeOf(ctx context.Context) *exchange {
	x, _ := ctx.Value(exchangeKey{}).(*exchange)
	return x
}

// answeredAt is "now": GitHub's clock, or the local one if it did not say.
func answeredAt(resp *http.Response, clock Clock) time.Time {
	if at, err := http.ParseTime(resp.Header.Get("Date")); err == nil {
		return at.UTC()
	}
	return clock.Now().UTC()
}
