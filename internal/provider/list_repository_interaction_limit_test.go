package provider_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/querycheck"
	"github.com/hashicorp/terraform-plugin-testing/tfversion"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func queryFor(arguments string) string {
	return fmt.Sprintf(`
list "github_repository_interaction_limit" "all" {
  provider = github-interactions
  %s
}`, arguments)
}

func TestAccQueryFindsRepositoriesWithALimitOfTheirOwn(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	addAudited(h)
	const address = acctest.RepositoryLimit + ".all"
	identity := func(name string) querycheck.QueryResultCheck {
		return querycheck.ExpectIdentity(address, map[string]knownvalue.Check{
			"owner": knownvalue.StringExact("acme"), "repository": knownvalue.StringExact(name),
		})
	}
	h.RunCase(resource.TestCase{
		TerraformVersionChecks: []tfversion.TerraformVersionCheck{tfversion.SkipBelow(tfversion.Version1_14_0)},
		Steps: []resource.TestStep{{
			Query: true,
			Config: `
provider "github" {}

list "github_repository_interaction_limit" "all" {
  provider = github
  config { owner = "acme" }
}`,
			QueryResultChecks: []querycheck.QueryResultCheck{querycheck.ExpectLength(address, 2), identity("site"), identity("archived")},
		}},
	})
}

func TestAccGeneratedConfigurationWritesOnlyWhatIsDue(t *testing.T) {
	acctest.SkipWithoutQuery(t)
	h := acctest.New(t, ghsim.Options{})
	w := h.Workspace().Init("github-interactions")
	expiries := []ghsim.Expiry{ghsim.OneDay, ghsim.ThreeDays, ghsim.OneWeek, ghsim.OneMonth, ghsim.SixMonths}
	for i := range 15 {
		name := fmt.Sprint("acme/Repo", i)
		h.AddRepository(name)
		h.SetLimit(name, ghsim.CollaboratorsOnly, expiries[i%len(expiries)])
	}
	h.StoreLimit("acme/Repo0", ghsim.Limit{Level: ghsim.ExistingUsers, ExpiresAt: h.Now().Add(day + day/4)})
	w.Write("all.tfquery.hcl", queryFor(""))
	w.Must("query", "-generate-config-out=generated.tf")

	generated := acctest.ReadFile(t, w.Dir, "generated.tf")
	if strings.Count(generated, `"six_months"`) != 3 || strings.Count(generated, "import {") != 15 {
		t.Fatalf("the generated configuration is:\n%s", generated)
	}

	// By now the time left on Repo0 suggests a shorter expiry than was generated.
	// It alone is in the second half of its life, so the import renews it.
	h.Advance(day / 3)
	if output := w.Must("apply", "-auto-approve", "-no-color"); !strings.Contains(output, "15 imported") {
		t.Errorf("the apply said:\n%s", output)
	}
	w.Must("plan", "-detailed-exitcode")
	acctest.Verify(t, h.Wrote("PUT /repos/acme/Repo0/interaction-limits"))
}

func TestAccQuerySaysWhatItCouldNotList(t *testing.T) {
	acctest.SkipWithoutQuery(t)
	h := acctest.New(t, ghsim.Options{})
	w := h.Workspace().Init("github-interactions")
	addAudited(h)
	query := func(arguments string, results int, phrases ...string) {
		t.Helper()
		w.Write("all.tfquery.hcl", queryFor(arguments))
		output := w.Must("query", "-no-color")
		if strings.Count(output, "contributors_only until") != results || !acctest.Says(phrases...).MatchString(output) {
			t.Errorf("want %d results and %q in:\n%s", results, phrases, output)
		}
	}

	// Each open repository costs a request here, and those far past the limit are spared.
	h.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
	for i := range 200 {
		h.AddRepository(fmt.Sprint("acme/zero-", i))
	}
	if query("limit = 1", 1, "acme/archived"); len(h.Requests()) > 110 {
		t.Errorf("one result took %d requests", len(h.Requests()))
	}
	h.SetBehavior(ghsim.Behavior{})
	h.Setenv("GITHUB_TOKEN", h.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions(), Denied: []string{"acme/site"}}))
	query("", 1, "Cannot read every repository of acme", "acme/site")
	h.AddRepository("acme/takedown")
	h.SetBlocked("acme/takedown", ghsim.Takedown)
	query("limit = 1", 1, "has blocked acme/takedown", "Cannot read every repository of acme", "acme/site")
	h.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	query("", 0, "The limit of acme hides", "existing_users until 2026-01-16T12:00:00Z")

	h.FailLimit("acme/archived", http.StatusInternalServerError)
	w.Write("main.tf", `provider "github-interactions" { max_retries = 0 }`)
	if _, err := w.Run(t.Context(), "query", "-no-color"); err == nil || !acctest.Says("archived", "500").MatchString(err.Error()) ||
		strings.Contains(err.Error(), "permission") {
		t.Errorf("error = %v, want one about the 500", err)
	}

	w.Write("all.tfquery.hcl", queryFor(`config { owner = "nobody" }`))
	if _, err := w.Run(t.Context(), "query", "-no-color"); err == nil || !strings.Contains(err.Error(), "Cannot see nobody") {
		t.Errorf("error = %v, want one about the owner", err)
	}
}
