package baselinemodel

import (
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/modeltest"
)

const day = modeltest.Day

func TestBaselineKeepsThePromisesOverRandomSequences(t *testing.T) {
	situations := []string{
		"set", "renewed", "raised", "lowered", "lifted", "stepped down", "lost a response", "wrote through REST",
		"failed", "interrupted", "clicked between two batches", "worked beside an odd repository", "left below with a word",
		"lost its state", "ended a block with no record", "spared a short limit in a block", "left a weakening to the next plan",
		"raised by a date", "lowered by a date", "ended by step_down", "counted some below their floor",
	}
	modeltest.Check(t, 250, situations, func(rt *rapid.T, reached modeltest.Reached) {
		w := newWorld(t.Context(), rt, reached)
		for range modeltest.Pick(rt, "runs", 1, 2, 2, 3, 4, 6) {
			w.accidents()
			w.run()
		}
		w.accidents()
		w.settle()
		w.endHolidayWithNoState()
	})
}
