package ghclient_test

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	siteLimitPath = "/repos/acme/site/interaction-limits"
)

var weekTerms = limit.Terms{Level: limit.ContributorsOnly, Expiry: limit.OneWeek}

// link is a client with the provider's defaults, joined in memory to a GitHub
// that has acme/site. Both live in a synctest bubble, where waits take no real
// time, and the bubble's clock is decades behind GitHub's.
type link struct {
	*ghsim.Server
	t      *testing.T
	token  string
	config ghclient.Config
	client *ghclient.Client
}

func withLink(t *testing.T, test func(*link)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) { test(newLink(t, ghsim.Options{FlowingClock: true})) })
}

func newLink(t *testing.T, options ghsim.Options) *link {
	t.Helper()
	sim := ghsim.New(options)
	sim.AddRepository("acme/site")
	l := &link{Server: sim, t: t, config: ghclient.Config{
		UserAgent:        "test/1",
		MaxRetries:       5,
		WriteDelay:       time.Second,
		MaxRateLimitWait: 15 * time.Minute,
		Transport:        sim.Transport(),
	}}
	l.useToken(sim.AddAdminToken("octocat"))
	return l
}

// reconnect replaces the client with one that has a changed configuration.
func (l *link) reconnect(change func(*ghclient.Config)) {
	change(&l.config)
	l.client = ghclient.New(l.t.Context(), l.config)
}

func (l *link) useToken(token string) {
	l.token = token
	l.reconnect(func(c *ghclient.Config) { c.Credentials = mustParse(ghclient.NewToken(token)) })
}

func (l *link) useBaseURL(text string) {
	l.reconnect(func(c *ghclient.Config) { c.BaseURL = mustParse(ghclient.ParseBaseURL(text)) })
}

// failNext gives each of the next requests one of the effects.
func (l *link) failNext(effects ...ghsim.Effect) {
	for _, effect := range effects {
		l.AddFault(ghsim.Fault{Count: 1, Effect: effect})
	}
}

// read asks for a repository's limit, which costs one request if all is well.
func (l *link) read(ctx context.Context, fullName string) error {
	_, _, err := l.client.Limit(ctx, refOf(fullName))
	return err
}

func (l *link) readSite(ctx context.Context) error { return l.read(ctx, "acme/site") }

func (l *link) mustRead(fullName string) {
	l.t.Helper()
	if err := l.read(l.t.Context(), fullName); err != nil {
		l.t.Errorf("reading %s: %v", fullName, err)
	}
}

// locate prepares a write, and empties the request log.
func (l *link) locate(fullName string) ghclient.Resolved {
	l.t.Helper()
	resolved, err := l.client.Locate(l.t.Context(), refOf(fullName))
	if err != nil {
		l.t.Fatalf("locating %s: %v", fullName, err)
	}
	l.ResetRequests()
	return resolved
}

func (l *link) set(ctx context.Context, resolved ghclient.Resolved) error {
	_, err := l.client.SetLimit(ctx, resolved, weekTerms)
	return err
}

func (l *link) mustSet(resolved ghclient.Resolved) {
	l.t.Helper()
	if err := l.set(l.t.Context(), resolved); err != nil {
		l.t.Errorf("setting the limit of %s: %v", resolved.Target(), err)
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
func (l *link) wantKind(err, kind error) ghclient.Error {
	l.t.Helper()
	if !errors.Is(err, kind) {
		l.t.Fatalf("error = %v, want %q", err, kind)
	}
	return *ghclient.Details(err)
}

func refOf(fullName string) ghclient.Ref {
	return ghclient.Ref{Target: ghclient.Repository{Repository: mustParse(names.ParseFullName(fullName))}}
}

func mustParse[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type transportFunc func(*http.Request) (*http.Response, error)

func (f transportFunc) RoundTrip(req *http.Request) (*http.Response, error) { return f(req) }
