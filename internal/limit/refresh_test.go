package limit_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

func TestStateShowsWhatAPlanMustCompare(t *testing.T) {
	endOfStricter := limit.Limit{Level: ours.Level, ExpiresAt: stricter.ExpiresAt}
	for name, c := range map[string]struct {
		spec  limit.Spec
		seen  limit.Observation
		shown limit.Limit
	}{
		"an end set by hand":         {plain, onTarget(extended, day), extended},
		"a level set by hand":        {plain, onTarget(stricter, day), stricter},
		"no limit":                   {plain, noLimit(day), ours},
		"the owner's":                {plain, inherited(stricter, day), ours},
		"one above the floor":        {floor, onTarget(stricter, day), endOfStricter},
		"one that the floor follows": {floor, onTarget(stricter, 2*time.Hour), endOfStricter},
		"one below the floor":        {floor, onTarget(otherLevel, day), otherLevel},
		"another, for a lockdown":    {oneTime, onTarget(stricter, day), ours},
		"another, after until":       {holiday, onTarget(stricter, day), ours},
	} {
		got := refreshed(holding(c.spec), c.seen)
		if got.InAttributes != c.shown || got.Spec != c.spec || got.Written != ours || got.InForce != c.seen.InForce.Level {
			t.Errorf("%s: got %+v, want %v shown and the rest kept", name, got, c.shown)
		}
	}
}

func TestReadSaysWhatTheRequestsAfterItMustBe(t *testing.T) {
	type responses struct{ needsCheck, expectsNone, archivedIsUnavailable bool }
	for name, c := range map[string]struct {
		prior limit.State
		seen  limit.Observation
		want  responses
	}{
		"as set":                   {holding(plain), onTarget(ours, 2*day), responses{}},
		"in the window":            {holding(plain), onTarget(ours, day), responses{true, false, true}},
		"extended":                 {holding(plain), onTarget(extended, day), responses{needsCheck: true}},
		"another level":            {holding(plain), onTarget(otherLevel, 2*day), responses{true, false, true}},
		"lifted":                   {holding(plain), noLimit(day), responses{true, false, true}},
		"ended":                    {holding(plain), noLimit(0), responses{true, true, true}},
		"private":                  {holding(plain), private(day), responses{needsCheck: true}},
		"no longer blocked":        {refreshed(holding(plain), blocked(2*day)), noLimit(2 * day), responses{true, false, true}},
		"a lockdown, extended":     {holding(oneTime), onTarget(extended, day), responses{needsCheck: true}},
		"a lockdown, ended":        {holding(oneTime), noLimit(0), responses{needsCheck: true}},
		"another end, after until": {holding(holiday), onTarget(extended, day), responses{needsCheck: true}},
	} {
		archived, _ := limit.RefreshArchived(c.prior, c.seen)
		got := responses{limit.NeedsIDCheck(c.prior, c.seen), limit.ExpectsNone(c.prior, c.seen.At), archived.Status == limit.Unavailable}
		if got != c.want || limit.NeedsWrite(archived, c.prior.Spec) {
			t.Errorf("%s: got %+v, want %+v and no write if it is archived", name, got, c.want)
		}
	}
}

func TestWriteIsPendingWithinTheDatesOnly(t *testing.T) {
	deferred := holding(holiday).AfterApply(holiday, editing, inherited(stricter, 18*day))
	if limit.NeedsWrite(deferred, holiday) {
		t.Error("a write is planned under the owner's limit")
	}
	if !limit.NeedsWrite(refreshed(deferred, onTarget(extended, 17*day)), holiday) {
		t.Error("no write is planned once the owner's limit has gone")
	}
	if refreshed(deferred, noLimit(day)).WritePending {
		t.Error("the write is still pending after until")
	}
}

func TestEndThatIsASecondOffStaysInStateOnlyForTheSameLimit(t *testing.T) {
	secondLater := end.Add(time.Second)
	underStricter := refreshed(holding(floor), onTarget(limit.Limit{Level: stricter.Level, ExpiresAt: end}, 2*day))
	for name, c := range map[string]struct {
		prior limit.State
		found limit.Level
		want  time.Time
	}{
		"its own limit":         {holding(floor), ours.Level, end},
		"a new stricter limit":  {holding(floor), stricter.Level, secondLater},
		"a kept stricter limit": {underStricter, stricter.Level, end},
	} {
		got := refreshed(c.prior, onTarget(limit.Limit{Level: c.found, ExpiresAt: secondLater}, 2*day))
		if got.InAttributes.ExpiresAt != c.want {
			t.Errorf("%s: got %v, want %v", name, got.InAttributes.ExpiresAt, c.want)
		}
	}
}
