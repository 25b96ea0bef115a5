package live

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	scratchName = "acme/scratch"
	limitPath   = "/repos/acme/scratch/interaction-limits"
)

// A rehearsal aims the settings at a simulator, where waits only move the clock.
type rehearsal struct {
	*ghsim.Server
	t        *testing.T
	settings Settings
	out      strings.Builder
}

func rehearse(t *testing.T, options ghsim.Options) *rehearsal {
	t.Helper()
	t.Parallel()
	sim := ghsim.New(options)
	sim.AddRepository(scratchName)
	sim.AddRepository("acme/scratch-neighbor")
	sim.AddUser("octocat", "hubot")
	sim.SetCap(scratchName, ghsim.Cap{MaxOpenPullRequests: 7, IncludeDrafts: true})
	sim.SetBypassList(scratchName, "MonaLisa")
	sim.SetPolicy(scratchName, ghsim.Policy{PullRequests: ghsim.Collaborators})
	listener, err := sim.Listen("")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(listener.Close)

	env := map[string]string{"GITHUB_BASE_URL": listener.URL, "GITHUB_TOKEN": sim.AddAdminToken("octocat"), "GITHUB_TEST_REPOSITORY": scratchName}
	settings, err := ReadSettings(func(name string) string { return env[name] })
	if err != nil {
		t.Fatal(err)
	}
	settings.writeDelay, settings.sleep = 0, func(d time.Duration) { sim.Advance(max(d, time.Second)) }
	settings.transport = sim.Transport()
	return &rehearsal{Server: sim, t: t, settings: settings}
}

// moveEnds makes later reads give another end than the response to each such write did.
func (r *rehearsal) moveEnds(by time.Duration, after func(ghsim.Request) bool) {
	r.AfterRequest(func(req ghsim.Request) {
		held := r.OwnLimit(scratchName)
		setsLimit := req.Method == http.MethodPut && req.Path == limitPath || strings.Contains(req.Body, "setRepositoryInteractionLimit")
		if setsLimit && after(req) {
			held.ExpiresAt = held.ExpiresAt.Add(by)
			r.StoreLimit(scratchName, held)
		}
	})
}

// conclusion is the end of the report.
func (r *rehearsal) conclusion() string {
	_, text, _ := strings.Cut(r.out.String(), "is as it was.\n\nWhat to change\n")
	return text
}

// restored fails the test unless run leaves the repository as it found it, and
// writes nowhere else.
func (r *rehearsal) restored(run func() error) error {
	r.t.Helper()
	before := r.Repositories("acme")
	err := run()
	if diff := cmp.Diff(before, r.Repositories("acme")); diff != "" {
		r.t.Errorf("the repository changed (-before +after):\n%s", diff)
	}
	for _, write := range r.Writes() {
		if !write.IsGraphQL() && !strings.HasPrefix(write.Path, limitPath) {
			r.t.Errorf("%s is outside the scratch repository", write)
		}
	}
	for _, m := range r.Mutations() {
		if m.Repository != scratchName || m.Name == "updateRepository" && len(m.Inputs) != 3 {
			r.t.Errorf("%+v is not a setting of the scratch repository", m)
		}
	}
	if strings.Contains(r.out.String(), r.settings.token) {
		r.t.Error("the output has the token")
	}
	return err
}

// probe is Run without the lifecycle.
func (r *rehearsal) probe(ctx context.Context) error {
	return withScratch(ctx, r.settings, &r.out, func(s *scratch) error {
		findings, err := s.probe(ctx)
		s.report(findings)
		return err
	})
}

func (r *rehearsal) probeAndRestore(ctx context.Context) error {
	r.t.Helper()
	return r.restored(func() error { return r.probe(ctx) })
}

// reported returns the paragraph of the report that has this text.
func (r *rehearsal) reported(text string) string {
	for paragraph := range strings.SplitSeq(r.out.String(), "\n\n") {
		if strings.Contains(paragraph, text) {
			return paragraph + "\n"
		}
	}
	return ""
}

func wantError(t *testing.T, err error, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got the error %v, want %q in it", err, text)
		}
	}
}
