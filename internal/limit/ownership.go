package limit

import (
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// This file decides whether a limit is a resource's own. GitHub does not say who set a
// limit, and shows only its level and its end. So a resource stores those two from the
// response to its write, and a limit that has both is its own. Any other is someone else's.

// History is what a resource knows of a target's limit before it reads it.
type History struct {
	// Written is the limit that the resource last set or imported.
	Written Limit
	// LastSeen is the limit that it last saw, whoever set it.
	LastSeen Limit
	// WritePending is true if a write is wanted though nothing may be due: in a create,
	// after an edit, and after a write that GitHub did not confirm.
	WritePending bool
	// MayHaveWritten is true if a write may have arrived though its response did not. A
	// limit at its level may then be the resource's own, and another write makes sure.
	MayHaveWritten bool
	// StopsRenewing is true in the apply that turns a floor into a one-time limit.
	// That apply still keeps a stricter limit.
	StopsRenewing bool
}

// Owns reports whether the resource set this limit.
func (h History) Owns(found Limit) bool { return !found.IsZero() && found.Equal(h.Written) }

// started reports whether the resource has set a limit for these dates.
func (h History) started(want Spec) bool { return h.Written.runsAt(want.From) }

// historyInRefresh has no pending write, so that a read reports only what time and
// other people have done to the limit.
func (s State) historyInRefresh() History {
	return History{Written: s.Written, LastSeen: s.InAttributes, MayHaveWritten: s.MayHaveWritten}
}

// historyInPlan is what a resource knows once it has the configuration, but no clock.
func (s State) historyInPlan(want Spec) History {
	history := s.historyInRefresh()
	creates := s.Status == ""
	retries := s.WritePending && want.Renew
	history.WritePending = creates || retries || edited(s, want)
	// An import has had no configuration yet, so it was never a floor.
	history.StopsRenewing = !want.Renew && !s.Imported && isFloor(s.Spec, history)

	// An import takes whatever limit it finds for its own. If the configuration has
	// another level, that limit is not the one that the user meant.
	if s.Imported && want.Level != s.Written.Level {
		history.Written = Limit{}
	}
	return history
}

// HistoryInApply is what an apply of want knows at this time. s is zero for a new target.
func (s State) HistoryInApply(want Spec, now time.Time) History {
	history := s.historyInPlan(want)
	// An imported limit is not the one that the user meant if it is outside the configured dates.
	if s.Imported && !want.Include(now) {
		history.Written = Limit{}
	}
	return history
}

// HandedOver returns h once another resource has taken the target. Whatever limit is
// there now belongs to that resource.
func (h History) HandedOver() History {
	h.Written = Limit{}
	return h
}

// AfterLostResponse returns h once a read has shown that a write arrived, though its
// response did not. The write stays pending, so that GitHub confirms it.
func (h History) AfterLostResponse(arrived Limit) History {
	h.Written, h.WritePending = arrived, true
	return h
}

// HistoryAfterWrite is what a resource knows once GitHub has confirmed its write.
func HistoryAfterWrite(written Limit) History { return History{Written: written, LastSeen: written} }

// HistoryAfterLift is what a resource knows once it has lifted its limit: that it ended then.
func HistoryAfterLift(now time.Time) History { return History{LastSeen: Limit{ExpiresAt: now}} }

// History is what a baseline knows of one repository as it reads it.
func (l WrittenLimits) History(id int64, mayHaveWritten bool, seen Observation) History {
	return History{
		Written: l.Running(id, seen.At), MayHaveWritten: mayHaveWritten,
		// The write is not retried while the owner has a limit, since GitHub would refuse it.
		WritePending: mayHaveWritten && !seen.hidesLimitOnTarget(),
	}
}

// Owns reports whether a baseline set this limit on a repository.
func (l WrittenLimits) Owns(id int64, found Limit) bool { return History{Written: l[id]}.Owns(found) }

// lockdownHistory is what a lockdown knows. It has no state, so no limit is its own, and it
// wants a write wherever the limit would not last as long as a new one.
func lockdownHistory(want Terms, mayHaveWritten bool, seen Observation) History {
	found := seen.OnTarget()
	lastsAsLong := found.Level == want.Level && found.ExpiresAt.Sub(seen.At) >= want.Expiry.Shortest()
	// A write whose response was lost is sent again, so that the repository is confirmed and named.
	resends := mayHaveWritten && want.ConfirmedBy(seen)
	return History{WritePending: !lastsAsLong || resends}
}

// Liftable holds the limits that a destroy may lift.
type Liftable struct {
	// Written is the limit that the resource last set or imported.
	Written Limit
	// Adopted is a limit that the last read saw, and that the resource treats as its own.
	Adopted Limit
}

// Liftable says what a destroy may lift. With keep_stricter = false and no dates, a resource
// also adopts a limit that someone has extended or weakened. retried is true after a destroy or
// a move has failed. It then adopts nothing, since another resource may have set a limit there since.
func (s State) Liftable(retried bool) Liftable {
	undoesChanges := s.Renew && !s.KeepStricter
	// Without private state, a level that a read put into "limit" passes for the configured one.
	mayBeStricter := s.PrivateWithheld && s.Level != ExistingUsers
	adoptsChange := undoesChanges && s.Level.Covers(s.InAttributes.Level) && !mayBeStricter
	// No read changes the attributes of a one-time limit, so they can stand in for private state.
	adoptsOneTime := !s.Renew && s.PrivateWithheld
	mayAdopt := adoptsChange || adoptsOneTime
	adopts := mayAdopt && !s.Dated() && !retried
	// A read gives the status Overrunning only to a limit that the resource set.
	if adopts || s.Status == Overrunning {
		return Liftable{Written: s.Written, Adopted: s.InAttributes}
	}
	return Liftable{Written: s.Written}
}

// DestroyLifts reports whether a destroy would lift the limit that the last read saw.
func (s State) DestroyLifts(retried bool) bool {
	return s.Status.InForce() && s.Liftable(retried).includes(s.InAttributes)
}

func (l Liftable) includes(found Limit) bool {
	if found.IsZero() {
		return false
	}
	return found.Equal(l.Written) || found.Equal(l.Adopted)
}

// running returns one of the limits that has not ended, if there is one.
func (l Liftable) running(now time.Time) Limit {
	for _, candidate := range []Limit{l.Written, l.Adopted} {
		if candidate.runsAt(now) {
			return candidate
		}
	}
	return Limit{}
}

// Superseded reports whether a read proves that a limit which a baseline set is
// gone. It proves nothing if the limit was only just set, since reads can lag, or if the
// read shows the owner's limit in its place.
func Superseded(set Limit, seen Observation) bool {
	return !seen.OnTarget().Equal(set) && !seen.hidesLimitOnTarget() && !BaselineExpiry.CouldLeave(set.ExpiresAt.Sub(seen.At))
}

// SetByBlock says whether a dated "stricter" block set a repository's limit. It needs no Terraform state.
// GitHub reports only a limit's end. But one with over a month left can only have been
// set for six calendar months, so its start is known.
func (f Floors) SetByBlock(repo names.Repository, traits names.Traits, seen Observation) names.Match {
	found, match := seen.OnTarget(), names.Mismatched
	if !hasOverAMonthLeft(found, seen.At) {
		return match
	}
	for _, tier := range f.Stricter {
		if tier.Dated() && tier.mayHaveSet(found, seen.At) {
			match = anyOf(match, tier.Selector.Match(repo, traits))
		}
	}
	return match
}

// hasOverAMonthLeft allows the same hour's grace as [Expiry.CouldLeave].
func hasOverAMonthLeft(found Limit, now time.Time) bool {
	return found.runsAt(now.Add(OneMonth.span().longest + time.Hour))
}

// mayHaveSet reports whether a limit of six months has the tier's level, and started between its dates.
func (t Tier) mayHaveSet(found Limit, now time.Time) bool {
	latest := now
	if t.EndedBy(now) {
		latest = t.Until
	}
	return found.Level == t.Level && slices.ContainsFunc(sixMonthStarts(found.ExpiresAt), func(start time.Time) bool {
		return !start.Before(t.From) && !start.After(latest)
	})
}
