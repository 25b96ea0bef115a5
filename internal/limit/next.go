package limit

import "time"

// worthShortening is how much sooner a limit must end to be worth a write.
const worthShortening = time.Hour

// Action is what to send to GitHub.
type Action int

// The actions.
const (
	Keep Action = iota
	Set
	Lift
)

// Decision is what became of a limit, and what to do about it.
type Decision struct {
	// Status is empty in a destroy.
	Status Status
	Action Action
	// Terms are what Set sends.
	Terms Terms
	// Replaces is someone else's limit that Set weakens or shortens.
	Replaces Limit
	// Stays is a limit that remains though it is not the one wanted, because it is
	// someone else's or cannot be reached.
	Stays Limit
}

// Next decides whether to set a limit, or to lift one outside its dates. It serves a
// single resource, a baseline and a lockdown alike.
//
// Nothing is sent unless Next or [NextInDestroy] asks for it. A caller may still hold a
// change back: one that its plan did not show, or a lift where another resource has written.
func Next(want Spec, history History, seen Observation) Decision {
	seen = seen.Current()
	found := seen.OnTarget()
	switch {
	case !want.Include(seen.At):
		return outsideDates(want, history, seen)
	case keepsStricter(want, history, seen):
		return Decision{Status: Stricter, Stays: found}
	case keepsLonger(want, history, seen):
		return Decision{Status: Active, Stays: found}
	}

	status := statusOf(want, history, seen)
	levelChanged := status == Active && found.Level != want.Level
	drifted := status.Due() || levelChanged
	repairsDrift := drifted && want.Renew
	// A pending write is sent under the owner's limit too, because only GitHub's response
	// to it can tell whether that limit is still there.
	writes := history.WritePending || repairsDrift
	if !writes || status == Unavailable {
		return Decision{Status: status}
	}
	decision := Decision{Status: status, Action: Set, Terms: want.termsAt(seen.At)}
	if cutsShort(want, history, seen) {
		decision.Replaces = found
	}
	return decision
}

// NextInDestroy decides whether to lift the limit of a target that a resource lets go of.
func NextInDestroy(liftable Liftable, seen Observation) Decision {
	seen = seen.Current()
	found := seen.OnTarget()
	switch {
	case seen.hidesLimitOnTarget():
		return Decision{Stays: liftable.running(seen.At)}
	case liftable.includes(found):
		return Decision{Action: Lift}
	case found.IsZero() && liftable.Written.runsAt(seen.At) && !seen.Account:
		// The read may lag the write, and a lift with nothing to lift is harmless. On
		// an account it is not: GitHub's description of DELETE /orgs/{org}/interaction-limits
		// says that it removes the limits of the public repositories.
		return Decision{Action: Lift}
	}
	return Decision{Stays: found}
}

// outsideDates sets nothing, and lifts only the limit that the resource set.
func outsideDates(want Spec, history History, seen Observation) Decision {
	if history.Owns(seen.OnTarget()) {
		return Decision{Status: Overrunning, Action: Lift}
	}
	decision := Decision{Status: Scheduled, Stays: seen.OnTarget()}
	if want.EndedBy(seen.At) {
		decision.Status = Ended
	}
	outOfReach := seen.Private || seen.Unavailable
	if outOfReach && history.Written.runsAt(seen.At) {
		decision.Stays = history.Written
	}
	return decision
}

// isFloor reports whether want is a minimum level, which leaves someone else's stricter limit alone.
func isFloor(want Spec, history History) bool {
	if want.StartReplaces && !history.started(want) {
		return false
	}
	return want.KeepStricter || history.StopsRenewing
}

// isAboveFloor reports whether found is someone else's limit, and stricter than a floor.
func isAboveFloor(want Spec, history History, found Limit) bool {
	return isFloor(want, history) && found.Level.StricterThan(want.Level) && !history.Owns(found)
}

// keepsStricter reports whether a stricter limit must stay. A floor keeps someone else's
// until it is time to step down, and every resource keeps one that this apply has set.
func keepsStricter(want Spec, history History, seen Observation) bool {
	found := seen.OnTarget()
	if seen.SetInThisRun && found.Level.StricterThan(want.Level) {
		return true
	}
	return isAboveFloor(want, history, found) && found.runsAt(seen.At.Add(want.StepDownBefore))
}

// keepsLonger reports whether a floor must leave someone else's limit at its own level,
// because a write would shorten it.
func keepsLonger(want Spec, history History, seen Observation) bool {
	found := seen.OnTarget()
	if !isFloor(want, history) || found.Level != want.Level || history.Owns(found) {
		return false
	}
	if outlastsWrite(want, seen) {
		return true
	}
	// A write would make the limit the resource's own, and so end it at Until. That is
	// right only if the limit may come from the resource's own unconfirmed write.
	reachesUntil := !want.Until.IsZero() && !found.ExpiresAt.Before(want.Until)
	return reachesUntil && !history.MayHaveWritten
}

// outlastsWrite reports whether the target's limit is sure to end later than one that is set now.
func outlastsWrite(want Spec, seen Observation) bool {
	longest := want.termsAt(seen.At).Expiry.span().longest
	return seen.OnTarget().runsAt(seen.At.Add(longest))
}

// cutsShort reports whether a write weakens or shortens someone else's limit. A floor's
// step-down does not count, since the stricter limit is about to end anyway.
func cutsShort(want Spec, history History, seen Observation) bool {
	found := seen.OnTarget()
	switch {
	case history.Owns(found):
		return false
	case found.Level == want.Level:
		outlastsUntil := !want.Until.IsZero() && found.runsAt(want.Until)
		return outlastsUntil || outlastsWrite(want, seen)
	}
	return found.Level.StricterThan(want.Level) && !isFloor(want, history)
}

// statusOf describes a limit within its dates. The first case that fits decides.
func statusOf(want Spec, history History, seen Observation) Status {
	found, now := seen.OnTarget(), seen.At
	oneTime := !want.Renew
	switch {
	case oneTime && history.LastSeen.endedBy(now):
		return Expired
	case seen.Unavailable:
		return Unavailable
	case seen.Private:
		return Private
	case seen.Inherited:
		return Overridden
	case isAboveFloor(want, history, found):
		// Next gets here only if the stricter limit ends within StepDownBefore, so it is due to be replaced.
		return Expiring
	case !want.From.IsZero() && !history.started(want):
		return Pending
	case found.IsZero() && history.LastSeen.endedBy(now):
		return Expired
	case found.IsZero(), oneTime && !found.Equal(history.LastSeen):
		return Removed
	case found.Level != want.Level:
		return Active
	case endsTooSoon(want, found, now):
		return Expiring
	case history.Owns(found) && endsTooLate(want, found, now):
		return Overrunning
	}
	return Active
}

// endsTooSoon reports whether a limit is due for renewal. A limit that lasts until Until is
// never due. Any other is due inside its window, or once Until is less than six months away.
func endsTooSoon(want Spec, found Limit, now time.Time) bool {
	inWindow := want.Renew && found.endedBy(now.Add(want.RenewBefore))
	if want.Until.IsZero() {
		return inWindow
	}
	if !found.ExpiresAt.Before(want.Until) {
		return false
	}
	oneWriteReachesUntil := want.Until.Sub(now) <= SixMonths.Shortest()
	return inWindow || oneWriteReachesUntil
}

// endsTooLate reports whether a fresh write would still reach Until, and end sooner.
func endsTooLate(want Spec, found Limit, now time.Time) bool {
	if want.Until.IsZero() {
		return false
	}
	needed := want.Until.Sub(now)
	fresh := reaching(needed)
	return fresh.shortest >= needed && found.ExpiresAt.Sub(now) > fresh.longest+worthShortening
}
