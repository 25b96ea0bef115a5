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
