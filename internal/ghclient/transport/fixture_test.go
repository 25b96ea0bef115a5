package transport_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	siteLimitPath = "/repos/acme/site/interaction-limits"
	weekBody      = `{"limit":"contributors_only","expiry":"one_week"}`
	// The two requests of a usual step.
	check = "GET " + siteLimitPath
	write = "PUT " + siteLimitPath
)

// link is a transport with the provider's defaults, joined in memory to a GitHub
// that has acme/site. Both live in a synctest bubble, where waits take no real
// time, and the bubble's clock is decades behind GitHub's.
type link struct {
	*ghsim.Server
	t         *testing.T
	token     fixedToken
	siteID    int64
	config    transport.Config
	transport *transport.Transport
}

func withLink(t *testing.T, test func(*link)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		sim := ghsim.New(ghsim.Options{FlowingClock: true})
		l := &link{Server: sim, t: t, siteID: sim.AddRepository("acme/site"), token: fixedToken(sim.AddAdminToken("octocat"))}
		l.reconnect(func(c *transport.Config) {
			*c = transport.Config{
				API:              transport.API{REST: &url.URL{Scheme: "https", Host: "api.github.com", Path: "/"}, GraphQLPath: "/graphql"},
				Network:          sim.Transport(),
				Clock:            transport.SystemClock{},
				MaxRetries:       5,
				WriteDelay:       time.Second,
				MaxRateLimitWait: 15 * time.Minute,
			}
		})
		test(l)
	})
}

// reconnect replaces the transport with one that has a changed configuration.
func (l *link) reconnect(change func(*transport.Config)) {
	change(&l.config)
	l.transport = transport.New(l.config)
}

type fixedToken string

func (t fixedToken) Bearer(context.Context) (string, error) { return string(t), nil }
func (fixedToken) Discard(context.Context, string) bool     { return false }

// errRefused stands for a response that the transport passed on, and that is no success.
var errRefused = errors.New("refused")

// send makes the request "METHOD path", and returns the response's body.
func (l *link) send(ctx context.Context, traffic transport.Traffic, request, body string) (string, error) {
	method, path, _ := strings.Cut(request, " ")
	ctx = transport.WithExchange(ctx, &transport.Exchange{Credential: l.token, Traffic: traffic, RepositoryID: l.siteID})
	req := must(http.NewRequestWithContext(ctx, method, must(l.config.API.REST.Parse(path)).String(), strings.NewReader(body)))
	req.Header.Set("User-Agent", "test/1")
	resp, err := l.transport.RoundTrip(req)
	if err != nil {
		return "", err
	}
	defer resp.Body.Close()
	if resp.StatusCode >= http.StatusMultipleChoices {
		err = fmt.Errorf("%w with %d", errRefused, resp.StatusCode)
	}
	return string(transport.Body(resp)), err
}

func (l *link) readOf(ctx context.Context, fullName string) error {
	_, err := l.send(ctx, transport.RESTRead, "GET /repos/"+fullName+"/interaction-limits", "")
	return err
}

func (l *link) read(ctx context.Context) error { return l.readOf(ctx, "acme/site") }

func (l *link) set(ctx context.Context) error {
	_, err := l.send(ctx, transport.RESTWrite, write, weekBody)
	return err
}

// query is a GraphQL query of this kind.
func (l *link) query(traffic transport.Traffic) func(context.Context) error {
	return func(ctx context.Context) error {
		_, err := l.send(ctx, traffic, "POST /graphql", `{"query":"query { repository(owner: \"acme\", name: \"site\") { databaseId } }"}`)
		return err
	}
}

const mutation = `{"query":"mutation { r0: setRepositoryInteractionLimit(input: {repositoryId: \"R_1\", limit: NO_LIMIT}) { clientMutationId } }"}`

func (l *link) mutate(ctx context.Context) error {
	_, err := l.send(ctx, transport.GraphQLWrite, "POST /graphql", mutation)
	return err
}

// step returns a call that makes these in one step, under the write lock.
func (l *link) step(calls ...func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		return l.transport.WithWriteLock(ctx, func(ctx context.Context) error {
			for i, call := range calls {
				if err := call(ctx); err != nil {
					return fmt.Errorf("call %d: %w", i+1, err)
				}
			}
			return nil
		})
	}
}

// succeed makes calls that must not fail, one after the other.
func (l *link) succeed(calls ...func(context.Context) error) {
	l.t.Helper()
	for _, call := range calls {
		if err := call(l.t.Context()); err != nil {
			l.t.Errorf("unexpected error: %v", err)
		}
	}
}

// fleet makes count calls, so many at a time, as Terraform does. It returns the
// errors in the order of the calls.
func (l *link) fleet(count, parallelism int, call func(ctx context.Context, i int) error) []error {
	errs, slots := make([]error, count), make(chan struct{}, parallelism)
	var group sync.WaitGroup
	for i := range count {
		slots <- struct{}{}
		group.Go(func() {
			errs[i] = call(l.t.Context(), i)
			<-slots
		})
	}
	group.Wait()
	return errs
}

// repeat makes a call count times, ten at a time, and returns how long that took.
// Each must end in want, which may be nil.
func (l *link) repeat(count int, call func(context.Context) error, want error) time.Duration {
	l.t.Helper()
	start := time.Now()
	for _, err := range l.fleet(count, 10, func(ctx context.Context, _ int) error { return call(ctx) }) {
		if !errors.Is(err, want) {
			l.t.Fatalf("error = %v, want %v", err, want)
		}
	}
	return time.Since(start)
}

// failNext gives each of the next requests one of the effects.
func (l *link) failNext(effects ...ghsim.Effect) {
	for _, effect := range effects {
		l.AddFault(ghsim.Fault{Count: 1, Effect: effect})
	}
}

// gapsOf returns the time between each request and the next.
func gapsOf(requests []ghsim.Request) []time.Duration {
	var gaps []time.Duration
	for i := 1; i < len(requests); i++ {
		gaps = append(gaps, requests[i].WallTime.Sub(requests[i-1].WallTime))
	}
	return gaps
}

func (l *link) gaps() []time.Duration { return gapsOf(l.Requests()) }

func (l *link) wantGaps(want ...time.Duration) {
	l.t.Helper()
	if got := l.gaps(); !slices.Equal(got, want) {
		l.t.Errorf("the gaps between requests were %v, want %v", got, want)
	}
}

func (l *link) wantRequests(want ...string) {
	l.t.Helper()
	var got []string
	for _, request := range l.Requests() {
		got = append(got, request.String())
	}
	if !slices.Equal(got, want) {
		l.t.Errorf("the requests were %q, want %q", got, want)
	}
}

// wantKind returns the details of an error, which must be of this kind.
func (l *link) wantKind(err, kind error) transport.Error {
	l.t.Helper()
	if !errors.Is(err, kind) {
		l.t.Fatalf("error = %v, want %q", err, kind)
	}
	var details *transport.Error
	errors.As(err, &details)
	return *cmp.Or(details, &transport.Error{})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type networkFunc func(*http.Request) (*http.Response, error)

func (f networkFunc) RoundTrip(req *http.Request) (*http.Response, error) { return f(req) }
