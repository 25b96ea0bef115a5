package model

import (
	"math/rand/v2"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

func TestAppliesEveryOtherDayLeaveNoGapInTwoYearsOfFaults(t *testing.T) {
	// Without retries whole applies fail, and the window alone must cover for them.
	for name, retries := range map[string]any{"default retries": nil, "no retries": 0} {
		t.Run(name, func(t *testing.T) {
			h := acctest.NewInMemory(t, ghsim.Options{})
			h.Provider = acctest.Values{"max_retries": retries}
			config := acctest.Values{"repository": "site", "limit": "contributors_only", "expiry": "six_months"}
			f, start := h.Instance(acctest.RepositoryLimit).Apply(config).Silent(), h.Now()
			modeltest.FailOneRequestInFive(t, h.Server)

			var renewals, failedApplies int
			for range 365 {
				h.Advance(2 * day)
				end := h.OwnLimit("acme/site").ExpiresAt
				if f.Try(config).Has(nil).Diags.HasError() {
					failedApplies++
				}
				if h.OwnLimit("acme/site").ExpiresAt.Sub(end) > 30*day {
					renewals++
				}
			}

			if gap := h.Unprotected("acme/site", start); gap != 0 {
				t.Errorf("unprotected for %s", gap)
			}
			// A renewal falls due every 90 to 94 days. One whose response was lost may be sent twice.
			if renewals != 7 {
				t.Errorf("%d renewals, want 7", renewals)
			}
			if (failedApplies == 0) != (retries == nil) {
				t.Errorf("%d applies failed", failedApplies)
			}
		})
	}
}

func TestFloorStepsDownFromEachLockdownWithNoGap(t *testing.T) {
	const stepDown = 12 * time.Hour
	h, random := acctest.NewInMemory(t, ghsim.Options{}), rand.New(rand.NewPCG(3, 3))
	config := acctest.Values{"repository": "site", "limit": "existing_users", "expiry": "one_week", "step_down_before": "12h"}
	f, start := h.Instance(acctest.RepositoryLimit).Apply(config), h.Now()
	modeltest.FailOneRequestInFive(t, h.Server)

	for range 10 {
		lockdown := h.SetLimit("acme/site", modeltest.Levels[1+random.IntN(2)], modeltest.Expiries[random.IntN(3)])
		for next := h.Now().Add(10 * day); h.Now().Before(next); {
			h.Advance(2*time.Hour + time.Duration(random.IntN(5*60))*time.Minute)
			if f.Try(config); h.OwnLimit("acme/site") != lockdown && lockdown.ExpiresAt.Sub(h.Now()) > stepDown {
				t.Fatalf("%v was cut at %s", lockdown, h.Now())
			}
		}
		f.Passes(h.HasLimit("acme/site", ghsim.ExistingUsers))
	}
	if gap := h.Unprotected("acme/site", start); gap != 0 {
		t.Errorf("unprotected for %s", gap)
	}
}
