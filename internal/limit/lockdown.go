package limit

import (
	"errors"

	"terraform-provider-github-interactions/internal/names"
)

// ParseLockdownExpiry is ParseExpiry without its advice on dates, which a lockdown lacks.
func ParseLockdownExpiry(text string) (Expiry, error) {
	expiry, err := ParseExpiry(text)
	var invalid *names.InvalidError
	if errors.As(err, &invalid) {
		invalid.Want = "one of " + names.Join(Expiries(), `"`)
	}
	return expiry, err
}

// LockdownWrites reports whether a lockdown replaces a repository's limit. It never weakens or shortens
// one of its level or above. mayHaveWritten is true if the response to its write there was lost.
func LockdownWrites(want Terms, mayHaveWritten bool, seen Observation) bool {
	floor := Spec{Terms: want, KeepStricter: true}
	return Next(floor, lockdownHistory(want, mayHaveWritten, seen), seen).Action == Set
}

// LockdownWeakened reports whether a repository has lost protection since a lockdown dealt with it.
// expected is the limit that the lockdown set there, or left in place.
func LockdownWeakened(want Terms, expected Limit, seen Observation) bool {
	level := seen.InForce.Level
	if level == "" || want.Level.StricterThan(level) {
		return true
	}
	found := seen.OnTarget()
	shortened := !found.IsZero() && !found.Equal(expected) && found.ExpiresAt.Before(expected.ExpiresAt)
	// It is enough here that the limit holds, so a write whose response was lost is not sent again.
	const mayHaveWritten = false
	return shortened && LockdownWrites(want, mayHaveWritten, seen)
}
