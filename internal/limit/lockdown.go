package limit

import (
	"errors"

	"terraform-provider-github-interactions/internal/names"
)

// ParseLockdownExpiry is ParseExpiry without its advice on dates, which a lockdown lacks.
func ParseLockdownExpiry(text string) (Expiry, error) {
	expiry, err := ParseExpiry(text)
	if invalid := new(names.InvalidError); errors.As(err, &invalid) {
		invalid.Want = "one of " + names.Join(Expiries(), `"`)
	}
	return expiry, err
}

// LockdownWrites reports whether a lockdown replaces a repository's limit. It never
// weakens or shortens one of its level or above.
func LockdownWrites(want Terms, mayHaveWritten bool, seen Observation) bool {
	floor := Spec{Terms: want, KeepStricter: true}
	return Next(floor, lockdownHistory(want, mayHaveWritten, seen), seen).Action == Set
}

// LockdownWeakened reports whether a repository now has less than a lockdown wants.
// was is the limit that the lockdown set there, or left.
func LockdownWeakened(want Terms, was Limit, seen Observation) bool {
	if level := seen.InForce.Level; level == "" || want.Level.StricterThan(level) {
		return true
	}
	found := seen.OnTarget()
	shortened := !found.IsZero() && !found.Equal(was) && found.ExpiresAt.Before(was.ExpiresAt)
	return shortened && LockdownWrites(want, false, seen)
}
