package limit

import "time"

// Terms are the level and the duration that one write asks GitHub for.
type Terms struct {
	Level  Level
	Expiry Expiry
}

// ConfirmedBy reports whether a limit has the level and the end that a write of
// these terms has just given it.
func (t Terms) ConfirmedBy(seen Observation) bool {
	found := seen.OnTarget()
	return found.Level == t.Level && t.Expiry.CouldLeave(found.ExpiresAt.Sub(seen.At))
}

// Spec is what a configuration wants of one target.
type Spec struct {
	// Terms has no Expiry if there is an Until.
	Terms
	Dates
	// Renew is false for a limit that is set once, and then ends for good.
	Renew bool
	// RenewBefore is the length of the renewal window, or zero for none.
	RenewBefore time.Duration
	// KeepStricter makes Level a floor. Someone else's stricter limit then stays until
	// it has less than StepDownBefore left. To replace it then is to step down.
	KeepStricter   bool
	StepDownBefore time.Duration
	// StartReplaces makes an exception to KeepStricter for the write that starts a dated limit.
	StartReplaces bool
}

// WithDefaults completes s with the two arguments whose default depends on the others.
// Each is nil if the configuration leaves it out.
func (s Spec) WithDefaults(renewBefore *time.Duration, keepStricter *bool) Spec {
	switch {
	case !s.Renew:
		// A one-time limit has no window, and no floor to return to.
		return s
	case renewBefore != nil:
		s.RenewBefore = *renewBefore
	case s.Until.IsZero():
		s.RenewBefore = s.Expiry.Shortest() / 2
	default:
		s.RenewBefore = SixMonths.Shortest() / 2
	}

	if keepStricter != nil {
		s.KeepStricter = *keepStricter
		return s
	}
	// A dated limit may start on the date when another resource's stricter limit ends. Its
	// first write must replace that limit, or the target would be open once that is lifted.
	s.KeepStricter, s.StartReplaces = true, s.Dated()
	return s
}

// termsAt returns what a write at this time asks for.
func (s Spec) termsAt(now time.Time) Terms {
	if s.Until.IsZero() {
		return s.Terms
	}
	return Terms{Level: s.Level, Expiry: reaching(s.Until.Sub(now)).expiry}
}

// CoveredByOwner reports whether a write that GitHub refused for the owner's limit
// can count as done: that limit does as much, and a later apply will take over.
func (s Spec) CoveredByOwner(seen Observation) bool {
	return seen.Inherited && s.Renew && seen.InForce.Level.Covers(s.Level)
}
