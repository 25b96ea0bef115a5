package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

func TestConfiguredLevelOutlastsWhatAReadShows(t *testing.T) {
	for name, state := range map[string]limit.State{
		"after a write":            refreshed(holding(floor), own(otherLevel, 2*day)),
		"after giving way":         refreshed(limit.State{}.Applied(floor, limit.History{}, own(stricter, 2*day)), own(otherLevel, 2*day)),
		"after an edit, unwritten": {Spec: floor, Shown: otherLevel, Memory: limit.Memory{Owned: stricter}},
	} {
		if got := state.Remembered().Configured(state.Shown.Level); got != floor.Level {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestImportIsOwnedOnlyIfTheConfigurationMeantIt(t *testing.T) {
	imported := limit.Import(own(ours, day))
	for name, c := range map[string]struct {
		prior limit.State
		want  limit.Spec
		owned limit.Limit
	}{
		"at its level":       {imported, plain, ours},
		"at a weaker level":  {imported, atLevel(plain, limit.ExistingUsers), limit.Limit{}},
		"outside its dates":  {imported, holiday, limit.Limit{}},
		"lowered afterwards": {imported.Keeping(floor), atLevel(floor, limit.ExistingUsers), ours},
	} {
		if got := c.prior.History(c.want, end.Add(-day)).Owned; got != c.owned {
			t.Errorf("%s: it owns %v, want %v", name, got, c.owned)
		}
	}
}

func TestDestroyTakesOverOnlyWhatCannotBeAnIncident(t *testing.T) {
	tainted := func(state limit.State) limit.State {
		state.Level, state.Memory = state.Shown.Level, limit.Memory{}
		return state
	}
	for name, c := range map[string]struct {
		state   limit.State
		retried bool
		last    limit.Limit
	}{
		"an extended limit":           {refreshed(holding(plain), own(extended, day)), false, extended},
		"that, above a floor":         {refreshed(holding(floor), own(extended, day)), false, limit.Limit{}},
		"a weaker one":                {refreshed(holding(plain), own(otherLevel, day)), false, otherLevel},
		"a stricter one":              {refreshed(holding(plain), own(stricter, day)), false, limit.Limit{}},
		"in a retry":                  {refreshed(holding(plain), own(extended, day)), true, limit.Limit{}},
		"with dates":                  {refreshed(holding(holiday), own(extended, 9*day)), false, limit.Limit{}},
		"tainted, and maybe stricter": {tainted(holding(plain)), false, limit.Limit{}},
		"tainted, at the weakest":     {tainted(refreshed(holding(plain), own(otherLevel, day))), false, otherLevel},
		"tainted, with dates":         {tainted(refreshed(holding(atLevel(holiday, limit.ExistingUsers)), own(otherLevel, 9*day))), false, limit.Limit{}},
		"tainted, and overrunning":    {tainted(refreshed(holding(holiday), own(ours, day))), false, ours},
		"a tainted lockdown":          {tainted(holding(oneOff)), false, ours},
	} {
		if got := c.state.HeldInDestroy(c.retried).Last; got != c.last {
			t.Errorf("%s: it takes %v, want %v", name, got, c.last)
		}
	}
}
