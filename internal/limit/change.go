package limit

// Change is what one repository among many needs. The zero value is nothing.
type Change string

// The changes.
const (
	// DueSet puts a limit where there is none.
	DueSet Change = "set"
	// DueRaise replaces a weaker limit.
	DueRaise Change = "raise"
	// DueRenew replaces a limit at the floor that is about to end.
	DueRenew Change = "renew"
	// DueLower replaces a stricter limit: the baseline's own, a dated block's that has ended,
	// or someone else's that step_down names or that is within step_down_before.
	DueLower Change = "lower"
	// DueLift lifts a limit of the baseline's own.
	DueLift Change = "lift"
	// DueUnreadable stands for whichever change a repository that could not be read needs.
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

// Allows reports whether a plan that showed c stands for the change that a later
// read calls for. A limit that was to be renewed may have lapsed since, but none
// is lowered or lifted unless the plan said so.
func (c Change) Allows(now Change) bool {
	return c != "" && (now == c || now.Protects() && c != DueLift)
}
