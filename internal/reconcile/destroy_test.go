package reconcile_test

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestDestroySparesARepositoryThatHasTakenTheName(t *testing.T) {
	forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied := f.Apply(s.on("site")).State
		f.DeleteRepository("acme/site")
		f.Destroy().Warned("was not", "acme/site is gone").Wrote()

		f.AddRepository("acme/site")
		f.Apply(s.on("site")).State = applied
		f.Destroy().Warned("was not", "another repository").Wrote()
	})
}

func TestDestroyWarnsOfAReusedNameThoughAnotherResourceClaimsIt(t *testing.T) {
	ctx := t.Context()
	forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied := f.Apply(s.on("site")).State
		f.RenameRepository("acme/site", "renamed")
		f.AddRepository("acme/site")

		run := f.Start()
		f.State, f.Diags = run.Converge(ctx, f.Type, nil, s.on("site"))
		f.Succeeded()
		f.State, f.Diags = run.Destroy(ctx, applied)
		f.Warned("was not", "what was set remains there")
	})
}

func TestOnlyALimitsConflictMeansThatTheOwnerHasALimit(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		kept := f.Apply(s.on(s.here)).State.Values
		failWrites(f, ghsim.Fail(http.StatusConflict, "Conflict"))
		if s.typeName == acctest.RepositoryLimit {
			f.Destroy().WarnedOnly("is under its owner's limit")
			return
		}
		f.TryUnrefreshed(nil).FailedOnce(s.here, "409").Has(kept).Passes(s.setOn(f, s.here, true))
	})
}

func TestLimitsUnderTheirOwnersAreDestroyedWithNoWriteAndOneWarning(t *testing.T) {
	site := newLimit(t).Apply(keptOn)
	site.AddRepository("acme/web")
	web := site.Instance(site.Type).Apply(limitSetting.on("web"))
	site.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)

	together(t, change{site, nil}, change{web, nil}).Wrote()
	site.Absent().WarnedOnly("was not lifted: acme/site is under its owner's limit")
	web.Absent().Silent()
}

func TestDestroyLiftsALimitThatSomeoneExtendedOnlyWithKeepStricterOffAndARefresh(t *testing.T) {
	forEachLimit(t, func(f *acctest.Instance, target string, on func(values) values) {
		extend := func() { f.SetLimit(target, ghsim.ContributorsOnly, ghsim.SixMonths) }
		remains := []string{"Another limit remains", "contributors_only until 2026-07-15T12:00:00Z"}
		f.Apply(on(keptOn))
		extend()
		f.Apply(nil).WarnedOnly(remains...).Wrote()

		applied := f.Apply(on(exact)).State
		extend()
		f.Destroy().WarnedOnly(remains...).Wrote()
		f.State = applied
		f.Apply(nil).Passes(f.HasLimit(target, ghsim.NoLimit))
	})
}

func TestDestroyThatReadsNoLimitLiftsAnywayButNeverOnAnOwner(t *testing.T) {
	f := newLimit(t)
	f.SetBehavior(ghsim.Behavior{ReadLag: 2 * time.Second, OwnerDeleteLiftsRepositories: true})
	f.Apply(keptOn).Apply(nil).Silent().Wrote(deleteSite).Passes(siteHas(f, ghsim.NoLimit))
	f.Apply(keptOn).Advance(7 * day)
	f.Destroy().Silent().Wrote()

	for typeName, login := range map[string]string{acctest.OrganizationLimit: "acme", acctest.UserLimit: "octocat"} {
		owner := f.Instance(typeName).Apply(limitSetting.config)
		f.Advance(time.Hour)
		f.RemoveLimit(login)
		owner.Destroy().Silent().Wrote()
	}
}

// failToDestroy leaves an instance whose destroy must be retried, and returns a successor.
func failToDestroy(f *acctest.Instance, config values) *acctest.Instance {
	failWrites(f.Apply(config), ghsim.BadGateway())
	f.Try(nil).FailedOnce("GitHub is failing").ClearFaults()
	f.Advance(time.Hour)
	return f.Instance(f.Type)
}

func TestRetriedDestroyLiftsOnlyItsOwnLimit(t *testing.T) {
	f := newLimit(t)
	failToDestroy(f, keptOn)
	f.Apply(nil).Silent().Wrote(deleteSite)

	failToDestroy(f, keptOn).Apply(keptOn)
	f.Apply(nil).WarnedOnly("Another limit remains").Wrote()
}

func TestRetriedDestroyOfAnotherSettingWarnsAndItsSuccessorRestoresIt(t *testing.T) {
	forEach(t, []setting{capSetting, listSetting, userSetting, policySetting}, func(t *testing.T, f *acctest.Instance, s setting) {
		t.Helper()
		successor := failToDestroy(f, s.on("site")).Apply(s.on("site"))
		together(t, change{f, nil}, change{successor, s.on("site")}).Succeeded().Warned("that another resource relies on", "Apply again")
		successor.Apply(s.on("site")).Silent().Wrote(s.set("acme/site"))
	})
}
