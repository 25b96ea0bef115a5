package fleet_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestBaselineCostsARequestForEachHundredAndTwoForEachBatch(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"exclude": acctest.Values{"properties": acctest.Values{"catalog.stage": []string{"trial"}}}})
	f := newFleet(t, ghsim.Options{}, numbered(200)...)
	f.SetProperty("acme/site", "catalog.stage", "trial")
	f.Apply(config).Passes(costs(f.Harness, 3+3+20, 0), f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"site": ""}))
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
		"mutation": {Mutation: true}, "its response": {Mutation: true, Field: "interactionAbility"},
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
				f.Apply(lowestFloor).Has(belowFloor(0)).Passes(f.LimitsAre(ghsim.ExistingUsers, nil), onlyTheOdd)
				f.Destroy().Silent().Passes(f.LimitsAre("", nil), onlyTheOdd)
				lockDown(t, f, nil).Silent().Passes(f.LimitsAre(ghsim.CollaboratorsOnly, nil), onlyTheOdd)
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

	f.Apply(lowestFloor).Warned("overrides the baseline", "1 repository", "docs").Passes(f.Mutated("site", "web"))
	lockDown(t, f, nil).Silent().Passes(f.LimitsAre(ghsim.CollaboratorsOnly, nil))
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
	f.Apply(lowestFloor).Silent().Passes(f.LimitsAre(ghsim.ExistingUsers, locked))
}

func TestBatchIsReadAgainAfterAWait(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.SecondaryRateLimit(time.Minute)})
	f.Clock.OnSleep = func(time.Duration) { f.SetLimit("acme/docs", ghsim.CollaboratorsOnly, ghsim.OneDay) }
	f.Apply(lowestFloor).Passes(f.Mutated("docs", "site", "site"))
}

func TestSweepWaitsForRepositoriesThatWereCreatedAMomentAgo(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(30)...)
	f.Provider, f.Clock.OnSleep = acctest.Values{"write_delay_ms": 0}, f.Advance
	for _, name := range numbered(30) {
		f.DelayWrites("acme/"+name, 3*time.Second)
	}
	lockDown(t, f, nil).Silent().Passes(f.LimitsAre(ghsim.CollaboratorsOnly, nil))
}

func TestSweepWarnsOfAResponseThatDoesNotConfirmTheEnd(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	f.Provider = acctest.Values{"bulk_writes": false}
	const response = `{"limit":"existing_users","origin":"repository","expires_at":"2026-01-20T00:00:00Z"}`
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.Respond(http.StatusOK, nil, response)})
	f.Apply(lowestFloor).Warned("did not move their end", "site", "2026-01-20")
	lockDown(t, f, lowestFloor).Warned("did not move their end", "site", "2026-01-20")
}

func TestBaselineEndsTheSameUnderEveryReadingOfBulkWrites(t *testing.T) {
	t.Parallel()
	lostResponse := ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.DropConnection().AfterApplying()}
	for name, c := range map[string]struct {
		options  ghsim.Options
		provider acctest.Values
		faults   []ghsim.Fault
		// rest is how many of the create's writes, and of the destroy's, go through REST.
		rest [2]int
	}{
		"they work":          {},
		"no limit is null":   {options: ghsim.Options{Behavior: ghsim.Behavior{GraphQLNoLimitIsNull: true}}},
		"they stop partway":  {options: ghsim.Options{Behavior: ghsim.Behavior{MutationsStopAfter: 3}}},
		"they are too heavy": {options: ghsim.Options{Capacity: ghsim.Capacity{MaxMutations: 7}}},
		"they time out":      {options: ghsim.Options{Behavior: ghsim.Behavior{HeavyTimesOutAs: 504}, Capacity: ghsim.Capacity{MaxMutations: 7}}},
		"they are refused":   {options: ghsim.Options{Behavior: ghsim.Behavior{LimitMutationRefused: true}}, rest: [2]int{25, 25}},
		"a response is lost": {faults: []ghsim.Fault{lostResponse}},
		"GraphQL is down":    {faults: []ghsim.Fault{{Path: "/graphql", Effect: ghsim.Fail(http.StatusServiceUnavailable, "")}}, rest: [2]int{25, 25}},
		"bulk_reads = false": {provider: acctest.Values{"bulk_reads": false}},
		"bulk_writes = false, and a response is lost": {
			provider: acctest.Values{"bulk_writes": false}, faults: []ghsim.Fault{lostResponse}, rest: [2]int{26, 25},
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, c.options, numbered(25)...)
			f.Provider = c.provider
			f.AddFault(c.faults...)
			f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
			clicked := map[string]ghsim.Level{"site": ghsim.CollaboratorsOnly}
			throughREST := func() int { return len(slices.DeleteFunc(f.Writes(), ghsim.Request.IsGraphQL)) }

			f.Apply(lowestFloor).Has(dueIs(nil)).Passes(f.LimitsAre(ghsim.ExistingUsers, clicked))
			created := throughREST()
			f.Destroy().Passes(f.LimitsAre("", clicked))
			if got := [2]int{created, throughREST()}; got != c.rest {
				t.Errorf("%v writes went through REST, want %v", got, c.rest)
			}
		})
	}
}

func TestRefusedRepositoriesStopNoOther(t *testing.T) {
	t.Parallel()
	for name, behavior := range map[string]ghsim.Behavior{"in bulk": {}, "through REST": {LimitMutationRefused: true}} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{Behavior: behavior}, numbered(40)...)
			open, due := map[string]ghsim.Level{}, acctest.Values{}
			for _, name := range numbered(25) {
				f.SetUnreadable("acme/"+name, ghsim.LimitPart)
				open[name], due[name] = "", "set"
			}
			for _, sampled := range []string{"r000", "r006", "r012", "r018", "r024"} {
				due[sampled] = "unreadable"
			}
			says := []string{"Could not change 25 repositories of acme", "r009 and 15 more", "acme/r000", "403", "Administration: write"}
			f.Apply(lowestFloor).Warned(says...).Has(belowFloor(25)).Passes(f.LimitsAre(ghsim.ExistingUsers, open))

			f.AddRepository("acme/r999")
			if behavior.LimitMutationRefused {
				f.SetBehavior(ghsim.Behavior{})
			}
			f.Try(lowestFloor).FailedOnce(says...).Has(dueIs(due)).Passes(f.HasLimit("acme/r999", ghsim.ExistingUsers))
			if rest := len(f.Requests()) - len(f.GraphQLRequests()); rest > 20 {
				t.Errorf("%d requests went to REST, want ten refused writes, and five nulls in the refresh and in the apply", rest)
			}
		})
	}
}

func TestOutageStopsASweepAfterTenWrites(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(29)...).Apply(lowestFloor)
	f.Provider = acctest.Values{"bulk_writes": false, "max_retries": 0}
	f.Advance(200 * aDay)
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.Fail(http.StatusInternalServerError, "Server Error")})
	if f.Try(lowestFloor).FailedOnce("30 repositories", "500").Has(belowFloor(30)); len(f.Writes()) != 10 {
		t.Errorf("the apply sent %d writes into an outage, want 10", len(f.Writes()))
	}
}

func TestLiftWhoseResponseWasLostIsNoErrorWhileReadsLag(t *testing.T) {
	behavior := ghsim.Behavior{ReadLag: 5 * time.Second}
	f := newFleet(t, ghsim.Options{Behavior: behavior}).Apply(lowestFloor)
	f.Provider, f.Clock.OnSleep = acctest.Values{"bulk_writes": false}, f.Advance
	f.Advance(aDay)
	f.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
	f.Destroy().Silent().Passes(f.HasLimit("acme/site", ""))
}

func TestInterruptedBaselineStoresTheRequestInFlight(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(30)...)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	f.BeforeRequest(func(r ghsim.Request) {
		if r.IsWrite() {
			interrupt()
		}
	})
	f.State, f.Diags = f.Start().Converge(ctx, f.Type, nil, lowestFloor)
	f.Succeeded().Warned("11 repositories", "Changed: 20", "stopped").Passes(f.Mutated(numbered(20)...))
	f.Destroy().Passes(f.LimitsAre("", nil))
}
