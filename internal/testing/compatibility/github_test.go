package compatibility

import (
	"encoding/json"
	"maps"
	"slices"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// recordedGitHub is what the simulator held when a state was written.
type recordedGitHub struct {
	Now     time.Time
	Targets map[string]recordedTarget
}

type recordedTarget struct {
	Limit      ghsim.Limit  `json:",omitzero"`
	Cap        ghsim.Cap    `json:",omitzero"`
	BypassList []string     `json:",omitempty"`
	Policy     ghsim.Policy `json:",omitzero"`
}

func captureGitHub(h *acctest.Harness) recordedGitHub {
	targets := map[string]recordedTarget{}
	add := func(name string, target recordedTarget) {
		if target.Cap == neverSetCap {
			target.Cap = ghsim.Cap{}
		}
		if target.Policy == neverSetPolicy {
			target.Policy = ghsim.Policy{}
		}
		if target.Limit.Level != ghsim.NoLimit || target.Cap != (ghsim.Cap{}) || len(target.BypassList) > 0 || target.Policy != (ghsim.Policy{}) {
			targets[name] = target
		}
	}
	for _, owner := range []string{"acme", "octocat"} {
		add(owner, recordedTarget{Limit: h.OwnLimit(owner), Cap: h.Cap(owner)})
		for _, r := range h.Repositories(owner) {
			add(r.FullName(), recordedTarget{r.OwnLimit, r.Cap, r.BypassList, r.Policy})
		}
	}
	return recordedGitHub{h.Now(), targets}
}

var (
	neverSetCap    = ghsim.Cap{MaxOpenPullRequests: 1}
	neverSetPolicy = ghsim.Policy{Issues: ghsim.Anyone, PullRequests: ghsim.Anyone}
)

// restoreGitHub gives the simulator the time and the settings recorded in dir.
func restoreGitHub(t *testing.T, h *acctest.Harness, dir string) {
	t.Helper()
	var recorded recordedGitHub
	if err := json.Unmarshal([]byte(acctest.ReadFile(t, dir, "github.json")), &recorded); err != nil {
		t.Fatal(err)
	}

	h.Advance(recorded.Now.Sub(h.Now()))
	// An owner sorts before its repositories, whose limits its own would erase.
	for _, target := range slices.Sorted(maps.Keys(recorded.Targets)) {
		held := recorded.Targets[target]
		if held.Limit.Level != ghsim.NoLimit {
			h.StoreLimit(target, held.Limit)
		}
		h.SetCap(target, held.Cap)
		if len(held.BypassList) > 0 {
			h.SetBypassList(target, held.BypassList...)
		}
		if held.Policy != (ghsim.Policy{}) {
			h.SetPolicy(target, held.Policy)
		}
	}
}
