package limit_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

func TestWhatIsDueUnderABaseline(t *testing.T) {
	t.Parallel()
	baseline := limit.Baseline{RenewBefore: 30 * day, StepDownBefore: 2 * time.Hour}
	for name, c := range map[string]struct {
		floor limit.Level
		set   limit.Limit
		seen  limit.Observation
		want  limit.Change
	}{
		"no limit":                      {limit.ContributorsOnly, limit.Limit{}, noLimit(0), limit.DueSet},
		"ours was lifted":               {limit.ContributorsOnly, ours, noLimit(90 * day), limit.DueSet},
		"ours has just ended":           {limit.ContributorsOnly, ours, onTarget(ours, 0), limit.DueSet},
		"ours":                          {limit.ContributorsOnly, ours, onTarget(ours, 31*day), ""},
		"ours, in the window":           {limit.ContributorsOnly, ours, onTarget(ours, 30*day), limit.DueRenew},
		"another's at the floor":        {limit.ContributorsOnly, limit.Limit{}, onTarget(ours, 31*day), ""},
		"the same, in the window":       {limit.ContributorsOnly, limit.Limit{}, onTarget(ours, day), limit.DueRenew},
		"weaker":                        {limit.CollaboratorsOnly, ours, onTarget(ours, 90*day), limit.DueRaise},
		"ours, above the floor":         {limit.ExistingUsers, ours, onTarget(ours, 90*day), limit.DueLower},
		"another's above the floor":     {limit.ExistingUsers, extended, onTarget(ours, 3*time.Hour), ""},
		"the same, at its step-down":    {limit.ExistingUsers, extended, onTarget(ours, 2*time.Hour), limit.DueLower},
		"a level that is new":           {limit.CollaboratorsOnly, ours, onTarget(newLevel, day), ""},
		"a weaker limit of the owner":   {limit.CollaboratorsOnly, ours, inherited(otherLevel, day), ""},
		"the owner's has ended":         {limit.ContributorsOnly, ours, inherited(otherLevel, 0), limit.DueSet},
		"ours, no longer selected":      {"", ours, onTarget(ours, day), limit.DueLift},
		"another's, no longer selected": {"", ours, onTarget(extended, day), ""},
		"private":                       {limit.ContributorsOnly, ours, private(day), ""},
	} {
		if got := baseline.DueAtFloor(c.floor, baseline.RenewBefore, names.Mismatched, limit.History{Written: c.set}, c.seen); got != c.want {
			t.Errorf("%s: %q is due, want %q", name, got, c.want)
		}
	}
}

func TestStepDownLowersAnyStricterLimitAndNeverLifts(t *testing.T) {
	t.Parallel()
	inThisRun := onTarget(ours, day)
	inThisRun.SetInThisRun = true
	for name, c := range map[string]struct {
		floor limit.Level
		match names.Match
		seen  limit.Observation
		want  limit.Change
	}{
		"stricter":               {limit.ExistingUsers, names.Matched, onTarget(ours, day), limit.DueLower},
		"it may match":           {limit.ExistingUsers, names.Undecided, onTarget(ours, day), limit.DueUnreadable},
		"at the floor":           {limit.ContributorsOnly, names.Matched, onTarget(ours, day), ""},
		"the same, if it may":    {limit.ContributorsOnly, names.Undecided, onTarget(ours, day), ""},
		"not selected":           {"", names.Matched, onTarget(ours, day), ""},
		"the owner's":            {limit.ExistingUsers, names.Matched, inherited(ours, day), ""},
		"set in this same apply": {limit.ExistingUsers, names.Matched, inThisRun, ""},
	} {
		if got := (limit.Baseline{}).DueAtFloor(c.floor, 0, c.match, limit.History{}, c.seen); got != c.want {
			t.Errorf("%s: %q is due, want %q", name, got, c.want)
		}
	}
}

func TestStepDownActsOnlyInTheApplyThatChangesIt(t *testing.T) {
	t.Parallel()
	forks := limit.Baseline{StepDown: names.Selector{Forks: true}}
	if forks.After(limit.Baseline{}).StepDown.IsZero() || !forks.After(forks).StepDown.IsZero() {
		t.Error("it must act when it is new, and not again")
	}
}

func TestLimitAtTheFloorIsWrittenAgainAfterALostResponse(t *testing.T) {
	t.Parallel()
	for seen, want := range map[limit.Observation]limit.Change{
		onTarget(ours, 181*day): limit.DueRenew, onTarget(stricter, day): "", inherited(otherLevel, day): "",
	} {
		if got := (limit.Baseline{}).DueAtFloor(limit.ContributorsOnly, 0, names.Mismatched, limit.WrittenLimits{}.History(1, true, seen), seen); got != want {
			t.Errorf("%+v: %q is due, want %q", seen, got, want)
		}
	}
}

func TestDatedTierCountsOnlyBetweenItsDates(t *testing.T) {
	t.Parallel()
	start := end.Add(-10 * day)
	// Whether each counts just before start, at start, just before end, and at end.
	for dates, want := range map[limit.Dates][4]bool{
		{}: {true, true, true, true}, {From: start}: {false, true, true, true},
		{Until: end}: {true, true, true, false}, {From: start, Until: end}: {false, true, true, false},
	} {
		floors := limit.Floors{Level: limit.ExistingUsers, Stricter: []limit.Tier{
			{Level: limit.CollaboratorsOnly, Selector: names.Selector{Topics: []names.Topic{"sdk"}}, Dates: dates},
		}}
		for i, now := range []time.Time{start.Add(-1), start, end.Add(-1), end} {
			floor, _ := floors.Of(names.Repository{}, names.Traits{TopicsRead: true, Topics: []string{"sdk"}}, now)
			unread, _ := floors.Of(names.Repository{}, names.Traits{}, now)
			if (floor == limit.CollaboratorsOnly) != want[i] || (unread == "") != want[i] {
				t.Errorf("%v at %s: the floor is %q, and %q where topics are unread", dates, now, floor, unread)
			}
		}
	}
}

func TestLockdownNeverWeakensOrShortens(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		level limit.Level
		seen  limit.Observation
		want  bool
	}{
		"no limit":                 {limit.ContributorsOnly, noLimit(0), true},
		"weaker, and longer":       {limit.CollaboratorsOnly, onTarget(ours, 90*day), true},
		"the level, ending sooner": {limit.ContributorsOnly, onTarget(ours, day-time.Second), true},
		"the level, as long":       {limit.ContributorsOnly, onTarget(ours, day), false},
		"stricter, ending sooner":  {limit.ExistingUsers, onTarget(ours, time.Minute), false},
		"stricter, and ended":      {limit.ExistingUsers, onTarget(ours, 0), true},
		"a level that is new":      {limit.CollaboratorsOnly, onTarget(newLevel, time.Minute), false},
	} {
		if got := limit.LockdownWrites(limit.Terms{Level: c.level, Expiry: limit.OneDay}, false, c.seen); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}

func TestLockdownIsOfferedOnlyGitHubsExpiries(t *testing.T) {
	t.Parallel()
	if _, err := limit.ParseLockdownExpiry("2 days"); err == nil || !strings.HasSuffix(err.Error(), `"six_months".`) {
		t.Errorf("got %v", err)
	}
}

func TestStrictestTierThatMatchesIsTheFloor(t *testing.T) {
	t.Parallel()
	floors := limit.Floors{
		Selection: names.Selection{Exclude: names.Selector{Forks: true}},
		Level:     limit.ExistingUsers,
		Stricter: []limit.Tier{
			{Level: limit.CollaboratorsOnly, Selector: names.Selector{Topics: []names.Topic{"sdk"}}},
			{Level: limit.ContributorsOnly, Selector: names.Selector{Properties: map[names.Property][]string{"tier": {"core"}}}},
		},
	}
	tier := func(values ...string) map[names.Property][]string { return map[names.Property][]string{"tier": values} }
	for name, c := range map[string]struct {
		traits names.Traits
		floor  limit.Level
		match  names.Match
	}{
		"no tier":                  {names.Traits{TopicsRead: true, Properties: tier()}, limit.ExistingUsers, names.Matched},
		"one":                      {names.Traits{TopicsRead: true, Properties: tier("core")}, limit.ContributorsOnly, names.Matched},
		"both":                     {names.Traits{TopicsRead: true, Topics: []string{"sdk"}, Properties: tier("core")}, limit.CollaboratorsOnly, names.Matched},
		"a lower one is not read":  {names.Traits{TopicsRead: true, Topics: []string{"sdk"}}, limit.CollaboratorsOnly, names.Matched},
		"a higher one is not read": {names.Traits{Properties: tier("core")}, "", names.Matched},
		"excluded":                 {names.Traits{Fork: true, TopicsRead: true, Topics: []string{"sdk"}}, "", names.Mismatched},
	} {
		if floor, match := floors.Of(names.Repository{}, c.traits, end); floor != c.floor || match != c.match {
			t.Errorf("%s: got %q and %d, want %q and %d", name, floor, match, c.floor, c.match)
		}
	}
	if got, want := (limit.Baseline{Floors: floors}).Needs(), (names.Needs{Topics: true, Properties: []names.Property{"tier"}}); !reflect.DeepEqual(got, want) {
		t.Errorf("the floors need %v, want %v", got, want)
	}
	for tiers, want := range []bool{false, false, true} {
		if other := (limit.Floors{Selection: floors.Selection, Level: floors.Level, Stricter: floors.Stricter[:tiers]}); floors.Equal(other) != want {
			t.Errorf("with %d of the tiers, Equal is not %t", tiers, want)
		}
	}
}

func TestPlanAllowsAnyProtectionButOnlyTheWeakeningThatItShowed(t *testing.T) {
	t.Parallel()
	protections := []limit.Change{limit.DueSet, limit.DueRaise, limit.DueRenew}
	for shown, want := range map[limit.Change][]limit.Change{
		"":                  nil,
		limit.DueSet:        protections,
		limit.DueRenew:      protections,
		limit.DueLower:      {limit.DueSet, limit.DueRaise, limit.DueRenew, limit.DueLower},
		limit.DueLift:       {limit.DueLift},
		limit.DueUnreadable: {limit.DueSet, limit.DueRaise, limit.DueRenew, limit.DueUnreadable},
	} {
		var got []limit.Change
		for _, now := range append(limit.Changes(), "") {
			if shown.Allows(now) {
				got = append(got, now)
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%q allows %q, want %q", shown, got, want)
		}
	}
}

func TestBaselineForgetsALimitOnlyOnProof(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		seen limit.Observation
		want bool
	}{
		"in force":                {onTarget(ours, day), false},
		"lifted":                  {noLimit(day), true},
		"replaced":                {onTarget(extended, day), true},
		"under the owner's":       {inherited(otherLevel, day), false},
		"private":                 {private(day), false},
		"so new that a read lags": {noLimit(181 * day), false},
	} {
		if got := limit.Superseded(ours, c.seen); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
	if set := (limit.WrittenLimits{1: ours}); set.Running(1, end.Add(-1)) != ours || !set.Running(1, end).IsZero() || !set.Running(2, end).IsZero() {
		t.Error("a limit must run until its end, and no longer")
	}
}

func TestWrittenLimitsAreStoredByLevelAndEnd(t *testing.T) {
	t.Parallel()
	const stored = `{"contributors_only":{"1784116800":[3,7],"1791892800":[5]},"existing_users":{"1784116800":[1]}}`
	leases := limit.WrittenLimits{7: ours, 3: ours, 5: extended, 1: otherLevel}
	if got, err := json.Marshal(leases); err != nil || string(got) != stored {
		t.Errorf("stored as %s (%v)", got, err)
	}
	var read limit.WrittenLimits
	if err := json.Unmarshal([]byte(stored), &read); err != nil || !reflect.DeepEqual(read, leases) {
		t.Errorf("read as %v (%v)", read, err)
	}
	if err := json.Unmarshal([]byte(`{"existing_users":{"soon":[1]}}`), &read); err == nil {
		t.Error("an end that is no number was accepted")
	}
}
