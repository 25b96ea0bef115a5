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

func (cases decisions) check(t *testing.T, spec limit.Spec, history limit.History) {
	t.Helper()
	cases.follow(t, func(seen limit.Observation) limit.Decision { return limit.Next(spec, history, seen) })
}

func (cases decisions) checkDestroy(t *testing.T, liftable limit.Liftable) {
	t.Helper()
	cases.follow(t, func(seen limit.Observation) limit.Decision { return limit.NextInDestroy(liftable, seen) })
}

func (cases decisions) follow(t *testing.T, next func(limit.Observation) limit.Decision) {
	t.Helper()
	for name, c := range cases {
		if got := next(c.seen); got != c.want {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, c.want)
		}
	}
}

var (
	owning   = limit.History{Written: ours, LastSeen: ours}
	creating = limit.History{WritePending: true}
	editing  = limit.History{Written: ours, LastSeen: ours, WritePending: true}
	lifts    = limit.Decision{Action: limit.Lift}
)

func keeps(status limit.Status) limit.Decision { return limit.Decision{Status: status} }

func stays(status limit.Status, found limit.Limit) limit.Decision {
	return limit.Decision{Status: status, Stays: found}
}

func sets(status limit.Status, expiry limit.Expiry) limit.Decision {
	return limit.Decision{Status: status, Action: limit.Set, Terms: limit.Terms{Level: ours.Level, Expiry: expiry}}
}

func cutting(found limit.Limit, decision limit.Decision) limit.Decision {
	decision.Replaces = found
	return decision
}

func TestRenewedLimitIsSetWheneverItIsDueOrChanged(t *testing.T) {
	decisions{
		"just before the window":         {onTarget(ours, day+time.Second), keeps(limit.Active)},
		"as the window opens":            {onTarget(ours, day), sets(limit.Expiring, limit.OneWeek)},
		"still reported at its end":      {onTarget(ours, 0), sets(limit.Expired, limit.OneWeek)},
		"gone at its end":                {noLimit(0), sets(limit.Expired, limit.OneWeek)},
		"gone a second early":            {noLimit(time.Second), sets(limit.Removed, limit.OneWeek)},
		"extended by hand":               {onTarget(extended, day), keeps(limit.Active)},
		"shortened into the window":      {onTarget(shortened, 51*day), sets(limit.Expiring, limit.OneWeek)},
		"a weaker level":                 {onTarget(otherLevel, day), sets(limit.Active, limit.OneWeek)},
		"a stricter level":               {onTarget(stricter, day), cutting(stricter, sets(limit.Active, limit.OneWeek))},
		"a level that GitHub adds later": {onTarget(newLevel, day), cutting(newLevel, sets(limit.Active, limit.OneWeek))},
		"the owner's, just like ours":    {inherited(ours, day), keeps(limit.Overridden)},
		"the owner's, which has ended":   {inherited(shortened, day), sets(limit.Removed, limit.OneWeek)},
		"private after its end":          {private(-day), keeps(limit.Private)},
		"blocked after its end":          {blocked(-day), keeps(limit.Unavailable)},
	}.check(t, plain, owning)

	noWindow := limit.Spec{Terms: configured, Renew: true}
	decisions{"with no window": {onTarget(ours, time.Second), keeps(limit.Active)}}.check(t, noWindow, owning)
	decisions{"never set": {noLimit(-day), sets(limit.Removed, limit.OneWeek)}}.check(t, plain, limit.History{})
}

func TestPendingWriteIsSentWhereverItCanBe(t *testing.T) {
	decisions{
		"over its own":          {onTarget(ours, 100*day), sets(limit.Active, limit.OneWeek)},
		"over a longer one":     {onTarget(extended, day), cutting(extended, sets(limit.Active, limit.OneWeek))},
		"over a shorter one":    {onTarget(shortened, 57*day), sets(limit.Active, limit.OneWeek)},
		"under the owner's":     {inherited(stricter, day), sets(limit.Overridden, limit.OneWeek)},
		"if it is private":      {private(day), sets(limit.Private, limit.OneWeek)},
		"not if it is blocked":  {blocked(day), keeps(limit.Unavailable)},
		"not over this apply's": {setInThisRun(stricter, 2*time.Hour), stays(limit.Stricter, stricter)},
		"unless that is weaker": {setInThisRun(otherLevel, day), sets(limit.Active, limit.OneWeek)},
	}.check(t, plain, editing)
}

func setInThisRun(found limit.Limit, left time.Duration) limit.Observation {
	seen := onTarget(found, left)
	seen.SetInThisRun = true
	return seen
}

func TestOneTimeLimitIsSetOnceAndRecognizesOnlyItsOwnLimit(t *testing.T) {
	decisions{
		"in its last second":         {onTarget(ours, time.Second), keeps(limit.Active)},
		"lifted early":               {noLimit(day), keeps(limit.Removed)},
		"another level":              {onTarget(otherLevel, day), keeps(limit.Removed)},
		"another end":                {onTarget(extended, day), keeps(limit.Removed)},
		"the owner's":                {inherited(ours, day), keeps(limit.Overridden)},
		"ended":                      {noLimit(0), keeps(limit.Expired)},
		"ended, and another was set": {onTarget(extended, -day), keeps(limit.Expired)},
		"ended under the owner's":    {inherited(extended, -day), keeps(limit.Expired)},
	}.check(t, oneTime, owning)
	decisions{"an edit starts the next": {noLimit(-day), sets(limit.Expired, limit.OneWeek)}}.check(t, oneTime, editing)
}

func TestFloorNeitherWeakensNorShortensSomeoneElsesLimit(t *testing.T) {
	stepDown := end.Sub(stricter.ExpiresAt) + floor.StepDownBefore
	for _, history := range []limit.History{owning, creating, {WritePending: true, MayHaveWritten: true}} {
		decisions{
			"before its step-down":      {onTarget(stricter, stepDown+time.Second), stays(limit.Stricter, stricter)},
			"at its step-down":          {onTarget(stricter, stepDown), sets(limit.Expiring, limit.OneWeek)},
			"an unfamiliar level":       {onTarget(newLevel, day), stays(limit.Stricter, newLevel)},
			"a weaker level":            {onTarget(otherLevel, 99*day), sets(limit.Active, limit.OneWeek)},
			"its level, beyond a write": {onTarget(shortened, 57*day+time.Second), stays(limit.Active, shortened)},
		}.check(t, floor, history)
	}
	decisions{"its level, within a write": {onTarget(shortened, 57*day), sets(limit.Active, limit.OneWeek)}}.check(t, floor, creating)
	decisions{"its own stricter limit": {onTarget(stricter, 9*day), sets(limit.Active, limit.OneWeek)}}.check(t, floor, limit.History{Written: stricter})
}

func TestDatedFloorLeavesALimitThatReachesUntilUnlessItMayBeItsOwn(t *testing.T) {
	dated := holiday
	dated.KeepStricter = true
	reaches := limit.Limit{Level: ours.Level, ExpiresAt: dated.Until}
	short := limit.Limit{Level: ours.Level, ExpiresAt: dated.Until.Add(-time.Second)}
	decisions{
		"it reaches":     {onTarget(reaches, 8*day), stays(limit.Active, reaches)},
		"it falls short": {onTarget(short, 8*day), sets(limit.Pending, limit.OneWeek)},
		"it is weaker":   {onTarget(otherLevel, 8*day), sets(limit.Pending, limit.OneWeek)},
	}.check(t, dated, creating)
	decisions{
		"a write could last so long": {onTarget(reaches, 8*day), sets(limit.Pending, limit.OneWeek)},
		"none could":                 {onTarget(extended, 8*day), stays(limit.Active, extended)},
	}.check(t, dated, limit.History{WritePending: true, MayHaveWritten: true})
}

func TestDatedLimitIsSetOnlyWithinItsDatesAndLiftsOnlyItsOwn(t *testing.T) {
	overrunning := limit.Decision{Status: limit.Overrunning, Action: limit.Lift}
	outside := decisions{
		"ours, before from":        {onTarget(ours, 21*day), overrunning},
		"none, before from":        {noLimit(20*day + time.Second), keeps(limit.Scheduled)},
		"another, before from":     {onTarget(otherLevel, 21*day), stays(limit.Scheduled, otherLevel)},
		"ours, at until":           {onTarget(ours, 2*day), overrunning},
		"another, after until":     {onTarget(extended, day), stays(limit.Ended, extended)},
		"the owner's, after until": {inherited(extended, day), keeps(limit.Ended)},
		"out of reach after until": {blocked(day), stays(limit.Ended, ours)},
		"out of reach and over":    {blocked(0), keeps(limit.Ended)},
	}
	outside.check(t, holiday, owning)
	outside.check(t, holiday, editing)

	decisions{
		"no write would end sooner":      {onTarget(ours, 18*day), keeps(limit.Active)},
		"a week would end sooner":        {onTarget(ours, 9*day), sets(limit.Overrunning, limit.OneWeek)},
		"someone else's would end later": {onTarget(extended, 9*day), keeps(limit.Active)},
		"lifted early":                   {noLimit(9 * day), sets(limit.Removed, limit.OneWeek)},
	}.check(t, holiday, owning)
	decisions{
		"at from":             {noLimit(20 * day), sets(limit.Pending, limit.OneMonth)},
		"over someone's, too": {onTarget(ours, 9*day), cutting(ours, sets(limit.Pending, limit.OneWeek))},
	}.check(t, holiday, limit.History{})

	lastDay, later := between(20*day, 12*time.Hour), between(-10*day, -20*day)
	decisions{
		"an hour sooner is not worth it": {onTarget(ours, day+time.Hour), keeps(limit.Active)},
		"more than that is":              {onTarget(ours, day+time.Hour+time.Second), sets(limit.Overrunning, limit.OneDay)},
	}.check(t, lastDay, owning)
	decisions{"set only for earlier dates": {noLimit(-13 * day), sets(limit.Pending, limit.OneWeek)}}.check(t, later, owning)
}

func TestLimitIsRenewedUntilItReachesUntil(t *testing.T) {
	far, farther, reached := between(200*day, -100*day), between(200*day, -400*day), between(200*day, 0)
	farther.RenewBefore, reached.RenewBefore = 30*day, 30*day
	decisions{
		"no write can reach it yet": {onTarget(ours, 81*day+time.Second), keeps(limit.Active)},
		"one write can reach it":    {onTarget(ours, 81*day), sets(limit.Expiring, limit.SixMonths)},
	}.check(t, far, owning)
	decisions{"in the window": {onTarget(ours, 30*day), sets(limit.Expiring, limit.SixMonths)}}.check(t, farther, owning)
	decisions{"in the window, but it reaches": {onTarget(ours, day), keeps(limit.Active)}}.check(t, reached, owning)
}

func TestWriteTakesTheShortestExpiryThatIsSureToReachUntil(t *testing.T) {
	spec := between(999*day, 0)
	for left, want := range map[time.Duration]limit.Expiry{
		time.Second: limit.OneDay, day: limit.OneDay, day + time.Second: limit.ThreeDays, 7 * day: limit.OneWeek,
		28 * day: limit.OneMonth, 28*day + time.Second: limit.SixMonths, 900 * day: limit.SixMonths,
	} {
		decisions{left.String(): {noLimit(left), sets(limit.Pending, want)}}.check(t, spec, creating)
	}
}

func TestDestroyLiftsOnlyWhatItSetOrAdopted(t *testing.T) {
	account := noLimit(day)
	account.Account = true
	decisions{
		"ours":                        {onTarget(ours, day), lifts},
		"the one last seen":           {onTarget(otherLevel, day), lifts},
		"another":                     {onTarget(extended, day), limit.Decision{Stays: extended}},
		"none, while ours runs":       {noLimit(day), lifts},
		"none, on an account":         {account, limit.Decision{}},
		"none, after its end":         {noLimit(0), limit.Decision{}},
		"under the owner's":           {inherited(stricter, day), limit.Decision{Stays: ours}},
		"private":                     {private(day), limit.Decision{Stays: ours}},
		"private, and ours has ended": {private(0), limit.Decision{}},
	}.checkDestroy(t, limit.Liftable{Written: ours, Adopted: otherLevel})
	decisions{"nothing held": {noLimit(day), limit.Decision{}}}.checkDestroy(t, limit.Liftable{})
}
