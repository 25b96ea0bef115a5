package limit

import (
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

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
func (f Floors) dropsBelow(repo names.Repository, traits names.Traits, candidate Limit, now time.Time) names.Match {
	drops := names.Mismatched
	for _, tier := range f.Stricter {
		if tier.EndedBy(now) || !tier.EndedBy(candidate.ExpiresAt) {
			continue
		}
		switch floor, _ := f.Of(repo, traits, tier.Until); {
		case floor == "":
			drops = names.Undecided
		case candidate.Level.StricterThan(floor):
			return names.Matched
		}
	}
	return drops
}
