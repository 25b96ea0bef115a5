package limit_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

type decisions map[string]struct {
	seen limit.Observation
	want limit.Decision
}

func (cases decisions) check(t *testing.T, spec *limit.Spec, held limit.History) {
	t.Helper()
	for name, c := range cases {
		if got := limit.Next(spec, held, c.seen); got != c.want {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, c.want)
		}
	}
}

var (
	owning   = limit.History{Owned: ours, Last: ours}
	creating = limit.History{Owed: true}
	editing  = limit.History{Owned: ours, Last: ours, Owed: true}
	lifts    = limit.Decision{Action: limit.Lift}
)

func keeps(status limit.Status) limit.Decision { return limit.Decision{Status: status} }

func leaves(status limit.Status, lease limit.Limit) limit.Decision {
	return limit.Decision{Status: status, Stays: lease}
}

func sets(status limit.Status, expiry limit.Expiry) limit.Decision {
	return limit.Decision{Status: status, Action: limit.Set, Terms: limit.Terms{Level: ours.Level, Expiry: expiry}}
}

func cutting(lease limit.Limit, decision limit.Decision) limit.Decision {
	decision.Replaces = lease
	return decision
}

func TestRenewedLimitIsSetWheneverItIsDueOrChanged(t *testing.T) {
	decisions{
		"just before the window":         {own(ours, day+time.Second), keeps(limit.Active)},
		"as the window opens":            {own(ours, day), sets(limit.Expiring, limit.OneWeek)},
		"still reported at its end":      {own(ours, 0), sets(limit.Expired, limit.OneWeek)},
		"gone at its end":                {noLimit(0), sets(limit.Expired, limit.OneWeek)},
		"gone a second early":            {noLimit(time.Second), sets(limit.Removed, limit.OneWeek)},
		"extended by hand":               {own(extended, day), keeps(limit.Active)},
		"shortened into the window":      {own(shortened, 51*day), sets(limit.Expiring, limit.OneWeek)},
		"a weaker level":                 {own(otherLevel, day), sets(limit.Active, limit.OneWeek)},
		"a stricter level":               {own(stricter, day), cutting(stricter, sets(limit.Active, limit.OneWeek))},
		"a level that GitHub adds later": {own(newLevel, day), cutting(newLevel, sets(limit.Active, limit.OneWeek))},
		"the owner's, just like ours":    {inherited(ours, day), keeps(limit.Overridden)},
		"the owner's, which has ended":   {inherited(shortened, day), sets(limit.Removed, limit.OneWeek)},
		"private after its end":          {private(-day), keeps(limit.Private)},
		"blocked after its end":          {blocked(-day), keeps(limit.Unavailable)},
	}.check(t, &plain, owning)

	noWindow := limit.Spec{Terms: configured, Renew: true}
	decisions{"with no window": {own(ours, time.Second), keeps(limit.Active)}}.check(t, &noWindow, owning)
	decisions{"never set": {noLimit(-day), sets(limit.Removed, limit.OneWeek)}}.check(t, &plain, limit.History{})
}

func TestOwedWriteIsSentWhereverItCanBe(t *testing.T) {
	decisions{
		"over its own":          {own(ours, 100*day), sets(limit.Active, limit.OneWeek)},
		"over a longer one":     {own(extended, day), cutting(extended, sets(limit.Active, limit.OneWeek))},
		"over a shorter one":    {own(shortened, 57*day), sets(limit.Active, limit.OneWeek)},
		"under the owner's":     {inherited(stricter, day), sets(limit.Overridden, limit.OneWeek)},
		"if it is private":      {private(day), sets(limit.Private, limit.OneWeek)},
		"not if it is blocked":  {blocked(day), keeps(limit.Unavailable)},
		"not over this apply's": {setInThisRun(stricter, 2*time.Hour), leaves(limit.Stricter, stricter)},
		"unless that is weaker": {setInThisRun(otherLevel, day), sets(limit.Active, limit.OneWeek)},
	}.check(t, &plain, editing)
}

func setInThisRun(lease limit.Limit, left time.Duration) limit.Observation {
	seen := own(lease, left)
	seen.SetInThisRun = true
	return seen
}

func TestLockdownIsSetOnceAndRecognizesOnlyItsOwnLimit(t *testing.T) {
	decisions{
		"in its last second":         {own(ours, time.Second), keeps(limit.Active)},
		"lifted early":               {noLimit(day), keeps(limit.Removed)},
		"another level":              {own(otherLevel, day), keeps(limit.Removed)},
		"another end":                {own(extended, day), keeps(limit.Removed)},
		"the owner's":                {inherited(ours, day), keeps(limit.Overridden)},
		"ended":                      {noLimit(0), keeps(limit.Expired)},
		"ended, and another was set": {own(extended, -day), keeps(limit.Expired)},
		"ended under the owner's":    {inherited(extended, -day), keeps(limit.Expired)},
	}.check(t, &oneOff, owning)
	decisions{"an edit starts the next": {noLimit(-day), sets(limit.Expired, limit.OneWeek)}}.check(t, &oneOff, editing)
}

func TestFloorNeitherWeakensNorShortensSomeoneElsesLimit(t *testing.T) {
	stepDown := end.Sub(stricter.ExpiresAt) + floor.StepDownBefore
	for _, held := range []limit.History{owning, creating, {Owed: true, Unconfirmed: true}} {
		decisions{
			"before its step-down":      {own(stricter, stepDown+time.Second), leaves(limit.Stricter, stricter)},
			"at its step-down":          {own(stricter, stepDown), sets(limit.Expiring, limit.OneWeek)},
			"an unfamiliar level":       {own(newLevel, day), leaves(limit.Stricter, newLevel)},
			"a weaker level":            {own(otherLevel, 99*day), sets(limit.Active, limit.OneWeek)},
			"its level, beyond a write": {own(shortened, 57*day+time.Second), leaves(limit.Active, shortened)},
		}.check(t, &floor, held)
	}
	decisions{"its level, within a write": {own(shortened, 57*day), sets(limit.Active, limit.OneWeek)}}.check(t, &floor, creating)
	decisions{"its own stricter limit": {own(stricter, 9*day), sets(limit.Active, limit.OneWeek)}}.check(t, &floor, limit.History{Owned: stricter})
}

func TestDatedFloorLeavesALimitThatReachesUntilUnlessItMayBeItsOwn(t *testing.T) {
	dated := holiday
	dated.KeepStricter = true
	reaches := limit.Limit{Level: ours.Level, ExpiresAt: dated.Until}
	short := limit.Limit{Level: ours.Level, ExpiresAt: dated.Until.Add(-time.Second)}
	decisions{
		"it reaches":     {own(reaches, 8*day), leaves(limit.Active, reaches)},
		"it falls short": {own(short, 8*day), sets(limit.Pending, limit.OneWeek)},
		"it is weaker":   {own(otherLevel, 8*day), sets(limit.Pending, limit.OneWeek)},
	}.check(t, &dated, creating)
	decisions{
		"a write could last so long": {own(reaches, 8*day), sets(limit.Pending, limit.OneWeek)},
		"none could":                 {own(extended, 8*day), leaves(limit.Active, extended)},
	}.check(t, &dated, limit.History{Owed: true, Unconfirmed: true})
}

func TestDatedLimitIsSetOnlyWithinItsDatesAndLiftsOnlyItsOwn(t *testing.T) {
	overrunning := limit.Decision{Status: limit.Overrunning, Action: limit.Lift}
	outside := decisions{
		"ours, before from":        {own(ours, 21*day), overrunning},
		"none, before from":        {noLimit(20*day + time.Second), keeps(limit.Scheduled)},
		"another, before from":     {own(otherLevel, 21*day), leaves(limit.Scheduled, otherLevel)},
		"ours, at until":           {own(ours, 2*day), overrunning},
		"another, after until":     {own(extended, day), leaves(limit.Ended, extended)},
		"the owner's, after until": {inherited(extended, day), keeps(limit.Ended)},
		"out of reach after until": {blocked(day), leaves(limit.Ended, ours)},
		"out of reach and over":    {blocked(0), keeps(limit.Ended)},
	}
	outside.check(t, &holiday, owning)
	outside.check(t, &holiday, editing)

	decisions{
		"no write would end sooner":      {own(ours, 18*day), keeps(limit.Active)},
		"a week would end sooner":        {own(ours, 9*day), sets(limit.Overrunning, limit.OneWeek)},
		"someone else's would end later": {own(extended, 9*day), keeps(limit.Active)},
		"lifted early":                   {noLimit(9 * day), sets(limit.Removed, limit.OneWeek)},
	}.check(t, &holiday, owning)
	decisions{
		"at from":             {noLimit(20 * day), sets(limit.Pending, limit.OneMonth)},
		"over someone's, too": {own(ours, 9*day), cutting(ours, sets(limit.Pending, limit.OneWeek))},
	}.check(t, &holiday, limit.History{})

	lastDay, later := between(20*day, 12*time.Hour), between(-10*day, -20*day)
	decisions{
		"an hour sooner is not worth it": {own(ours, day+time.Hour), keeps(limit.Active)},
		"more than that is":              {own(ours, day+time.Hour+time.Second), sets(limit.Overrunning, limit.OneDay)},
	}.check(t, &lastDay, owning)
	decisions{"set only for earlier dates": {noLimit(-13 * day), sets(limit.Pending, limit.OneWeek)}}.check(t, &later, owning)
}

func TestLimitIsRenewedUntilItReachesUntil(t *testing.T) {
	far, farther, reached := between(200*day, -100*day), between(200*day, -400*day), between(200*day, 0)
	farther.RenewBefore, reached.RenewBefore = 30*day, 30*day
	decisions{
		"no write can reach it yet": {own(ours, 81*day+time.Second), keeps(limit.Active)},
		"one write can reach it":    {own(ours, 81*day), sets(limit.Expiring, limit.SixMonths)},
	}.check(t, &far, owning)
	decisions{"in the window": {own(ours, 30*day), sets(limit.Expiring, limit.SixMonths)}}.check(t, &farther, owning)
	decisions{"in the window, but it reaches": {own(ours, day), keeps(limit.Active)}}.check(t, &reached, owning)
}

func TestWriteTakesTheShortestExpiryThatIsSureToReachUntil(t *testing.T) {
	spec := between(999*day, 0)
	for left, want := range map[time.Duration]limit.Expiry{
		time.Second: limit.OneDay, day: limit.OneDay, day + time.Second: limit.ThreeDays, 7 * day: limit.OneWeek,
		28 * day: limit.OneMonth, 28*day + time.Second: limit.SixMonths, 900 * day: limit.SixMonths,
	} {
		decisions{left.String(): {noLimit(left), sets(limit.Pending, want)}}.check(t, &spec, creating)
	}
}

func TestDestroyLiftsOnlyWhatItSetOrLastSaw(t *testing.T) {
	account := noLimit(day)
	account.Account = true
	decisions{
		"ours":                        {own(ours, day), lifts},
		"the one last seen":           {own(otherLevel, day), lifts},
		"another":                     {own(extended, day), limit.Decision{Stays: extended}},
		"none, while ours runs":       {noLimit(day), lifts},
		"none, on an account":         {account, limit.Decision{}},
		"none, after its end":         {noLimit(0), limit.Decision{}},
		"under the owner's":           {inherited(stricter, day), limit.Decision{Stays: ours}},
		"private":                     {private(day), limit.Decision{Stays: ours}},
		"private, and ours has ended": {private(0), limit.Decision{}},
	}.check(t, nil, limit.History{Owned: ours, Last: otherLevel})
	decisions{"nothing held": {noLimit(day), limit.Decision{}}}.check(t, nil, limit.History{})
}
