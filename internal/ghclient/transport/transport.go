// Package transport carries requests to GitHub: it authenticates, retries,
// paces, waits out rate limits, follows renames, and refuses every REST write
// outside the interactions API. What a response means is for its caller to say.
package transport

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/sync/semaphore"
)

// Config describes a connection to GitHub. Every field is required.
type Config struct {
	API     API
	Network http.RoundTripper
	Clock   Clock

	// MaxRetries is how often a server's fault or a broken connection is tried again.
	MaxRetries int
	// WriteDelay is the least time between two writes.
	WriteDelay time.Duration
	// MaxRateLimitWait is the longest that one request waits for rate limits.
	MaxRateLimitWait time.Duration
}

// API is the only place that requests and credentials are sent to.
type API struct {
	// REST is the root of the REST API, with a trailing slash.
	REST *url.URL
	// GraphQLPath is on the same host.
	GraphQLPath string
}

func (a API) sameOrigin(u *url.URL) bool {
	return u.Scheme == a.REST.Scheme && strings.EqualFold(u.Host, a.REST.Host) && u.User == nil
}

// Traffic is how GitHub's rate limits see a request.
type Traffic int

// The kinds of traffic.
const (
	RESTRead Traffic = iota
	RESTWrite
	// GraphQLOptionalRead is a query that can fall back to REST. It is tried again once at most,
	// and does not wait for a rate limit that spares REST.
	GraphQLOptionalRead
	// GraphQLRead is a query that is retried and waited for like any read.
	GraphQLRead
	// GraphQLWrite is a request with mutations. If a rate limit stops them
	// partway, the response is returned and the next request waits.
	GraphQLWrite
	TokenExchange

	trafficKinds
)

func (t Traffic) isWrite() bool { return t == RESTWrite || t == GraphQLWrite }

func (t Traffic) isGraphQL() bool {
	return t == GraphQLOptionalRead || t == GraphQLRead || t == GraphQLWrite
}

// Exchange is what the transport must know of a request, across its attempts
// and redirects.
type Exchange struct {
	Credential Credential
	Traffic    Traffic
	// RepositoryID is the only repository that a write may be redirected to.
	RepositoryID int64
	// Bulk marks a GraphQL request whose caller falls back to smaller ones. An error about one
	// repository is left to that caller, and a failure does not count toward an outage.
	Bulk bool
	// Repository is the "owner/name" that a GraphQL request is about, unless it is Bulk.
	Repository string

	// Moved is set by the transport if GitHub redirects the request.
	Moved bool
}

type exchangeKey struct{}

// WithExchange returns the context that a request must be sent with.
func WithExchange(ctx context.Context, x *Exchange) context.Context {
	return context.WithValue(ctx, exchangeKey{}, x)
}

func exchangeOf(ctx context.Context) *Exchange {
	x, _ := ctx.Value(exchangeKey{}).(*Exchange)
	return x
}

// Transport is safe for concurrent use. It returns a response whenever GitHub has accepted or
// rejected what a request asks, whatever the status. It returns an [Error] for anything else, such
// as a rate limit, a server error or a broken connection.
type Transport struct {
	config Config
	// writeLock is held by one step at a time. Unlike with a mutex, a wait for it can be cancelled.
	writeLock  *semaphore.Weighted
	pacer      pacer
	rateLimits rateLimits
	tokens     tokens
	breakers   [trafficKinds]breaker
}

// New makes no request.
func New(config Config) *Transport {
	clock := config.Clock
	return &Transport{
		config:     config,
		writeLock:  semaphore.NewWeighted(1),
		pacer:      pacer{clock: clock, writeDelay: config.WriteDelay},
		rateLimits: rateLimits{clock: clock, maxWait: config.MaxRateLimitWait, pauses: map[quota]pause{}},
		tokens:     tokens{clock: clock, firstSent: map[string]time.Time{}, accepted: map[string]bool{}},
	}
}

// WriteDelay is the least time between two writes.
func (t *Transport) WriteDelay() time.Duration { return t.config.WriteDelay }

// RoundTrip sends a request whose context comes from [WithExchange].
func (t *Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	return followRedirects(t.config.API, req, t.sendWithRetries)
}

// sendWithRetries sends a request to one address. It runs again for each redirect, so the guard
// checks those too.
func (t *Transport) sendWithRetries(req *http.Request) (resp *http.Response, err error) {
	if err := guard(t.config.API, req); err != nil {
		return nil, err
	}
	try := func(ctx context.Context) error {
		resp, err = t.sendOnce(req.WithContext(ctx)) //nolint:bodyclose // It is returned.
		return err
	}
	ctx := req.Context()
	switch {
	case budgetOf(ctx) != nil:
		// A request in a step is repeated with the step, and a request for a
		// token with the request that needs it.
		err = try(ctx)
	case exchangeOf(ctx).Traffic.isWrite():
		err = t.WithWriteLock(ctx, try)
	default:
		err = t.retry(ctx, try)
	}
	return resp, err
}

// sendOnce waits for the pacer only. Any other reason to wait is an error that [WillRetry].
func (t *Transport) sendOnce(req *http.Request) (*http.Response, error) {
	ctx := req.Context()
	x := exchangeOf(ctx)
	spent := budgetOf(ctx)
	if err := cmp.Or(ctx.Err(), t.breakers[x.Traffic].allow(t.config.Clock.Now()), t.rateLimits.allow(x, spent)); err != nil {
		return nil, err
	}
	bearer, err := x.Credential.Bearer(ctx)
	if err != nil {
		return nil, err
	}
	if err := t.pacer.admit(ctx, x.Traffic, spent.step); err != nil {
		return nil, err
	}
	var took time.Duration
	defer func() { t.pacer.done(x.Traffic, took) }()
	// A pause may have begun while the pacer held the request.
	if err := t.rateLimits.allow(x, spent); err != nil {
		return nil, err
	}

	start := time.Now()
	sent := t.config.Clock.Now()
	resp, err := transmit(t.config.Network, req, bearer)
	var failure *Error
	if errors.Is(err, ErrUnreachable) && errors.As(err, &failure) {
		return nil, t.retryOrGiveUp(req, failure)
	}
	if err != nil {
		return nil, err
	}
	trouble := readGraphQLTrouble(resp, x)
	wholeQueryFailed := trouble.failed && !trouble.hasData
	if resp.StatusCode >= http.StatusInternalServerError || wholeQueryFailed {
		return nil, t.retryOrGiveUp(req, ErrorFrom(resp, ErrServerFailing, t.config.Clock))
	}
	took = time.Since(start)
	t.breakers[x.Traffic].responded()
	spent.responded(req)

	if err := t.rateLimits.check(resp, trouble, x, spent); err != nil {
		return nil, err
	}
	if err := t.tokens.check(ctx, resp, t.hidesRepository(resp, trouble), bearer, sent); err != nil {
		return nil, err
	}
	return resp, nil
}
