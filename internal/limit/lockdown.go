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
	// Only a write can tell whether the owner's limit is still there. One whose answer
	// was lost is sent again, so that the repository is confirmed and named.
	owed := seen.Inherited || unconfirmed && want.ConfirmedBy(seen)
	// A floor that is renewed whenever a write is sure to move its end later.
	floor := Spec{Terms: want, Renew: true, RenewBefore: want.Expiry.Shortest() - 1, KeepStricter: true}
	return Next(&floor, Held{Owed: owed}, seen).Action == Set
}
