package provider_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/echoprovider"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	day = 24 * time.Hour

	site       = acctest.RepositoryLimit + ".site"
	getSite    = "GET /repos/acme/site/interaction-limits"
	putSite    = "PUT /repos/acme/site/interaction-limits"
	deleteSite = "DELETE /repos/acme/site/interaction-limits"
)

// siteLimit configures contributors_only on acme/site, with more arguments.
func siteLimit(arguments string) string {
	return fmt.Sprintf(`
resource "github_repository_interaction_limit" "site" {
  repository = "site"
  limit      = "contributors_only"
  %s
}`, arguments)
}

// keptOn is a limit of acme/site, and keptOnEnd its end if it is set at once.
var keptOn = acctest.Values{"repository": "site", "limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}

const keptOnEnd = "2026-01-22T12:00:00Z"

func TestAccLimitIsRenewedInPlaceAndMoved(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/web")
	config := siteLimit(`expiry = "one_week"`) + `
data "github_repository_interaction_limit" "site" {
  repository = github_repository_interaction_limit.site.id
}`

	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(h.HasLimit("acme/web", ghsim.NoLimit)),
		Steps: []resource.TestStep{
			{
				Config:           config,
				ConfigPlanChecks: acctest.Plans(site, plancheck.ResourceActionCreate, h.Requested()),
				ConfigStateChecks: []statecheck.StateCheck{
					acctest.Is(site, "id", "acme/site"), acctest.Is(site, "status", "active"), acctest.Is("data."+site, "expires_at", keptOnEnd),
					h.Wrote(putSite), h.Silent(),
				},
			},
			{
				PreConfig: func() { h.Advance(6 * day) },
				Config:    config,
				ConfigPlanChecks: acctest.Plans(site, plancheck.ResourceActionUpdate,
					acctest.Refreshed(site, "status", "expiring"), plancheck.ExpectUnknownValue(site, tfjsonpath.New("expires_at"))),
				ConfigStateChecks: []statecheck.StateCheck{acctest.Is(site, "expires_at", "2026-01-28T12:00:00Z"), h.Wrote(putSite), h.Silent()},
			},
			{
				// Terraform lets an identity change only if the resource has said that it may.
				Config:            strings.Replace(config, `repository = "site"`, `repository = "web"`, 1),
				ConfigPlanChecks:  acctest.Plans(site, plancheck.ResourceActionUpdate, h.Warned("acme/site will be lifted")),
				ConfigStateChecks: []statecheck.StateCheck{h.Wrote("PUT /repos/acme/web/interaction-limits", deleteSite)},
			},
		},
	})
}

// Terraform decides how often a resource is planned, in which order, and with what
// private state.
func TestAccReplacedLimitStaysOnAndPlanWarnsOnlyWhereTwoResourcesMeet(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	w := h.Workspace().Init("github")
	applies := func(config, warning string, args ...string) {
		t.Helper()
		w.Write("main.tf", config)
		out := w.Must(append([]string{"apply", "-auto-approve", "-no-color"}, args...)...)
		warnsUnasked := warning == "" && strings.Contains(out, "Warning:")
		if warnsUnasked || !acctest.Says(warning).MatchString(out) {
			t.Errorf("%q: want the warning %q, got:\n%s", args, warning, out)
		}
		h.Advance(time.Hour)
	}
	limited, createFirst := h.HasLimit("acme/site", ghsim.ContributorsOnly), siteLimit("lifecycle { create_before_destroy = true }")

	applies(createFirst, "")
	applies(createFirst, "", "-replace="+site)
	acctest.Verify(t, limited, h.Wrote(putSite, putSite))
	applies(siteLimit(""), "", "-replace="+site)

	h.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	w.Must("taint", site)
	applies(siteLimit(""), "A stricter limit stays in force")
	applies(siteLimit("keep_stricter = false"), "weakens a limit that someone else set")
	applies(siteLimit(""), "")

	// Versions of Terraform differ in whether the destroy of a removed block sees its refresh.
	renamed := strings.Replace(siteLimit(""), `"site" {`, `"renamed" {`, 1)
	applies(renamed, "targeting is in effect", "-target="+acctest.RepositoryLimit+".renamed")
	applies(renamed, "Another limit remains")
	acctest.Verify(t, limited)
}

func TestAccFleetAtParallelismFiftyIsReadInBulk(t *testing.T) {
	const size = 60
	h := acctest.New(t, ghsim.Options{})
	want := map[string]ghsim.Level{}
	for i := range size {
		name := fmt.Sprint("acme/r", i)
		h.AddRepository(name)
		want[name] = ghsim.ContributorsOnly
	}
	w := h.Workspace().Init("github")
	w.Write("main.tf", strings.Replace(siteLimit(fmt.Sprint("count = ", size)), `= "site"`, `= "r${count.index}"`, 1))
	w.Must("apply", "-auto-approve", "-parallelism=50")

	h.Forget()
	w.Must("plan", "-detailed-exitcode", "-parallelism=50")
	if graphQL := len(h.GraphQLRequests()); len(h.Requests())-graphQL != 10 || graphQL > 10 {
		t.Errorf("the plan made %d requests, %d of them queries", len(h.Requests()), graphQL)
	}

	// The provider's process is the same, but what it read ahead ended with that run.
	for i := range 20 {
		h.RemoveLimit(fmt.Sprint("acme/r", i*3))
	}
	h.Forget()
	w.Must("apply", "-auto-approve", "-parallelism=50")
	if acctest.Verify(t, h.HasLimits(want)); len(h.Writes()) != 20 {
		t.Errorf("the apply made %d writes, want 20", len(h.Writes()))
	}
}

// The test framework has no step for validate or for plan -refresh-only, so
// this test runs the binary itself.
func TestAccValidateNeedsNoCredentialsAndRefreshOnlyShowsDrift(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.Setenv("GITHUB_TOKEN", "")
	h.Setenv("GITHUB_OWNER", "")
	w := h.BinaryWorkspace().Init("github")

	w.Write("main.tf", siteLimit(`expiry = "1 week"`)+`
resource "github_organization_pull_request_creation_cap" "acme" {
  max_open_pull_requests = 2.5
}`)
	_, err := w.Run(t.Context(), "validate", "-no-color")
	for _, want := range []string{`Did you mean "one_week"?`, "a whole number between 1 and 1000, got: 2.5"} {
		if err == nil || !acctest.Says(want).MatchString(err.Error()) {
			t.Errorf("validate does not say %s: %v", want, err)
		}
	}
	w.Write("main.tf", siteLimit("owner = \"acme\"\nexpiry = \"one_week\"\nrenew_before = \"1d\""))
	w.Must("validate")
	acctest.Verify(t, h.Requested())

	w.Write("provider.tf", `provider "github" { token = "`+h.Token+`" }`)
	w.Must("apply", "-auto-approve")
	h.Forget()
	h.Advance(6 * day)
	w.Must("plan", "-refresh-only", "-out=refresh.tfplan")
	var plan struct {
		Drift []struct {
			Change struct{ Before, After struct{ Status string } }
		} `json:"resource_drift"`
	}
	if err := json.Unmarshal([]byte(w.Must("show", "-json", "refresh.tfplan")), &plan); err != nil {
		t.Fatal(err)
	}
	if len(plan.Drift) != 1 || plan.Drift[0].Change.Before.Status != "active" || plan.Drift[0].Change.After.Status != "expiring" {
		t.Errorf("the drift is %+v, want active to expiring", plan.Drift)
	}
	acctest.Verify(t, h.Wrote())
}

func TestAccLimitWorksBesideAnotherProviderNamedGitHub(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: map[string]func() (tfprotov6.ProviderServer, error){
			"github":              echoprovider.NewProviderServer(),
			"github-interactions": h.Factories()["github"],
		},
		CheckDestroy: acctest.OnDestroy(h.HasLimit("acme/site", ghsim.NoLimit)),
		Steps: []resource.TestStep{{
			Config: `
provider "github" {
  data = "site"
}

resource "echo" "repository" {
  provider = github
}

provider "github-interactions" {
  owner = "acme"
}

resource "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = echo.repository.data
  limit      = "contributors_only"
}`,
			ConfigStateChecks: []statecheck.StateCheck{acctest.Is(site, "id", "acme/site"), h.HasLimit("acme/site", ghsim.ContributorsOnly)},
		}},
	})
}

func TestAccFloorWithDatesLeavesAStricterLimitAndEnds(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	config := siteLimit(`keep_stricter = true
  step_down_before = "3h"
  from  = "2026-01-16T12:00:00Z"
  until = timeadd("2026-01-16T12:00:00Z", "240h")`)
	step := func(status string, level ghsim.Level, said acctest.Check, before func()) resource.TestStep {
		return resource.TestStep{
			PreConfig: before, Config: config,
			ConfigStateChecks: []statecheck.StateCheck{acctest.Is(site, "status", status), h.HasLimit("acme/site", level), said},
		}
	}
	h.Run(
		step("stricter", ghsim.CollaboratorsOnly, h.Warned("A stricter limit stays"), func() {
			h.Advance(day)
			h.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
		}),
		step("active", ghsim.ContributorsOnly, h.Silent(), func() { h.Advance(day - time.Hour) }),
		step("ended", ghsim.NoLimit, h.Silent(), func() { h.Advance(10 * day) }),
	)
}
