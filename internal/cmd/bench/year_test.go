//go:build unix

package main

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestYearCountsEachKindOfHour(t *testing.T) {
	t.Parallel()
	// Six months from here are 184 days, and the holiday is from day 294 to day 310.
	start := time.Date(2026, time.March, 1, 0, 0, 0, 0, time.UTC)
	runOn := func(days int) event { return event{at: start.AddDate(0, 0, days)} }
	weekFrom := func(days int) event { return event{start.AddDate(0, 0, days), ghsim.OneWeek} }
	once := keeper{resourceType: acctest.RepositoryLimit, config: defaults.config.With(acctest.Values{"renew": false})}
	alwaysStrict := keeper{resourceType: acctest.RepositoryLimit, config: defaults.config.With(acctest.Values{"limit": string(strictLevel)})}

	for name, c := range map[string]struct {
		keeper keeper
		events []event
		want   hours
	}{
		"a run that comes too late":    {plainWorkflow, []event{runOn(0), runOn(190)}, hours{lapsed: 6 * day}},
		"a run during a lockdown":      {plainWorkflow, []event{runOn(0), weekFrom(100), runOn(102), runOn(200)}, hours{cut: 5 * day}},
		"a run after a lockdown":       {plainWorkflow, []event{runOn(0), weekFrom(100), runOn(110), runOn(200)}, hours{afterLockdown: 3 * day}},
		"a run that then sets nothing": {once, []event{runOn(0), weekFrom(100), runOn(110)}, hours{afterLockdown: 3 * day, lapsed: 255 * day}},
		"a run before the step-down": {
			keeper{stepDownBefore: day}, []event{runOn(0), weekFrom(100), runOn(104), runOn(200)}, hours{cut: 2 * day, steppedDown: day},
		},
		"a holiday that never ends": {
			alwaysStrict, []event{runOn(0), runOn(184), runOn(320)}, hours{holiday: 16 * day, overrun: 45 * day},
		},
	} {
		if got, err := play(t.Context(), c.keeper, start, c.events); err != nil || got != c.want {
			t.Errorf("%s gives %+v and %v, want %+v", name, got, err, c.want)
		}
	}
}

func TestAYearBeyondItsBoundsFailsTheRun(t *testing.T) {
	t.Parallel()
	if err := (yearRow{keeper: defaults}).check(hours{afterLockdown: day}); err != nil {
		t.Errorf("the price of keeping a lockdown gives %v", err)
	}
	row := yearRow{keeper: statelessBaseline.steppingDown()}
	for want, h := range map[string]hours{
		"1s lapsed":                {holiday: day, lapsed: time.Second},
		"1s of lockdown cut":       {holiday: day, cut: time.Second},
		"1s open after a lockdown": {holiday: day, afterLockdown: time.Second},
		"1s of holiday after":      {holiday: day, overrun: time.Second},
		"never started":            {},
	} {
		if err := row.check(h); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q in it", h, err, want)
		}
	}
}
