package limit

import (
	"reflect"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// BaselineExpiry is how long a baseline sets each limit for.
const BaselineExpiry = SixMonths

// Baseline is a floor under the limits of a selection of repositories.
type Baseline struct {
	Floors
	RenewBefore, StepDownBefore time.Duration
}

// Floors says which repositories a baseline selects, and the floor of each.
type Floors struct {
	Selection names.Selection
	Level     Level
	Stricter  []Tier
}

// Tier is a higher floor for the selected repositories that match.
type Tier struct {
	Level    Level
	Selector names.Selector
}

// Equal reports whether both are configured alike.
func (f Floors) Equal(other Floors) bool { return reflect.DeepEqual(f, other) }

// Needs is what must be read of a repository to tell its floor.
func (f Floors) Needs() names.Needs {
	selectors := make([]names.Selector, len(f.Stricter))
	for i, tier := range f.Stricter {
		selectors[i] = tier.Selector
	}
	return f.Selection.Needs(selectors...)
}

// Of says whether a repository is selected, and gives its floor. That is empty
// if it is not, or if something that could not be read might raise it.
func (f Floors) Of(repo names.Repository, traits names.Traits) (Level, names.Match) {
	match := f.Selection.Match(repo, traits)
	sure, possible := f.Level, f.Level
	for _, tier := range f.Stricter {
		inTier := tier.Selector.Match(repo, traits)
		if inTier == names.Matched && tier.Level.StricterThan(sure) {
			sure = tier.Level
		}
		if inTier != names.Mismatched && tier.Level.StricterThan(possible) {
			possible = tier.Level
		}
	}
	if match != names.Matched || sure != possible {
		return "", match
	}
	return sure, match
}

// Due says what a selected repository needs. set is the limit that the baseline
// last set there.
func (b Baseline) Due(floor Level, set Lease, seen Observation) Change {
	spec := Spec{
		Terms: Terms{Level: floor, Expiry: BaselineExpiry},
		Renew: true, RenewBefore: b.RenewBefore, KeepStricter: true, StepDownBefore: b.StepDownBefore,
	}
	decision, own := Next(&spec, Held{Owned: set}, seen), seen.Own()
	switch {
	case decision.Action != Set:
		return ""
	case decision.Status.Lapsed():
		return DueSet
	case floor.StricterThan(own.Level):
		return DueRaise
	case own.Level != floor && own.Equal(set):
		return DueLower
	}
	return DueRenew
}

// DueUnselected says what a repository needs that the baseline does not select. seen
// is nil unless GitHub has said for sure what limit it has.
func DueUnselected(set Lease, seen *Observation) Change {
	switch {
	case set.IsZero():
		return ""
	case seen == nil:
		return DueUnreadable
	case IsOurs(set, *seen):
		return DueLift
	}
	return ""
}

// IsOurs reports whether the very limit that was set is still in force.
func IsOurs(set Lease, seen Observation) bool { return Held{Owned: set}.owns(seen.Current().Own()) }
