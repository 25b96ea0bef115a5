package limit

import (
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// SetByBlock says whether a repository's limit is a dated block's, which takes no state.
// GitHub reports only a limit's end. But one with over a month left can only have been
// set for six calendar months, so its start is known.
func (f Floors) SetByBlock(repo names.Repository, traits names.Traits, seen Observation) names.Match {
	own, match := seen.OnTarget(), names.Mismatched
	if !hasOverAMonthLeft(own, seen.At) {
		return match
	}
	for _, tier := range f.Stricter {
		if tier.Dated() && tier.mayHaveSet(own, seen.At) {
			match = max(match, tier.Selector.Match(repo, traits))
		}
	}
	return match
}

// hasOverAMonthLeft allows the same hour's grace as [Expiry.Explains].
func hasOverAMonthLeft(lease Limit, now time.Time) bool {
	return lease.runsAt(now.Add(OneMonth.span().longest + time.Hour))
}

// EndsOnSchedule reports whether a recorded limit is to be lowered because its dated
// block has just ended. If the baseline has written anything since that end, an apply has
// already dealt with the block, and the cause is another, such as a lost topic.
func (f Floors) EndsOnSchedule(repo names.Repository, traits names.Traits, recorded, newest Limit, now time.Time) bool {
	return slices.ContainsFunc(f.Stricter, func(tier Tier) bool {
		noWriteSince := slices.ContainsFunc(sixMonthStarts(newest.ExpiresAt), func(start time.Time) bool { return start.Before(tier.Until) })
		return tier.EndedBy(now) && noWriteSince && tier.mayHaveSet(recorded, now) && tier.Selector.Match(repo, traits) == names.Matched
	})
}

// dropsBelow says whether a selected repository's floor falls below a limit before that limit ends.
func (f Floors) dropsBelow(repo names.Repository, traits names.Traits, lease Limit, now time.Time) names.Match {
	drops := names.Mismatched
	for _, tier := range f.Stricter {
		if tier.EndedBy(now) || !tier.EndedBy(lease.ExpiresAt) {
			continue
		}
		switch floor, _ := f.Of(repo, traits, tier.Until); {
		case floor == "":
			drops = names.Undecided
		case lease.Level.StricterThan(floor):
			return names.Matched
		}
	}
	return drops
}

// mayHaveSet reports whether a limit of six months has the tier's level, and started between its dates.
func (t Tier) mayHaveSet(lease Limit, now time.Time) bool {
	latest := now
	if t.EndedBy(now) {
		latest = t.Until
	}
	return lease.Level == t.Level && slices.ContainsFunc(sixMonthStarts(lease.ExpiresAt), func(start time.Time) bool {
		return !start.Before(t.From) && !start.After(latest)
	})
}

// sixMonthStarts returns each time from which six calendar months lead to end. GitHub does not
// say what it does if the sixth month is too short, so both readings count: six months from
// 31 August stop at the last day of February, or run over into March.
func sixMonthStarts(end time.Time) []time.Time {
	var starts []time.Time
	for length := SixMonths.span().shortest; length <= SixMonths.span().longest; length += day {
		start := end.UTC().Add(-length)
		overflowed := start.AddDate(0, 6, 0)
		clamped := overflowed
		if overflowed.Day() != start.Day() {
			clamped = overflowed.AddDate(0, 0, -overflowed.Day())
		}
		if overflowed.Equal(end) || clamped.Equal(end) {
			starts = append(starts, start)
		}
	}
	return starts
}
