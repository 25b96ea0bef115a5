package reconcile

import (
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Instance is one resource in state: a setting with the value V, on one target.
type Instance[V any] struct {
	Ref   ghclient.Ref
	Value V
	Flags
}

// Flags are the private state that every single resource has, whatever its setting.
type Flags struct {
	// Importing is true from an import until its read.
	Importing bool
	// RenamedTo is the target's new name, if the last read found one.
	RenamedTo string
	// Gone is true while the name is known not to lead to the target in state.
	Gone bool
	// Leaving is true once an apply has failed to let go of the target.
	Leaving bool
}

// with returns the instance with a new value, on the same target. It drops Importing and
// RenamedTo, which last for one step only.
func (i *Instance[V]) with(value V) *Instance[V] {
	return &Instance[V]{Ref: i.Ref, Value: value, Flags: Flags{Gone: i.Gone, Leaving: i.Leaving}}
}

// edited returns the instance after an edit that needs no request.
func (i *Instance[V]) edited(value V) *Instance[V] {
	next := i.with(value)
	next.Leaving = false
	return next
}

// leaving returns the instance after it has failed to let go of its target. It is
// nil if i is.
func (i *Instance[V]) leaving() *Instance[V] {
	if i == nil {
		return nil
	}
	kept := i.with(i.Value)
	kept.Leaving = true
	return kept
}

// withAccountID adds the stored ID to a planned ref of the same organization or user.
// No attribute holds that ID, so a plan gives only the name.
func (i *Instance[V]) withAccountID(to ghclient.Ref) ghclient.Ref {
	if i != nil && isAccount(to.Target) && !i.Gone && ghclient.SameName(to.Target, i.Ref.Target) {
		to.ID = i.Ref.ID
	}
	return to
}

// staysOn reports whether a planned ref is the one in state. It is false in a
// create, where i is nil, and for a repository whose ID only the apply can tell.
func (i *Instance[V]) staysOn(to ghclient.Ref) bool {
	if i == nil {
		return false
	}
	to = i.withAccountID(to)
	identified := to.ID != 0 || isAccount(to.Target)
	return identified && to.ID == i.Ref.ID && ghclient.SameName(to.Target, i.Ref.Target)
}

// isOn reports whether a resolved target is the one in state.
func (i *Instance[V]) isOn(resolved ghclient.Resolved) bool {
	return i != nil && resolved.Target() != nil && resolved.Is(i.Ref)
}

// refs returns the ref in state, and one for the new name if a read has found one.
func (i *Instance[V]) refs() []ghclient.Ref {
	refs := []ghclient.Ref{i.Ref}
	if repo, err := names.ParseFullName(i.RenamedTo); err == nil {
		refs = append(refs, ghclient.Ref{Target: ghclient.Repository{Repository: repo}})
	}
	return refs
}

// isAccount reports whether a target is an organization or a user.
func isAccount(target ghclient.Target) bool { return target.Origin() != limit.OriginRepository }
