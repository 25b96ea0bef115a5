package ghsim_test

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	site       = "/repos/acme/site"
	siteLimit  = site + "/interaction-limits"
	siteCap    = siteLimit + "/pulls/creation-cap"
	siteBypass = siteLimit + "/pulls/bypass-list"
	orgLimit   = "/orgs/acme/interaction-limits"
	userLimit  = "/user/interaction-limits"

	contributors = `{"limit":"contributors_only"}`
)

// A client follows no redirect.
type client struct {
	*ghsim.Server
	t         *testing.T
	transport http.RoundTripper
	base      string
	token     string
	version   string
}

type reply struct {
	status int
	header http.Header
	body   string
}

// newClient starts a simulator that has Acme/Site, and calls it in memory as octocat.
func newClient(t *testing.T, opts ghsim.Options) client {
	t.Helper()
	sim := ghsim.New(opts)
	sim.AddRepository("Acme/Site")
	return client{Server: sim, t: t, transport: sim.Transport(), base: "https://api.test", token: sim.AddAdminToken("octocat")}
}

func (c client) as(token string) client {
	c.token = token
	return c
}

func (c client) overLoopback() client {
	c.t.Helper()
	listener, err := c.Listen("")
	if err != nil {
		c.t.Fatal(err)
	}
	c.t.Cleanup(listener.Close)
	c.base, c.transport = listener.URL, &http.Transport{DisableKeepAlives: true}
	return c
}

func (c client) try(ctx context.Context, method, path, body string) (reply, error) {
	req, err := http.NewRequestWithContext(ctx, method, c.base+path, strings.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	req.Header.Set("Authorization", "Bearer "+c.token)
	req.Header.Set("X-GitHub-Api-Version", c.version)
	res, err := c.transport.RoundTrip(req)
	if err != nil {
		return reply{}, err
	}
	defer res.Body.Close()
	text, err := io.ReadAll(res.Body)
	return reply{res.StatusCode, res.Header, string(text)}, err
}

// expect sends "METHOD /path [body]", and checks the status and parts of the response's body.
func (c client) expect(request string, status int, parts ...string) reply {
	c.t.Helper()
	method, rest, _ := strings.Cut(request, " ")
	path, body, _ := strings.Cut(rest, " ")
	got, err := c.try(c.t.Context(), method, path, body)
	if err != nil || got.status != status {
		c.t.Fatalf("%s = %d %s (error %v), want %d", request, got.status, got.body, err, status)
	}
	for _, part := range parts {
		if !strings.Contains(got.body, part) {
			c.t.Fatalf("%s = %s, want %s in it", request, got.body, part)
		}
	}
	return got
}

func decode[T any](t *testing.T, text string) T {
	t.Helper()
	var v T
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return v
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
}
