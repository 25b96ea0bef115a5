package provider_test

import (
	"bufio"
	"context"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestAccLockdownOutlastsTheNextApplyOfABaseline(t *testing.T) {
	if !acctest.HasActions(t) {
		t.Skip("actions need Terraform 1.14")
	}
	h := acctest.New(t, ghsim.Options{})
	w := h.Workspace().Init("github")
	w.Write("main.tf", `
resource "github_interaction_limit_baseline" "public" {
  limit = "existing_users"
}

action "github_interaction_lockdown" "incident" {}`)
	w.Must("apply", "-auto-approve")
	output := w.Must("apply", "-auto-approve", "-no-color", "-invoke=action.github_interaction_lockdown.incident")
	if !acctest.Says("Set collaborators_only on 1 repository").MatchString(output) {
		t.Errorf("the action reported:\n%s", output)
	}
	w.Must("plan", "-detailed-exitcode")
	acctest.Verify(t, h.HasLimit("acme/site", ghsim.CollaboratorsOnly))
}

func TestAccInterruptedLockdownFailsAndNamesTheRest(t *testing.T) {
	if !acctest.HasActions(t) {
		t.Skip("actions need Terraform 1.14")
	}
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/docs")
	w := h.BinaryWorkspace().Init("github")
	w.Write("main.tf", `
provider "github" {
  bulk_writes    = false
  write_delay_ms = 60000
}

action "github_interaction_lockdown" "incident" {}`)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var stderr strings.Builder
	cmd := w.Command(ctx, "apply", "-auto-approve", "-no-color", "-invoke=action.github_interaction_lockdown.incident")
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}

	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if strings.Contains(lines.Text(), "Selected 2 repositories") {
			interrupt()
		}
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 1 || !acctest.Says("Could not change", "Still to do", "site").MatchString(stderr.String()) {
		t.Errorf("got %v:\n%s", err, &stderr)
	}
}
