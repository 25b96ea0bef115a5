package fleet_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestBaselineShowsOneLineForEachRepositoryThatWillChange(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "lifted", "weakened", "demoted", "dropped", "clicked", "renamed", "fork", "old")
	f.SetFork("acme/fork", true)
	f.SetArchived("acme/old", true)
	f.SetProperty("acme/demoted", "tier", "core")
	f.SetProperty("acme/fork", "tier", "core")
	config := acctest.Values{
		"limit":    "contributors_only",
		"exclude":  acctest.Values{"topics": []string{"open"}, "forks": true},
		"stricter": []acctest.Values{{"limit": "collaborators_only", "properties": acctest.Values{"tier": []string{"core"}}}},
	}
	f.Apply(config).Warned("keep 7 repositories of acme limited", "set (7): clicked, demoted").
		Has(acctest.Values{"id": "acme", "owner": "acme", "renew_before": "90d", "repository_count": int64(7)}).Has(dueIs(nil)).
		Passes(f.LimitsAre(ghsim.ContributorsOnly, map[string]ghsim.Level{"demoted": ghsim.CollaboratorsOnly, "fork": "", "old": ""}))
	f.Plans(config, acctest.NoOp).Silent()

	f.Advance(10 * aDay)
	f.RemoveLimit("acme/lifted")
	f.SetLimit("acme/weakened", ghsim.ExistingUsers, ghsim.SixMonths)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.SetLimit("acme/clicked", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.SetProperty("acme/demoted", "tier", "")
	f.SetTopics("acme/dropped", "open")
	f.RenameRepository("acme/renamed", "web")
	f.AddRepository("acme/new")
	f.Plans(config, acctest.Update).Warned("will open 1 repository of acme", "dropped").Has(dueIs(acctest.Values{
		"lifted": "set", "new": "set", "weakened": "raise", "site": "renew", "demoted": "lower", "dropped": "lift",
	}))
	f.TryUnrefreshed(config).Succeeded().Has(dueIs(nil)).Passes(f.Mutated("demoted", "lifted", "new", "site", "weakened", "dropped"))

	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneMonth)
	f.Destroy().Warned("leaves a limit on 2 repositories", "clicked, site", "lift them on GitHub").
		Passes(f.LimitsAre("", map[string]ghsim.Level{"clicked": ghsim.CollaboratorsOnly, "site": ghsim.ContributorsOnly}))
}

func TestBaselineStepsDownFromAStricterLimitWithNoGap(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"step_down_before": "2h"})
	f := newFleet(t, ghsim.Options{}).Apply(config)
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.Advance(21 * time.Hour)
	f.Plans(config, acctest.NoOp)
	f.Advance(time.Hour)
	f.Plans(config, acctest.Update).Has(dueIs(acctest.Values{"site": "lower"}))
	f.Apply(config).WarnedOnly("will weaken").Passes(f.Mutated("site"), f.HasLimit("acme/site", ghsim.ExistingUsers))
}

func TestSavedPlanOfABaselineDoesOnlyWhatItShowedAndIsStillNeeded(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"exclude": acctest.Values{"topics": []string{"open"}}})
	f := newFleet(t, ghsim.Options{}, "clicked", "deleted", "dropped", "renamed", "returned").Apply(config)
	f.Advance(160 * aDay)
	f.SetTopics("acme/returned", "open")
	f.Refresh()

	f.SetLimit("acme/clicked", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.DeleteRepository("acme/deleted")
	f.SetTopics("acme/dropped", "open")
	f.RenameRepository("acme/renamed", "web")
	f.SetTopics("acme/returned")
	f.RemoveLimit("acme/site")
	f.AddRepository("acme/new")
	f.TryUnrefreshed(config).Succeeded().Warned("Skipped 1 repository", "deleted").Passes(f.Mutated("web", "site"))
}

func TestSavedPlanOfABaselineWarnsIfTheOwnerWasRenamedSince(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	f.Advance(200 * aDay)
	f.Refresh().RenameOwner("acme", "apex")
	f.TryUnrefreshed(lowestFloor).Warned("Skipped 2 repositories", "docs, site", "may be open", `correct "owner"`)
}

func TestCreateThatLeavesWorkUndoneFailsUnlessItHasWritten(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "web")
	f.SetUnreadable("acme/docs", ghsim.LimitPart)
	f.Apply(lowestFloor).Warned("Could not change 1 repository", "docs").Has(dueIs(acctest.Values{"docs": "unreadable"}))
	f.Try(lowestFloor).FailedOnce("Could not change 1 repository", "docs")
	f.Instance(acctest.Baseline).Try(lowestFloor).FailedOnce("Could not change 1 repository", "docs").Absent()
}

func TestFirstRunWithNoStateThatCannotRenewFails(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	f.Setenv("GITHUB_TOKEN", f.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.Permissions{RepositoryAdministration: ghsim.Read}}))
	f.Advance(90 * aDay)
	f.Instance(acctest.Baseline).Apply(lowestFloor).Silent().Advance(aDay)
	f.Instance(acctest.Baseline).Try(lowestFloor).FailedOnce("2 repositories", "docs, site", "Administration: write").Absent()
}

func TestEditOfAWindowDoesWhatIsThenDueInOneApply(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor.With(acctest.Values{"renew_before": "30d"}))
	f.Advance(100 * aDay)
	f.SetLimit("acme/docs", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.Advance(20 * time.Hour)
	f.Apply(lowestFloor).Passes(f.Mutated("site")).Plans(lowestFloor, acctest.NoOp)
	f.Apply(lowestFloor.With(acctest.Values{"step_down_before": "12h"})).Warned("will weaken", "docs").Passes(f.Mutated("docs"))

	f.Advance(100 * aDay)
	f.TryLate(lowestFloor, acctest.Values{"renew_before": "100d"}).Succeeded().Passes(f.Mutated("docs", "site"))
}

func TestEmptyArgumentsAreUnsetAndNewSpellingsAreNoEdit(t *testing.T) {
	forks := acctest.Values{"limit": "contributors_only", "forks": true}
	site := acctest.Values{"limit": "collaborators_only", "names": []string{"site"}}
	config := lowestFloor.With(acctest.Values{
		"renew_before": "", "step_down_before": "", "stricter": []acctest.Values{forks, site.With(acctest.Values{"from": "", "until": ""})},
	})
	f := newFleet(t, ghsim.Options{}).Apply(config).Has(acctest.Values{"renew_before": "", "step_down_before": ""})
	f.Advance(90 * aDay)
	f.Plans(config, acctest.NoOp).Advance(aDay)
	f.Apply(config).Passes(f.Mutated("site"), f.HasLimit("acme/site", ghsim.CollaboratorsOnly))

	respelt := lowestFloor.With(acctest.Values{"renew_before": "2160h", "stricter": []acctest.Values{site, forks, site}})
	f.TryUnrefreshed(respelt).Silent().Passes(f.Requested()).Has(acctest.Values{"renew_before": "2160h"})
}

func TestStricterBlockAtOrBelowTheLimitHasNoEffect(t *testing.T) {
	config := holiday(acctest.Values{"limit": "contributors_only", "names": []string{"site"}})
	f := newFleet(t, ghsim.Options{}).Apply(config)
	config["limit"] = "collaborators_only"
	f.Apply(config).WarnedOnly("will keep 1 repository").Advance(10 * aDay)
	f.Apply(config).Silent().Advance(10 * aDay)
	f.Apply(config).Silent().Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
}

func TestEditOfABaselinePreviewsWhatItWillDo(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "sandbox").Apply(excluding("docs"))
	f.Apply(excluding("SAND*")).Warned("keep 2 repositories of acme limited", "set (1): docs").Warned("will weaken", "open 1 repository", "sandbox").
		Passes(f.Mutated("docs", "sandbox"))
	f.Apply(excluding("sand*").With(acctest.Values{"owner": "ACME", "renew_before": "60d"})).Silent().Wrote().Has(acctest.Values{"id": "acme"})

	f.Apply(excluding("*")).Warned("selects no repository").Wrote().Plans(excluding("*"), acctest.NoOp).Warned("selects no repository")

	run := f.Start()
	plan, diags := run.Plan(t.Context(), f.Type, f.State, lowestFloor.With(acctest.Values{"include": acctest.Values{"names": acctest.Unknown}}))
	if !diags.Warnings().Say("Cannot tell what the baseline will change") || len(f.Requests()) > 0 {
		t.Errorf("an unknown selection gave %s, after the requests %v", diags, f.Requests())
	}
	plan.Config["include"] = byName("docs")
	f.State, f.Diags = run.Apply(t.Context(), plan)
	// The lift that was held back waits for a plan that shows it.
	f.Succeeded().Wrote().Apply(plan.Config).Passes(f.LimitsAre("", map[string]ghsim.Level{"docs": ghsim.ExistingUsers}))
}

func TestBaselineHoldsBackUnderTheOwnersLimit(t *testing.T) {
	config := acctest.Values{"limit": "contributors_only"}
	f := newFleet(t, ghsim.Options{}, numbered(30)...)
	f.BeforeRequest(func(ghsim.Request) {
		if len(f.Writes()) == 2 {
			f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
		}
	})
	f.Apply(config).Warned("A weaker limit of acme overrides the baseline").Has(dueIs(nil))
	if f.Plans(config, acctest.NoOp).Warned("overrides the baseline"); len(f.Diags) != 1 {
		t.Errorf("want one warning, got:\n%s", f.Diags)
	}
	f.BeforeRequest(nil)
	f.Advance(aDay)
	f.Apply(config).Silent().Passes(f.LimitsAre(ghsim.ContributorsOnly, nil))

	f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	f.Destroy().Wrote().Warned("not lifted from 31 repositories", "owner's limit")
}

func TestNewOwnerIsLimitedBeforeTheOldIsLifted(t *testing.T) {
	f := newFleet(t, ghsim.Options{}).Apply(lowestFloor)
	f.AddRepository("apex/web")
	moved := lowestFloor.With(acctest.Values{"owner": "apex"})

	_, f.Diags = f.Start().Plan(t.Context(), f.Type, f.State, excluding("*").With(acctest.Values{"owner": "apex"}))
	if f.Warned("selects no repository of apex"); f.Diags.Say("will open") {
		t.Errorf("a move that lifts nothing says: %s", f.Diags)
	}

	f.SetUnreadable("apex/web", ghsim.LimitPart)
	f.Try(moved).Failed("of apex").Has(acctest.Values{"id": "acme"}).Wrote()
	f.SetUnreadable("apex/web")
	f.SetUnreadable("acme/site", ghsim.LimitPart)
	f.Try(moved).Failed("of acme").Warned("half done").Has(acctest.Values{"id": "acme"}).Passes(f.Mutated("apex/web"))
	f.SetUnreadable("acme/site")
	f.Apply(moved).Warned("will open 1 repository of acme", "site").Has(acctest.Values{"id": "apex"}).Passes(f.HasLimit("acme/site", ""))

	f.RenameOwner("apex", "zenith")
	renamed := lowestFloor.With(acctest.Values{"owner": "zenith"})
	f.Try(lowestFloor.With(acctest.Values{"owner": "apex"})).FailedOnce("Cannot see apex", "Administration", `correct "owner"`)
	f.Apply(renamed).Wrote().Destroy().Passes(f.HasLimit("zenith/web", ""))
}

func TestFailedDestroyOfABaselineKeepsWhatIsLeft(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "old").Apply(lowestFloor)
	f.SetArchived("acme/old", true)
	f.SetUnreadable("acme/docs", ghsim.LimitPart)
	f.TryUnrefreshed(nil).FailedOnce("1 repository", "docs").Passes(f.Mutated("site"))
	f.SetUnreadable("acme/docs")
	f.Destroy().Warned("not lifted from 1 repository", "archived").Passes(f.Mutated("docs"))
}
