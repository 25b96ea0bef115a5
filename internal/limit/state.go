package limit

// State is what Terraform keeps of a single resource's limit between runs.
type State struct {
	// Spec is the configuration that was last applied. Its Terms are zero after
	// importing a target that had no limit.
	Spec

	// InAttributes is what the attributes "limit" and "expires_at" hold. With Renew it follows
	// whatever limit the target has, so that a plan shows a level that was set by hand.
	// A floor is the exception: under a stricter limit, it still shows the configured level.
	InAttributes Limit
	Status       Status
	// InForce is the level in force, and Origin says where it is set: on the repository or on its owner.
	InForce Level
	Origin  Origin

	PrivateState
}

// PrivateState is the part of a State that no attribute shows.
type PrivateState struct {
	// Written is the limit that this resource last set or imported.
	Written Limit
	// WritePending is true if the last write must be sent again: the owner's limit was
	// in its way, or GitHub did not confirm it.
	WritePending bool
	// MayHaveWritten is true if that write may have arrived all the same. It is not stored
	// apart, so a later run assumes it whenever WritePending is true.
	MayHaveWritten bool
	// Imported is true from an import until the first apply that changes the resource.
	Imported bool
	// PrivateWithheld is true if Terraform gave the attributes alone, as it does to the
	// destroy of a tainted resource. It is never stored.
	PrivateWithheld bool

	// The rest is for the plan that follows a read. The next read clears it.

	// ExpiryInferred is true if an import took the expiry from the time that was left.
	ExpiryInferred bool
	// ToLift is true if the read found the resource's limit in force outside its dates.
	ToLift bool
}

// lastSeen is the limit that the last read found on the target itself. State holds its end
// only while the attributes show that limit. targetKind is the origin that such a limit has.
func (s State) lastSeen(targetKind Origin) Limit {
	switch {
	case s.Origin != targetKind:
		return Limit{}
	case s.Status.InForce(), s.Status == Stricter:
		return Limit{Level: s.InForce, ExpiresAt: s.InAttributes.ExpiresAt}
	}
	return Limit{Level: s.InForce}
}

// AfterEdit returns the state after an edit that needs no request.
func (s State) AfterEdit(want Spec) State {
	s.Spec = want
	s.InAttributes.Level = want.Level
	s.PrivateState = PrivateState{Written: s.Written, WritePending: s.WritePending, MayHaveWritten: s.MayHaveWritten}
	return s
}

// AfterApply returns the state after an apply. history is what the resource then knows,
// and seen is the last thing that GitHub said: a read, or the response to the write.
func (s State) AfterApply(want Spec, history History, seen Observation) State {
	s.Spec = want
	s.InAttributes = Limit{Level: want.Level, ExpiresAt: history.LastSeen.ExpiresAt}
	s.PrivateState = PrivateState{
		Written: history.Written, WritePending: history.WritePending,
		MayHaveWritten: history.WritePending && history.MayHaveWritten,
	}
	s, _ = Refresh(s, seen)
	// Terraform requires an apply to return the arguments that it planned.
	s.InAttributes.Level = want.Level
	s.ToLift = false
	return s
}
