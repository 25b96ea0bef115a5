package fleet_test

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// holiday is from day 10 to day 20 of the simulator's clock, unless changes say otherwise.
func holiday(changes acctest.Values) acctest.Values {
	block := acctest.Values{
		"limit": "collaborators_only", "names": []string{"sdk", "site"}, "from": "2026-01-25T13:00:00+01:00", "until": "2026-02-04T12:00:00Z",
	}
	return lowestFloor.With(acctest.Values{"stricter": []acctest.Values{block.With(changes)}})
}

func steppingDown(globs ...string) acctest.Values {
	return lowestFloor.With(acctest.Values{"step_down": byName(append([]string{}, globs...)...)})
}

func lockByHand(f *acctest.Instance, repositories ...string) {
	for _, name := range repositories {
		f.SetLimit("acme/"+name, ghsim.CollaboratorsOnly, ghsim.OneWeek)
	}
}

func TestDatedBlockRaisesAndLowersWithOneWriteEach(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "docs", "sdk").Apply(lowestFloor), holiday(nil)
	f.Apply(config).Warned("will cover 2 repositories", "2026-01-25T12:00:00Z", "sdk, site").Wrote()
	f.Advance(10*aDay - time.Second)
	f.Plans(config, acctest.NoOp).Silent()

	f.Advance(time.Second)
	f.Plans(config, acctest.Update).Silent().Has(dueIs(acctest.Values{"sdk": "raise", "site": "raise"})).Has(belowFloor(2))
	f.Apply(config).Silent().Has(belowFloor(0)).Passes(f.Mutated("sdk", "site"))

	f.Advance(70 * aDay)
	f.Plans(config, acctest.Update).Silent().Has(dueIs(acctest.Values{"sdk": "lower", "site": "lower"})).
		Passes(f.HasLimit("acme/sdk", ghsim.CollaboratorsOnly))
	f.Apply(config).Silent().Passes(f.Mutated("sdk", "site"), f.LimitsAre(ghsim.ExistingUsers, nil))
	f.Apply(holiday(acctest.Values{"from": nil})).Warned("has already ended", "2026-02-04T12:00:00Z").Wrote()
}

func TestDatedRaiseWarnsWhereItReplacesALimitAboveTheUndatedFloor(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "docs", "sdk"), holiday(acctest.Values{"names": []string{"*"}})
	f.Apply(config).Advance(10 * aDay)
	f.SetLimit("acme/docs", ghsim.ExistingUsers, ghsim.SixMonths)
	f.SetLimit("acme/sdk", ghsim.ContributorsOnly, ghsim.SixMonths)
	lockByHand(f, "site")
	f.Apply(config).Warned("replaced someone else's limit on 2 repositories", "sdk, site", "do not return")
}

func TestSavedPlanGoesByTheFloorAtTheTimeOfItsWrite(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "sdk"), holiday(nil)
	f.Apply(config).RemoveLimit("acme/site")
	f.Refresh().Advance(10 * aDay)
	f.TryUnrefreshed(config).Silent().Passes(f.Mutated("site"), f.HasLimit("acme/site", ghsim.CollaboratorsOnly))

	f.Refresh().Has(dueIs(acctest.Values{"sdk": "raise"})).Advance(10 * aDay)
	f.TryUnrefreshed(config).Silent().Wrote()
}

func TestStricterBlockWithEmptyListsMatchesNothing(t *testing.T) {
	config := holiday(acctest.Values{"names": []string{}, "from": nil})
	newFleet(t, ghsim.Options{}).Apply(lowestFloor).Apply(config).Silent().Wrote().Plans(config, acctest.NoOp)
}

func TestRaiseWhoseResponseIsLostForGoodStillEndsOnTime(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "sdk"), holiday(nil)
	f.Provider = acctest.Values{"max_retries": 0}
	f.Apply(config).Advance(10 * aDay)
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway().AfterApplying()})
	f.Try(config).FailedOnce("2 repositories").ClearFaults()
	f.Apply(config).Passes(f.Mutated("sdk", "site")).Advance(10 * aDay)
	f.Apply(config).Passes(f.LimitsAre(ghsim.ExistingUsers, nil))
}

func TestStepDownEndsALockdownOnceAndWithNoGap(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "sdk", "web").Apply(steppingDown())
	lockByHand(f, "docs", "sdk", "site")
	f.Plans(steppingDown(), acctest.NoOp).Silent()

	config := steppingDown("s*", "web", "dcos*")
	plan, diags := f.Start().Plan(t.Context(), f.Type, f.State, config)
	f.Diags = diags
	f.Warned("will weaken", "sdk, site", "step_down will replace a stricter limit on 2 repositories").Warned(`"step_down"`, `the name "dcos*"`)
	lockByHand(f, "web")
	f.State, f.Diags = f.Start().Apply(t.Context(), plan)
	f.Succeeded().Warned("leaves a stricter limit on 1 repository", "docs", "step_down").
		Passes(f.Mutated("sdk", "site", "web"), f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ghsim.CollaboratorsOnly}))

	lockByHand(f, "site")
	f.Plans(config, acctest.NoOp).Silent()
	f.Apply(config.With(acctest.Values{"exclude": acctest.Values{"forks": true}})).Wrote()
	f.Apply(steppingDown().With(acctest.Values{"exclude": acctest.Values{"forks": true}})).Silent().Wrote()
}

func TestStepDownThatIsCutShortIsOfferedAgain(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	lockByHand(f, "docs", "site")
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.QuotaExhausted(f.Now().Add(time.Hour))})
	f.Try(steppingDown("*")).FailedOnce("docs, site").ClearFaults()
	f.Apply(steppingDown("*")).Passes(f.Mutated("docs", "site"))
}

func TestOneRepositorysTroubleDoesNotRepeatStepDown(t *testing.T) {
	t.Parallel()
	for name, trouble := range map[string]func(*acctest.Instance){
		"unreadable": func(f *acctest.Instance) { f.SetUnreadable("acme/docs", ghsim.LimitPart) },
		"500":        func(f *acctest.Instance) { f.FailLimit("acme/docs", http.StatusInternalServerError) },
	} {
		t.Run(name, func(t *testing.T) {
			f, config := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor), steppingDown("*")
			lockByHand(f, "docs", "site")
			trouble(f)
			f.Try(config).FailedOnce("docs", `does not repeat "step_down"`).Warned("step_down did not reach").
				Passes(f.HasLimit("acme/site", ghsim.ExistingUsers)).Advance(10 * aDay)
			lockByHand(f, "site")
			f.Try(config).FailedOnce("docs").Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
			f.Instance(acctest.Baseline).Apply(config).Warned("step_down did not reach")
		})
	}
}

func TestMoveThatIsHalfDoneDoesNotRepeatStepDown(t *testing.T) {
	f, moved := newFleet(t, ghsim.Options{}).Apply(lowestFloor), steppingDown("*").With(acctest.Values{"owner": "apex"})
	f.AddRepository("apex/web")
	f.SetUnreadable("acme/site", ghsim.LimitPart)
	f.Try(moved).Failed("of acme").Warned("half done").Advance(aDay)
	f.SetLimit("apex/web", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	f.Try(moved).Failed("of acme").Passes(f.HasLimit("apex/web", ghsim.CollaboratorsOnly))
}

func TestNameInStepDownThatIsNoRepositoryIsWorkUndone(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "docs", "secret").Apply(lowestFloor), steppingDown("sdk", "SITE", "secret")
	says := []string{"A repository in step_down was not found in acme", "the name sdk,", `"topics"`}
	f.SetPrivate("acme/secret", true)
	f.SetTopics("acme/docs", "sdk")
	lockByHand(f, "docs", "site")
	f.Try(config).FailedOnce(says...).Passes(f.Mutated("site"))

	lockByHand(f, "site")
	f.Apply(config).Silent().Wrote()
	f.Instance(acctest.Baseline).Apply(config).Warned(says...).Has(dueIs(acctest.Values{"sdk": "unreadable"})).Passes(f.Mutated("site"))
	f.Instance(acctest.Baseline).Try(config).FailedOnce(says...).Absent()
}

func TestCreateThatFailsSaysThatItsStepDownActsAgain(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	f.SetUnreadable("acme/docs", ghsim.LimitPart)
	f.Instance(acctest.Baseline).Try(steppingDown("*")).FailedOnce(`the next apply repeats "step_down"`).Absent()
}

func TestEditThatRemovesADatedBlockLowersItsLimitsWithNoRecordOfThem(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "sdk"), holiday(acctest.Values{"from": nil, "names": nil, "topics": []string{"sdk"}})
	f.SetTopics("acme/sdk", "sdk")
	f.Apply(config).Advance(aDay)
	f = f.Instance(acctest.Baseline).Apply(config).Wrote()
	f.Advance(20 * aDay)
	f.Apply(lowestFloor).Warned("will weaken", "sdk").Passes(f.Mutated("sdk"), f.HasLimit("acme/sdk", ghsim.ExistingUsers))
}

func TestDatedBlockEndsWithNoRecordOfItsLimits(t *testing.T) {
	t.Parallel()
	config := holiday(nil)
	for name, keepsState := range map[string]bool{"with no state": false, "state is added during it": true} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "docs", "sdk").Apply(config)
			f.Advance(10 * aDay)
			f.Instance(acctest.Baseline).Apply(config).Passes(f.Mutated("sdk", "site")).Advance(aDay)
			f.SetLimit("acme/docs", ghsim.CollaboratorsOnly, ghsim.SixMonths)
			if f = f.Instance(acctest.Baseline).Apply(config).Wrote(); !keepsState {
				f.State = nil
			}
			f.Advance(9 * aDay)
			f.Apply(config).Warned("will weaken the protection of 2 repositories", "sdk, site").
				Passes(f.Mutated("sdk", "site"), f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ghsim.CollaboratorsOnly}))
		})
	}
}

func TestDatedBlockEndsAfterItsRaiseWasKilledHalfway(t *testing.T) {
	config := holiday(acctest.Values{"names": []string{"*"}})
	f := newFleet(t, ghsim.Options{}, numbered(29)...).Apply(config)
	f.Advance(10 * aDay)
	before := f.State
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Skip: 1, Effect: ghsim.QuotaExhausted(f.Now().Add(time.Hour))})
	f.Try(config).FailedOnce("10 repositories").ClearFaults()
	f.State = before
	f.Apply(config).Advance(10 * aDay)
	f.Apply(config).Passes(f.LimitsAre(ghsim.ExistingUsers, nil))
}

func TestBlockWithNoFromEndsEarlyWithNoStateAndNeverLifts(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "sdk").Apply(holiday(acctest.Values{"from": nil}))
	f.Advance(aDay)
	ended := holiday(acctest.Values{"from": nil, "until": f.Now().Format(time.RFC3339)}).With(acctest.Values{"exclude": byName("sdk")})
	f.Instance(acctest.Baseline).Apply(ended).Passes(f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"sdk": ghsim.CollaboratorsOnly})).
		Destroy().Passes(f.Mutated("site"))
}

func TestLongBlockWithNoStateEndsOnTimeThoughItsWindowIsShort(t *testing.T) {
	config := holiday(acctest.Values{"names": []string{"site"}, "from": nil, "until": "2026-07-04T12:00:00Z"}).With(acctest.Values{"renew_before": "30d"})
	f := newFleet(t, ghsim.Options{})
	for range 17 {
		if f.Instance(acctest.Baseline).Apply(config).Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly)).Diags.Say("someone else's") {
			t.Errorf("%s: the block took its own limit for someone else's", f.Now())
		}
		f.Advance(10 * aDay)
	}
	f.Apply(config).Passes(f.HasLimit("acme/site", ghsim.ExistingUsers))
}

func TestModeratorsWeekOutlastsAShortHoliday(t *testing.T) {
	config := holiday(acctest.Values{"names": []string{"site"}, "until": "2026-01-27T12:00:00Z"})
	f := newFleet(t, ghsim.Options{}).Apply(config)
	f.Advance(10*aDay - time.Hour)
	lockByHand(f, "site")
	for range 7 {
		f.Apply(config).Wrote().Instance(acctest.Baseline).Apply(config).Wrote().Advance(aDay)
	}
	f.Apply(config).Passes(f.HasLimit("acme/site", ghsim.ExistingUsers))
}

func TestBaselineWithNoStateIsRightAndQuiet(t *testing.T) {
	config := steppingDown().With(acctest.Values{"step_down_before": "12h"})
	f := newFleet(t, ghsim.Options{}, "docs").Apply(config)
	anew := func(config acctest.Values) *acctest.Instance {
		return f.Instance(acctest.Baseline).Apply(config).Has(belowFloor(0))
	}
	anew(config).Silent().Wrote().Advance(160 * aDay)
	anew(config).Passes(f.Mutated("docs", "site"))

	lockByHand(f, "docs", "site")
	anew(config).Warned("leaves a stricter limit on 2 repositories", "docs, site", "step_down").Wrote()
	anew(steppingDown("docs")).Passes(f.Mutated("docs")).Advance(7*aDay - 12*time.Hour)
	anew(config).Passes(f.Mutated("site"), f.LimitsAre(ghsim.ExistingUsers, nil))
}

func TestBaselineThatHasLostItsStateSaysWhichLimitsStay(t *testing.T) {
	strict := acctest.Values{"limit": "contributors_only"}
	f := newFleet(t, ghsim.Options{}, numbered(12)...).Apply(strict)
	f.State.Private = nil
	f.Apply(lowestFloor).Warned("leaves a stricter limit on 13 repositories", "r009 and 3 more", "no record", "step_down").Wrote()
	f.Apply(strict.With(acctest.Values{"exclude": byName("r00*")})).Warned("leaves a limit on 10 repositories", "r000", "lift them on GitHub").Wrote()
	f.FailLimit("acme/site", http.StatusInternalServerError)
	f.Destroy().Warned("leaves a limit on 2 repositories", "r010, r011", "lift them on GitHub").Warned("cannot read 1 repository", "site", "stays").Wrote()
}
