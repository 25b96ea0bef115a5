package limit_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

func noonOn(t *testing.T, date string) time.Time {
	t.Helper()
	if date == "" {
		return time.Time{}
	}
	midnight, err := time.Parse(time.DateOnly, date)
	if err != nil {
		t.Fatal(err)
	}
	return midnight.Add(12 * time.Hour)
}

var inBlock = names.Traits{TopicsRead: true, Topics: []string{"sdk"}}

func block(level limit.Level, from, until time.Time) limit.Tier {
	return limit.Tier{Level: level, Selector: names.Selector{Topics: []names.Topic{"sdk"}}, Dates: limit.Dates{From: from, Until: until}}
}

func withBlocks(tiers ...limit.Tier) limit.Baseline {
	return limit.Baseline{Floors: limit.Floors{Level: limit.ExistingUsers, Stricter: tiers}, RenewBefore: 30 * day, StepDownBefore: 2 * time.Hour}
}

func TestBlockKnowsItsLimitsByTheCalendar(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, from, until, now, ends string
		want                         bool
	}{
		{"set at from", "2026-12-19", "2027-01-04", "2027-01-05", "2027-06-19", true},
		{"set at until", "2026-12-19", "2027-01-04", "2027-01-05", "2027-07-04", true},
		{"the day before from", "2026-12-19", "2027-01-04", "2027-01-05", "2027-06-18", false},
		{"the day after until", "2026-12-19", "2027-01-04", "2027-01-05", "2027-07-05", false},
		{"184 days", "2026-03-10", "2026-03-10", "2026-03-11", "2026-09-10", true},
		{"181 days where the months have 184", "2026-03-13", "2026-03-20", "2026-03-21", "2026-09-10", false},
		{"184 days where the months have 181", "2026-09-01", "2026-09-07", "2026-09-11", "2027-03-10", false},
		{"no from", "", "2027-01-04", "2027-01-05", "2027-03-01", true},
		{"no dates", "", "", "2027-01-05", "2027-06-19", false},

		{"31 August, clamped", "2026-08-31", "2026-08-31", "2026-09-05", "2027-02-28", true},
		{"31 August, overflowed", "2026-08-31", "2026-08-31", "2026-09-05", "2027-03-03", true},
		{"31 August, and neither", "2026-08-31", "2026-08-31", "2026-09-05", "2027-03-02", false},
		{"29 August, clamped", "2026-08-29", "2026-08-29", "2026-09-05", "2027-02-28", true},
		{"29 August, overflowed", "2026-08-29", "2026-08-29", "2026-09-05", "2027-03-01", true},
		{"31 August, clamped to a leap day", "2027-08-31", "2027-08-31", "2027-09-05", "2028-02-29", true},
		{"31 August, overflowed past a leap day", "2027-08-31", "2027-08-31", "2027-09-05", "2028-03-02", true},
		{"31 August, short of a leap day", "2027-08-31", "2027-08-31", "2027-09-05", "2028-02-28", false},
		{"31 December, clamped", "2026-12-31", "2026-12-31", "2027-01-05", "2027-06-30", true},
		{"31 December, overflowed", "2026-12-31", "2026-12-31", "2027-01-05", "2027-07-01", true},
		{"1 January is not 30 June's", "2027-01-01", "2027-01-04", "2027-01-05", "2027-06-30", false},
		{"28 February is not 31 August's", "2027-02-01", "2027-03-31", "2027-04-05", "2027-08-31", false},
		{"a start that is still to come", "2026-08-30", "2026-09-10", "2026-08-28", "2027-02-28", false},

		{"32 days left", "", "2027-01-04", "2027-01-05", "2027-02-06", true},
		{"a month left", "", "2027-01-04", "2027-01-05", "2027-02-05", false},
		{"a week left", "", "2027-01-04", "2027-01-05", "2027-01-12", false},
	} {
		baseline := withBlocks(block(limit.CollaboratorsOnly, noonOn(t, c.from), noonOn(t, c.until)))
		ends := noonOn(t, c.ends).In(time.FixedZone("", 13*60*60))
		seen := limit.Observation{At: noonOn(t, c.now), InForce: limit.Limit{Level: limit.CollaboratorsOnly, ExpiresAt: ends}}
		if got := baseline.SetByBlock(names.Repository{}, inBlock, seen) == names.Matched; got != c.want {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
}

func TestWhatADatedBlockDoesWithALimitThatIsNotInState(t *testing.T) {
	t.Parallel()
	// Our limit started 181 days before its end.
	var (
		started    = end.Add(-181 * day)
		holiday    = block(ours.Level, started, started.Add(10*day))
		lastDay    = block(ours.Level, end.Add(-10*day), end.Add(-time.Hour))
		unreadTier = limit.Tier{Level: ours.Level, Selector: names.Selector{Properties: map[names.Property][]string{"tier": {"core"}}}}
	)
	for name, c := range map[string]struct {
		baseline limit.Baseline
		traits   names.Traits
		seen     limit.Observation
		want     limit.Change
	}{
		"its own, while it lasts":         {withBlocks(holiday), inBlock, onTarget(ours, 175*day), ""},
		"its own, at until":               {withBlocks(holiday), inBlock, onTarget(ours, 171*day), limit.DueLower},
		"a second before from":            {withBlocks(block(ours.Level, started.Add(time.Second), holiday.Until)), inBlock, onTarget(ours, 171*day), ""},
		"a second after until":            {withBlocks(block(ours.Level, time.Time{}, started.Add(-time.Second))), inBlock, onTarget(ours, 171*day), ""},
		"another level":                   {withBlocks(block(stricter.Level, started, holiday.Until)), inBlock, onTarget(ours, 171*day), ""},
		"another repository":              {withBlocks(holiday), names.Traits{TopicsRead: true}, onTarget(ours, 171*day), ""},
		"unread topics":                   {withBlocks(holiday), names.Traits{}, onTarget(ours, 171*day), limit.DueUnreadable},
		"the owner's":                     {withBlocks(holiday), inBlock, inherited(ours, 171*day), ""},
		"its own, half spent":             {withBlocks(block(ours.Level, started, lastDay.Until)), inBlock, onTarget(ours, 90*day), limit.DueRenew},
		"someone's, which reaches until":  {withBlocks(lastDay), inBlock, onTarget(ours, day), ""},
		"the same, at its step-down":      {withBlocks(lastDay), inBlock, onTarget(ours, 2*time.Hour), limit.DueRenew},
		"the same, with a block to come":  {withBlocks(lastDay, block(ours.Level, lastDay.Until, end.Add(day))), inBlock, onTarget(ours, day), limit.DueRenew},
		"the same, with an unread tier":   {withBlocks(lastDay, unreadTier), inBlock, onTarget(ours, day), limit.DueUnreadable},
		"someone's, which ends too early": {withBlocks(block(ours.Level, lastDay.From, end.Add(time.Second))), inBlock, onTarget(ours, day), limit.DueRenew},
	} {
		floor, _ := c.baseline.Of(names.Repository{}, c.traits, c.seen.At)
		if got := c.baseline.DueFor(names.Repository{}, c.traits, floor, limit.History{}, c.seen); got != c.want {
			t.Errorf("%s: %q is due, want %q", name, got, c.want)
		}
	}
}

func TestLostResponseDoesNotMakeAShortLimitABlocks(t *testing.T) {
	t.Parallel()
	baseline := withBlocks(block(ours.Level, end.Add(-100*day), end.Add(-day)))
	for left, want := range map[time.Duration]limit.Change{7 * day: "", 60 * day: limit.DueRenew} {
		if got := baseline.DueFor(names.Repository{}, inBlock, ours.Level, limit.WrittenLimits{}.History(1, true, onTarget(ours, left)), onTarget(ours, left)); got != want {
			t.Errorf("with %s left, %q is due, want %q", left, got, want)
		}
	}
}
