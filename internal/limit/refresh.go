package limit

import "time"

// Refresh returns the state after a read, and the decision behind it. It records a
// status, by GitHub's clock, so that the plan can follow from state and
// configuration alone.
func Refresh(prior State, seen Observation) (State, Decision) {
	seen = seen.Current()
	decision := Next(prior.Spec, prior.historyInRefresh(), seen)

	next := prior
	next.Status = decision.Status
	next.InForce, next.Origin = seen.InForce.Level, seen.Origin
	next.ExpiryInferred = false
	next.ToLift = decision.Action == Lift
	if decision.Status.InForce() || decision.Status == Stricter {
		next.InAttributes = attributesFor(prior, seen.OnTarget())
	}
	if decision.Status.OutsideDates() {
		// No write is wanted now, so a limit that shows up later is someone else's.
		next.WritePending, next.MayHaveWritten = false, false
	}
	if decision.Status == Scheduled && !seen.hidesLimitOnTarget() {
		// The resource's limit for earlier dates is gone, so its next write is a new start.
		next.Written = Limit{}
	}
	return next, decision
}

// attributesFor returns what the attributes show of a limit. A level above the floor is no
// drift, and nor is the same limit with an end that is a second off, so neither changes them.
func attributesFor(prior State, found Limit) Limit {
	shown := found
	if isAboveFloor(prior.Spec, prior.historyInRefresh(), found) {
		shown.Level = prior.Level
	}
	lastInForce := Limit{Level: prior.InForce, ExpiresAt: prior.InAttributes.ExpiresAt}
	if found.Equal(lastInForce) {
		shown.ExpiresAt = lastInForce.ExpiresAt
	}
	return shown
}

// RefreshArchived is Refresh for an archived repository. Nobody can interact with
// one, so no write falls due.
func RefreshArchived(prior State, seen Observation) (State, Decision) {
	next, decision := Refresh(prior, seen)
	if NeedsWrite(next, prior.Spec) {
		next.Status = Unavailable
		next.InAttributes = prior.InAttributes
		next.ToLift = false
	}
	return next, decision
}

// NeedsIDCheck reports whether a read found a change, or leads to a write. Such a read is
// believed only once the target's ID shows that its name has not passed to another.
func NeedsIDCheck(prior State, seen Observation) bool {
	next, _ := Refresh(prior, seen)
	newLimit := !next.InAttributes.Equal(prior.InAttributes) || next.InForce != prior.InForce || next.Origin != prior.Origin
	newEnd := prior.Status.InForce() && !sameEnd(seen.InForce.ExpiresAt, prior.InAttributes.ExpiresAt)
	accessChanged := next.Status.outOfReach() != prior.Status.outOfReach()
	return newLimit || newEnd || accessChanged || NeedsWrite(next, prior.Spec)
}

// ExpectsNone reports whether the limit in state has ended and is to be set again.
// GraphQL's null, which means "no limit, or no permission", will then do as a read,
// because the write that follows proves the permission.
func ExpectsNone(prior State, now time.Time) bool {
	_, decision := Refresh(prior, Observation{At: now})
	return prior.InAttributes.endedBy(now) && decision.Action == Set
}

// Import returns the state of a limit that Terraform did not set. GitHub reports a limit's
// end but not its duration, so the expiry is inferred. Import assumes the default
// "renew_before", or a limit that is near its end would not be renewed in the same apply.
func Import(seen Observation) State {
	found := seen.Current().OnTarget()
	spec := Spec{Renew: true}
	if found.IsZero() {
		state, _ := Refresh(State{Spec: spec}, seen)
		return state
	}
	spec.Terms = Terms{Level: found.Level, Expiry: Covering(found.ExpiresAt.Sub(seen.At))}
	state, _ := Refresh(State{Spec: spec.WithDefaults(nil, nil)}, seen)
	state.PrivateState = PrivateState{Written: found, Imported: true, ExpiryInferred: true}
	return state
}
