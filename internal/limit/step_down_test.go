package limit_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

var floor = limit.Spec{Terms: configured, Renew: true, RenewBefore: day, KeepStricter: true, StepDownBefore: 3 * time.Hour}

func TestFloorKeepsAStricterLimitUntilItsStepDown(t *testing.T) {
	// The attributes keep the configured level, and show the stricter limit's end.
	kept := limit.Lease{Level: ours.Level, ExpiresAt: stricter.ExpiresAt}
	toItsEnd := end.Sub(stricter.ExpiresAt)
	assessments{
		"inside the renewal window": {own(stricter, toItsEnd+3*time.Hour+time.Second), limit.Stricter, kept},
		"at its step-down":          {own(stricter, toItsEnd+3*time.Hour), limit.Expiring, kept},
		"an unfamiliar level":       {own(newLevel, day), limit.Stricter, ours},
		"a weaker level":            {own(otherLevel, 2*day), limit.Active, otherLevel},
		"the owner's":               {inherited(stricter, 2*day), limit.Overridden, ours},
		"ours":                      {own(ours, 2*day), limit.Active, ours},
	}.run(t, ours, floor)

	noStepDown := floor
	noStepDown.StepDownBefore = 0
	assessments{"in its last second": {own(stricter, toItsEnd+time.Second), limit.Stricter, kept}}.run(t, ours, noStepDown)
}

func TestFloorGivesWayOnlyToSomeoneElsesLimit(t *testing.T) {
	seen, plain := own(stricter, 5*day), limit.Spec{Terms: configured, Renew: true}
	setStricter := holding(stricter, limit.Spec{Terms: configured, Renew: true})
	sameLevel := floor
	sameLevel.Level = stricter.Level
	for name, c := range map[string]struct {
		prior limit.State
		want  limit.Spec
		step  limit.Action
	}{
		"a create":                      {limit.State{}, floor, limit.Keep},
		"a create with no floor":        {limit.State{}, plain, limit.Set},
		"a renewal from an old plan":    {limit.Refresh(holding(ours, floor), noLimit(-day)), floor, limit.Keep},
		"lowering our own":              {setStricter, floor, limit.Set},
		"lowering an adopted level":     {limit.Refresh(holding(ours, plain), seen), floor, limit.Keep},
		"lowering an import at once":    {limit.Import(seen), floor, limit.Keep},
		"lowering an import afterwards": {limit.Import(seen).Keeping(sameLevel), floor, limit.Set},
		"raising the floor to it":       {limit.Refresh(holding(ours, floor), seen), sameLevel, limit.Keep},
		"taking the floor away":         {limit.Refresh(holding(ours, floor), seen), plain, limit.Set},
	} {
		step, kept := limit.Decide(c.prior, c.want, seen)
		if step != c.step || step == limit.Keep && (kept.InForce != stricter.Level || kept.Level != c.want.Level) {
			t.Errorf("%s: got step %d with %+v, want step %d", name, step, kept, c.step)
		}
	}
}

func TestPlanCanTellWhoseLimitItWouldWeakenOrRenew(t *testing.T) {
	plain := limit.Spec{Terms: configured, Renew: true}
	for name, c := range map[string]struct {
		prior           limit.State
		weakens, renews bool
	}{
		"a stricter level by hand": {limit.Refresh(holding(ours, plain), own(stricter, 5*day)), true, true},
		"a weaker level by hand":   {limit.Refresh(holding(ours, plain), own(otherLevel, 5*day)), false, false},
		"our own stricter level":   {holding(stricter, plain), false, false},
		"the owner's":              {limit.Refresh(holding(ours, plain), inherited(stricter, 5*day)), false, false},
	} {
		ignoring := floor
		ignoring.Level = c.prior.Level
		weakens := limit.Weakens(plain.Level, c.prior.Memory.Set, c.prior.Observed(limit.OriginRepository))
		if renews := limit.RenewsForeignLevel(c.prior, ignoring); weakens != c.weakens || renews != c.renews {
			t.Errorf("%s: weakens is %t and renews is %t", name, weakens, renews)
		}
	}
}

func TestDatedFloorKnowsALimitThatOutlastsIt(t *testing.T) {
	dated, owed := between(20*day, 2*day), holding(ours, between(20*day, 2*day))
	dated.KeepStricter, owed.KeepStricter, owed.Memory.Deferred = true, true, true
	for name, c := range map[string]struct {
		state    limit.State
		found    limit.Lease
		outlasts bool
	}{
		"its level, for longer":   {holding(ours, dated), extended, true},
		"its level, until then":   {holding(ours, dated), limit.Lease{Level: ours.Level, ExpiresAt: dated.Until}, true},
		"its level, for less":     {holding(ours, dated), limit.Lease{Level: ours.Level, ExpiresAt: dated.Until.Add(-time.Second)}, false},
		"a weaker level":          {holding(ours, dated), otherLevel, false},
		"its own":                 {holding(ours, dated), ours, false},
		"perhaps its own":         {owed, extended, false},
		"with no floor":           {holding(ours, between(20*day, 2*day)), extended, false},
		"with a floor and no end": {holding(ours, floor), extended, false},
	} {
		if got := limit.Outlasts(c.state.Spec, c.state.Memory, own(c.found, 9*day)); got != c.outlasts {
			t.Errorf("%s: got %t", name, got)
		}
	}
}

func TestFloorCannotLowerALimitThatItOnlyShows(t *testing.T) {
	lower := floor
	lower.Level = limit.ExistingUsers
	for name, c := range map[string]struct {
		prior limit.State
		stays bool
	}{
		"its own":                  {holding(ours, floor), false},
		"its level, set by hand":   {limit.Refresh(holding(ours, floor), own(extended, 5*day)), true},
		"one that it gives way to": {limit.Refresh(holding(ours, floor), own(stricter, 5*day)), false},
		"before it was a floor":    {limit.Refresh(holding(ours, limit.Spec{Renew: true}), own(stricter, 5*day)), false},
	} {
		if got := limit.CannotLower(c.prior, lower); got != c.stays {
			t.Errorf("%s: got %t", name, got)
		}
	}
}

func TestStepDownIsAtMostTwelveHours(t *testing.T) {
	for text, want := range map[string]string{
		"12h":   "",
		"12h1s": `"12h1s" is not a duration of 12h or less. With more, one nightly apply could undo a day's lockdown at once.`,
		"1 day": `"1 day" is not a duration of 12h or less. With more, one nightly apply could undo a day's lockdown at once.`,
		"0":     `"0" is not a positive duration.`,
	} {
		if _, err := limit.ParseStepDown(text); (err != nil || want != "") && (err == nil || err.Error() != want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
