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
// never weakens or shortens one of its level or above.
func LockdownWrites(want Terms, seen Observation) bool {
	// A floor that is renewed whenever a write is sure to move its end later.
	floor := Spec{Terms: want, Renew: true, RenewBefore: want.Expiry.Shortest() - 1, KeepStricter: true}
	return Next(&floor, Held{}, seen).Action == Set
}
