package reconcile_test

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestDriftIsCheckedAndThenRepairedInOneWrite(t *testing.T) {
	t.Parallel()
	for status, c := range map[string]struct {
		befall func(*acctest.Instance)
		shows  values
	}{
		"expiring": {func(f *acctest.Instance) { f.Advance(6 * day) }, values{"origin": "repository", "effective_limit": "contributors_only"}},
		"expired":  {func(f *acctest.Instance) { f.Advance(7 * day) }, values{"origin": nil, "effective_limit": nil}},
		"removed":  {func(f *acctest.Instance) { f.RemoveLimit("acme/site") }, values{"limit": "contributors_only", "effective_limit": nil}},
		"active":   {func(f *acctest.Instance) { f.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneWeek) }, values{"limit": "existing_users"}},
	} {
		t.Run(status, func(t *testing.T) {
			f := newLimit(t)
			c.befall(f.Apply(keptOn))
			f.Plans(keptOn, acctest.Update).Silent().Has(c.shows.With(values{"status": status, "expires_at": inAWeek})).
				Passes(f.Requested(getSite, findSite))
			f.TryUnrefreshed(keptOn).Silent().Has(values{"status": "active", "effective_limit": "contributors_only"}).
				Passes(f.Requested(findSite, getSite, putSite))
			f.Plans(keptOn, acctest.NoOp)
		})
	}
}

func TestEditThatNeedsNoWriteMakesNoRequestHoweverOldItsPlan(t *testing.T) {
	f := newLimit(t).Apply(keptOn)
	f.Advance(30 * day)
	for _, edit := range []values{{"renew_before": "24h"}, {"keep_stricter": false}, {"renew": false, "renew_before": nil}} {
		f.TryUnrefreshed(keptOn.With(edit)).Silent().Has(edit.With(values{"status": "active", "expires_at": inAWeek})).Passes(f.Requested())
	}

	f.Plans(keptOn, acctest.Update).Has(values{"status": "expired"})
}

func TestOneApplyRenewsWhatAnImportOrANewWindowMakesDue(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		for _, edit := range []values{{"expiry": nil, "renew_before": nil}, {"renew_before": nil}, {"renew_before": "3h"}} {
			f.SetLimit(target, ghsim.ContributorsOnly, ghsim.OneDay)
			f.Advance(22 * time.Hour)
			f.Imports(target).TryUnrefreshed(on(keptOn.With(edit))).Succeeded().Advance(3 * time.Hour)
			f.Passes(f.HasLimit(target, ghsim.ContributorsOnly))
		}

		end := func() values { return values{"expires_at": f.Now().Add(7 * day).Format(time.RFC3339)} }
		f.Advance(4 * day)
		f.Apply(on(keptOn.With(values{"renew_before": "2d"}))).Wrote()
		f.Apply(on(keptOn.With(values{"renew_before": "3d"}))).Has(end())

		f.SetLimit(target, ghsim.CollaboratorsOnly, ghsim.OneDay)
		f.Advance(22 * time.Hour)
		f.Apply(on(keptOn)).Wrote().Apply(on(floor)).Has(end()).Passes(f.HasLimit(target, ghsim.ContributorsOnly))
	})
}

func TestRenewalThatFindsItsRepositoryUnavailableIsLeftForLater(t *testing.T) {
	f := newLimit(t)
	f.UseApp("acme")
	f.Apply(keptOn).Advance(6 * day)
	transferOutOfReach(f.Refresh())
	f.TryUnrefreshed(keptOn).Succeeded().WarnedOnly("acme/site is unavailable").Has(values{"status": "unavailable", "expires_at": inAWeek})

	f.TransferRepository("globex/site", "acme")
	f.Apply(keptOn).Silent().Wrote(putSite).Has(values{"status": "active"})
}

func TestRenewalFailsWhereATransferredRepositoryCanBeReadButNotWritten(t *testing.T) {
	f := newLimit(t).Apply(keptOn)
	f.TransferRepository("acme/site", "octocat")
	f.Advance(6 * day)
	failWrites(f, ghsim.Fail(http.StatusForbidden, "Forbidden"))
	f.Try(keptOn).FailedOnce("octocat", "403").Plans(keptOn, acctest.Update)
}

func TestOneTimeLimitEndsAndStartsAgainOnlyWhenAskedTo(t *testing.T) {
	f := newLimit(t).Apply(oneTime)
	f.RemoveLimit("acme/site")
	f.Plans(oneTime, acctest.NoOp).WarnedOnly("was removed before its end").Has(values{"status": "removed"})
	f.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneDay)
	f.Plans(oneTime, acctest.NoOp).WarnedOnly("was removed before its end").Has(values{"limit": "contributors_only", "effective_limit": "existing_users"})
	lockSite(f)
	f.Plans(oneTime, acctest.NoOp).Silent().Advance(3 * day)
	f.Plans(oneTime, acctest.NoOp).WarnedOnly("one-time limit of acme/site ended at "+inThreeDays, "-replace").Has(values{"status": "expired"})
	f.Plans(oneTime, acctest.NoOp).Passes(f.Requested(getSite))

	ended := f.State
	f.Apply(oneTime.With(values{"expiry": "one_day"})).Silent().Wrote(putSite).Advance(day)
	f.State, ended.Tainted = ended, true
	f.Apply(oneTime).Silent().Wrote(putSite)
}

func TestOneTimeLimitStaysInStateWhenItsNameIsReused(t *testing.T) {
	f := newLimit(t).Apply(oneTime)
	reuseName(f)
	f.Plans(oneTime, acctest.NoOp).WarnedOnly("acme/site is now another repository", "stays in state")
	lost := f.State

	// A limit just like its own must not pass for it.
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.ThreeDays)
	f.Plans(oneTime, acctest.NoOp).Has(values{"status": "removed"}).Destroy().WarnedOnly("was not lifted").Wrote()

	f.State = lost
	f.Apply(oneTime.With(values{"repository": "web"})).Wrote().Has(values{"id": "acme/web", "status": "active", "expires_at": inThreeDays})

	f.State = lost
	f.Apply(oneTime.With(values{"limit": "collaborators_only"})).Warned("no longer the same repository").Wrote(putSite)
}

func TestDatedLimitStartsClosesInOnItsDateAndEnds(t *testing.T) {
	f := newLimit(t).Apply(holiday).Silent().Wrote().Has(values{"status": "scheduled", "expiry": nil})
	f.Advance(5 * day)
	f.Plans(holiday, acctest.Update).Has(values{"status": "pending"})
	f.TryUnrefreshed(holiday).Silent().Passes(f.Requested(findSite, getSite, putSite)).Advance(8 * day)
	f.Apply(holiday).Silent().Wrote(putSite).Has(values{"status": "active", "expires_at": holiday["until"]})
	f.Apply(holiday.With(values{"until": "2026-02-04T13:00:00+01:00"})).Silent().Wrote().Advance(7 * day)
	f.Apply(holiday).Silent().Wrote().Has(values{"status": "ended"})

	f.DeleteRepository("acme/site")
	f.Plans(holiday, acctest.NoOp).WarnedOnly("stays in state")
}

func TestSavedStartThatIsAppliedAfterUntilSetsNothing(t *testing.T) {
	f := newLimit(t).Apply(holiday)
	f.Advance(5 * day)
	f.Refresh().Advance(15 * day)
	f.TryUnrefreshed(holiday).Succeeded().Wrote().Has(values{"status": "ended"})
}

func TestScheduledLimitMovesWithNoWarningOfALift(t *testing.T) {
	f := newLimit(t).Apply(holiday)
	f.AddRepository("acme/web")
	f.Apply(holiday.With(values{"repository": "web"})).Silent().Wrote().Has(values{"id": "acme/web", "status": "scheduled"})
}

func TestImportAdoptsALimitWithoutWriting(t *testing.T) {
	f := newLimit(t)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.Advance(5 * day)
	f.Imports("site").Silent().Has(values{"expiry": "three_days"})
	f.TryUnrefreshed(keptOn).Silent().Wrote().Has(values{"expiry": "one_week", "expires_at": inAWeek}).Advance(time.Hour)
	f.Imports("site").TryUnrefreshed(oneTime).Silent().Wrote().Destroy().Wrote(deleteSite)
}

func TestRepositoryWithNoLimitOfItsOwnImports(t *testing.T) {
	f := newLimit(t)
	f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	f.Imports("site").WarnedOnly("acme/site has no limit of its own", "overrides").Has(values{"status": "overridden", "limit": nil})
	f.TryUnrefreshed(keptOn).Succeeded().Wrote().Has(values{"limit": "contributors_only", "expires_at": nil}).Advance(day)
	f.Apply(keptOn).Silent().Wrote(putSite).Destroy()

	// A one-time limit is not started by an import, nor by a limit that appears after it.
	f.Imports("site").WarnedOnly("has no limit of its own").SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneDay)
	f.Apply(oneTime).Silent().Wrote()
}

func TestConfiguredLevelOutlastsALevelThatAReadShows(t *testing.T) {
	t.Parallel()
	for name, before := range map[string]func(*acctest.Instance){"after a write": func(*acctest.Instance) {}, "after giving way": lockSite} {
		t.Run(name, func(t *testing.T) {
			f := newLimit(t)
			before(f)
			f.Apply(keptOn).SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)
			f.Refresh().Has(values{"limit": "existing_users"}).SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Refresh().Has(values{"limit": "contributors_only", "status": "active"})
		})
	}
}
