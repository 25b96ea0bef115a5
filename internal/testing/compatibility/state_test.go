package compatibility

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const releasesDir = "testdata/releases"

var releaseToRecord = flag.String("record", "", "record what this `version` writes, under testdata")

// releaseRepositories may only grow at its end: the order gives the IDs that
// the recorded states hold. The harness adds acme/site before them.
var releaseRepositories = []string{"acme/docs", "acme/blog", "acme/retired", "acme/imported"}

// releasesWith30DayDefault stored "30d" as a baseline's default renew_before.
var releasesWith30DayDefault = []string{"163d779", "28edbe4"}

func TestAccStateOfEveryReleasePlansCleanAndDestroys(t *testing.T) {
	t.Parallel()
	for _, config := range releaseFiles(t, "*/main.tf") {
		dir := filepath.Dir(config)
		version := filepath.Base(filepath.Dir(dir))
		t.Run(version+"/"+filepath.Base(dir), func(t *testing.T) {
			h := acctest.New(t, ghsim.Options{})
			for _, name := range releaseRepositories {
				h.AddRepository(name)
			}
			w := releaseWorkspace{h.Workspace().Init("github"), t, dir}
			w.Write("main.tf", acctest.ReadFile(t, dir, "main.tf"))
			if version == *releaseToRecord {
				w.record(h)
			} else {
				w.restore(h)
			}

			h.Forget()
			if filepath.Base(dir) == acctest.Baseline && slices.Contains(releasesWith30DayDefault, version) {
				w.appliesOnly("renew_before: 30d -> 90d")
			}
			w.Must("plan", "-detailed-exitcode", "-no-color")
			acctest.Verify(t, h.Wrote())
			w.Must("destroy", "-auto-approve")
			if filepath.Base(dir) == acctest.Policies {
				// Its destroy changes no repository.
				acctest.Verify(t, h.Wrote())
				return
			}
			for target, left := range captureGitHub(h).Targets {
				if left.Limit.Level != ghsim.NoLimit || left.Cap.Enabled || len(left.BypassList) > 0 || left.Policy != (ghsim.Policy{}) {
					t.Errorf("destroy left %+v on %s", left, target)
				}
			}
		})
	}
}

// releaseWorkspace runs the real CLI on the configuration in a release's dir.
type releaseWorkspace struct {
	acctest.Workspace
	t   *testing.T
	dir string
}

// record gives the state a history, so that it holds private state too.
func (w releaseWorkspace) record(h *acctest.Harness) {
	w.t.Helper()
	w.Must("apply", "-auto-approve")
	h.Advance(48 * time.Hour)
	h.DeleteRepository("acme/retired")
	w.Must("apply", "-auto-approve", "-refresh-only")
	if strings.Contains(acctest.ReadFile(w.t, w.dir, "main.tf"), `"imported" {`) {
		address := filepath.Base(w.dir) + ".imported"
		w.Must("state", "rm", address)
		w.Must("import", address, "acme/imported")
	}

	state := acctest.ReadFile(w.t, w.Dir, "terraform.tfstate")
	if !acctest.CLIIsAtLeast(w.t, "1.12") {
		w.t.Fatal("the state would have no identity: record with Terraform 1.12 or later")
	}
	recordOnce(w.t, filepath.Join(w.dir, "terraform.tfstate"), json.RawMessage(state))
	recordOnce(w.t, filepath.Join(w.dir, "github.json"), captureGitHub(h))
}

func (w releaseWorkspace) restore(h *acctest.Harness) {
	w.t.Helper()
	w.Write("terraform.tfstate", acctest.ReadFile(w.t, w.dir, "terraform.tfstate"))
	restoreGitHub(w.t, h, w.dir)
	h.DeleteRepository("acme/retired")
}

// appliesOnly applies a plan that must change no known value but this one.
func (w releaseWorkspace) appliesOnly(want string) {
	w.t.Helper()
	w.Must("plan", "-out=upgrade")
	var plan struct {
		Resources []struct {
			Change struct{ Before, After map[string]any }
		} `json:"resource_changes"`
	}
	if err := json.Unmarshal([]byte(w.Must("show", "-json", "upgrade")), &plan); err != nil {
		w.t.Fatal(err)
	}
	var changes []string
	for _, resource := range plan.Resources {
		for name, after := range resource.Change.After {
			if before := resource.Change.Before[name]; !reflect.DeepEqual(before, after) {
				changes = append(changes, fmt.Sprintf("%s: %v -> %v", name, before, after))
			}
		}
	}
	if !slices.Equal(changes, []string{want}) {
		w.t.Errorf("the plan changes %q, want only %q", changes, want)
	}
	w.Must("apply", "upgrade")
}

// releaseFiles matches a pattern in the folder of every release.
func releaseFiles(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(releasesDir, "*", pattern))
	if err != nil || len(files) == 0 {
		t.Fatalf("no release has %s (%v)", pattern, err)
	}
	return files
}

func recordOnce(t *testing.T, path string, value any) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		t.Fatalf("%s is already recorded, and is never overwritten", path)
	} else if err != nil {
		t.Fatal(err)
	}
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	if err := errors.Join(encoder.Encode(value), file.Close()); err != nil {
		t.Fatal(err)
	}
}
