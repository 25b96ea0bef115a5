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

// BaselineWindow is the default renewal window: the second half of a limit's life.
const BaselineWindow = 90 * day

// ParseBaselineWindow accepts a renewal window. It refuses zero, with which every
// repository would be open between its limit's end and the next apply.
func ParseBaselineWindow(text string) (time.Duration, error) {
	if window, err := ParseDuration(text); err == nil && window == 0 {
		return 0, &names.InvalidError{Value: text, Want: "a positive duration. With none, each limit would lapse before the baseline renews it"}
	}
	window, err := ParseWindow(text)
	if err != nil {
		return 0, err
	}
	return window, BaselineExpiry.CheckWindow(window)
}

// Baseline is a floor under the limits of a selection of repositories.
type Baseline struct {
	Floors
	RenewBefore, StepDownBefore time.Duration
	// StepDown picks the repositories to bring to their floor, whoever set a stricter limit there.
	StepDown names.Selector
	// Former are the floors before an edit. A dated block that the edit removes still knows its limits.
	Former Floors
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

// Equal reports whether both are configured alike. The order of the tiers means nothing.
func (f Floors) Equal(other Floors) bool {
	return f.Level == other.Level && reflect.DeepEqual(f.Selection, other.Selection) && f.hasTiersOf(other) && other.hasTiersOf(f)
}

func (f Floors) hasTiersOf(other Floors) bool {
	for _, wanted := range other.Stricter {
		if !slices.ContainsFunc(f.Stricter, func(tier Tier) bool { return reflect.DeepEqual(tier, wanted) }) {
			return false
		}
	}
	return true
}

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
	return b.Selection.Needs(append(b.Selectors(), further...)...)
}

// Selectors lists the selector of every block.
func (b Baseline) Selectors() []names.Selector {
	selectors := []names.Selector{b.Selection.Include, b.Selection.Exclude, b.StepDown}
	for _, tier := range slices.Concat(b.Stricter, b.Former.Stricter) {
		selectors = append(selectors, tier.Selector)
	}
	return selectors
}

// DueAt says what a repository needs, by a read of it. floor is empty if it is not selected.
func (b Baseline) DueAt(repo names.Repository, traits names.Traits, floor Level, history History, seen Observation) Change {
	found, setByBlock := seen.OnTarget(), b.SetByBlock(repo, traits, seen)
	mayBeUnconfirmedWrite := history.MayHaveWritten && hasOverAMonthLeft(found, seen.At)
	unrecorded := found.Level == floor && !history.Owns(found) && !mayBeUnconfirmedWrite
	if unrecorded && setByBlock == names.Matched {
		// Without a record, the limit is known for the block's only while it has over a month left.
		b.RenewBefore = max(b.RenewBefore, BaselineWindow)
	}
	mayLower := max(setByBlock, b.Former.SetByBlock(repo, traits, seen), b.StepDown.Match(repo, traits))
	change := b.Due(floor, mayLower, history, seen)

	someoneElses := unrecorded && setByBlock != names.Matched
	if change == DueRenew && someoneElses && found.runsAt(seen.At.Add(b.StepDownBefore)) {
		// A renewal would make the limit a dated block's, to be lowered before its own end.
		switch b.dropsBelow(repo, traits, found, seen.At) {
		case names.Matched:
			return ""
		case names.Undecided:
			return DueUnreadable
		case names.Mismatched:
		}
	}
	return change
}

// Due says what a floor needs. floor is empty for a repository that is not selected.
// mayLower says whether a stricter limit is to go even though the baseline has no record of it.
func (b Baseline) Due(floor Level, mayLower names.Match, history History, seen Observation) Change {
	if floor == "" {
		if NextInDestroy(Liftable{Written: history.Written}, seen).Action == Lift {
			return DueLift
		}
		return ""
	}

	found := seen.Current().OnTarget()
	aboveFloor := found.Level.StricterThan(floor)
	if aboveFloor && !history.Owns(found) && mayLower == names.Undecided {
		return DueUnreadable
	}
	replacesStricter := aboveFloor && mayLower == names.Matched
	want := Spec{
		Terms: Terms{Level: floor, Expiry: BaselineExpiry},
		Renew: true, RenewBefore: b.RenewBefore, KeepStricter: !replacesStricter, StepDownBefore: b.StepDownBefore,
	}
	switch {
	case Next(want, history, seen).Action != Set:
		return ""
	case found.IsZero():
		return DueSet
	case aboveFloor:
		return DueLower
	case floor.StricterThan(found.Level):
		return DueRaise
	}
	return DueRenew
}
