package reconcile

import (
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
)

// Setting is a target's limit, cap, bypass list or contribution policy, or the parts of
// it that one resource manages.
type Setting struct {
	// noun and lifted complete "the <noun> will be <lifted>".
	noun, lifted string
	// parts is nil for the whole setting.
	parts []string
	// partOf is the noun of the whole, if the parts have another.
	partOf string
	// exact is true if a fleet keeps the setting at one value, and not at a floor.
	exact bool
}

// shares reports whether two resources that manage one setting both manage some part of it.
func (s Setting) shares(other Setting) bool {
	return s.parts == nil || other.parts == nil ||
		slices.ContainsFunc(s.parts, func(part string) bool { return slices.Contains(other.parts, part) })
}

// Failure says what was asked of GitHub when err came back.
func (s Setting) Failure(verb string, target ghclient.Target, err error) error {
	return &RequestError{Verb: verb, Noun: s.noun, Target: target, Err: err}
}

// failureInState is Failure for a target that a resource in state holds.
func (s Setting) failureInState(verb string, target ghclient.Target, err error) error {
	return &RequestError{Verb: verb, Noun: s.noun, Target: target, InState: true, Err: err}
}
