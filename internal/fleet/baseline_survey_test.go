package fleet_test

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestUnreadableRepositoryIsNeitherSetNorLifted(t *testing.T) {
	t.Parallel()
	config := lowestFloor.With(acctest.Values{"include": acctest.Values{"topics": []string{"sdk"}, "properties": acctest.Values{"tier": []string{"core"}}}})
	for cause, part := range map[string]ghsim.Part{"topics": ghsim.TopicsPart, "custom property tier": ghsim.PropertiesPart, "403": ghsim.LimitPart} {
		t.Run(cause, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "docs")
			f.SetTopics("acme/site", "sdk")
			f.SetProperty("acme/site", "tier", "core")
			f.SetTopics("acme/docs", "sdk")
			f.Apply(config)
			f.Advance(160 * aDay)
			if part != ghsim.LimitPart {
				f.SetTopics("acme/docs")
			}
			f.SetUnreadable("acme/docs", part)
			f.Try(config).Warned("Cannot read 1 repository of acme", "docs", cause).FailedOnce("1 repository", "docs", cause).
				Has(dueIs(acctest.Values{"docs": "unreadable"})).Passes(f.Mutated("site"))

			f.SetUnreadable("acme/docs")
			f.SetTopics("acme/docs")
			f.Apply(config).Passes(f.HasLimit("acme/docs", ""))
		})
	}
}

func TestBlockedRepositoryIsLeftOut(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	f.SetBlocked("acme/docs", ghsim.Takedown)
	f.Apply(lowestFloor).Plans(lowestFloor, acctest.NoOp).Silent().Has(acctest.Values{"repository_count": int64(1)})
}

func TestLapsedFleetIsPlannedInBulkWhereNoLimitIsNull(t *testing.T) {
	f := newFleet(t, ghsim.Options{Behavior: ghsim.Behavior{GraphQLNoLimitIsNull: true}}, numbered(30)...).Apply(lowestFloor)
	f.Advance(200 * aDay)
	f.Plans(lowestFloor, acctest.Update).Passes(costs(f.Harness, 2, 5))
}

func TestFirstPlanWarnsOfATokenThatReachesOneRepositoryOfMany(t *testing.T) {
	t.Parallel()
	for _, count := range []int{29, 150} {
		t.Run(fmt.Sprint(count), func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, numbered(count)...)
			for _, name := range numbered(count) {
				f.SetUnreadable("acme/"+name, ghsim.LimitPart)
			}
			says := []string{"Cannot read 5 repositories of acme", fmt.Sprint(count-5, " repositories besides"), "Administration"}
			_, f.Diags = f.Start().Plan(t.Context(), f.Type, nil, lowestFloor)
			f.Succeeded().Warned(says...).Passes(costs(f.Harness, len(f.GraphQLRequests()), 5))
			f.Apply(excluding("r*")).Try(lowestFloor).Warned(says...).Refresh().Warned(says...)
		})
	}
}

func TestBelowFloorCountsWhatIsNotKnownToBeAtItsFloor(t *testing.T) {
	config := acctest.Values{
		"limit": "contributors_only", "exclude": byName("sandbox"),
		"stricter": []acctest.Values{{"limit": "collaborators_only", "names": []string{"sdk"}}},
	}
	f := newFleet(t, ghsim.Options{}, "open", "weaker", "unreadable", "stricter", "sdk", "sandbox").Apply(config).Has(belowFloor(0))
	f.RemoveLimit("acme/open")
	f.SetLimit("acme/weaker", ghsim.ExistingUsers, ghsim.SixMonths)
	f.SetUnreadable("acme/unreadable", ghsim.LimitPart)
	lockByHand(f, "stricter")
	f.Refresh().Has(belowFloor(3)).Try(config).FailedOnce("unreadable").Has(belowFloor(1)).SetUnreadable("acme/unreadable")

	f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneDay)
	f.Plans(config, acctest.NoOp).Has(belowFloor(1))
	config["renew_before"] = "60d"
	if plan, _ := f.Start().Plan(t.Context(), f.Type, f.State, config); plan.Planned["below_floor_count"] != acctest.Unknown {
		t.Errorf("a plan that changes something has %v", plan.Planned)
	}
	f.Apply(config).Has(belowFloor(1)).RenameOwner("acme", "apex")
	f.Refresh().Has(belowFloor(6))
}

func TestRepositoryThatIsUnreadableUnderTheOwnersLimitCountsOnce(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"exclude": acctest.Values{"properties": acctest.Values{"tier": []string{"lab"}}}})
	f := newFleet(t, ghsim.Options{}, "docs").Apply(config)
	f.SetUnreadable("acme/docs", ghsim.PropertiesPart)
	f.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.Try(config).FailedOnce("docs").Has(belowFloor(1))
}

func TestUnreadableRepositoryThatIsExcludedIsAbandoned(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusForbidden, http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity} {
		t.Run(http.StatusText(status), func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
			f.FailLimit("acme/docs", status)
			f.Try(lowestFloor).FailedOnce("docs")
			f.Apply(excluding("docs")).Warned("not lifted from 1 repository", "docs", "let it go").Plans(excluding("docs"), acctest.NoOp).Silent()
		})
	}
}

func TestLiftStaysDueThroughAServersFault(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	f.FailLimit("acme/docs", http.StatusInternalServerError)
	f.Try(excluding("docs")).FailedOnce("docs", "500").ClearFaults()
	f.Apply(excluding("docs")).Passes(f.HasLimit("acme/docs", ""))
}

func TestLiftsThatAreRefusedAreAbandonedTenAtATime(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(12)...).Apply(lowestFloor)
	f.Setenv("GITHUB_TOKEN", f.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.Permissions{RepositoryAdministration: ghsim.Read}}))
	f.Try(excluding("r*")).Warned("not lifted from 10 repositories").FailedOnce("2 repositories", "Administration: write")
	f.Apply(excluding("r*")).Warned("not lifted from 2 repositories").Plans(excluding("r*"), acctest.NoOp)
}
