package provider_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// costs checks how many requests the last command made.
func costs(h *acctest.Harness, graphQL, rest int) acctest.Check {
	return func() error {
		if got := len(h.GraphQLRequests()); got != graphQL || len(h.Requests())-got != rest {
			return fmt.Errorf("made %d GraphQL and %d REST requests, want %d and %d", got, len(h.Requests())-got, graphQL, rest)
		}
		return nil
	}
}

func TestBaselineCostsARequestForEachHundredAndTwoForEachBatch(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"exclude": acctest.Values{"properties": acctest.Values{"catalog.stage": []string{"trial"}}}})
	f := newFleet(t, ghsim.Options{}, numbered(200)...)
	f.SetProperty("acme/site", "catalog.stage", "trial")
	f.Apply(config).Passes(costs(f.Harness, 3+3+20, 0), limitsAre(f.Harness, ghsim.ExistingUsers, map[string]ghsim.Level{"site": ""}))
	f.Plans(config, acctest.NoOp).Silent().Passes(costs(f.Harness, 3, 0))

	f.Advance(160 * aDay)
	f.Refresh()
	for _, isWrite := range []bool{false, true} {
		f.AddFault(ghsim.Fault{Match: func(r ghsim.Request) bool { return r.IsWrite() == isWrite }, Skip: 3, Count: 1, Effect: ghsim.SomethingWentWrong()})
	}
	// The read is made again, and the write with its read.
	f.TryUnrefreshed(config).Silent().Passes(costs(f.Harness, 20+1+2, 0))
}

func TestSweepSendsOnlyTheRepositoryWithAnInternalErrorToREST(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]ghsim.GraphFault{
		"read": {}, "its limit": {Field: "interactionAbility"},
		"mutation": {Mutation: true}, "its answer": {Mutation: true, Field: "interactionAbility"},
	} {
		for _, odd := range []string{"acme/r000", "acme/r019", "acme/site"} {
			t.Run(name+" of "+odd, func(t *testing.T) {
				f := newFleet(t, ghsim.Options{}, numbered(40)...)
				fault := fault
				fault.Repository = odd
				f.AddGraphFault(fault)
				onlyTheOdd := func() error {
					others := func(r ghsim.Request) bool { return r.Repository != "" && !r.IsGraphQL() && r.Repository != odd }
					if slices.ContainsFunc(f.Requests(), others) || len(f.Writes()) > 4 {
						return fmt.Errorf("the requests were %v", f.Requests())
					}
					return nil
				}
				f.Apply(lowestFloor).Has(belowFloor(0)).Passes(limitsAre(f.Harness, ghsim.ExistingUsers, nil), onlyTheOdd)
				f.Destroy().Silent().Passes(limitsAre(f.Harness, "", nil), onlyTheOdd)
				lockDown(t, f, nil).Silent().Passes(limitsAre(f.Harness, ghsim.CollaboratorsOnly, nil), onlyTheOdd)
			})
		}
	}
}

func TestAnyErrorAboutSomeRepositoriesStopsNoOther(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity, http.StatusInternalServerError} {
		for _, bulk := range []bool{true, false} {
			t.Run(fmt.Sprint(status, " bulk ", bulk), func(t *testing.T) {
				f := newFleet(t, ghsim.Options{}, numbered(3)...).Apply(lowestFloor)
				f.Provider = acctest.Values{"bulk_reads": bulk, "bulk_writes": bulk}
				f.Advance(200 * aDay)
				for _, name := range numbered(3) {
					f.FailLimit("acme/"+name, status)
				}
				says := []string{"3 repositories of acme", "r000, r001, r002", fmt.Sprint(status)}
				if f.Try(lowestFloor).FailedOnce(says...).Has(belowFloor(3)); f.Diags.Say("Upgrade") {
					t.Errorf("the provider is called too old: %s", f.Diags)
				}
				f.Passes(f.HasLimit("acme/site", ghsim.ExistingUsers))
				lockDown(t, f, nil).FailedOnce(says...).Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))

				_, f.Diags = f.Start().ReadData(t.Context(), acctest.Audit, acctest.Values{})
				f.FailedOnce(says...)
				var audit acctest.Values
				audit, f.Diags = f.Start().ReadData(t.Context(), acctest.Audit, acctest.Values{"allow_unreadable": true})
				f.Succeeded().Warned(says...)
				acctest.HasAttributes(t, "the audit", audit, acctest.Values{"unreadable": []any{"r000", "r001", "r002"}})
			})
		}
	}
}

func TestOwnersLimitThatOneRepositoryShowsSaysNothingOfTheRest(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "web")
	ended := f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneDay)
	f.Advance(aDay)
	lifted := f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneDay)
	f.RemoveLimit("acme")
	f.ShowStaleLimit("acme/docs", lifted, time.Hour)
	f.ShowStaleLimit("acme/web", ended, time.Hour)

	f.Apply(lowestFloor).Warned("overrides the baseline", "1 repository", "docs").Passes(mutated(f.Harness, "site", "web"))
	lockDown(t, f, nil).Silent().Passes(limitsAre(f.Harness, ghsim.CollaboratorsOnly, nil))
}

func TestOwnersEarlierLimitThatOneRepositoryShowsHidesNoWeakerOne(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	earlier := f.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	f.ShowStaleLimit("acme/docs", earlier, time.Hour)

	f.Apply(acctest.Values{"limit": "contributors_only"}).Warned("A weaker limit of acme", "existing_users until")
	lockDown(t, f, nil).FailedOnce("A weaker limit of acme blocks the lockdown", "existing_users until", "site")
	lockDown(t, f, acctest.Values{"limit": "existing_users", "expiry": "three_days"}).Warned("ends before the lockdown", "existing_users until")
}

func TestRepositoryThatIsListedAndThenNotFoundIsNamed(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	f.AddGraphFault(ghsim.GraphFault{Repository: "acme/docs"})
	f.AddFault(ghsim.Fault{Repository: "acme/docs", Match: func(r ghsim.Request) bool { return !r.IsGraphQL() }, Effect: ghsim.Fail(http.StatusNotFound, "Not Found")})
	says, byProperty := []string{"Skipped 1 repository", "docs"}, acctest.Values{"exclude": acctest.Values{"properties": acctest.Values{"tier": []string{"trial"}}}}

	f.Refresh().Warned(says...)
	f.Instance(acctest.Baseline).Apply(lowestFloor).Warned(says...)
	f.Instance(acctest.Policies).Apply(allClosed.With(byProperty)).Warned(says...).Refresh().Warned(says...)
	lockDown(t, f, byProperty).Warned(says...)
}

func TestLockdownFromElsewhereSurvivesARenewalThatIsUnderWay(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(199)...).Apply(lowestFloor)
	f.Advance(160 * aDay)
	locked := map[string]ghsim.Level{}
	f.AfterWrite(1, func() {
		for _, name := range numbered(40)[20:] {
			locked[name] = f.SetLimit("acme/"+name, ghsim.CollaboratorsOnly, ghsim.OneDay).Level
		}
	})
	f.Apply(lowestFloor).Silent().Passes(limitsAre(f.Harness, ghsim.ExistingUsers, locked))
}

func TestBatchIsReadAgainAfterAWait(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.SecondaryRateLimit(time.Minute)})
	f.Clock.OnSleep = func(time.Duration) { f.SetLimit("acme/docs", ghsim.CollaboratorsOnly, ghsim.OneDay) }
	f.Apply(lowestFloor).Passes(mutated(f.Harness, "docs", "site", "site"))
}

func TestSweepWaitsForRepositoriesThatWereCreatedAMomentAgo(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(30)...)
	f.Provider, f.Clock.OnSleep = acctest.Values{"write_delay_ms": 0}, f.Advance
	for _, name := range numbered(30) {
		f.DelayWrites("acme/"+name, 3*time.Second)
	}
	lockDown(t, f, nil).Silent().Passes(limitsAre(f.Harness, ghsim.CollaboratorsOnly, nil))
}

func TestSweepWarnsOfAnAnswerThatDoesNotConfirmTheEnd(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	f.Provider = acctest.Values{"bulk_writes": false}
	const answer = `{"limit":"existing_users","origin":"repository","expires_at":"2026-01-20T00:00:00Z"}`
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.Respond(http.StatusOK, nil, answer)})
	f.Apply(lowestFloor).Warned("did not move their end", "site", "2026-01-20")
	lockDown(t, f, lowestFloor).Warned("did not move their end", "site", "2026-01-20")
}

func TestHabitsFromOtherToolsWarn(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, ".github", "sandbox", "sdk-trial")
	exclude := acctest.Values{"exclude": byName(".*-trial", "sandbx")}
	unmatched := []string{`"exclude"`, `the name ".*-trial", the name "sandbx"`}
	f.Apply(lowestFloor.With(exclude)).Warned(unmatched...).Warned("globs", ".*-trial").Plans(lowestFloor.With(exclude), acctest.NoOp).Silent()
	lockDown(t, f, exclude).Succeeded().Warned(unmatched...)

	everything := acctest.Values{"include": byName(".*")}
	lockDown(t, f, everything).Succeeded().Warned("globs", `"*"`, "everything")
	_, f.Diags = f.Start().ReadData(t.Context(), acctest.Audit, everything)
	f.Warned("globs")
}
