package limit

import (
	"reflect"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// BaselineExpiry is how long a baseline sets each limit for. A dated floor is no
// exception, so that a late apply leaves a repository too strict, and never open.
const BaselineExpiry = SixMonths

// Baseline is a floor under the limits of a selection of repositories.
type Baseline struct {
	Floors
	RenewBefore, StepDownBefore time.Duration
	// StepDown picks the repositories to bring to their floor, whoever set a stricter limit there.
	StepDown names.Selector
}

// Floors says which repositories a baseline selects, and the floor of each.
type Floors struct {
	Selection names.Selection
	Level     Level
	Stricter  []Tier
}

// Tier is a higher floor for the selected repositories that match, between its dates.
type Tier struct {
	Level    Level
	Selector names.Selector
	// Dates are in UTC, so that equal tiers compare equal.
	Dates
}

// Equal reports whether both are configured alike.
func (f Floors) Equal(other Floors) bool { return reflect.DeepEqual(f, other) }

// Undated returns the floors that hold at all times.
func (f Floors) Undated() Floors {
	f.Stricter = slices.DeleteFunc(slices.Clone(f.Stricter), Tier.Dated)
	return f
}

// Of says whether a repository is selected, and gives its floor at a time. That is
// empty if it is not selected, or if something that could not be read might raise it.
func (f Floors) Of(repo names.Repository, traits names.Traits, now time.Time) (Level, names.Match) {
	match := f.Selection.Match(repo, traits)
	sure, possible := f.Level, f.Level
	for _, tier := range f.Stricter {
		if !tier.Include(now) {
			continue
		}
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

// After returns b as an apply carries it out. StepDown acts once, so it is left
// out if the apply before had the same.
func (b Baseline) After(before Baseline) Baseline {
	if reflect.DeepEqual(b.StepDown, before.StepDown) {
		b.StepDown = names.Selector{}
	}
	return b
}

// Needs is what must be read of a repository to tell what it needs, and to match further selectors.
func (b Baseline) Needs(further ...names.Selector) names.Needs {
	further = append(further, b.StepDown)
	for _, tier := range b.Stricter {
		further = append(further, tier.Selector)
	}
	return b.Selection.Needs(further...)
}

// Due says what a repository needs. floor is empty if it is not selected.
// stepDown says whether it matches StepDown.
func (b Baseline) Due(floor Level, stepDown names.Match, held Held, seen Observation) Change {
	if floor == "" {
		if Next(nil, held, seen).Action == Lift {
			return DueLift
		}
		return ""
	}

	own := seen.Current().Own()
	if own.Level.StricterThan(floor) && !held.owns(own) {
		switch stepDown {
		case names.Matched:
			held.Owned = own
		case names.Undecided:
			return DueUnreadable
		case names.Mismatched:
		}
	}
	// Under the owner's limit nothing is owed: a refusal for each repository would tell no more than the read.
	held.Owed = held.Unconfirmed && !seen.hidden()
	want := Spec{
		Terms: Terms{Level: floor, Expiry: BaselineExpiry},
		Renew: true, RenewBefore: b.RenewBefore, KeepStricter: true, StepDownBefore: b.StepDownBefore,
	}
	switch {
	case Next(&want, held, seen).Action != Set:
		return ""
	case own.IsZero():
		return DueSet
	case floor.StricterThan(own.Level):
		return DueRaise
	case own.Level != floor && held.owns(own):
		return DueLower
	}
	return DueRenew
}
