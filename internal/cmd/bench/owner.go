//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/tfcli"
)

// ownerJob is a command on every repository of an owner, which one block or single resources manage.
type ownerJob struct {
	total int
	mode  mode
	// age is the time since the first apply. Without it there was none.
	age time.Duration
	// apply is true for an apply, and false for a plan.
	apply bool
	// property selects by a custom property that one repository in a hundred has.
	property bool
	// passingFault fails one GraphQL request under HTTP 200.
	passingFault bool
}

const baselineBlock = `
resource "github_interaction_limit_baseline" "fleet" {
  limit = "contributors_only"
  %s
}
`

const stricterBlock = `
  stricter {
    limit      = "collaborators_only"
    properties = { tier = ["core"] }
  }
`

const policiesBlock = `
resource "github_repository_contribution_policies" "fleet" {
  pull_requests = "collaborators_only"
}
`

func (j ownerJob) prepare(ctx context.Context, github *ghsim.Server, w *tfcli.Workspace) ([]string, error) {
	if err := j.start(ctx, github, w); err != nil {
		return nil, err
	}
	github.Advance(j.age)
	if j.passingFault {
		github.AddFault(ghsim.Fault{Path: "/graphql", Skip: 5, Count: 1, Effect: ghsim.SomethingWentWrong()})
	}
	switch {
	case !j.apply:
		return []string{"plan", "-no-color"}, nil
	case j.age == 0:
		return []string{"apply", "-no-color", "-auto-approve"}, nil
	default:
		_, err := w.Run(ctx, "plan", "-out=saved")
		return []string{"apply", "-no-color", "saved"}, err
	}
}

// start adds the repositories and the configuration, and makes the first apply if the job comes after it.
func (j ownerJob) start(ctx context.Context, github *ghsim.Server, w *tfcli.Workspace) error {
	if j.mode == singles && j.age > 0 {
		repos := limitedRepositories(github, j.total)
		return errors.Join(initialize(ctx, w, j.configuration(repos)), writeState(w, j.mode, repos))
	}
	repos := addRepositories(github, j.total)
	for i := 0; j.property && i < j.total; i += 100 {
		github.SetProperty(repos[i].FullName(), "tier", "core")
	}
	if err := initialize(ctx, w, j.configuration(repos)); err != nil || j.age == 0 {
		return err
	}
	return applyQuickly(ctx, github, w)
}

func (j ownerJob) configuration(repos []ghsim.Repository) string {
	switch {
	case j.mode == singles:
		return singleResources(j.mode, repos)
	case j.mode == policies:
		return providerBlock(j.mode) + policiesBlock
	case j.property:
		return providerBlock(j.mode) + fmt.Sprintf(baselineBlock, stricterBlock)
	default:
		return providerBlock(j.mode) + fmt.Sprintf(baselineBlock, "")
	}
}

// applyQuickly leaves the state that an apply at the default pace would.
func applyQuickly(ctx context.Context, github *ghsim.Server, w *tfcli.Workspace) error {
	const override = "quick_override.tf"
	github.AfterRequest(func(r ghsim.Request) {
		if r.IsWrite() {
			github.Advance(time.Second)
		}
	})
	defer github.AfterRequest(nil)
	if err := w.WriteFile(override, `provider "github" { write_delay_ms = 0 }`); err != nil {
		return err
	}
	_, err := w.Run(ctx, "apply", "-auto-approve")
	return errors.Join(err, os.Remove(filepath.Join(w.Dir, override)))
}

func (j ownerJob) check(github *ghsim.Server, output string, err error) error {
	if err != nil {
		return err
	}
	due, now := 0, github.Now()
	for _, repo := range github.Repositories(owner) {
		if j.needsWrite(repo, now) {
			due++
		}
	}
	switch shown := strings.Count(output, `= "set" -> null`); {
	case j.apply && due > 0:
		return fmt.Errorf("%d repositories still need a write", due)
	case !j.apply && shown != due:
		return fmt.Errorf("%d repositories need a write, and the plan shows %d", due, shown)
	case !j.apply && due == 0 && !strings.Contains(output, "No changes"):
		return errors.New("no repository needs a write, and the plan has changes")
	}
	return nil
}

func (j ownerJob) needsWrite(repo ghsim.Repository, now time.Time) bool {
	if j.mode == policies {
		return repo.Policy != ghsim.Policy{Issues: ghsim.Anyone, PullRequests: ghsim.Collaborators}
	}
	level := ghsim.ContributorsOnly
	if repo.Properties["tier"] != nil {
		level = ghsim.CollaboratorsOnly
	}
	return repo.OwnLimit.Level != level || repo.OwnLimit.ExpiresAt.Sub(now) < 170*day
}
