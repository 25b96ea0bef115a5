package limit

import "time"

// worthShortening is how much sooner a limit must end to be worth a write.
const worthShortening = time.Hour

// History is what a resource knows of a target's limit, before it reads it.
type History struct {
	// Owned is the limit that this resource set, and Last the one that it last saw.
	Owned, Last Limit
	// Owed is true in a create, after an edit, and after a write that gave way to
	// the owner's limit or was not confirmed.
	Owed bool
	// Unconfirmed is true if a write may have arrived without an answer. A limit at
	// its level may then be the resource's own, and becomes so by another write.
	Unconfirmed bool
	// StopsRenewing is true in the apply that turns a floor into a one-time limit.
	// That apply still keeps a stricter limit.
	StopsRenewing bool
}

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
	// Stays is a limit that stays though it is not the one wanted, because it is
	// someone else's or cannot be reached.
	Stays Limit
}

// Next decides whether to set or lift a limit: for a single resource, a baseline and
// a lockdown. want is nil in a destroy.
//
// Nothing is sent that Next did not ask for. A caller only holds back: what its plan
// did not show, and a lift on a target that another resource has claimed.
func Next(want *Spec, held History, seen Observation) Decision {
	seen = seen.Current()
	switch {
	case want == nil:
		return destroy(held, seen)
	case !want.Include(seen.At):
		return outsideDates(*want, held, seen)
	}

	own := seen.OnTarget()
	switch {
	case givesWay(*want, held, seen):
		return Decision{Status: Stricter, Stays: own}
	case outlasts(*want, held, seen):
		return Decision{Status: Active, Stays: own}
	}

	status := statusOf(*want, held, seen)
	drifted := status.Due() || status == Active && own.Level != want.Level
	if status == Unavailable || !held.Owed && (!drifted || !want.Renew) {
		return Decision{Status: status}
	}
	// What is owed is sent under an owner's limit too: only the write can tell
	// whether that limit is still there.
	decision := Decision{Status: status, Action: Set, Terms: want.termsAt(seen.At)}
	if cuts(*want, held, seen) {
		decision.Replaces = own
	}
	return decision
}

// destroy lifts the limit that the resource set or last saw, and no other.
func destroy(held History, seen Observation) Decision {
	own := seen.OnTarget()
	switch {
	case seen.hidden():
		return Decision{Stays: held.running(seen.At)}
	case held.owns(own), !own.IsZero() && own.Equal(held.Last):
		return Decision{Action: Lift}
	case own.IsZero() && held.Owned.runsAt(seen.At) && !seen.Account:
		// The read may lag the write, and a lift with nothing to lift is harmless. On
		// an account it is not: GitHub's description of DELETE /orgs/{org}/interaction-limits
		// says that it removes the limits of the public repositories.
		return Decision{Action: Lift}
	}
	return Decision{Stays: own}
}

// outsideDates sets nothing, and lifts only the very limit that was set.
func outsideDates(want Spec, held History, seen Observation) Decision {
	if held.owns(seen.OnTarget()) {
		return Decision{Status: Overrunning, Action: Lift}
	}
	decision := Decision{Status: Scheduled, Stays: seen.OnTarget()}
	if want.EndedBy(seen.At) {
		decision.Status = Ended
	}
	if (seen.Private || seen.Unavailable) && held.Owned.runsAt(seen.At) {
		decision.Stays = held.Owned
	}
	return decision
}

// givesWay reports whether a stricter limit must stay. A floor leaves someone else's
// until its step-down, and every resource leaves one that this apply has set.
func givesWay(want Spec, held History, seen Observation) bool {
	own := seen.OnTarget()
	return own.Level.StricterThan(want.Level) && seen.SetInThisRun ||
		isAboveFloor(want, held, own) && own.runsAt(seen.At.Add(want.StepDownBefore))
}

// isFloor reports whether a write of want gives way to someone else's limit.
func isFloor(want Spec, held History) bool {
	if want.StartReplaces && !held.started(want) {
		return false
	}
	return want.KeepStricter || held.StopsRenewing
}

func isAboveFloor(want Spec, held History, own Limit) bool {
	return isFloor(want, held) && own.Level.StricterThan(want.Level) && !held.owns(own)
}

// outlasts reports whether a floor finds someone else's limit at its own level,
// which a write would shorten. One that reaches Until counts too: a write would
// make it the floor's, to be lifted on that date.
func outlasts(want Spec, held History, seen Observation) bool {
	own := seen.OnTarget()
	if !isFloor(want, held) || own.Level != want.Level || held.owns(own) {
		return false
	}
	reachesUntil := !want.Until.IsZero() && !own.ExpiresAt.Before(want.Until)
	return outlastsWrite(want, seen) || reachesUntil && !held.Unconfirmed
}

func outlastsWrite(want Spec, seen Observation) bool {
	return seen.OnTarget().runsAt(seen.At.Add(want.termsAt(seen.At).Expiry.span().longest))
}

// cuts reports whether a write weakens or shortens someone else's limit. A floor's
// step-down does not count, since nothing is left to protect by then.
func cuts(want Spec, held History, seen Observation) bool {
	own := seen.OnTarget()
	switch {
	case held.owns(own):
		return false
	case own.Level == want.Level:
		return outlastsWrite(want, seen) || !want.Until.IsZero() && own.runsAt(want.Until)
	}
	return own.Level.StricterThan(want.Level) && !isFloor(want, held)
}

// statusOf describes a limit within its dates. The first case that fits decides.
func statusOf(want Spec, held History, seen Observation) Status {
	own, now := seen.OnTarget(), seen.At
	switch {
	case !want.Renew && held.Last.endedBy(now):
		return Expired
	case seen.Unavailable:
		return Unavailable
	case seen.Private:
		return Private
	case seen.Inherited:
		return Overridden
	case isAboveFloor(want, held, own):
		return Expiring
	case !want.From.IsZero() && !held.started(want):
		return Pending
	case own.IsZero() && held.Last.endedBy(now):
		return Expired
	case own.IsZero(), !want.Renew && !own.Equal(held.Last):
		return Removed
	case own.Level != want.Level:
		return Active
	case endsTooSoon(want, own, now):
		return Expiring
	case held.owns(own) && endsTooLate(want, own, now):
		return Overrunning
	}
	return Active
}

// endsTooSoon reports whether a limit is due for renewal. One that reaches Until
// never is, and one that does not is due as soon as a single write can reach it.
func endsTooSoon(want Spec, own Limit, now time.Time) bool {
	inWindow := want.Renew && own.endedBy(now.Add(want.RenewBefore))
	if want.Until.IsZero() {
		return inWindow
	}
	return own.ExpiresAt.Before(want.Until) && (inWindow || want.Until.Sub(now) <= SixMonths.Shortest())
}

// endsTooLate reports whether a fresh write would reach Until, and end sooner.
func endsTooLate(want Spec, own Limit, now time.Time) bool {
	left := want.Until.Sub(now)
	fresh := reaching(left)
	return !want.Until.IsZero() && fresh.shortest >= left && own.ExpiresAt.Sub(now) > fresh.longest+worthShortening
}

func (h History) owns(lease Limit) bool { return !lease.IsZero() && lease.Equal(h.Owned) }

// started reports whether the resource has set a limit for these dates.
func (h History) started(want Spec) bool { return h.Owned.runsAt(want.From) }

// running returns a limit of the resource's that has not ended, if there is one.
func (h History) running(now time.Time) Limit {
	for _, lease := range []Limit{h.Owned, h.Last} {
		if lease.runsAt(now) {
			return lease
		}
	}
	return Limit{}
}
