package live

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/testing/tfcli"
)

const providerBlock = `
terraform {
  required_providers {
    github = { source = %q }
  }
}

provider "github" {
  write_delay_ms = %d
}
`

// singleLimit lasts a day, in case the process is killed before it cleans up.
const singleLimit = `
resource "github_repository_interaction_limit" "scratch" {
  owner      = %q
  repository = %q
  limit      = %q
  expiry     = "one_day"
}
`

// baseline lists all of the owner's public repositories, and writes to the scratch one alone.
const baseline = `
resource "github_interaction_limit_baseline" "scratch" {
  owner = %q

  include {
    names = [%q]
  }

  limit = %q
}
`

const importBlock = `
import {
  to = github_repository_interaction_limit.scratch
  id = %q
}
`

const (
	weaker   = "existing_users"
	stricter = "contributors_only"

	added     = "1 added, 0 changed, 0 destroyed"
	changed   = "0 added, 1 changed, 0 destroyed"
	destroyed = "1 destroyed"
)

// A step is one run of the CLI.
type step struct {
	// resource is singleLimit or baseline.
	resource  string
	narration string
	prepare   func(context.Context) error
	command   string
	// level is in the configuration, and on GitHub afterwards but for a destroy.
	level string
	// says is what the CLI must print.
	says []string
	// keepsEnd is set where the step must not write.
	keepsEnd bool
}

func (r *scratch) runLifecycle(ctx context.Context, cli, provider string) (err error) {
	if err := r.liftLimit(ctx); err != nil {
		return err
	}
	w, err := tfcli.New(cli, provider, "GITHUB_TOKEN="+r.token, "GITHUB_BASE_URL="+r.baseURL.String())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.Close()) }()

	steps := slices.Concat(r.singleLimitSteps(w), r.baselineSteps())
	r.printf("\nRunning the lifecycle with %s.\n", filepath.Base(cli))
	if err := r.configure(w, steps[0]); err != nil {
		return err
	}
	if _, err := w.Run(ctx, "init", "-no-color"); err != nil {
		return err
	}
	for i, s := range steps {
		r.printf("  %d/%d %s\n", i+1, len(steps), s.narration)
		if err := r.take(ctx, w, s); err != nil {
			r.failedStep = &s
			return fmt.Errorf("step %d of the lifecycle: %w", i+1, err)
		}
	}
	r.printf("The lifecycle passed.\n")
	return nil
}

func (r *scratch) singleLimitSteps(w *tfcli.Workspace) []step {
	forget := func(context.Context) error {
		return errors.Join(
			os.Remove(filepath.Join(w.Dir, "terraform.tfstate")),
			w.WriteFile("import.tf", fmt.Sprintf(importBlock, r.repository)),
		)
	}
	dropImport := func(context.Context) error { return os.Remove(filepath.Join(w.Dir, "import.tf")) }
	return withResource(singleLimit, []step{
		{narration: "Create a limit.", command: "apply", level: weaker, says: []string{added}},
		{narration: "The next plan is empty.", command: "plan", level: weaker, says: []string{"No changes."}, keepsEnd: true},
		{narration: "Change its level in place.", command: "apply", level: stricter, says: []string{changed}},
		{
			narration: "Lift it by hand, and apply restores it.", prepare: r.liftLimit,
			command: "apply", level: stricter, says: []string{`"removed"`, changed},
		},
		{
			narration: "Import it into an empty state.", prepare: forget,
			command: "apply", level: stricter, says: []string{"1 imported, 0 added, 0 changed"}, keepsEnd: true,
		},
		{narration: "Destroy lifts it.", prepare: dropImport, command: "destroy", level: stricter, says: []string{destroyed}},
	})
}

// baselineSteps go through GraphQL. A baseline lowers and lifts only a limit that it knows
// for its own, so the last two fail if a read does not give the end that the write did.
func (r *scratch) baselineSteps() []step {
	return withResource(baseline, []step{
		{narration: "Create a baseline that selects this repository alone.", command: "apply", level: weaker, says: []string{added}},
		{narration: "The next plan is empty.", command: "plan", level: weaker, says: []string{"No changes."}, keepsEnd: true},
		{narration: "Raise its floor.", command: "apply", level: stricter, says: []string{changed}},
		{
			narration: "Lift the limit by hand, and apply restores it.", prepare: r.liftLimit,
			command: "apply", level: stricter, says: []string{changed},
		},
		{narration: "Lower its floor, and its own limit follows.", command: "apply", level: weaker, says: []string{changed}},
		{narration: "Destroy lifts its own limit.", command: "destroy", level: weaker, says: []string{destroyed}},
	})
}

func withResource(resource string, steps []step) []step {
	for i := range steps {
		steps[i].resource = resource
	}
	return steps
}

func (r *scratch) configure(w *tfcli.Workspace, s step) error {
	return w.WriteFile("main.tf", fmt.Sprintf(providerBlock, tfcli.Source, r.writeDelay.Milliseconds())+
		fmt.Sprintf(s.resource, r.repository.Owner(), r.repository.Name(), s.level))
}

// take runs a step, and checks both what the CLI says and what GitHub holds.
func (r *scratch) take(ctx context.Context, w *tfcli.Workspace, s step) error {
	if s.prepare != nil {
		if err := s.prepare(ctx); err != nil {
			return err
		}
	}
	before, err := r.limit(ctx)
	if err := errors.Join(err, r.configure(w, s)); err != nil {
		return err
	}

	args := []string{s.command, "-no-color"}
	if s.command != "plan" {
		args = append(args, "-auto-approve")
	}
	// Each run has a new provider, which knows nothing of the last write.
	r.sleep(r.writeDelay)
	output, err := w.Run(ctx, args...)
	r.unsettled = true
	if err != nil {
		return err
	}
	for _, text := range s.says {
		if !strings.Contains(output, text) {
			return fmt.Errorf("%s did not say %q:\n%s", s.command, text, output)
		}
	}

	want := s.level
	if s.command == "destroy" {
		want = ""
	}
	after, err := r.limit(ctx)
	switch {
	case err != nil:
		return err
	case after.Level != want:
		return fmt.Errorf("after %s, GitHub has %s:\n%s", s.command, after, output)
	case s.keepsEnd && !leaseUntil(after.ExpiresAt).Equal(leaseUntil(before.ExpiresAt)):
		return fmt.Errorf("%s changed the limit from %s, to %s:\n%s", s.command, before, after, output)
	}
	return nil
}
