package provider_test

import (
	"fmt"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestPoliciesRefuseBadValues(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.Policies)
	for says, config := range map[string]acctest.Values{
		`Missing issues or pull_requests`:   {},
		`Did you mean "collaborators_only"`: {"pull_requests": "COLLABORATORS_ONLY"},
		`Did you mean "all"`:                {"issues": "everyone"},
		`The block has no entry`:            {"issues": closed, "include": acctest.Values{}},
		`Invalid owner`:                     {"issues": closed, "owner": "acme/site"},
	} {
		acctest.OneError(t, f.Driver().Unconfigured().Validate(t.Context(), f.Type, config), says)
	}
}

func TestAccPolicies(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/sandbox")
	w := h.Workspace().Init("github")
	configure := func(creators string) {
		w.Write("main.tf", fmt.Sprintf(`
resource "terraform_data" "creators" {
  input = %q
}

resource "github_repository_contribution_policies" "public" {
  pull_requests = terraform_data.creators.output

  exclude {
    names = ["sand*"]
  }
}`, creators))
	}

	configure("collaborators")
	if _, err := w.Run(t.Context(), "apply", "-auto-approve", "-no-color"); err == nil || !acctest.Says(`Did you mean "collaborators_only"`).MatchString(err.Error()) {
		t.Fatalf("the apply of a bad value gave: %v", err)
	}
	acctest.Verify(t, h.Requested())

	configure(closed)
	w.Must("apply", "-auto-approve")
	acctest.Verify(t, h.PullRequestsClosedBut("sandbox"), h.Warned("Cannot tell which contribution policies will change"))
	w.Must("plan", "-detailed-exitcode")

	h.AddRepository("acme/new")
	if plan := w.Must("plan", "-no-color", "-out=saved"); !acctest.Says(`- "new" = "pull_requests" -> null`).MatchString(plan) {
		t.Errorf("the plan does not show the new repository:\n%s", plan)
	}
	w.Must("apply", "saved")
	w.Must("destroy", "-auto-approve")
	acctest.Verify(t, h.PullRequestsClosedBut("sandbox"), h.Warned("changes no repository"))
}
