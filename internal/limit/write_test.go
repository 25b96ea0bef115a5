package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

var (
	configured = limit.Terms{Level: limit.ContributorsOnly, Expiry: limit.OneWeek}
	weaker     = limit.Terms{Level: limit.ExistingUsers, Expiry: limit.OneWeek}
	shorter    = limit.Terms{Level: limit.ContributorsOnly, Expiry: limit.OneDay}
	longer     = limit.Terms{Level: limit.ContributorsOnly, Expiry: limit.SixMonths}
)

func TestWriteIsNeededOnlyForAnEditOrADueLimit(t *testing.T) {
	for name, c := range map[string]struct {
		record            limit.Record
		renewed, lockdown bool
	}{
		"active":     {limit.Record{Terms: configured, Status: limit.Active}, false, false},
		"expiring":   {limit.Record{Terms: configured, Status: limit.Expiring}, true, false},
		"expired":    {limit.Record{Terms: configured, Status: limit.Expired}, true, false},
		"removed":    {limit.Record{Terms: configured, Status: limit.Removed}, true, false},
		"overridden": {limit.Record{Terms: configured, Status: limit.Overridden}, false, false},
		"private":    {limit.Record{Terms: configured, Status: limit.Private}, false, false},

		"a new level":                  {limit.Record{Terms: weaker, Status: limit.Active}, true, true},
		"a new level after the end":    {limit.Record{Terms: weaker, Status: limit.Expired}, true, true},
		"a new level under an owner's": {limit.Record{Terms: weaker, Status: limit.Overridden}, true, true},
		"a longer expiry":              {limit.Record{Terms: shorter, Status: limit.Active}, true, true},
		"a shorter expiry":             {limit.Record{Terms: longer, Status: limit.Active}, true, true},

		"changed by hand":            {limit.Record{Terms: weaker, Status: limit.Active, Displaced: configured.Level}, true, false},
		"changed by hand and edited": {limit.Record{Terms: weaker, Status: limit.Active, Displaced: limit.CollaboratorsOnly}, true, true},

		"imported as configured":       {limit.Record{Terms: configured, Status: limit.Active, ExpiryInferred: true}, false, false},
		"imported with less time left": {limit.Record{Terms: shorter, Status: limit.Active, ExpiryInferred: true}, false, false},
		"imported with more time left": {limit.Record{Terms: longer, Status: limit.Active, ExpiryInferred: true}, true, true},
		"imported with another level":  {limit.Record{Terms: weaker, Status: limit.Active, ExpiryInferred: true}, true, true},
		"imported with no limit":       {limit.Record{Status: limit.Removed}, true, false},
		"imported under an owner's":    {limit.Record{Status: limit.Overridden}, false, false},
		"imported while private":       {limit.Record{Status: limit.Private}, false, false},
	} {
		t.Run(name, func(t *testing.T) {
			for renew, want := range map[bool]bool{true: c.renewed, false: c.lockdown} {
				if got := c.record.NeedsWrite(configured, renew); got != want {
					t.Errorf("with renew = %t, got %t, want %t", renew, got, want)
				}
			}
		})
	}
}

func TestWriteStallsOnlyIfItShouldHaveMovedTheEnd(t *testing.T) {
	for name, c := range map[string]struct {
		status limit.Status
		want   limit.Terms
		after  limit.Lease
		stalls bool
	}{
		"a renewal that moves the end":     {limit.Expiring, configured, extended, false},
		"a renewal that keeps the end":     {limit.Expiring, configured, ours, true},
		"a late renewal that keeps it":     {limit.Expired, configured, ours, true},
		"a new expiry that moves it":       {limit.Active, longer, extended, false},
		"a new expiry that brings it in":   {limit.Active, shorter, shortened, false},
		"a new expiry that keeps it":       {limit.Active, longer, ours, true},
		"a new level in the same second":   {limit.Active, weaker, otherLevel, false},
		"a restoration in the same second": {limit.Removed, configured, ours, false},
	} {
		t.Run(name, func(t *testing.T) {
			if got := (limit.Record{Terms: configured, Status: c.status}).Stalled(c.want, ours, c.after); got != c.stalls {
				t.Errorf("got %t, want %t", got, c.stalls)
			}
		})
	}
}
