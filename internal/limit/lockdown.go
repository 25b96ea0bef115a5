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

// LockdownWrites reports whether a lockdown replaces a repository's own limit. It
// never weakens or shortens one of its level or above. unconfirmed is true if an earlier
// write of the lockdown may have arrived.
func LockdownWrites(want Terms, unconfirmed bool, seen Observation) bool {
	own := seen.OnTarget()
	lastsAsLong := own.Level == want.Level && own.ExpiresAt.Sub(seen.At) >= want.Expiry.Shortest()
	// A write whose response was lost is sent again, so that the repository is confirmed and named.
	resend := unconfirmed && want.ConfirmedBy(seen)
	floor := Spec{Terms: want, KeepStricter: true}
	return Next(&floor, History{Owed: !lastsAsLong || resend}, seen).Action == Set
}

// LockdownWeakened reports whether a repository now has less than a lockdown wants.
// was is the limit that the lockdown set there, or left.
func LockdownWeakened(want Terms, was Limit, seen Observation) bool {
	if level := seen.InForce.Level; level == "" || want.Level.StricterThan(level) {
		return true
	}
	own := seen.OnTarget()
	shortened := !own.IsZero() && !own.Equal(was) && own.ExpiresAt.Before(was.ExpiresAt)
	return shortened && LockdownWrites(want, false, seen)
}
