package limit

import (
	"reflect"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// BaselineExpiry is how long a baseline sets each limit for. That includes the limits of a dated
// block, so that an apply that comes late leaves a repository too strict, and never open.
const BaselineExpiry = SixMonths

// BaselineWindow is the default renewal window: the second half of a limit's life.
const BaselineWindow = 90 * day

// ParseBaselineWindow accepts a renewal window. It refuses zero, with which every
// repository would be open between its limit's end and the next apply.
func ParseBaselineWindow(text string) (time.Duration, error) {
	window, err := ParseRenewBefore(text)
	if err != nil {
		return 0, err
	}
	if window == 0 {
		return 0, &names.InvalidError{Value: text, Want: "a positive duration. With zero, each limit would lapse before the baseline renews it"}
	}
	return window, BaselineExpiry.CheckWindow(window)
}

// Baseline is a floor under the limits of a selection of repositories.
type Baseline struct {
	Floors
	RenewBefore, StepDownBefore time.Duration
	// StepDown picks the repositories to bring to their floor, whoever set a stricter limit there.
	StepDown names.Selector
	// Former holds the floors from before an edit, so that the limits of a dated block that
	// the edit removes are still recognized, and lowered.
	Former Floors
}

// Floors says which repositories a baseline selects, and the floor of each.
type Floors struct {
	Selection names.Selection
	Level     Level
	Stricter  []Tier
}

// Tier is one "stricter" block: a higher floor for the selected repositories that it matches, between its dates.
type Tier struct {
	Level    Level
	Selector names.Selector
	// Dates are in UTC, so that equal tiers compare equal.
	Dates
}

// Equal reports whether both are configured alike, whatever the order of their tiers.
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

// Undated returns f without its dated tiers.
func (f Floors) Undated() Floors {
	f.Stricter = slices.DeleteFunc(slices.Clone(f.Stricter), Tier.Dated)
	return f
}

// Of returns a repository's floor at a time, and whether the repository is selected. The floor is empty
// if it is not known to be selected, or if a topic or a property that could not be read might raise the floor.
func (f Floors) Of(repo names.Repository, traits names.Traits, now time.Time) (Level, names.Match) {
	match := f.Selection.Match(repo, traits)
	atLeast, atMost := f.Level, f.Level
	for _, tier := range f.Stricter {
		if !tier.Include(now) {
			continue
		}
		inTier := tier.Selector.Match(repo, traits)
		if inTier == names.Matched && tier.Level.StricterThan(atLeast) {
			atLeast = tier.Level
		}
		if inTier != names.Mismatched && tier.Level.StricterThan(atMost) {
			atMost = tier.Level
		}
	}
	if match != names.Matched || atLeast != atMost {
		return "", match
	}
	return atLeast, match
}

// After returns what an apply of b must do, given the configuration that was applied before it.
// StepDown acts only once, so it is left out if it has not changed.
func (b Baseline) After(before Baseline) Baseline {
	if reflect.DeepEqual(b.StepDown, before.StepDown) {
		b.StepDown = names.Selector{}
	}
	return b
}

// Needs says which topics and properties must be read to match b's selectors, and any further ones.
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

// DueFor says which change a repository needs, given a read of it. floor is empty if it is not selected.
// It adds to [Baseline.DueAtFloor] what the dated blocks and step_down say about that repository.
func (b Baseline) DueFor(repo names.Repository, traits names.Traits, floor Level, history History, seen Observation) Change {
	found := seen.OnTarget()
	setByBlock := b.SetByBlock(repo, traits, seen)
	mayBeUnconfirmedWrite := history.MayHaveWritten && hasOverAMonthLeft(found, seen.At)
	atFloorButNotInState := found.Level == floor && !history.Owns(found) && !mayBeUnconfirmedWrite

	renewBefore := b.RenewBefore
	if atFloorButNotInState && setByBlock == names.Matched {
		// SetByBlock recognizes a limit only while it has over a month left, so renew it well before then.
		renewBefore = max(renewBefore, BaselineWindow)
	}
	mayLower := anyOf(setByBlock, b.Former.SetByBlock(repo, traits, seen), b.StepDown.Match(repo, traits))
	change := b.DueAtFloor(floor, renewBefore, mayLower, history, seen)

	someoneElses := atFloorButNotInState && setByBlock != names.Matched
	if change == DueRenew && someoneElses && found.runsAt(seen.At.Add(b.StepDownBefore)) {
		// A renewal would make this limit the baseline's own. If a dated block ends before the
		// limit does, the baseline would then lower it sooner than whoever set it meant.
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

// anyOf is a logical "or": Matched if any is, otherwise Undecided if any is, and otherwise Mismatched.
func anyOf(matches ...names.Match) names.Match { return slices.Max(matches) }

// DueAtFloor says which change keeps a repository at a floor. floor is empty if it is not selected.
// mayLower says whether to lower a stricter limit even if state does not show that the baseline set it.
func (b Baseline) DueAtFloor(floor Level, renewBefore time.Duration, mayLower names.Match, history History, seen Observation) Change {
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
		Renew: true, RenewBefore: renewBefore, KeepStricter: !replacesStricter, StepDownBefore: b.StepDownBefore,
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
