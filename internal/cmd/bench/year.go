//go:build unix

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	yearLength = 365 * day
	// A scheduled run starts up to maxDelay late, and one in dropOneIn never starts.
	maxDelay  = 2 * time.Hour
	dropOneIn = 12

	yearRepository = "site"
	yearTarget     = owner + "/" + yearRepository
	floorLevel     = ghsim.ExistingUsers
	// strictLevel is the level of a moderator's lockdown, and of the holiday.
	strictLevel = ghsim.CollaboratorsOnly
)

// The holiday lasts 16 days, and falls within every community's year.
var (
	holidayFrom  = time.Date(2026, time.December, 20, 0, 0, 0, 0, time.UTC)
	holidayUntil = holidayFrom.Add(16 * day)
)

// A community is one repository, whose year starts with its first run.
type community struct {
	month time.Month
	// moderated is true if someone sets lockdowns there by hand.
	moderated bool
}

var (
	moderatedCommunity = community{month: time.September, moderated: true}
	allCommunities     = []community{
		{month: time.March},
		{month: time.April},
		{month: time.May},
		{month: time.June},
		{month: time.July},
		{month: time.August},
		moderatedCommunity,
	}
)

func (c community) start() time.Time { return time.Date(2026, c.month, 1, 6, 0, 0, 0, time.UTC) }

// A schedule says when the nth run after the first is due.
type schedule struct {
	name string
	due  func(first time.Time, n int) time.Time
}

var (
	monthly     = schedule{"monthly", func(first time.Time, n int) time.Time { return first.AddDate(0, n, 0) }}
	daily       = schedule{"daily", func(first time.Time, n int) time.Time { return first.AddDate(0, 0, n) }}
	threeHourly = schedule{"three-hourly", func(first time.Time, n int) time.Time { return first.Add(time.Duration(n) * 3 * time.Hour) }}
)

// An event is a run or, if it has an expiry, a moderator's lockdown.
type event struct {
	at       time.Time
	lockdown ghsim.Expiry
}

// events lists a year in order. Every keeper meets the same runs, and every schedule the same lockdowns.
func (c community) events(s schedule, seed uint64) []event {
	start := c.start()
	end := start.Add(yearLength)
	random := rand.New(rand.NewPCG(seed, uint64(c.month))) //nolint:gosec // Runs must repeat.
	upTo := func(most time.Duration) time.Duration {
		return time.Duration(random.Int64N(int64(most))).Truncate(time.Second)
	}

	events := []event{{at: start}}
	if c.moderated {
		// Each starts in the first 9 days of its 40, so that even a month's ends before the next.
		expiries := []ghsim.Expiry{ghsim.OneDay, ghsim.ThreeDays, ghsim.OneWeek, ghsim.OneMonth}
		for n := range 8 {
			at := start.AddDate(0, 0, 20+40*n).Add(upTo(9 * day))
			events = append(events, event{at, expiries[n%len(expiries)]})
		}
	}
	for n := 1; s.due(start, n).Add(maxDelay).Before(end); n++ {
		if random.IntN(dropOneIn) > 0 {
			events = append(events, event{at: s.due(start, n).Add(upTo(maxDelay))})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return a.at.Compare(b.at) })
	return events
}

// play keeps a limit on one repository for a year. It asks only the simulator what was in force.
func play(ctx context.Context, k keeper, start time.Time, events []event) (hours, error) {
	github := ghsim.New(ghsim.Options{Start: start})
	github.AddRepository(yearTarget)
	run := k.start(github)
	w := watch{stepDownBefore: k.stepDownBefore}
	passUntil := func(next time.Time) {
		w.add(github.LimitInForce(yearTarget), github.Now(), next)
		github.Advance(next.Sub(github.Now()))
	}

	for _, e := range events {
		passUntil(e.at)
		if e.lockdown != "" {
			w.lockdown = github.SetLimit(yearTarget, strictLevel, e.lockdown)
			continue
		}
		if err := run(ctx); err != nil {
			return hours{}, fmt.Errorf("the run of %s: %w", e.at.Format(time.RFC3339), err)
		}
		w.lastRun = e.at
		github.ResetRequests()
	}
	passUntil(start.Add(yearLength))
	return w.hours, nil
}

// hours is how long a repository had something other than what its people wanted.
type hours struct {
	// afterLockdown is time with no limit, from the end of a lockdown to the next run. lapsed is all other such time.
	lapsed, afterLockdown time.Duration
	// steppedDown is the time that lockdowns lost within step_down_before of their end. cut is what they lost before that.
	cut, steppedDown time.Duration
	// holiday is time at the strict level between the holiday's dates, and overrun is such time after
	// the first run past them. Neither counts a moderator's lockdown.
	holiday, overrun time.Duration
}

func (h hours) plus(other hours) hours {
	return hours{
		lapsed: h.lapsed + other.lapsed, afterLockdown: h.afterLockdown + other.afterLockdown,
		cut: h.cut + other.cut, steppedDown: h.steppedDown + other.steppedDown,
		holiday: h.holiday + other.holiday, overrun: h.overrun + other.overrun,
	}
}

// A watch adds up the hours of one repository.
type watch struct {
	hours
	stepDownBefore time.Duration
	// lockdown is the latest that the moderator set.
	lockdown ghsim.Limit
	lastRun  time.Time
}

// add takes a time with no event in it, and the limit that was in force at its start.
func (w *watch) add(held ghsim.Limit, from, until time.Time) {
	whole := period{from, until}
	limited := whole.before(held.ExpiresAt)
	open := whole.after(held.ExpiresAt)
	// A run since the lockdown's end has had its chance to set a limit.
	if w.lastRun.Before(w.lockdown.ExpiresAt) {
		w.afterLockdown += open.after(w.lockdown.ExpiresAt).length()
		open = open.before(w.lockdown.ExpiresAt)
	}
	w.lapsed += open.length()

	notStrict := whole
	if held.Level == strictLevel {
		notStrict = whole.after(held.ExpiresAt)
	}
	lost, mayStepDown := notStrict.before(w.lockdown.ExpiresAt), w.lockdown.ExpiresAt.Add(-w.stepDownBefore)
	w.cut += lost.before(mayStepDown).length()
	w.steppedDown += lost.after(mayStepDown).length()

	if held.Level == strictLevel && held != w.lockdown {
		w.holiday += limited.after(holidayFrom).before(holidayUntil).length()
		if !w.lastRun.Before(holidayUntil) {
			w.overrun += limited.length()
		}
	}
}

// A period is empty unless from is before until.
type period struct{ from, until time.Time }

func (p period) length() time.Duration { return max(0, p.until.Sub(p.from)) }

func (p period) before(t time.Time) period {
	if t.Before(p.until) {
		p.until = t
	}
	return p
}

func (p period) after(t time.Time) period {
	if t.After(p.from) {
		p.from = t
	}
	return p
}
