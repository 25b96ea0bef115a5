package limit

// Terms are what a write asks for.
type Terms struct {
	Level  Level
	Expiry Expiry
}

// Record is what state knows of a limit after a read.
type Record struct {
	// Terms are zero after importing a target that had no limit of its own.
	Terms
	Status Status
	// ExpiryInferred is set when Expiry only covers the time left at import.
	ExpiryInferred bool
	// Displaced is the level that state held before this read found another.
	Displaced Level
	// Owed is set when the limit found may be Active, but is not good enough: a
	// write gave way to the owner's limit, or a hand set one that is about to end.
	Owed bool
}

// Edited reports whether the configuration asks for other terms than it did.
func (r Record) Edited(want Terms, renew bool) bool {
	if r.Level == "" {
		return false
	}
	// A change by hand is no edit, so turning renew off does not undo it.
	sameLevel := want.Level == r.Level || !renew && want.Level == r.Displaced
	sameExpiry := want.Expiry == r.Expiry || r.Expiry == "" || r.ExpiryInferred && want.Expiry.Shortest() > r.Expiry.Shortest()
	return !sameLevel || !sameExpiry
}

// NeedsWrite reports whether the limit must be set on an unchanged target.
func (r Record) NeedsWrite(want Terms, renew bool) bool {
	return r.Edited(want, renew) || renew && (r.Status.Due() || r.Owed && r.Status == Active)
}

// Stalled reports whether a write that was meant to move the limit's end, from
// before to after, did not.
func (r Record) Stalled(want Terms, before, after Lease) bool {
	if r.Status == Expiring || r.Status == Expired {
		return after.ExpiresAt.Equal(before.ExpiresAt)
	}
	return r.Status == Active && want.Expiry != r.Expiry && after.ExpiresAt.Equal(before.ExpiresAt)
}
