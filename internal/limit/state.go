package limit

import (
	"cmp"
	"time"
)

// State is what Terraform keeps of a single resource's limit between runs. It holds
// three things apart: what is configured, what the resource owns, and what is shown.
type State struct {
	// Spec is the configuration that was last applied. Its Terms are zero after
	// importing a target that had no limit of its own.
	Spec
	// Shown is what "limit" and "expires_at" hold. With Renew it follows whatever
	// limit the target has, so that a plan shows a level that was set by hand.
	Shown  Limit
	Status Status
	// InForce is the level in force, and Origin who set it.
	InForce Level
	Origin  Origin

	Memory Memory
}

// Memory is the part of a State that no attribute shows. Its JSON keys are part of the
// state format. The keys "displaced" and "ends_soon" are retired, and must not be reused.
type Memory struct {
	// Owned is the limit that this resource last set or imported.
	Owned Limit `json:"set,omitzero"`
	// Levels starts with the configured level, if that is not the level of Owned.
	// State from commit 163d779 may have further levels, which mean nothing.
	Levels []Level `json:"levels,omitempty"`
	// Imported is true from an import until the first apply that changes the resource.
	Imported bool `json:"imported,omitempty"`
	// Deferred is true if the last write gave way to the owner's limit, or was not
	// confirmed. The next apply takes it as [History.Owed] and [History.Unconfirmed].
	Deferred bool `json:"deferred,omitempty"`

	// The rest is for the plan that follows a read. The next read clears it.

	// ExpiryInferred is true if an import took the expiry from the time left.
	ExpiryInferred bool `json:"expiry_inferred,omitempty"`
	// ToLift is true if the read found the resource's limit in force outside its dates.
	ToLift bool `json:"to_lift,omitempty"`
}

// Configured returns the level that was last applied. Without a memory of it, that
// is the level which state shows.
func (m Memory) Configured(shown Level) Level {
	if len(m.Levels) > 0 {
		return m.Levels[0]
	}
	return cmp.Or(m.Owned.Level, shown)
}

// Remembered returns the memory to store, with the configured level.
func (s State) Remembered() Memory {
	memory := s.Memory
	if memory.Levels = nil; s.Level != memory.Owned.Level {
		memory.Levels = []Level{s.Level}
	}
	return memory
}

// History is what an apply of want knows at this time. s is zero for a new target.
func (s State) History(want Spec, now time.Time) History {
	held := s.heldAtAnyTime(want)
	// An import takes any limit for its own, but the configuration cannot have meant one outside its dates.
	if s.Memory.Imported && !want.Include(now) {
		held.Owned = Limit{}
	}
	return held
}

func (s State) heldAtAnyTime(want Spec) History {
	held := History{
		Owned: s.Memory.Owned, Last: s.Shown,
		Owed:        s.Status == "" || edited(s, want) || s.Memory.Deferred && want.Renew,
		Unconfirmed: s.Memory.Deferred,
		// An import has no configuration of its own, so it was never a floor.
		StopsRenewing: !want.Renew && !s.Memory.Imported && isFloor(s.Spec, History{Owned: s.Memory.Owned}),
	}
	// Nor can it have meant one at another level.
	if s.Memory.Imported && want.Level != held.Owned.Level {
		held.Owned = Limit{}
	}
	return held
}

// HeldInDestroy is what a destroy may lift. With neither a floor nor dates, that includes
// a limit which state shows at the configured level or weaker. retried is true after a destroy
// or a move has failed: what state shows may then be the limit of a successor.
func (s State) HeldInDestroy(retried bool) History {
	// The destroy of a tainted resource gets the attributes, but no private state (seen
	// in Terraform 1.15), so a level that a read put there passes for the configured one.
	tainted := s.Memory.Owned.IsZero() && len(s.Memory.Levels) == 0
	mayBeStricter := tainted && s.Renew && s.Level != ExistingUsers
	takesOver := !retried && !s.KeepStricter && !s.Dated() && !mayBeStricter && s.Level.Covers(s.Shown.Level)
	// Only a resource's own limit overruns.
	if takesOver || s.Status == Overrunning {
		return History{Owned: s.Memory.Owned, Last: s.Shown}
	}
	return History{Owned: s.Memory.Owned}
}

// DestroyLifts reports whether a destroy would lift the limit that the last read saw.
func (s State) DestroyLifts(retried bool) bool {
	held := s.HeldInDestroy(retried)
	return s.Status.InForce() && (held.owns(s.Shown) || !held.Last.IsZero())
}

// lastSeen is the target's own limit at the last read. State holds its end only while
// the attributes show that limit. scope is the origin of a limit that the target set itself.
func (s State) lastSeen(scope Origin) Limit {
	switch {
	case s.Origin != scope:
		return Limit{}
	case s.Status.InForce(), s.Status == Stricter:
		return Limit{Level: s.InForce, ExpiresAt: s.Shown.ExpiresAt}
	}
	return Limit{Level: s.InForce}
}

// Keeping returns the state after an edit that needs no request.
func (s State) Keeping(want Spec) State {
	s.Spec, s.Shown.Level, s.Memory = want, want.Level, Memory{Owned: s.Memory.Owned, Deferred: s.Memory.Deferred}
	return s
}

// Applied returns the state after an apply that read seen, or got it as the answer
// to its write. held is what the resource then owns, and whether a write is still owed.
func (s State) Applied(want Spec, held History, seen Observation) State {
	s = s.Keeping(want)
	s.Shown.ExpiresAt, s.Memory = held.Last.ExpiresAt, Memory{Owned: held.Owned, Deferred: held.Owed}
	s, _ = Refresh(s, seen)
	// Terraform requires the planned arguments back.
	s.Shown.Level, s.Memory.ToLift = want.Level, false
	return s
}
