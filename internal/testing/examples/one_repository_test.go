//go:build unix

package examples

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// The first guide runs one repository's limit with the baseline's workflow, less its last step.
func TestAccOneRepositoryFollowsTheGuidesWithNoState(t *testing.T) {
	e := newExampleRun(t)
	e.limitAll(ghsim.NoLimit, ghsim.OneDay)
	r := e.runner("guides/one-repository", "../scheduled-renewal/renew.yml")
	r.steps = r.steps[:len(r.steps)-1]
	runLeaves := func(want ghsim.Level, when string) {
		t.Helper()
		r.passes(nil)
		e.forgetState()
		if got := e.github.OwnLimit("acme/site").Level; got != want {
			t.Fatalf("%s, a run left %q, want %q", when, got, want)
		}
	}
	runLeaves(ghsim.ExistingUsers, "with no limit")
	start := e.github.Now()

	e.github.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	runLeaves(ghsim.CollaboratorsOnly, "early in a lockdown")
	e.github.Advance(13 * time.Hour)
	runLeaves(ghsim.ExistingUsers, "late in a lockdown")

	e.github.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	config := acctest.ReadFile(t, examplesRoot, "guides/one-repository/main.tf")
	e.workspace.Write("main.tf", strings.Replace(config, `step_down_before = "12h"`, "keep_stricter = false", 1))
	runLeaves(ghsim.ExistingUsers, "with the edit that ends a lockdown early")

	e.github.Advance(170 * 24 * time.Hour)
	if open := e.github.Unprotected("acme/site", start); open > 0 {
		t.Errorf("the repository was open for %s", open)
	}
}
