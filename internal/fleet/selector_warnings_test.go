package fleet_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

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

func TestLiftAfterAPropertyWasRenamedWarns(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"include": acctest.Values{"names": []string{"site"}, "properties": acctest.Values{"tier": []string{"core"}}}})
	f := newFleet(t, ghsim.Options{}, "docs")
	f.SetProperty("acme/docs", "tier", "core")
	f.Apply(config).SetProperty("acme/docs", "tier", "")
	f.Plans(config, acctest.Update).Warned("matches no repository", `tier = "core"`)
}

func TestSelectionThatCannotBeReadIsNotCalledMisspelt(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	f.SetUnreadable("acme/site", ghsim.TopicsPart)
	_, f.Diags = f.Start().Plan(t.Context(), f.Type, nil, lowestFloor.With(acctest.Values{"include": acctest.Values{"topics": []string{"sdk"}}}))
	if f.Warned("unreadable (1): site"); f.Diags.Say("misspelt") {
		t.Errorf("got %s", f.Diags)
	}
}

func TestEntryThatMatchesNothingWarns(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "old")
	f.SetArchived("acme/old", true)
	f.SetProperty("acme/site", "tier", "core")
	include := acctest.Values{"include": acctest.Values{
		"names": []string{"site", "dcos", "old"}, "topics": []string{"skd"}, "properties": acctest.Values{"tier": []string{"core", "standrd"}},
	}}
	says := `matches the name "dcos", the name "old", the property tier = "standrd", the topic "skd"`
	f.Apply(lowestFloor.With(include)).Warned(says)
	lockDown(t, f, include).Warned(says)
	_, f.Diags = f.Start().ReadData(t.Context(), "github_repository_interaction_limits", include)
	f.Warned(says)
}

func TestNameThatIsNoPublicRepositoryWarnsInEveryPlanUntilItIsCorrected(t *testing.T) {
	t.Parallel()
	including := func(name string) acctest.Values {
		return acctest.Values{"include": byName("SITE", "old", "gone-*", name)}
	}
	for name, c := range map[string]struct {
		typeName string
		config   func(name string) acctest.Values
	}{
		"include":  {acctest.Baseline, func(name string) acctest.Values { return lowestFloor.With(including(name)) }},
		"stricter": {acctest.Baseline, func(name string) acctest.Values { return holiday(acctest.Values{"names": []string{name}, "from": nil}) }},
		"policies": {acctest.Policies, func(name string) acctest.Values { return noPullRequests.With(including(name)) }},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "sdk", "old").Instance(c.typeName)
			f.SetArchived("acme/old", true)
			f.Apply(c.config("sdk")).Apply(c.config("sdk")).Silent()
			idle := len(f.Requests())

			f.RenameRepository("acme/sdk", "kit")
			if f.Apply(c.config("kit")); f.Diags.Say("sdk") {
				t.Errorf("the run that corrects the name said: %s", f.Diags)
			}
			f.SetPrivate("acme/kit", true)
			for range 2 {
				f.Apply(c.config("kit")).WarnedOnly("no public repository named kit.").Passes(costs(f.Harness, idle, 0))
			}
		})
	}
}

func TestNameInABlockThatHasEndedDoesNotWarn(t *testing.T) {
	f := newFleet(t, ghsim.Options{}).Apply(holiday(nil))
	f.Apply(holiday(nil)).Warned("no public repository named sdk").Advance(20 * aDay)
	f.Apply(holiday(nil)).Silent().Instance(acctest.Baseline).Apply(holiday(nil)).WarnedOnly("has already ended")

	policies, run := f.Instance(acctest.Policies).Apply(noPullRequests), f.Start()
	run.Read(t.Context(), f.State)
	run.Read(t.Context(), policies.State)
	_, f.Diags = run.Plan(t.Context(), f.Type, f.State, holiday(nil))
	f.Silent()
}
