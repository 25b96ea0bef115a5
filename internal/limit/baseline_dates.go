package limit

import (
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// EndsOnSchedule reports whether written, a limit that the baseline set, is to be lowered because its dated
// block has just ended. newest is the last limit that the baseline set anywhere. If that was after the
// block's end, an apply has already dealt with the block, so the cause is another, such as a removed topic.
func (f Floors) EndsOnSchedule(repo names.Repository, traits names.Traits, written, newest Limit, now time.Time) bool {
	return slices.ContainsFunc(f.Stricter, func(tier Tier) bool {
		noWriteSince := slices.ContainsFunc(sixMonthStarts(newest.ExpiresAt), func(start time.Time) bool { return start.Before(tier.Until) })
		return tier.EndedBy(now) && noWriteSince && tier.mayHaveSet(written, now) && tier.Selector.Match(repo, traits) == names.Matched
	})
}

// dropsBelow says whether the end of a dated block takes a selected repository's floor below
// the level of found, while that limit is still in force.
func (f Floors) dropsBelow(repo names.Repository, traits names.Traits, found Limit, now time.Time) names.Match {
	drops := names.Mismatched
	for _, tier := range f.Stricter {
		if tier.EndedBy(now) || !tier.EndedBy(found.ExpiresAt) {
			continue
		}
		floor, _ := f.Of(repo, traits, tier.Until)
		switch {
		case floor == "":
			drops = names.Undecided
		case found.Level.StricterThan(floor):
			return names.Matched
		}
	}
	return drops
}
