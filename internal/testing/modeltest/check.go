// Package modeltest is what the models of the limit and of the baseline share: how
// sequences are played and drawn, and the trouble that they meet.
package modeltest

import (
	"flag"
	"maps"
	"runtime/debug"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// Reached counts the situations that the sequences have met.
type Reached map[string]int

// Check plays random sequences. A plain go test plays the same ones every time, as
// many as given. -rapid.checks asks for new ones, and -rapid.seed repeats a failure.
//
// A promise says nothing of a situation that never comes, so each of those given must.
func Check(t *testing.T, sequences int, situations []string, play func(*rapid.T, Reached)) {
	t.Helper()
	settings := map[string]string{"rapid.nofailfile": "true", "rapid.seed": "1", "rapid.checks": strconv.Itoa(sequences)}
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "rapid.seed" || f.Name == "rapid.checks" {
			delete(settings, "rapid.seed")
			delete(settings, "rapid.checks")
		}
	})
	for name, value := range settings {
		// Unlike flag.Set, this does not count as a flag that was given, under -count=2.
		if err := flag.Lookup(name).Value.Set(value); err != nil {
			t.Fatal(err)
		}
	}
	// The heap is small and turns over fast, so collecting it would be much of the cost.
	debug.SetGCPercent(1000)
	t.Parallel()

	reached, played := Reached{}, 0
	rapid.Check(t, func(rt *rapid.T) {
		played++
		play(rt, reached)
	})
	for _, what := range slices.Sorted(maps.Keys(reached)) {
		t.Logf("%7d %s", reached[what], what)
	}
	for _, what := range situations {
		if played >= sequences && reached[what] == 0 {
			t.Errorf("no sequence reached %q", what)
		}
	}
}

// Pick draws nearly evenly, where rapid's own choice favors the first few. It shrinks
// to the first, which should be the plainest.
func Pick[T any](t *rapid.T, label string, from ...T) T {
	return rapid.Custom(func(t *rapid.T) T {
		index := 0
		for span := 1; span < 4*len(from); span *= 2 {
			if index *= 2; rapid.Bool().Draw(t, "bit") {
				index++
			}
		}
		return from[index%len(from)]
	}).Draw(t, label)
}

// OneIn is true about once in n draws.
func OneIn(t *rapid.T, n int, label string) bool {
	return Pick(t, label, append(make([]bool, n-1), true)...)
}
