package provider_test

import (
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/echoprovider"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/acctest"
	"terraform-provider-github-interactions/internal/ghsim"
	"terraform-provider-github-interactions/internal/tfcli"
)

// The test framework has no step for validate or for plan -refresh-only, so
// this test runs the binary itself.
func TestAccValidateNeedsNoCredentialsAndRefreshOnlyShowsDrift(t *testing.T) {
	cli := os.Getenv("TF_ACC_TERRAFORM_PATH")
	if cli == "" {
		t.Skip("needs TF_ACC_TERRAFORM_PATH, which make test sets")
	}
	h := acctest.New(t, ghsim.Options{})
	binary, err := tfcli.Build(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	workspace, err := tfcli.New(cli, binary, "GITHUB_BASE_URL="+h.URL)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { verify(t, workspace.Close) })
	write := func(name, content string) {
		t.Helper()
		if err := workspace.WriteFile(name, content); err != nil {
			t.Fatal(err)
		}
	}
	run := func(args ...string) string {
		t.Helper()
		output, err := workspace.Run(t.Context(), args...)
		if err != nil {
			t.Fatal(err)
		}
		return output
	}

	write("versions.tf", `
terraform {
  required_providers {
    github = { source = "`+tfcli.Source+`" }
  }
}`)
	write("main.tf", limitOn("site.git", `expiry = "1 week"`))
	run("init")
	_, err = workspace.Run(t.Context(), "validate", "-no-color")
	for _, want := range []string{`Did you mean "site"?`, `Did you mean "one_week"?`} {
		if err == nil || !acctest.Says(want).MatchString(err.Error()) {
			t.Errorf("validate does not say %s: %v", want, err)
		}
	}
	write("main.tf", limitOn("acme/site", "expiry = \"one_week\"\nrenew_before = \"1d\""))
	run("validate")
	verify(t, h.Requested())

	write("provider.tf", `provider "github" { token = "`+h.Token+`" }`)
	run("apply", "-auto-approve")
	h.Forget()
	for _, step := range []struct {
		wait   time.Duration
		status string
	}{{6 * day, "expiring"}, {day, "expired"}} {
		h.Advance(step.wait)
		run("plan", "-refresh-only", "-out=refresh.tfplan")
		var plan struct {
			Drift []struct {
				Change struct{ Before, After struct{ Status string } }
			} `json:"resource_drift"`
		}
		if err := json.Unmarshal([]byte(run("show", "-json", "refresh.tfplan")), &plan); err != nil {
			t.Fatal(err)
		}
		if len(plan.Drift) != 1 || plan.Drift[0].Change.Before.Status != "active" || plan.Drift[0].Change.After.Status != step.status {
			t.Errorf("the drift is %+v, want active to %s", plan.Drift, step.status)
		}
	}
	verify(t, h.Wrote())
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
