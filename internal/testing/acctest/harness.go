// Package acctest is what acceptance tests share: a simulated GitHub for each
// test, the real provider aimed at it, and checks of plans and of both.
//
// Most tests follow an [Instance], which needs no CLI. Beneath it is the [Driver],
// for a test that puts several resources into one run, or stops between a plan and
// its apply. Each feature also has one run through the real CLI, [Harness.Run], or
// a [Workspace] for the commands that terraform-plugin-testing has no step for.
package acctest

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-github-interactions/internal/provider"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Harness is one test's GitHub. It starts with the public repository acme/site,
// and an environment that gives the provider the owner acme and a token of
// octocat that may do everything.
type Harness struct {
	*ghsim.Server
	// URL is the simulator's address, the only one that the provider can reach.
	URL   string
	Token string
	// Clock times the provider's waits, which take no real time.
	Clock *Clock
	// Provider is the provider block of each Driver and Instance. Nil is an empty block.
	Provider Values

	t         *testing.T
	transport http.RoundTripper

	mu       sync.Mutex
	env      map[string]string
	warnings []string
}

// New starts a simulator on loopback for the test, and marks the test as parallel.
func New(t *testing.T, options ghsim.Options) *Harness {
	t.Helper()
	h := NewInMemory(t, options)
	listener, err := h.Listen("")
	noError(t, err)
	transport := &http.Transport{}
	h.URL, h.transport, h.env["GITHUB_BASE_URL"] = listener.URL, transport, listener.URL
	t.Cleanup(func() {
		transport.CloseIdleConnections()
		listener.Close()
	})
	return h
}

// NewInMemory is New with no socket and no URL. The simulator serves every
// host, so a test can see which one the provider chose. A binary cannot reach it.
func NewInMemory(t *testing.T, options ghsim.Options) *Harness {
	t.Helper()
	t.Parallel()

	sim := ghsim.New(options)
	sim.AddRepository("acme/site")
	h := &Harness{Server: sim, Token: sim.AddAdminToken("octocat"), Clock: &Clock{}, t: t, transport: sim.Transport()}
	h.env = map[string]string{"GITHUB_TOKEN": h.Token, "GITHUB_OWNER": "acme"}
	return h
}

// Setenv changes the provider's environment, which is not the process's.
func (h *Harness) Setenv(name, value string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.env[name] = value
}

func (h *Harness) getenv(name string) string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.env[name]
}

// environ lists the variables that are not empty, as "NAME=value".
func (h *Harness) environ() (env []string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for name, value := range h.env {
		if value != "" {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// RoundTrip is the provider's network. It fails the test if the provider aims at
// anything but the simulator.
func (h *Harness) RoundTrip(req *http.Request) (*http.Response, error) {
	if h.URL != "" && !strings.HasPrefix(req.URL.String(), h.URL+"/") {
		h.t.Errorf("the provider aimed a request at %s", req.URL)
		return nil, fmt.Errorf("%s is not the simulator", req.URL.Host)
	}
	return h.transport.RoundTrip(req)
}

// Factories offers the provider under the local name github.
func (h *Harness) Factories() map[string]func() (tfprotov6.ProviderServer, error) {
	return map[string]func() (tfprotov6.ProviderServer, error){
		"github": h.newServer,
	}
}

// Options aim a provider at the simulator.
func (h *Harness) Options() provider.Options {
	return provider.Options{Version: "test", Getenv: h.getenv, Transport: h, Clock: h.Clock}
}

// Run runs the steps with a real CLI. Each starts with an empty request log and
// no warnings, so that its checks see only what it did.
func (h *Harness) Run(steps ...resource.TestStep) {
	h.t.Helper()
	h.RunCase(resource.TestCase{Steps: steps})
}

// RunCase is Run for a test that needs more of a TestCase than its steps.
func (h *Harness) RunCase(c resource.TestCase) {
	h.t.Helper()
	c.ProtoV6ProviderFactories = h.Factories()
	for i, step := range c.Steps {
		c.Steps[i].PreConfig = func() {
			h.Forget()
			if step.PreConfig != nil {
				step.PreConfig()
			}
		}
	}
	resource.Test(h.t, c)
}

// Forget empties the request log and the recorded warnings.
func (h *Harness) Forget() {
	h.ResetRequests()
	h.mu.Lock()
	defer h.mu.Unlock()
	h.warnings = nil
}
