package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

func TestPlanWritesOnlyForAnEditOrADueLimit(t *testing.T) {
	after := func(seen limit.Observation) limit.State { return refreshed(holding(plain), seen) }
	weaker := holding(atLevel(plain, limit.ExistingUsers))
	weaker.InAttributes.Level = limit.ExistingUsers
	for name, c := range map[string]struct {
		prior             limit.State
		renewed, lockdown bool
	}{
		"active":     {after(onTarget(ours, 2*day)), false, false},
		"expiring":   {after(onTarget(ours, day)), true, false},
		"expired":    {after(noLimit(0)), true, false},
		"removed":    {after(noLimit(day)), true, false},
		"overridden": {after(inherited(stricter, day)), false, false},
		"private":    {after(private(day)), false, false},

		"a level set by hand":          {after(onTarget(stricter, 2*day)), true, false},
		"a new level":                  {weaker, true, true},
		"a new level under an owner's": {refreshed(weaker, inherited(stricter, day)), true, true},
		"a longer expiry":              {holding(lasting(plain, limit.OneDay)), true, true},
		"a shorter expiry":             {holding(lasting(plain, limit.SixMonths)), true, true},
		"a floor that is removed":      {refreshed(holding(floor), onTarget(stricter, 2*day)), true, false},
		"dates that are removed":       {holding(holiday), true, true},

		"imported, with a new window":  {limit.Import(onTarget(ours, 6*day)), true, false},
		"imported with less time left": {limit.Import(onTarget(ours, 2*day)), true, false},
		"that, after another read":     {refreshed(limit.Import(onTarget(ours, 2*day)), onTarget(ours, 2*day)), true, true},
		"imported with more time left": {limit.Import(onTarget(ours, 9*day)), true, true},
		"imported with another level":  {limit.Import(onTarget(otherLevel, 6*day)), true, true},
		"imported with no limit":       {limit.Import(noLimit(day)), true, false},
		"imported under an owner's":    {limit.Import(inherited(ours, day)), false, false},
	} {
		if renewed, lockdown := limit.NeedsWrite(c.prior, plain), limit.NeedsWrite(c.prior, oneTime); renewed != c.renewed || lockdown != c.lockdown {
			t.Errorf("%s: got %t with renewal and %t without, want %t and %t", name, renewed, lockdown, c.renewed, c.lockdown)
		}
	}
}

func TestAdoptedLevelIsRecordedAndWrittenOnlyIfDue(t *testing.T) {
	adopting := atLevel(plain, stricter.Level)
	for seen, want := range map[limit.Observation]limit.Action{onTarget(stricter, 2*day): limit.Keep, onTarget(stricter, day): limit.Set} {
		prior := refreshed(holding(plain), seen)
		if got := limit.Next(adopting, prior.HistoryInApply(adopting, seen.At), seen).Action; got != want || !limit.NeedsWrite(prior, adopting) {
			t.Errorf("at %s: got the action %d, want %d and a plan for it", seen.At, got, want)
		}
	}
}

func TestPlanCanTellALiftFromAShortening(t *testing.T) {
	for name, c := range map[string]struct {
		seen            limit.Observation
		want            limit.Spec
		mayEnd, mayWant bool
	}{
		"a shortening":         {onTarget(ours, 9*day), holiday, false, true},
		"a lift":               {onTarget(ours, day), holiday, true, false},
		"new dates":            {onTarget(ours, 18*day), between(20*day, 19*day), true, true},
		"ended":                {noLimit(day), holiday, false, false},
		"ended, and new dates": {noLimit(day), between(20*day, 0), false, true},
	} {
		prior := refreshed(holding(holiday), c.seen)
		if mayEnd, mayWant := limit.MayEnd(prior, c.want), limit.MayWant(prior, c.want); mayEnd != c.mayEnd || mayWant != c.mayWant {
			t.Errorf("%s: may end is %t, and may want is %t", name, mayEnd, mayWant)
		}
	}
}

// A dated limit with keep_stricter = true waits under a stricter one. Without that argument, its start replaces it.
func TestPlanStartsADatedLimitThatNoLongerKeepsAStricterOne(t *testing.T) {
	waits := between(20*day, 0)
	waits.KeepStricter = true
	replaces := waits
	replaces.StartReplaces = true

	started := holding(waits)
	notStarted := started
	notStarted.Written = limit.Limit{}
	for name, c := range map[string]struct {
		prior  limit.State
		writes bool
	}{"not started": {notStarted, true}, "started": {started, false}} {
		prior := refreshed(c.prior, onTarget(stricter, 2*day))
		if got := limit.NeedsWrite(prior, replaces); got != c.writes || prior.Status != limit.Stricter {
			t.Errorf("%s: got %t with the status %q, want %t", name, got, prior.Status, c.writes)
		}
	}
}
