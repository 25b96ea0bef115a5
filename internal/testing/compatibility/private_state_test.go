package compatibility

import (
	"encoding/json"
	"flag"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	privateStateDir = "testdata/private-state"

	day        = 24 * time.Hour
	putSite    = "PUT /repos/acme/site/interaction-limits"
	putWeb     = "PUT /repos/acme/web/interaction-limits"
	deleteSite = "DELETE /repos/acme/site/interaction-limits"
)

var releasedBinary = flag.String("released", "", "record the missing folders of "+privateStateDir+" with the provider at this `path`")

var (
	weekly    = acctest.Values{"repository": "site", "limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}
	halfYear  = weekly.With(acctest.Values{"expiry": "six_months"})
	onWeb     = weekly.With(acctest.Values{"repository": "web"})
	lockdown  = weekly.With(acctest.Values{"renew": false, "renew_before": nil})
	capOfFive = acctest.Values{"repository": "site", "max_open_pull_requests": 5}

	refusedDelete = ghsim.Fault{Method: http.MethodDelete, Effect: ghsim.Fail(http.StatusForbidden, "Forbidden")}
)

// privateStates are named for their folders. In each, history made a release store
// key, and outcomes are what today's code must do with that state.
//
// A key that a refresh clears reaches only a plan with -refresh=false, which is
// what TryUnrefreshed stands for.
var privateStates = map[string]struct {
	key      string
	history  func(past)
	outcomes map[string]func(*acctest.Instance)
}{
	"failed-destroy": {"leaving", func(p past) {
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve")
		p.Advance(day)
		p.AddFault(refusedDelete)
		p.fails(acctest.RepositoryLimit, weekly, "destroy", "-auto-approve")
	}, map[string]func(*acctest.Instance){
		"lifts its own limit": func(f *acctest.Instance) { f.Apply(nil).Wrote(deleteSite).Absent() },
		"spares a limit that was set since": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Apply(nil).Wrote().Absent()
		},
	}},

	"failed-move": {"leaving", func(p past) {
		p.AddRepository("acme/web")
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve")
		p.Advance(day)
		p.AddFault(refusedDelete)
		p.fails(acctest.RepositoryLimit, onWeb, "apply", "-auto-approve")
	}, map[string]func(*acctest.Instance){
		"lifts its own limit": func(f *acctest.Instance) { f.Apply(onWeb).Wrote(putWeb, deleteSite) },
		"spares a limit that was set since": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Apply(onWeb).Wrote(putWeb)
		},
	}},

	"edit-under-an-owners-limit": {"deferred", func(p past) {
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve")
		p.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
		p.succeeds(acctest.RepositoryLimit, halfYear, "apply", "-auto-approve")
	}, map[string]func(*acctest.Instance){
		"waits for the owner's limit, and is then written once": func(f *acctest.Instance) {
			f.Apply(halfYear).Wrote()
			f.Advance(2 * day)
			f.Apply(halfYear).Wrote(putSite).Has(acctest.Values{"expires_at": "2026-07-17T12:00:00Z"})
			f.Plans(halfYear, acctest.NoOp)
		},
	}},

	"level-set-by-hand": {"displaced", func(p past) {
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve")
		p.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve", "-refresh-only")
	}, map[string]func(*acctest.Instance){
		"is restored":                       func(f *acctest.Instance) { f.TryUnrefreshed(weekly).Succeeded().Wrote(putSite) },
		"is left alone if renew is now off": func(f *acctest.Instance) { f.TryUnrefreshed(lockdown).Succeeded().Wrote() },
	}},

	"level-set-by-hand-and-due": {"ends_soon", func(p past) {
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve")
		p.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneDay)
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve", "-refresh-only")
	}, map[string]func(*acctest.Instance){
		"is renewed if the configuration adopts it": func(f *acctest.Instance) {
			f.TryUnrefreshed(weekly.With(acctest.Values{"limit": "existing_users"})).Succeeded().Wrote(putSite)
		},
	}},

	"renamed-repository": {"renamed_to", func(p past) {
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve")
		p.RenameRepository("acme/site", "web")
		p.succeeds(acctest.RepositoryLimit, weekly, "apply", "-auto-approve", "-refresh-only")
	}, map[string]func(*acctest.Instance){
		"takes its new name, which is no move": func(f *acctest.Instance) {
			f.TryUnrefreshed(onWeb).Silent().Wrote().Has(acctest.Values{"id": "acme/web"})
		},
	}},

	"import": {"expiry_inferred", func(p past) {
		p.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
		p.succeeds(acctest.RepositoryLimit, halfYear, "import", acctest.RepositoryLimit+".site", "acme/site")
	}, map[string]func(*acctest.Instance){
		"takes a longer expiry with no write": func(f *acctest.Instance) { f.TryUnrefreshed(halfYear).Succeeded().Wrote() },
		"writes it after a refresh":           func(f *acctest.Instance) { f.Apply(halfYear).Wrote(putSite) },
	}},

	"lockdown-whose-name-was-reused": {"gone", func(p past) {
		p.succeeds(acctest.RepositoryLimit, lockdown, "apply", "-auto-approve")
		p.DeleteRepository("acme/site")
		p.AddRepository("acme/site")
		p.succeeds(acctest.RepositoryLimit, lockdown, "apply", "-auto-approve", "-refresh-only")
	}, map[string]func(*acctest.Instance){
		"leaves the newcomer alone": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Apply(lockdown).Wrote().Has(acctest.Values{"status": "removed"}).Destroy().Wrote()
		},
		"reaches the newcomer after an edit": func(f *acctest.Instance) {
			f.TryUnrefreshed(lockdown.With(acctest.Values{"expiry": "one_day"})).Succeeded().Wrote(putSite)
		},
	}},

	"cap-just-written": {"written_at", func(p past) {
		p.succeeds(acctest.RepositoryCap, capOfFive, "apply", "-auto-approve")
	}, map[string]func(*acctest.Instance){
		"takes a stale answer for no drift": func(f *acctest.Instance) {
			f.AddFault(ghsim.Fault{
				Path: "/repos/acme/site/interaction-limits/pulls/creation-cap", Count: 1,
				Effect: ghsim.Respond(http.StatusOK, nil, `{"enabled":false,"max_open_pull_requests":1}`),
			})
			f.Apply(capOfFive).Wrote()
		},
	}},
}

func TestReleasedPrivateStateIsStillActedOn(t *testing.T) {
	t.Parallel()
	for name, c := range privateStates {
		dir := filepath.Join(privateStateDir, name)
		for what, outcome := range c.outcomes {
			t.Run(name+"/"+what, func(t *testing.T) {
				h := acctest.New(t, ghsim.Options{})
				c.history(past{Harness: h})
				h.ClearFaults()
				restoreGitHub(t, h, dir)

				f := h.OpenState(filepath.Join(dir, "terraform.tfstate"))
				if keys := privateKeys(t, f.State); !slices.Contains(keys, c.key) {
					t.Fatalf("the private state has the keys %q, want %q", keys, c.key)
				}
				outcome(f)
			})
		}
	}
}

func TestRecordPrivateState(t *testing.T) {
	if *releasedBinary == "" {
		t.Skip("there is no -released binary to record with")
	}
	for name, c := range privateStates {
		dir := filepath.Join(privateStateDir, name)
		if _, err := os.Stat(dir); err == nil {
			continue
		}
		t.Run(name, func(t *testing.T) {
			h := acctest.New(t, ghsim.Options{})
			w := h.WorkspaceOf(*releasedBinary).Init("github")
			c.history(past{h, t, &w})

			if err := os.MkdirAll(dir, 0o755); err != nil {
				t.Fatal(err)
			}
			recordOnce(t, filepath.Join(dir, "terraform.tfstate"), json.RawMessage(acctest.ReadFile(t, w.Dir, "terraform.tfstate")))
			recordOnce(t, filepath.Join(dir, "github.json"), captureGitHub(h))
		})
	}
}

// past is where a history takes place. Without a workspace only GitHub's part of
// it happens, and the recorded files stand for Terraform's.
type past struct {
	*acctest.Harness
	t         *testing.T
	workspace *acctest.Workspace
}

func (p past) succeeds(typeName string, config acctest.Values, args ...string) {
	if p.workspace != nil {
		p.configure(typeName, config)
		p.workspace.Must(args...)
	}
}

func (p past) fails(typeName string, config acctest.Values, args ...string) {
	if p.workspace != nil {
		p.configure(typeName, config)
		if _, err := p.workspace.Run(p.t.Context(), args...); err == nil {
			p.t.Fatalf("%q did not fail", args)
		}
	}
}

func (p past) configure(typeName string, config acctest.Values) {
	encoded, err := json.Marshal(acctest.Values{"resource": acctest.Values{typeName: acctest.Values{"site": config}}})
	if err != nil {
		p.t.Fatal(err)
	}
	p.workspace.Write("main.tf.json", string(encoded))
}

// privateKeys lists the keys of the JSON that the provider keeps under "notes".
func privateKeys(t *testing.T, state *acctest.State) []string {
	t.Helper()
	var (
		private struct{ Notes []byte }
		notes   map[string]json.RawMessage
	)
	if err := json.Unmarshal(state.Private, &private); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(private.Notes, &notes); err != nil {
		t.Fatal(err)
	}
	return slices.Sorted(maps.Keys(notes))
}
