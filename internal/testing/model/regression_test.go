package model

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Each of these once broke a promise, in a sequence too rare for CI to draw.

var weekly = acctest.Values{"repository": "site", "limit": "contributors_only", "expiry": "one_week"}

func limited(t *testing.T, config acctest.Values, retries int) *acctest.Instance {
	t.Helper()
	h := acctest.NewInMemory(t, ghsim.Options{})
	h.Provider = acctest.Values{"max_retries": retries}
	f := h.Instance(acctest.RepositoryLimit).Apply(config)
	f.Advance(time.Minute)
	return f
}

func TestPrivateRepositoryWhoseLimitReturns404StaysInState(t *testing.T) {
	f := limited(t, weekly, 0)
	f.SetPrivate("acme/site", true)
	f.AddFault(ghsim.Fault{Path: "/repos/*/*/interaction-limits", Effect: ghsim.Fail(http.StatusNotFound, "Not Found")})
	f.Refresh().Has(acctest.Values{"id": "acme/site"})
}

func TestRetriedDestroyOrMoveSparesItsSuccessorsLimit(t *testing.T) {
	for name, config := range map[string]acctest.Values{"destroy": nil, "move": weekly.With(acctest.Values{"repository": "web"})} {
		t.Run(name, func(t *testing.T) {
			f := limited(t, weekly, 0)
			f.AddRepository("acme/web")
			f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.BadGateway()})
			f.Try(config).Failed("GitHub is failing")
			f.Instance(acctest.RepositoryLimit).Apply(weekly)
			f.Apply(config).Warned("Another limit remains").Passes(f.HasLimit("acme/site", ghsim.ContributorsOnly))
		})
	}
}

func TestFloorSparesALockdownThatFollowsAConflict(t *testing.T) {
	f := limited(t, weekly, 0)
	f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.AfterWrite(1, func() {
		f.RemoveLimit("acme")
		f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	})
	f.Try(weekly.With(acctest.Values{"limit": "existing_users"})).Wrote("PUT /repos/acme/site/interaction-limits")
	f.Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
}

func TestOwnersLiftWhoseResponseIsLostStillSaysWhatItLeftOpen(t *testing.T) {
	f, ctx := limited(t, weekly, 1), t.Context()
	owner := f.Instance(acctest.OrganizationLimit).Apply(acctest.Values{"limit": "contributors_only"})
	f.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})

	run := f.Start()
	f.State, f.Diags = run.Converge(ctx, f.Type, f.State, weekly.With(acctest.Values{"limit": "existing_users"}))
	f.Succeeded()
	owner.State, owner.Diags = run.Destroy(ctx, owner.State)
	owner.Failed("open until the next apply")
}

func TestRetryAfterUntilSparesItsSuccessorsLimit(t *testing.T) {
	f, ctx := limited(t, weekly, 1), t.Context()
	until := f.Now().Add(time.Second).Format(time.RFC3339)
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})

	run := f.Start()
	f.Clock.OnSleep = func(time.Duration) {
		f.Clock.OnSleep = f.Advance
		f.Advance(time.Second)
		_, f.Diags = run.Converge(ctx, f.Type, nil, weekly.With(acctest.Values{"from": until, "expiry": "one_day"}))
		f.Succeeded()
	}
	f.State, f.Diags = run.Converge(ctx, f.Type, f.State, weekly.With(acctest.Values{"expiry": nil, "until": until}))
	f.Has(acctest.Values{"status": "ended"}).Passes(f.HasLimit("acme/site", ghsim.ContributorsOnly))
}

func TestReadWithNoPrivateStateDoesNotTakeALockdownForTheConfiguredLevel(t *testing.T) {
	f := limited(t, weekly.With(acctest.Values{"keep_stricter": false}), 0)
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	f.Refresh().State.Private = nil
	f.Refresh().Destroy().Warned("Another limit remains").Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
}
