package compatibility

import (
	"encoding/json"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const privateStateDir = "testdata/private-state"

var releasedBinary = flag.String("released", "", "record the missing folders of "+privateStateDir+" with the provider at this `path`")

// releasedKeys has, for each release, its recorded histories and the key that each is there for.
var releasedKeys = map[string]map[string]string{
	"ee75b86": {
		"cap-just-written":               "written_at",
		"edit-under-an-owners-limit":     "deferred",
		"failed-destroy":                 "leaving",
		"failed-move":                    "leaving",
		"import":                         "expiry_inferred",
		"level-set-by-hand":              "displaced",
		"level-set-by-hand-and-due":      "ends_soon",
		"lockdown-whose-name-was-reused": "gone",
		"renamed-repository":             "renamed_to",
	},
	"163d779": {
		"baseline":                        "limits",
		"baseline-whose-owner-was-hidden": "gone",
		"bypass-list":                     "user_ids",
		"cap-just-written":                "written_at",
		"cap-of-a-users-repository":       "personal",
		"edit-under-an-owners-limit":      "deferred",
		"failed-destroy":                  "leaving",
		"failed-move-beside-a-successor":  "handed_over",
		"floor":                           "set",
		"floor-under-a-stricter-limit":    "levels",
		"import":                          "expiry_inferred",
		"import-of-a-stricter-limit":      "imported",
		"level-set-by-hand":               "levels",
		"level-set-by-hand-and-due":       "ends_soon",
		"limit-past-its-dates":            "to_lift",
		"lockdown-whose-name-was-reused":  "gone",
		"organizations-limit":             "account_id",
		"policy-closed-by-hand":           "policy",
		"renamed-repository":              "renamed_to",
		"renewal-whose-response-was-lost": "deferred",
	},
	// Its other keys are as 163d779 wrote them.
	"28edbe4": {
		"baseline":                                   "limits",
		"baseline-that-has-stepped-down":             "limits",
		"baseline-under-a-weaker-limit-of-its-owner": "below_under_owner",
		"baseline-whose-raise-was-not-confirmed":     "unconfirmed_limits",
		"level-set-by-hand":                          "set",
		"limit-with-no-options":                      "set",
		"limit-with-no-options-under-a-lockdown":     "set",
	},
}

func TestReleasedPrivateStateIsStillActedOn(t *testing.T) {
	t.Parallel()
	for release, keys := range releasedKeys {
		for name, key := range keys {
			dir := filepath.Join(privateStateDir, release, name)
			for what, outcome := range histories[name].outcomes {
				t.Run(release+"/"+name+"/"+what, func(t *testing.T) {
					h := acctest.New(t, ghsim.Options{})
					histories[name].play(past{Harness: h})
					h.ClearFaults()
					restoreGitHub(t, h, dir)

					f := h.OpenState(filepath.Join(dir, "terraform.tfstate"))
					if stored := privateKeys(t, f.State); !slices.Contains(stored, key) {
						t.Fatalf("the private state has the keys %q, want %q", stored, key)
					}
					outcome(f)
				})
			}
		}
	}
}

func TestRecordPrivateState(t *testing.T) {
	if *releasedBinary == "" {
		t.Skip("there is no -released binary to record with")
	}
	for name := range releasedKeys[*releaseToRecord] {
		dir := filepath.Join(privateStateDir, *releaseToRecord, name)
		if _, err := os.Stat(dir); err == nil {
			continue
		}
		t.Run(name, func(t *testing.T) {
			h := acctest.New(t, ghsim.Options{})
			w := h.WorkspaceOf(*releasedBinary).Init("github")
			histories[name].play(past{h, t, &w})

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

func (p past) applies(typeName string, config acctest.Values) {
	p.succeeds(typeName, config, "apply", "-auto-approve")
}

func (p past) refreshes(typeName string, config acctest.Values) {
	p.succeeds(typeName, config, "apply", "-auto-approve", "-refresh-only")
}

func (p past) succeeds(typeName string, config acctest.Values, args ...string) {
	if p.workspace != nil {
		p.configure("main.tf.json", typeName, "site", config)
		p.workspace.Must(args...)
	}
}

func (p past) fails(typeName string, config acctest.Values, args ...string) {
	if p.workspace != nil {
		p.configure("main.tf.json", typeName, "site", config)
		if _, err := p.workspace.Run(p.t.Context(), args...); err == nil {
			p.t.Fatalf("%q did not fail", args)
		}
	}
}

// failsAfterSuccessor fails an apply once a second resource has been created in it. Only the first
// is kept in state.
func (p past) failsAfterSuccessor(typeName string, config, successor acctest.Values) {
	if p.workspace != nil {
		address := typeName + ".successor"
		p.configure("successor.tf.json", typeName, "successor", successor)
		p.fails(typeName, config.With(acctest.Values{"depends_on": []string{address}}), "apply", "-auto-approve")
		p.workspace.Must("state", "rm", address)
	}
}

func (p past) configure(file, typeName, name string, config acctest.Values) {
	encoded, err := json.Marshal(acctest.Values{"resource": acctest.Values{typeName: acctest.Values{name: config}}})
	if err != nil {
		p.t.Fatal(err)
	}
	p.workspace.Write(file, string(encoded))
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
