package fleet_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// inBulkAndThroughREST runs a test with each way of listing, where acme has these repositories beside site.
func inBulkAndThroughREST(t *testing.T, repositories []string, test func(*testing.T, *acctest.Instance)) {
	t.Helper()
	for name, provider := range map[string]acctest.Values{"in bulk": nil, "through REST": {"bulk_reads": false, "bulk_writes": false}} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, repositories...)
			f.Provider = provider
			test(t, f)
		})
	}
}

func TestRepositoryNamedLikeATokenIsLimitedOrExcludedLikeAnyOther(t *testing.T) {
	t.Parallel()
	const tables = "ghs_classificationtables"
	inBulkAndThroughREST(t, []string{tables}, func(t *testing.T, f *acctest.Instance) {
		f.Apply(excluding(tables)).Passes(f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{tables: ""}))
		f.Apply(lowestFloor)
		f.Advance(170 * aDay)
		f.Apply(lowestFloor)
		f.Advance(30 * aDay)
		f.Passes(f.LimitsAre(ghsim.ExistingUsers, nil))
		lockDown(t, f, acctest.Values{"include": byName(tables)}, "Locked "+tables).Silent()
	})
}

func TestNameThatGitHubGaveIsNeverTakenForASecret(t *testing.T) {
	t.Parallel()
	inBulkAndThroughREST(t, []string{"ghp_" + strings.Repeat("a", 36)}, func(_ *testing.T, f *acctest.Instance) {
		f.Apply(lowestFloor).Passes(f.LimitsAre(ghsim.ExistingUsers, nil))
	})
}

func TestListedNameThatCannotBeParsedIsThatRepositorysOwnTrouble(t *testing.T) {
	t.Parallel()
	// A request that took this name as it is would reach acme/site.
	const odd = "site#1"
	inBulkAndThroughREST(t, []string{odd}, func(t *testing.T, f *acctest.Instance) {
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
