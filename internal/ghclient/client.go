// Package ghclient speaks to GitHub's interactions API: it holds the
// credentials, makes the calls, and says what each response and failure means.
//
// It does not call go-github's service methods: their update has no expiry, and
// their read cannot tell "{}" from a body that is no limit at all.
package ghclient

import (
	"context"
	"net/http"
	"time"

	"github.com/google/go-github/v66/github"
	"github.com/hashicorp/go-cleanhttp"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

// Config describes one provider configuration's connection to GitHub.
type Config struct {
	BaseURL     BaseURL
	Credentials Credentials
	// MissingForApp is set if Credentials are a token that stands in for an App whose settings are
	// incomplete. It completes the sentence "The App's ...", and is copied into each API error.
	MissingForApp string
	UserAgent     string
	// Owner is the provider's owner, or zero. Its credentials are used to look for a target whose
	// account has been renamed.
	Owner names.Login

	// MaxRetries is how often a 5xx or a broken connection is tried again.
	MaxRetries int
	// WriteDelay is the least time between two writes.
	WriteDelay time.Duration
	// MaxRateLimitWait is the longest that one request waits for rate limits.
	MaxRateLimitWait time.Duration
	// BulkReads lets repositories' limits be read through GraphQL.
	BulkReads bool
	// BulkWrites lets many repositories' limits be written in one GraphQL request.
	BulkWrites bool

	// Transport and Clock default to the network and to real time.
	Transport http.RoundTripper
	Clock     Clock
}

// Clock times the client's waits.
type Clock = transport.Clock

// Client is safe for concurrent use. It lives for one run of the provider, and
// so does everything that it remembers.
type Client struct {
	github      *github.Client
	transport   *transport.Transport
	baseURL     BaseURL
	owner       names.Login
	credentials Credentials
	clock       Clock
	graph       *graph
	ahead       *readAhead
	user        tokenUser

	missingForApp string
}

// idleConnections covers a raised -parallelism without reconnecting.
const idleConnections = 64

// New makes no request. The context only supplies the logger for work that
// serves many callers at once.
func New(ctx context.Context, config Config) *Client {
	if config.Clock == nil {
		config.Clock = transport.SystemClock{}
	}
	if config.Transport == nil {
		pooled := cleanhttp.DefaultPooledTransport()
		pooled.MaxIdleConnsPerHost = idleConnections
		config.Transport = pooled
	}

	carrier := transport.New(transport.Config{
		API:              transport.API{REST: config.BaseURL.rest(), GraphQLPath: config.BaseURL.graphQLPath()},
		Network:          config.Transport,
		Clock:            config.Clock,
		MaxRetries:       config.MaxRetries,
		WriteDelay:       config.WriteDelay,
		MaxRateLimitWait: config.MaxRateLimitWait,
	})
	c := &Client{
		transport:   carrier,
		baseURL:     config.BaseURL,
		owner:       config.Owner,
		credentials: config.Credentials,
		clock:       config.Clock,

		missingForApp: config.MissingForApp,
	}
	c.github = github.NewClient(&http.Client{Transport: apiErrors{c}})
	c.github.BaseURL = config.BaseURL.rest()
	c.github.UserAgent = config.UserAgent
	c.graph = newGraph(c, config.BulkReads, config.BulkWrites)
	c.ahead = newReadAhead(context.WithoutCancel(ctx), c.graph, config.Clock)
	return c
}

// WithWriteLock runs step while it holds the write lock, so steps run one at a time. A step makes
// its checks and then writes, using the context that it is given. It starts only once its write
// would not have to wait.
//
// A request in a step is sent once. If its error [WillRetry], the step must return that error,
// wrapped or not. The whole step then runs again after a wait, so that no write follows a stale
// check. A step must therefore be safe to repeat.
func (c *Client) WithWriteLock(ctx context.Context, step func(ctx context.Context) error) error {
	return c.transport.WithWriteLock(ctx, step)
}

// WriteDelay is the least time between two writes.
func (c *Client) WriteDelay() time.Duration { return c.transport.WriteDelay() }

// Now is the time on the clock that the client waits by. It is not GitHub's.
func (c *Client) Now() time.Time { return c.clock.Now() }

// Wait pauses on the client's clock, and logs why.
func (c *Client) Wait(ctx context.Context, d time.Duration, reason string) error {
	return transport.Wait(ctx, c.clock, d, reason)
}
