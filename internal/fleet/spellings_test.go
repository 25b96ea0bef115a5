package fleet_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestNewSpellingIsNoEditAndDoesNotRepeatStepDown(t *testing.T) {
	plain := acctest.Values{
		"names": []string{"docs", "site"}, "topics": []string{"cli", "sdk"},
		"properties": acctest.Values{"tier": []string{"core", "edge"}},
	}
	respelled := acctest.Values{
		"names":      []string{"", "https://github.com/ACME/site.git", "docs\r", "Docs"},
		"topics":     []string{"\uFEFFsdk", "SDK", "cli", " "},
		"properties": acctest.Values{"\uFEFFtier": []string{"Edge", "edge"}, "tier": []string{"core"}},
	}
	baseline := func(entries acctest.Values) acctest.Values {
		tier := entries.With(acctest.Values{"limit": "contributors_only"})
		return lowestFloor.With(acctest.Values{"include": entries, "step_down": entries, "stricter": []acctest.Values{tier}})
	}
	f := newFleet(t, ghsim.Options{}, "docs").Apply(baseline(plain))
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)

	// An edit would leave the count unknown.
	config := baseline(respelled).With(acctest.Values{"owner": "@Acme", "exclude": byName("")})
	if plan, diags := f.Start().Plan(t.Context(), f.Type, f.State, config); diags.HasError() || plan.Planned["repository_count"] != int64(2) {
		t.Fatalf("planned %+v, with %s", plan, diags)
	}
	f.Apply(config).Wrote().Passes(f.Mutated(), f.HasLimit("acme/site", ghsim.CollaboratorsOnly)).Plans(config, acctest.NoOp)
}

func TestLockdownLocksTheRestBeforeItFailsForAnotherOwner(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	lockDown(t, f, acctest.Values{"include": byName("elsewhere/site", "acme/docs")}, "Locked docs").
		FailedOnce("Invalid include.names", "belongs to elsewhere", "of acme").Passes(f.HasLimit("acme/site", ghsim.NoLimit))
	lockDown(t, f, acctest.Values{"exclude": byName("elsewhere/site")}, "Locked site").FailedOnce("Invalid exclude.names")
}

func TestLockdownWithNoEntryLeftLocksNothing(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	lockDown(t, f, acctest.Values{"include": byName("", "\r")}).FailedOnce("has no entry").Passes(f.Requested())
	lockDown(t, f, acctest.Values{"include": byName("elsewhere/*")}).FailedOnce("belongs to elsewhere").Passes(f.Requested())
}

func TestAuditRefusesANameOfAnotherOwner(t *testing.T) {
	f := newFleet(t, ghsim.Options{}).Instance(acctest.Audit)
	f.LooksUp(acctest.Values{"exclude": byName("git@github.com:elsewhere/site.git")}, nil).
		FailedOnce(`"elsewhere/site" belongs to elsewhere`).Passes(f.Requested())
}

func TestNameOfAnotherOwnerFailsAsSoonAsTheOwnerIsKnown(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	foreign := byName("elsewhere/site")
	for block, entries := range map[string]any{
		"include": foreign, "exclude": foreign, "step_down": foreign,
		"stricter": []acctest.Values{foreign.With(acctest.Values{"limit": "contributors_only"})},
	} {
		config := lowestFloor.With(acctest.Values{block: entries})
		f.Try(config).FailedOnce("Invalid "+block, "belongs to elsewhere", "of acme").Passes(f.Requested())
		if f.Diags.Say("Did you mean") {
			t.Errorf("%s suggests a repository of acme: %s", block, f.Diags)
		}
		f.TryLate(config, acctest.Values{"owner": "acme"}).FailedOnce("belongs to elsewhere").Passes(f.Requested())
	}
	f.Instance(acctest.Policies).Try(acctest.Values{"issues": "collaborators_only", "exclude": foreign}).
		FailedOnce("belongs to elsewhere").Passes(f.Requested())
}
