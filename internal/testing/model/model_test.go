package model

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/modeltest"
)

const day = modeltest.Day

func TestLimitsKeepThePromisesOverRandomSequences(t *testing.T) {
	situations := []string{
		"set", "renewed", "raised", "lowered", "lifted", "stepped down", "cut someone else's limit", "left a limit on", "kept a stricter limit",
		"lifted outside its dates", "lost a response", "met an owner's limit", "met an odd repository", "left below with a word",
		"moved", "followed a rename", "dropped from state", "imported", "replaced", "shared a target", "failed",
	}
	modeltest.Check(t, 400, situations, func(rt *rapid.T, reached modeltest.Reached) {
		w := newWorld(t, rt, reached)
		if modeltest.OneIn(rt, 4, "a limit is there already") {
			w.lockDown()
			w.Advance(time.Minute)
		}
		w.apply(w.planAll(), oneAtATime)
		for range modeltest.Pick(rt, "runs", 1, 2, 2, 3, 3, 5) {
			w.accidents()
			w.run()
		}
		w.accidents()
		w.settle()
	})
}
