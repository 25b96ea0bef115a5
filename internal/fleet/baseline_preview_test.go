package fleet_test

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// applySaved refreshes and plans, lets GitHub change, and applies that plan. It keeps the apply's diagnostics.
func applySaved(t *testing.T, f *acctest.Instance, config acctest.Values, meanwhile func()) *acctest.Instance {
	t.Helper()
	plan, _ := f.Refresh().Start().Plan(t.Context(), f.Type, f.State, config)
	meanwhile()
	f.State, f.Diags = f.Start().Apply(t.Context(), plan)
	return f.Succeeded()
}

// weakenings refreshes and plans in one run, and returns each warning of a weakening.
func weakenings(t *testing.T, f *acctest.Instance, config acctest.Values) (found acctest.Diagnostics) {
	t.Helper()
	run := f.Start()
	state, diags := run.Read(t.Context(), f.State)
	_, more := run.Plan(t.Context(), f.Type, state, config)
	for _, d := range append(diags, more...) {
		if strings.Contains(d.Summary, "weaken") || strings.Contains(d.Summary, "open") {
			found = append(found, d)
		}
	}
	return found
}

var (
	byTopic = acctest.Values{"topics": []string{"sdk"}}
	sdkTier = byTopic.With(acctest.Values{"limit": "collaborators_only"})
)

func setTopics(f *acctest.Instance, repositories []string, topics ...string) {
	for _, name := range repositories {
		f.SetTopics("acme/"+name, topics...)
	}
}

func TestSavedEditWeakensNothingThatChangedOnGitHubSinceItsPlan(t *testing.T) {
	t.Parallel()
	for name, block := range map[string]acctest.Values{"lifts": {"include": byTopic}, "lowerings": {"stricter": []acctest.Values{sdkTier}}} {
		t.Run(name, func(t *testing.T) {
			f, config := newFleet(t, ghsim.Options{}, append(numbered(20), "docs", "shown")...), lowestFloor.With(block)
			setTopics(f, append(numbered(20), "docs", "shown", "site"), "sdk")
			f.Apply(config).SetTopics("acme/shown")

			config["exclude"] = byName("docs")
			applySaved(t, f, config, func() { setTopics(f, numbered(20)) }).
				Warned("weakened the protection of 2 repositories", "docs", "shown").Passes(f.Mutated(map[string][]string{
				"lifts": {"docs", "shown"}, "lowerings": {"shown", "docs"},
			}[name]...))
			f.Apply(config).Warned("will weaken the protection of 20 repositories").Passes(f.Mutated(numbered(20)...))
		})
	}
}

func TestSavedEditIsJudgedByTheTopicsAtItsApply(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	applySaved(t, f, lowestFloor.With(acctest.Values{"exclude": byTopic}), func() { f.SetTopics("acme/docs", "sdk") }).
		Warned("weakened", "opened 1 repository", "docs").Passes(f.Mutated("docs"))
}

func TestSavedEditLeavesAStepDownAndTheEndOfABlockThatCameAfterItsPlan(t *testing.T) {
	config := holiday(acctest.Values{"from": nil}).With(acctest.Values{"step_down_before": "12h"})
	f := newFleet(t, ghsim.Options{}, "docs", "sdk").Apply(config)
	f.Advance(20*aDay - 13*time.Hour)
	f.SetLimit("acme/docs", ghsim.CollaboratorsOnly, ghsim.OneDay)
	config["renew_before"] = "60d"
	applySaved(t, f, config, func() { f.Advance(13 * time.Hour) }).Wrote()
	f.Apply(config).Passes(f.Mutated("docs", "sdk", "site"))
}

func TestPlanNamesAllThatItWeakensInOneWarning(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, numbered(28)...), lowestFloor.With(acctest.Values{"stricter": []acctest.Values{sdkTier}})
	f.SetTopics("acme/site", "sdk")
	f.Apply(config).SetTopics("acme/site")
	all := strings.Join(numbered(28), ", ") + "."
	for _, c := range []struct {
		config acctest.Values
		says   []string
	}{
		{config, []string{"will weaken the protection of 1 repository", "lower", "site."}},
		{config.With(acctest.Values{"exclude": byName("r*")}), []string{"will weaken the protection of 29", "open 28", all, "lower", "site."}},
		{config.With(acctest.Values{"renew_before": acctest.Unknown}), []string{"will weaken", "site."}},
		{nil, []string{"Destroying the baseline will open 29", "r000", "r027, site."}},
	} {
		if got := weakenings(t, f, c.config); len(got) != 1 || !got.Say(c.says...) {
			t.Errorf("want one warning that says %q, got:\n%s", c.says, got)
		}
	}
	config["stricter"] = []acctest.Values{sdkTier.With(acctest.Values{"names": []string{"site"}})}
	if got := weakenings(t, f, config); len(got) > 0 {
		t.Errorf("the edit that keeps the floor says: %s", got)
	}
}

func TestWeakeningOfOverFiveHundredCountsTheRest(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(502)...).Apply(lowestFloor)
	if got := weakenings(t, f, excluding("r*")); !got.Say("502 repositories", "r499 and 2 more.") {
		t.Errorf("got %s", got)
	}
}

func TestOnlyTheScheduledEndOfABlockLowersInSilence(t *testing.T) {
	block := acctest.Values{"limit": "collaborators_only", "names": []string{"d*", "s*"}, "until": "2026-02-04T12:00:00Z"}
	f, config := newFleet(t, ghsim.Options{}, "docs", "sdk"), lowestFloor.With(acctest.Values{"stricter": []acctest.Values{sdkTier, block}})
	f.SetTopics("acme/sdk", "sdk")
	f.Apply(config).RenameRepository("acme/docs", "manual")
	f.Plans(config, acctest.Update).Warned("will weaken", "manual").Advance(20 * aDay)
	f.Plans(config, acctest.Update).Warned("will weaken", "manual").RenameRepository("acme/manual", "docs")
	f.Apply(config).Silent().Passes(f.Mutated("docs", "site")).Advance(aDay)

	// The block matches this one too, and its limit was set between the block's dates.
	f.SetTopics("acme/sdk")
	f.Plans(config, acctest.Update).Warned("will weaken", "sdk")
}

func TestApplyNamesALimitThatCameBetweenARefusedWriteAndItsRetry(t *testing.T) {
	f := newFleet(t, ghsim.Options{Behavior: ghsim.Behavior{LimitMutationRefused: true}})
	f.AfterWrite(1, func() { lockByHand(f, "site") })
	f.Apply(steppingDown("*")).Warned("weakened", "lowered", "site").Passes(f.HasLimit("acme/site", ghsim.ExistingUsers))
}

func TestSavedEditOfAWindowLiftsNothingThatItsPlanHeldBack(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "docs"), lowestFloor.With(acctest.Values{"include": byTopic})
	setTopics(f, []string{"docs", "site"}, "sdk")
	setTopics(f.Apply(config), []string{"docs", "site"})
	config["renew_before"] = "60d"
	applySaved(t, f, config, func() { f.SetTopics("acme/site", "sdk") }).Wrote()
}

func TestSavedEditThatCorrectsASelectionOfNothingOpensNothing(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	setTopics(f, []string{"docs", "site"}, "old")
	setTopics(f.Apply(lowestFloor.With(acctest.Values{"include": acctest.Values{"topics": []string{"old"}}})), []string{"docs", "site"}, "sdk")
	corrected := lowestFloor.With(acctest.Values{"include": byTopic})
	applySaved(t, f, corrected, func() { f.SetTopics("acme/docs") }).Wrote()
	f.Apply(corrected).Warned("will weaken", "(docs)").Passes(f.Mutated("docs"))
}

func TestSavedEditOfTheFloorDoesNotLowerATierThatWasLostSinceItsPlan(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "sdk"), acctest.Values{"limit": "contributors_only", "stricter": []acctest.Values{sdkTier}}
	f.SetTopics("acme/sdk", "sdk")
	applySaved(t, f.Apply(config), config.With(lowestFloor), func() { f.SetTopics("acme/sdk") }).Passes(f.Mutated("site"))
}

func TestReplacementThatCreatesFirstOpensOnlyWhatItsEditTakesOut(t *testing.T) {
	f, config := newFleet(t, ghsim.Options{}, "docs", "sdk"), lowestFloor.With(acctest.Values{"include": byTopic})
	setTopics(f, []string{"docs", "sdk", "site"}, "sdk")
	f.Apply(config).SetTopics("acme/sdk")
	run := f.Start()
	run.Converge(t.Context(), f.Type, nil, config.With(acctest.Values{"exclude": byName("docs")}))
	_, f.Diags = run.Destroy(t.Context(), f.State)
	f.Warned("was not lifted from 1 repository", "no plan has shown that: sdk.").Passes(f.Mutated("docs"))
}

func TestSavedEndOfABlockNamesSomeoneElsesLimitThatItStepsDown(t *testing.T) {
	config := holiday(acctest.Values{"from": nil}).With(acctest.Values{"step_down_before": "12h"})
	f := newFleet(t, ghsim.Options{}, "sdk").Apply(config)
	f.Advance(20 * aDay)
	applySaved(t, f, config, func() {
		f.SetLimit("acme/sdk", ghsim.CollaboratorsOnly, ghsim.OneDay)
		f.Advance(13 * time.Hour)
	}).Warned("weakened the protection of 1 repository", "sdk").Passes(f.Mutated("sdk", "site"))
}
