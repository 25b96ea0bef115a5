package limit

// Change is what one repository among many needs, as the "due" attribute shows it. The zero value means no change.
type Change string

// The changes.
const (
	// DueSet puts a limit where there is none.
	DueSet Change = "set"
	// DueRaise replaces a weaker limit.
	DueRaise Change = "raise"
	// DueRenew replaces a limit at the floor that is about to end.
	DueRenew Change = "renew"
	// DueLower replaces a stricter limit with the floor. That limit is the baseline's own, or comes from a
	// dated block that has ended. It is someone else's only under step_down or step_down_before.
	DueLower Change = "lower"
	// DueLift lifts a limit of the baseline's own.
	DueLift Change = "lift"
	// DueUnreadable means that the repository could not be read, so what it needs is not known.
	DueUnreadable Change = "unreadable"
)

// Changes lists the changes.
func Changes() []Change {
	return []Change{DueSet, DueRaise, DueRenew, DueLower, DueLift, DueUnreadable}
}

// Protects reports whether c only adds protection.
func (c Change) Protects() bool { return c == DueSet || c == DueRaise || c == DueRenew }

// Weakens reports whether c takes protection away.
func (c Change) Weakens() bool { return c == DueLower || c == DueLift }

// BelowFloor reports whether a repository that needs c is not known to be at its floor.
func (c Change) BelowFloor() bool { return c == DueSet || c == DueRaise || c == DueUnreadable }

// Allows reports whether an apply may make the change that a fresh read calls for, when its plan
// showed c. A limit that was to be renewed may have ended since, so one protection may replace
// another. But no limit is lowered or lifted unless the plan said so.
func (c Change) Allows(needed Change) bool {
	if c == "" {
		return false
	}
	protectsInstead := needed.Protects() && c != DueLift
	return needed == c || protectsInstead
}
