//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
)

// A yearRow is one keeper on one schedule, summed over some communities.
type yearRow struct {
	schedule    schedule
	keeper      keeper
	communities []community
	// forComparison is true for a row that has no bounds.
	forComparison bool
}

func (r yearRow) String() string { return "year/" + r.schedule.name + "/" + r.keeper.name }

func yearRows() (rows []yearRow) {
	for _, s := range []schedule{monthly, daily} {
		rows = append(rows,
			yearRow{schedule: s, keeper: plainWorkflow, communities: allCommunities, forComparison: true},
			yearRow{schedule: s, keeper: defaultsOff, communities: allCommunities, forComparison: true},
			yearRow{schedule: s, keeper: defaults, communities: allCommunities},
			yearRow{schedule: s, keeper: statelessBaseline, communities: allCommunities},
		)
	}
	// These are about lockdowns. The quiet communities would add minutes, and nothing that the daily rows lack.
	moderated := []community{moderatedCommunity}
	return append(rows,
		yearRow{schedule: threeHourly, keeper: defaults.steppingDown(), communities: moderated},
		yearRow{schedule: threeHourly, keeper: statelessBaseline.steppingDown(), communities: moderated},
	)
}

// measureYears prints each row, and names those that failed or are beyond their bounds.
func measureYears(ctx context.Context, rows []yearRow, seed uint64) (missed error) {
	fmt.Println("Hours in a simulated year, summed over the repositories. A moderator sets lockdowns on one of them.")
	fmt.Printf("A run starts up to %.0f hours late, and one in %d is dropped. The seed is %d.\n\n", maxDelay.Hours(), dropOneIn, seed)
	fmt.Printf("%-13s %-28s %12s %7s %13s %15s %13s %8s %8s\n",
		"Schedule", "Keeper", "Repositories", "Lapsed", "Lockdown cut", "Open after one", "Stepped down", "Holiday", "Overrun")
	for _, r := range rows {
		h, err := r.measure(ctx, seed)
		if err != nil {
			fmt.Printf("%-13s %-28s %12s\n", r.schedule.name, r.keeper.name, "failed")
		} else {
			fmt.Printf("%-13s %-28s %12d %7.1f %13.1f %15.1f %13.1f %8.1f %8.1f\n", r.schedule.name, r.keeper.name, len(r.communities),
				h.lapsed.Hours(), h.cut.Hours(), h.afterLockdown.Hours(), h.steppedDown.Hours(), h.holiday.Hours(), h.overrun.Hours())
			err = r.check(h)
		}
		if err != nil {
			missed = errors.Join(missed, fmt.Errorf("%s: %w", r, err))
		}
	}
	return missed
}

func (r yearRow) measure(ctx context.Context, seed uint64) (total hours, err error) {
	each := make([]hours, len(r.communities))
	playing, ctx := errgroup.WithContext(ctx)
	for i, c := range r.communities {
		playing.Go(func() (err error) {
			each[i], err = play(ctx, r.keeper, c.start(), c.events(r.schedule, seed))
			return err
		})
	}
	err = playing.Wait()
	for _, h := range each {
		total = total.plus(h)
	}
	return total, err
}

// check allows time open after a lockdown only to a keeper that does not step down.
func (r yearRow) check(h hours) error {
	if r.forComparison {
		return nil
	}
	err := errors.Join(none("lapsed", h.lapsed), none("of lockdown cut", h.cut), none("of holiday after the first run past its end", h.overrun))
	if r.keeper.stepDownBefore > 0 {
		err = errors.Join(err, none("open after a lockdown", h.afterLockdown))
	}
	if r.keeper.hasHoliday && h.holiday == 0 {
		err = errors.Join(err, errors.New("the holiday never started"))
	}
	return err
}

func none(what string, got time.Duration) error {
	if got > 0 {
		return fmt.Errorf("%s %s, where there must be none", got, what)
	}
	return nil
}
