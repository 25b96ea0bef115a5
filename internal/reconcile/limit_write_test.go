package reconcile_test

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// forEachLimit runs a test on the limit of a repository, an organization and a user.
// on turns a configuration of acme/site into one of the target.
func forEachLimit(t *testing.T, test func(f *acctest.Instance, target string, on func(values) values)) {
	t.Helper()
	t.Parallel()
	for typeName, target := range map[string]string{acctest.RepositoryLimit: "acme/site", acctest.OrganizationLimit: "acme", acctest.UserLimit: "octocat"} {
		t.Run(target, func(t *testing.T) {
			test(newLimit(t).Instance(typeName), target, func(config values) values {
				if config = config.With(nil); typeName != acctest.RepositoryLimit {
					delete(config, "repository")
				}
				return config
			})
		})
	}
}

func TestFloorLeavesALockdownAndStepsDownWithNoGap(t *testing.T) {
	f, stricter := newLimit(t), values{"status": "stricter", "limit": "contributors_only", "effective_limit": "collaborators_only"}
	start := f.Now()
	lockSite(f)
	f.Apply(floor).WarnedOnly(stays, "within 3h of its end").Wrote().Has(stricter).Advance(21 * time.Hour)
	f.Apply(floor).Silent().Wrote(putSite).Advance(6 * day)

	// The renewal was planned before the lockdown.
	lockSite(f.Refresh())
	f.TryUnrefreshed(floor).WarnedOnly(stays).Wrote().Has(stricter).Plans(floor, acctest.NoOp)
	f.Destroy().WarnedOnly("Another limit remains").Wrote()
	if gap := f.Unprotected("acme/site", start); gap != 0 {
		t.Errorf("unprotected for %s", gap)
	}
}

func TestShortestConfigurationRenewsEarlyAndKeepsAModeratorsLimit(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		config := on(values{"repository": "site", "limit": "existing_users"})
		f.Apply(config).Has(values{"renew_before": nil, "keep_stricter": nil}).Advance(12*time.Hour - time.Second)
		f.Plans(config, acctest.NoOp).Advance(12*time.Hour - 9*time.Minute + time.Second)
		f.Apply(config).Has(values{"expires_at": "2026-01-17T11:51:00Z"}).Advance(12 * time.Hour)

		kept := []string{stays, "collaborators_only until 2026-01-23T23:51:00Z", "keep_stricter = false"}
		planned := f.Refresh().State
		f.SetLimit(target, ghsim.CollaboratorsOnly, ghsim.OneWeek)
		f.TryUnrefreshed(config).Warned(kept...).Wrote()
		f.Plans(config, acctest.NoOp).WarnedOnly(kept...)
		f.Instance(f.Type).Apply(config).Warned(kept...).Wrote()

		f.State = planned
		f.TryUnrefreshed(config.With(values{"keep_stricter": false})).Warned(weakens).Passes(f.HasLimit(target, ghsim.ExistingUsers))
	})
}

func TestTurningRenewalOffNeverReplacesAKeptLimit(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ before, after values }{
		"alone":                 {keptOn, oneTime.With(values{"expiry": "one_week"})},
		"with a new expiry":     {keptOn, oneTime},
		"with keep_stricter":    {keptOn, oneTime.With(values{"expiry": "one_week", "keep_stricter": false})},
		"in the place of dates": {underWay, oneTime},
	} {
		t.Run(name, func(t *testing.T) {
			f := newLimit(t).Apply(c.before)
			lockSite(f)
			kept := f.Refresh().State
			f.Apply(c.after).WarnedOnly(stays, "nothing follows it").Wrote().Plans(c.after, acctest.NoOp)
			f.State = kept
			f.TryLate(c.after, values{"renew": false}).Succeeded().Wrote().Destroy().Wrote()
		})
	}
}

func TestDestroyAfterRenewalIsTurnedOffLeavesALongerLimitThatWasKept(t *testing.T) {
	f := newLimit(t).Apply(keptOn)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneMonth)
	f.Apply(oneTime.With(values{"expiry": "one_week"})).Wrote().Apply(nil).WarnedOnly("Another limit remains").Wrote()
}

func TestDatedLimitReplacesWhatIsThereAsItStartsAndKeepsWhatComesLater(t *testing.T) {
	f := newLimit(t).Apply(holiday)
	f.Advance(5 * day)
	lockSite(f)
	f.Apply(holiday).WarnedOnly(weakens, "when it starts").Wrote(putSite).Advance(day)
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	f.Apply(holiday).WarnedOnly(stays).Wrote()

	// New dates are a new start, though the limit for the old ones would still run.
	later := holiday.With(values{"from": inAWeek})
	f.Apply(later).Wrote().Has(values{"status": "scheduled"}).Advance(day)
	f.Apply(later).WarnedOnly(weakens).Wrote(putSite)
}

func TestLimitWithADistantUntilNeverLapsesUnderMonthlyApplies(t *testing.T) {
	f := newLimit(t)
	start := f.Now()
	config := underWay.With(values{"until": start.Add(500 * day).Format(time.RFC3339)})
	for range 16 {
		f.Apply(config).Silent().Advance(31 * day)
	}
	if gap := f.Unprotected("acme/site", start); gap != 0 {
		t.Errorf("unprotected for %s", gap)
	}
}

func TestOneDayFloorDoesNotShortenAMonthsLockdown(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		config := on(values{"repository": "site", "limit": "collaborators_only"})
		f.SetLimit(target, ghsim.CollaboratorsOnly, ghsim.OneMonth)
		f.Apply(config).Warned("A longer limit stays").Wrote().Has(values{"status": "active", "expires_at": "2026-02-15T12:00:00Z"}).Advance(31 * day)

		// The next lockdown comes between the plan and its apply.
		f.Plans(config, acctest.Update).SetLimit(target, ghsim.CollaboratorsOnly, ghsim.OneMonth)
		f.TryUnrefreshed(config).Succeeded().Wrote().Plans(config, acctest.NoOp).Silent()
		f.Apply(config.With(values{"expiry": "three_days"})).Wrote()
	})
}

func TestWriteGivesWayToAnOwnersLimitThatCoversIt(t *testing.T) {
	f := newLimit(t)
	f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneDay)
	f.Apply(keptOn).WarnedOnly("The limit of acme overrides", "contributors_only until 2026-01-16T12:00:00Z", "Apply again").Wrote(putSite).
		Has(values{"status": "overridden", "origin": "organization", "expires_at": nil})
	f.Plans(keptOn, acctest.NoOp).WarnedOnly("overrides").Passes(f.Requested(getSite)).Advance(day)
	f.Apply(keptOn).Silent().Wrote(putSite).Has(values{"status": "active"})

	// An edit under the owner's limit is kept for later too.
	f.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
	edited := keptOn.With(values{"limit": "collaborators_only"})
	f.Apply(edited).WarnedOnly("overrides").Advance(day)
	f.Apply(edited).Silent().Passes(siteHas(f, ghsim.CollaboratorsOnly))
}

func TestWriteFailsUnderAnOwnersLimitThatDoesNotDoAsMuch(t *testing.T) {
	f := newLimit(t)
	for level, c := range map[ghsim.Level]struct {
		config values
		remedy string
	}{
		ghsim.ExistingUsers:     {keptOn, "Raise the owner's limit to contributors_only"},
		"sponsors_only":         {keptOn, "lift it"},
		ghsim.CollaboratorsOnly: {oneTime, "set renew = true"},
	} {
		f.SetLimit("acme", level, ghsim.OneDay)
		f.Try(c.config).FailedOnce("acme blocks a limit on acme/site", "409, request", string(level)+" until", c.remedy).Absent().Wrote(putSite)
	}
}

func TestConflictWithNoOwnersLimitFailsAndSaysToRunAgain(t *testing.T) {
	f := newLimit(t)
	failWrites(f, ghsim.Fail(http.StatusConflict, "Conflict"))
	f.Try(keptOn).FailedOnce("conflict", "acme/site", "run again").Absent().Wrote(putSite)
}

func TestUnconfirmedWriteIsSentAgainAndBecomesTheResourcesOwn(t *testing.T) {
	t.Parallel()
	datedFloor := holiday.With(values{"keep_stricter": true})
	lostResponse := ghsim.BadGateway().AfterApplying()
	t.Run("in the same apply", func(t *testing.T) {
		f := newLimit(t)
		f.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: lostResponse})
		f.Advance(5 * day)
		f.Apply(datedFloor).Silent().Wrote(putSite, putSite).Advance(15 * day)
		f.Apply(datedFloor).Silent().Wrote(deleteSite)
	})
	t.Run("in the next, which until then lifts", func(t *testing.T) {
		f := newLimit(t).Apply(datedFloor)
		f.Advance(5 * day)
		failWrites(f, lostResponse)
		f.Try(datedFloor).FailedOnce("GitHub is failing").ClearFaults()
		f.Advance(time.Hour)
		f.Apply(datedFloor).WarnedOnly("someone else may have set").Wrote(putSite).Plans(datedFloor, acctest.NoOp).Advance(15 * day)
		f.Apply(datedFloor).Silent().Wrote(deleteSite)
	})
	t.Run("in the next, which an edit then lowers", func(t *testing.T) {
		f := newLimit(t).Apply(floor)
		f.Advance(6 * day)
		failWrites(f, lostResponse)
		f.Try(floor).FailedOnce("GitHub is failing").ClearFaults()
		f.Advance(time.Hour)
		f.Apply(floor).Silent().Wrote(putSite)
		f.Apply(floor.With(values{"limit": "existing_users"})).Silent().Passes(siteHas(f, ghsim.ExistingUsers))
	})
}

func TestWeakeningIsReportedThoughItsRetryComesAfterUntil(t *testing.T) {
	f := newLimit(t)
	lockSite(f)
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
	f.Clock.OnSleep = func(time.Duration) { f.Advance(time.Minute) }
	f.Apply(underWay.With(values{"until": "2026-01-15T12:00:01Z"})).Warned("weakens").Has(values{"status": "ended"})
}

func TestLimitWhoseEndIsReadASecondOffIsStillTheResourcesOwn(t *testing.T) {
	f := newLimit(t).Apply(holiday.With(values{"from": nil, "until": inFiveDays}))
	f.Advance(time.Second)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.Refresh().Silent().Has(values{"expires_at": inAWeek}).Passes(f.Requested(getSite))
	f.Destroy().Silent().Wrote(deleteSite)
}
