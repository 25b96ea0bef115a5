package fleet_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var waysToList = map[string]acctest.Values{"in bulk": nil, "through REST": {"bulk_reads": false, "bulk_writes": false}}

func TestRepositoryNamedLikeATokenIsLimitedOrExcludedLikeAnyOther(t *testing.T) {
	t.Parallel()
	const tables = "ghs_classificationtables"
	for name, provider := range waysToList {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, tables)
			f.Provider = provider
			f.Apply(excluding(tables)).Passes(f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{tables: ""}))
			f.Apply(lowestFloor)
			f.Advance(170 * aDay)
			f.Apply(lowestFloor)
			f.Advance(30 * aDay)
			f.Passes(f.LimitsAre(ghsim.ExistingUsers, nil))
			lockDown(t, f, acctest.Values{"include": byName(tables)}, "Locked "+tables).Silent()
		})
	}
}

func TestNameThatGitHubGaveIsNeverTakenForASecret(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "ghp_"+strings.Repeat("aB3", 12))
	f.Apply(lowestFloor).Advance(170 * aDay)
	f.Apply(lowestFloor).Advance(30 * aDay)
	f.Passes(f.LimitsAre(ghsim.ExistingUsers, nil))
}

func TestListedNameThatCannotBeParsedIsThatRepositorysOwnTrouble(t *testing.T) {
	t.Parallel()
	// A request that took this name as it is would reach acme/site.
	const odd = "site#1"
	for name, provider := range waysToList {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, odd)
			f.Provider = provider
			f.Apply(excluding("site?1")).Passes(f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{odd: ""}))

			lockDown(t, f, nil, "Locked site").FailedOnce(odd, "not one that GitHub allows").
				Passes(f.LimitsAre(ghsim.CollaboratorsOnly, map[string]ghsim.Level{odd: ""}))

			audit, diags := f.Start().ReadData(t.Context(), acctest.Audit, acctest.Values{"allow_unreadable": true})
			if diags.HasError() {
				t.Fatal(diags)
			}
			acctest.HasAttributes(t, "the audit", audit, acctest.Values{"unreadable": []any{odd}})
		})
	}
}

func TestNameInDueThatCannotBeParsedStopsNoOtherRepository(t *testing.T) {
	f := newFleet(t, ghsim.Options{}).Apply(lowestFloor)
	closed := acctest.Values{"issues": "collaborators_only"}
	policies := f.Instance(acctest.Policies).Apply(closed)
	f.AddRepository("acme/site#1")
	f.AddRepository("acme/web")

	f.Try(lowestFloor).FailedOnce("site#1", "not one that GitHub allows").Passes(f.HasLimit("acme/web", ghsim.ExistingUsers))
	policies.Try(closed).FailedOnce("site#1", "not one that GitHub allows").Passes(f.HasPolicy("acme/web", "collaborators_only", ghsim.Anyone))
}
