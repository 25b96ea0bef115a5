package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/ghsim"
)

// TestModelRegression keeps the shortest sequence for each bug that random ones
// have found. The oracle judges these too.
func TestModelRegression(t *testing.T) {
	permanent := func(name string) modelConfig {
		return modelConfig{name: name, level: ghsim.ContributorsOnly, expiry: ghsim.SixMonths}
	}
	for name, play := range map[string]func(*modelWorld){
		"private repository whose limit answers 404": func(w *modelWorld) {
			w.sim.SetPrivate("acme/site", true)
			w.breakRequests(modelFaults["404 of a limit"], 0, 1)
			w.refreshOnly()
		},
		"shifted block whose move fails once": func(w *modelWorld) {
			w.config[0], w.config[1] = permanent("acme/docs"), permanent("acme/api")
			w.breakRequests(modelFaults["failed PUT"], 1, 1)
			w.apply(modelSlotOrder)
			w.apply(modelSlotOrder)
		},
		"renamed block whose destroy fails once": func(w *modelWorld) {
			w.config[1], w.config[2] = modelConfig{}, permanent("acme/docs")
			w.breakRequests(modelFaults["failed DELETE"], 0, 1)
			w.apply(modelSlotOrder)
			w.apply(modelSlotOrder)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newModelWorld(t.Context(), t, ghsim.Behavior{})
			w.config[0], w.config[1] = permanent("acme/site"), permanent("acme/docs")
			w.apply(modelSlotOrder)
			w.sim.Advance(day)

			play(w)

			if w.faults == 0 {
				t.Error("no fault fired")
			}
			if w.sim.OwnLimit("acme/docs").Level == ghsim.NoLimit {
				t.Error("acme/docs, which stays configured, has lost its limit")
			}
			w.settle(modelSlotOrder, modelSlotOrder)
		})
	}
}
