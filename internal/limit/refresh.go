package limit

import "time"

// Refresh returns the state after a read, and the decision behind it. It records a
// status, by GitHub's clock, so that the plan can follow from state and
// configuration alone.
func Refresh(prior State, seen Observation) (State, Decision) {
	seen = seen.Current()
	memory := prior.Memory
	decision := Next(&prior.Spec, History{Owned: memory.Owned, Last: prior.Shown, Unconfirmed: memory.Deferred}, seen)

	next := prior
	next.Status, next.InForce, next.Origin = decision.Status, seen.InForce.Level, seen.Origin
	if own := seen.OnTarget(); decision.Status.InForce() || decision.Status == Stricter {
		next.Shown = own
		if isAboveFloor(prior.Spec, History{Owned: memory.Owned}, own) {
			// A limit above the floor is no drift, so the plan must show none.
			next.Shown.Level = prior.Level
		}
		if next.Shown.Equal(prior.Shown) {
			// An end that is a second off is no drift either.
			next.Shown = prior.Shown
		}
	}
	next.Memory.ExpiryInferred, next.Memory.ToLift = false, decision.Action == Lift
	// Nothing is owed outside the dates, so a limit that shows later is someone else's.
	next.Memory.Deferred = memory.Deferred && !decision.Status.OutsideDates()
	if decision.Status == Scheduled && !seen.hidden() {
		// Its limit for earlier dates is gone, so the next write is a start.
		next.Memory.Owned = Limit{}
	}
	return next, decision
}

// RefreshArchived is Refresh for an archived repository. Nobody can interact with
// one, so no write falls due.
func RefreshArchived(prior State, seen Observation) (State, Decision) {
	next, decision := Refresh(prior, seen)
	if NeedsWrite(next, prior.Spec) {
		next.Status, next.Shown, next.Memory.ToLift = Unavailable, prior.Shown, false
	}
	return next, decision
}

// NeedsCheck reports whether a read leads to a write, or tells more than that time
// has passed. Either way, the name must be known to lead to the same target still.
func NeedsCheck(prior State, seen Observation) bool {
	next, _ := Refresh(prior, seen)
	changed := !next.Shown.Equal(prior.Shown) || next.InForce != prior.InForce || next.Origin != prior.Origin ||
		next.Status.hidden() != prior.Status.hidden() ||
		prior.Status.InForce() && !sameEnd(seen.InForce.ExpiresAt, prior.Shown.ExpiresAt)
	return changed || NeedsWrite(next, prior.Spec)
}

// ExpectsNone reports whether the limit in state has ended and is to be set again.
// An answer that means "no limit, or no permission" will then do, since the write
// that follows proves the permission.
func ExpectsNone(prior State, now time.Time) bool {
	_, decision := Refresh(prior, Observation{At: now})
	return prior.Shown.endedBy(now) && decision.Action == Set
}

// Import returns the state of a limit that Terraform did not set. GitHub reports
// a limit's end but not its duration, so the expiry is inferred. Its status goes by the
// default window, since a configuration that adds nothing to it plans no edit.
func Import(seen Observation) State {
	own := seen.Current().OnTarget()
	spec := Spec{Renew: true}
	if own.IsZero() {
		state, _ := Refresh(State{Spec: spec}, seen)
		return state
	}
	spec.Terms = Terms{Level: own.Level, Expiry: Covering(own.ExpiresAt.Sub(seen.At))}
	state, _ := Refresh(State{Spec: spec.WithDefaults(nil, nil)}, seen)
	state.Memory = Memory{Owned: own, Imported: true, ExpiryInferred: true}
	return state
}
