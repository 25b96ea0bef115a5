package reconcile_test

import (
	"net/http"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	weakens = "weakens a limit that someone else set"
	stays   = "A stricter limit stays in force"
)

func TestWeakeningSomeoneElsesLimitWarnsInThePlanWhereItCan(t *testing.T) {
	f := newLimit(t)
	lockSite(f)
	f.Apply(exact).WarnedOnly(weakens, "remove keep_stricter = false").Wrote(putSite)

	lockSite(f)
	f.Plans(exact, acctest.Update).WarnedOnly(weakens)
	f.Apply(keptOn).WarnedOnly(stays).Wrote().Plans(exact, acctest.Update).WarnedOnly(weakens)
	f.Apply(exact).Wrote(putSite).Apply(keptOn.With(values{"limit": "existing_users"})).Silent().Wrote(putSite)
}

func TestLockdownThatIsImportedAtAWeakerLevelWarnsBeforeItIsWeakened(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		f.SetLimit(target, ghsim.CollaboratorsOnly, ghsim.OneMonth)
		for _, config := range []values{exact, oneTime, underWay} {
			f.Imports(target).Plans(on(config), acctest.Update).Warned(weakens, target)
		}
		f.Imports(target).TryUnrefreshed(on(keptOn)).Warned(stays).Wrote().Has(values{"status": "stricter"})
		f.Imports(target).TryUnrefreshed(on(holiday)).Succeeded().Wrote().Has(values{"status": "scheduled"})
	})
}

func TestDatedStartOverSomeonesSixMonthsWarnsThatItEndsAtUntil(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		shortens := []string{"shortens a limit", "contributors_only until 2026-07", `will end at "until", 2026-02-04T12:00:00Z`}
		f.Apply(on(holiday)).SetLimit(target, ghsim.ContributorsOnly, ghsim.SixMonths)
		f.Advance(5 * day)
		f.Apply(on(holiday)).Warned(shortens...).Has(values{"expires_at": "2026-02-20T12:00:00Z"})

		f.SetLimit(target, ghsim.ContributorsOnly, ghsim.SixMonths)
		f.Instance(f.Type).Apply(on(holiday)).Warned(shortens...)
	})
}

func TestCreateOverALongerLimitAtItsLevelWarns(t *testing.T) {
	f := newLimit(t)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.SixMonths)
	f.Apply(exact).WarnedOnly("shortens a limit", "lasts one_week").Wrote(putSite)
}

func TestUntilInThePastWarnsThatNothingIsSetOrThatTheLimitIsLifted(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		mistyped, open := on(underWay.With(values{"until": lastYear})), f.HasLimit(target, ghsim.NoLimit)
		f.Apply(mistyped).Warned("dates have passed", lastYear, "nothing is set").Wrote().Plans(mistyped, acctest.NoOp).Silent()

		for _, running := range []values{underWay, keptOn} {
			f.Apply(on(running)).Passes(f.HasLimit(target, ghsim.ContributorsOnly))
			f.Apply(mistyped).Warned("New dates have lifted a limit", target).Has(values{"status": "ended"}).Passes(open)
		}
		f.Apply(on(underWay)).Apply(on(holiday)).Warned("New dates have lifted a limit").Has(values{"status": "scheduled"}).Passes(open)
		f.Apply(mistyped).Warned("dates have passed").Wrote()
	})
}

func TestLiftByNewDatesIsReportedThoughItsResponseIsLost(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		f.Apply(on(underWay)).AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
		f.Apply(on(holiday)).Warned("New dates have lifted a limit").Passes(f.HasLimit(target, ghsim.NoLimit))
	})
}

func TestSomeoneElsesLimitThatOutlastsUntilIsReportedOnce(t *testing.T) {
	f := newLimit(t).Apply(underWay)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.SixMonths)
	f.Advance(20 * day)
	f.Plans(underWay, acctest.NoOp).WarnedOnly("Another limit remains").Has(values{"status": "ended"})
	f.Plans(underWay, acctest.NoOp).Silent()
}

func TestDatedLimitThatIsOutOfReachAtUntilMayRemain(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ befall, undo func(*acctest.Instance) }{
		"transferred": {transferOutOfReach, func(f *acctest.Instance) { f.TransferRepository("globex/site", "acme") }},
		"private": {
			func(f *acctest.Instance) { f.SetPrivate("acme/site", true) }, func(f *acctest.Instance) { f.SetPrivate("acme/site", false) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newLimit(t)
			applied := f.Apply(underWay).State
			f.Advance(20 * day)
			planned := f.Refresh().State
			c.befall(f)
			for _, f.State = range []*acctest.State{applied, f.State} {
				f.Plans(underWay, acctest.NoOp).Warned("may remain outside its dates")
			}
			f.State = planned
			f.TryUnrefreshed(underWay).Succeeded().Warned("may remain outside its dates").Wrote()

			c.undo(f)
			f.Apply(underWay).Silent().Wrote(deleteSite)
		})
	}
}

func TestLevelSetByHandIsAdoptedOrLeftWithAWarning(t *testing.T) {
	f := newLimit(t)
	applied := f.Apply(exact).State
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	adopted := exact.With(values{"limit": "collaborators_only"})
	f.Apply(adopted).WarnedOnly("will be renewed", "ignore_changes").Wrote().Plans(adopted, acctest.NoOp).Silent()

	f.State = applied
	f.Apply(exact.With(values{"renew": false, "renew_before": nil})).WarnedOnly("set by hand stays", "-replace").Wrote()
	f.Destroy().WarnedOnly("Another limit remains").Wrote()

	f.Apply(keptOn.With(values{"limit": "collaborators_only", "expiry": "three_days"})).Wrote()
	f.Apply(keptOn).WarnedOnly(stays).Wrote()
}

func TestOwnersLimitThatOverridesSaysWhetherItIsWeaker(t *testing.T) {
	f := newLimit(t).Apply(keptOn)
	for level, says := range map[ghsim.Level]string{
		ghsim.CollaboratorsOnly: "The limit of acme overrides",
		ghsim.ExistingUsers:     "is weaker than the configured contributors_only",
		"sponsors_only":         "An unfamiliar limit of acme overrides",
	} {
		f.SetLimit("acme", level, ghsim.OneDay)
		f.Plans(keptOn, acctest.NoOp).WarnedOnly(says).
			Has(values{"status": "overridden", "effective_limit": string(level), "limit": "contributors_only", "expires_at": inAWeek})
	}

	f.SetLimit("octocat", ghsim.ExistingUsers, ghsim.OneDay)
	f.TransferRepository("acme/site", "octocat")
	f.Plans(keptOn, acctest.NoOp).WarnedOnly("A weaker limit of octocat", "now named octocat/site").Has(values{"origin": "user"})

	f.AddRepository("globex/web")
	elsewhere := oneTime.With(values{"repository": "globex/web"})
	f.Instance(f.Type).Apply(elsewhere).Passes(acctest.Do(func() { f.SetLimit("globex", ghsim.CollaboratorsOnly, ghsim.OneDay) })).
		Plans(elsewhere, acctest.NoOp).WarnedOnly("use -replace if it is still needed")
}

func TestOwnersPlanWarnsOfItsRepositoriesOnlyWhenItWrites(t *testing.T) {
	f, config := newLimit(t).Instance(acctest.OrganizationLimit), limitSetting.config
	f.Plans(config, acctest.Create).WarnedOnly("overwrites the limits of all its public repositories")
	f.Apply(config).Plans(config.With(limitSetting.edit), acctest.Update).WarnedOnly("overwrites")
	f.Plans(nil, acctest.Delete).WarnedOnly("Lifting the limit of acme")
	f.Apply(config.With(values{"keep_stricter": true})).Silent().Wrote().Advance(7 * day)
	f.Plans(nil, acctest.Delete).Silent()
}

func TestLimitThatDoesNotEndWhenItShouldWarns(t *testing.T) {
	f := newLimit(t)
	failWrites(f, ghsim.Respond(http.StatusOK, nil, `{"limit":"contributors_only","origin":"repository","expires_at":"`+inThreeDays+`"}`))
	f.Apply(keptOn).WarnedOnly("does not end when it should").Has(values{"expires_at": inThreeDays})
}
