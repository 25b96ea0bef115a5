package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

func TestImportIsOwnedOnlyIfTheConfigurationMeantIt(t *testing.T) {
	imported := limit.Import(onTarget(ours, day))
	for name, c := range map[string]struct {
		prior limit.State
		want  limit.Spec
		owned limit.Limit
	}{
		"at its level":       {imported, plain, ours},
		"at a weaker level":  {imported, atLevel(plain, limit.ExistingUsers), limit.Limit{}},
		"outside its dates":  {imported, holiday, limit.Limit{}},
		"lowered afterwards": {imported.AfterEdit(floor), atLevel(floor, limit.ExistingUsers), ours},
	} {
		if got := c.prior.HistoryInApply(c.want, end.Add(-day)).Written; got != c.owned {
			t.Errorf("%s: it owns %v, want %v", name, got, c.owned)
		}
	}
}

func TestDestroyAdoptsOnlyWhatCannotBeAnIncident(t *testing.T) {
	tainted := func(state limit.State) limit.State {
		state.Level, state.PrivateState = state.InAttributes.Level, limit.PrivateState{PrivateWithheld: true}
		return state
	}
	for name, c := range map[string]struct {
		state   limit.State
		retried bool
		last    limit.Limit
	}{
		"an extended limit":           {refreshed(holding(plain), onTarget(extended, day)), false, extended},
		"that, above a floor":         {refreshed(holding(floor), onTarget(extended, day)), false, limit.Limit{}},
		"a weaker one":                {refreshed(holding(plain), onTarget(otherLevel, day)), false, otherLevel},
		"a stricter one":              {refreshed(holding(plain), onTarget(stricter, day)), false, limit.Limit{}},
		"in a retry":                  {refreshed(holding(plain), onTarget(extended, day)), true, limit.Limit{}},
		"with dates":                  {refreshed(holding(holiday), onTarget(extended, 9*day)), false, limit.Limit{}},
		"tainted, and maybe stricter": {tainted(holding(plain)), false, limit.Limit{}},
		"tainted, at the weakest":     {tainted(refreshed(holding(plain), onTarget(otherLevel, day))), false, otherLevel},
		"tainted, with dates":         {tainted(refreshed(holding(atLevel(holiday, limit.ExistingUsers)), onTarget(otherLevel, 9*day))), false, limit.Limit{}},
		"tainted, and overrunning":    {tainted(refreshed(holding(holiday), onTarget(ours, day))), false, ours},
		"a tainted lockdown":          {tainted(holding(oneTime)), false, ours},
	} {
		if got := c.state.Liftable(c.retried).Adopted; got != c.last {
			t.Errorf("%s: it takes %v, want %v", name, got, c.last)
		}
	}
}
