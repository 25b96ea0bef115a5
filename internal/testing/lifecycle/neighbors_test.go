package lifecycle

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Terraform decides how often a resource is planned, and which warnings it keeps.
func TestAccPlanWarnsOnlyWhereTwoResourcesMeet(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	w := h.Workspace().Init("github")
	block := func(name, more string) string {
		return fmt.Sprintf("resource %q %q {\n repository = \"site\"\n limit = \"existing_users\"\n %s\n}\n", acctest.RepositoryLimit, name, more)
	}
	says := func(want string, args ...string) {
		t.Helper()
		out := w.Must(append(args, "-no-color")...)
		if got := strings.Count(out, "Warning:"); got != min(len(want), 1) || !strings.Contains(strings.Join(strings.Fields(out), " "), want) {
			t.Errorf("%q: want the one warning %q, got:\n%s", args, want, out)
		}
		h.Advance(day / 24)
	}
	a, apply := acctest.RepositoryLimit+".a", []string{"apply", "-auto-approve"}

	w.Write("main.tf", block("a", "lifecycle { create_before_destroy = true }"))
	says("", apply...)
	says("", append(apply, "-replace="+a)...)
	w.Write("main.tf", block("a", ""))
	says("", append(apply, "-replace="+a)...)
	w.Must("taint", a)
	says("", apply...)
	acctest.Verify(t, h.HasLimit("acme/site", ghsim.ExistingUsers))

	h.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	w.Must("taint", a)
	says("weakens a limit that someone else set", apply...)

	w.Write("main.tf", block("b", ""))
	says("add a moved block", "plan")
	w.Write("main.tf", block("b", "")+fmt.Sprintf("moved {\n from = %s\n to = %s.b\n}", a, acctest.RepositoryLimit))
	says("", "plan")
	w.Write("main.tf", block("a", "")+block("b", ""))
	says("also manages the interaction limit of acme/site", "plan")
}

func TestPlanKnowsOneTargetByAnyOfItsNames(t *testing.T) {
	t.Parallel()
	onWeb := keptOn.With(acctest.Values{"repository": "ACME/web"})
	for name, c := range map[string]struct {
		first, second acctest.Values
		says          string
	}{
		"a rename":          {keptOn, onWeb, "Two resources manage one interaction limit"},
		"a destroy":         {nil, onWeb, "will be lifted and then set again"},
		"dates that differ": {keptOn.With(acctest.Values{"expiry": nil, "until": holiday["from"]}), holiday.With(acctest.Values{"repository": "web"}), ""},
	} {
		t.Run(name, func(t *testing.T) {
			f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit).Apply(keptOn)
			f.RenameRepository("acme/site", "web")
			run := f.Refresh().Start()
			_, first := run.Plan(t.Context(), f.Type, f.State, c.first)
			if _, diags := run.Plan(t.Context(), f.Type, nil, c.second); len(first) > 0 || len(diags) != min(len(c.says), 1) || c.says != "" && !diags.Say(c.says) {
				t.Errorf("got %s, then %s; want %q", first, diags, c.says)
			}
		})
	}
}

func TestOneApplyReplacesAnOwnersLimitWithItsRepositories(t *testing.T) {
	t.Parallel()
	start := func(t *testing.T, level string) (owner, site *acctest.Instance, run *acctest.Run) {
		t.Helper()
		h := acctest.New(t, ghsim.Options{})
		owner = h.Instance(acctest.OrganizationLimit).Apply(acctest.Values{"limit": level})
		return owner, h.Instance(acctest.RepositoryLimit), owner.Start()
	}
	t.Run("a write that gave way is sent by the lift", func(t *testing.T) {
		owner, site, run := start(t, "collaborators_only")
		site.State, site.Diags = run.Converge(t.Context(), site.Type, nil, keptOn)
		owner.State, owner.Diags = run.Destroy(t.Context(), owner.State)
		owner.Succeeded().Absent().Passes(site.HasLimit("acme/site", ghsim.ContributorsOnly))
		site.Has(acctest.Values{"status": "overridden"}).Plans(keptOn, acctest.NoOp).Destroy().Silent().Wrote(deleteSite)
	})
	t.Run("the apply fails if the lift cannot send it", func(t *testing.T) {
		owner, site, run := start(t, "collaborators_only")
		run.Converge(t.Context(), site.Type, nil, keptOn)
		site.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.BadGateway()})
		owner.State, owner.Diags = run.Destroy(t.Context(), owner.State)
		owner.Failed("acme/site")
	})
	t.Run("a write that meets the lift waits, whatever the levels", func(t *testing.T) {
		owner, site, run := start(t, "existing_users")
		// The lift's first attempt fails, and it does not try again until the write has met 409.
		var both sync.WaitGroup
		conflict := make(chan struct{})
		site.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway()})
		site.AfterRequest(func(r ghsim.Request) {
			if r.Status == http.StatusConflict {
				close(conflict)
			}
		})
		waits := func() {
			both.Go(func() { site.State, site.Diags = run.Converge(t.Context(), site.Type, nil, keptOn) })
			<-conflict
		}
		first := make(chan func(), 1)
		first <- waits
		site.Clock.OnSleep = func(time.Duration) {
			select {
			case wait := <-first:
				wait()
			default:
			}
		}
		owner.State, owner.Diags = run.Destroy(t.Context(), owner.State)
		both.Wait()
		site.Silent().Has(acctest.Values{"status": "active"})
	})
}
