package limit

// Status says what became of the limit that a resource last set.
type Status string

// The statuses.
const (
	// Active is a limit that is in force and not due, though its level may have been set by hand.
	Active Status = "active"
	// Expiring is due for renewal, or is someone's stricter limit within StepDownBefore of its end.
	Expiring Status = "expiring"
	// Expired has ended, and Removed was lifted before its end.
	Expired Status = "expired"
	Removed Status = "removed"
	// Stricter is someone else's limit, to which a floor gives way.
	Stricter Status = "stricter"

	// With these, a limit on the repository itself cannot be seen. Overridden means that its owner has one.
	Overridden  Status = "overridden"
	Private     Status = "private"
	Unavailable Status = "unavailable"

	// The rest come only with dates. Scheduled is before From.
	Scheduled Status = "scheduled"
	// Pending is after From, and has not been set yet.
	Pending Status = "pending"
	// Overrunning is due to be shortened, or to be lifted because it is outside its dates.
	Overrunning Status = "overrunning"
	// Ended is after Until.
	Ended Status = "ended"
)

// Lapsed reports whether the limit should be there, and is not.
func (s Status) Lapsed() bool { return s == Expired || s == Removed || s == Pending }

// InForce reports whether the target has the limit that the attributes show.
func (s Status) InForce() bool { return s == Active || s == Expiring || s == Overrunning }

// OutsideDates reports whether the read came before From or after Until, and found nothing to lift.
func (s Status) OutsideDates() bool { return s == Scheduled || s == Ended }

// outOfReach reports whether the repository's limit can be neither read nor set.
func (s Status) outOfReach() bool { return s == Private || s == Unavailable }

// Due reports whether the status calls for a write, if the limit is one to renew.
func (s Status) Due() bool { return s == Expiring || s == Overrunning || s.Lapsed() }
