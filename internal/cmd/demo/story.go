package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/tfcli"
)

const (
	// What the configuration in examples/demo asks for.
	repository = "acme/site"
	level      = ghsim.ContributorsOnly
	week       = 7 * day

	day      = 24 * time.Hour
	planFile = "tfplan"
)

type story struct {
	github    *ghsim.Server
	workspace *tfcli.Workspace
}

func (s story) tell(ctx context.Context) error {
	if _, err := s.workspace.Run(ctx, "init", "-no-color"); err != nil {
		return err
	}
	configuration, err := os.ReadFile(filepath.Join(s.workspace.Dir, "main.tf"))
	if err != nil {
		return err
	}
	fmt.Printf("\n$ cat main.tf\n%s", configuration)

	steps := []struct {
		narration string
		do        func(context.Context) error
	}{
		{"Limit " + repository + " to earlier contributors, for a week.", s.apply},
		{"Eight days pass with no run. GitHub drops the limit, and tells nobody.", s.outliveLimit},
		{`The plan shows the drift: status = "expired", and an update in place.`, s.planRenewal},
		{"Apply sets the limit for another week.", s.apply},
		{"The limit is in force, so the plan is empty.", s.planNothing},
		{"Four days pass. An apply in the second half of a limit's life renews it, so regular runs leave no gap.", s.renewEarly},
		{"A spam wave starts. A moderator limits " + repository + " to collaborators on GitHub, for a day.", s.lockDown},
		{"The next run warns of the moderator's limit, and leaves it alone.", s.applyNothing},
		{"The moderator's limit ends. The repository is open until the next apply, which step_down_before would avoid.", s.outliveLockdown},
		{"Destroy lifts the limit.", s.destroy},
	}
	for i, step := range steps {
		fmt.Printf("\n=== %d/%d %s\n", i+1, len(steps), step.narration)
		if err := step.do(ctx); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	requests := s.github.Requests()
	fmt.Printf("\nDone. The simulated GitHub got %d requests, with the User-Agent %s\n", len(requests), requests[0].Header.Get("User-Agent"))
	return nil
}

func (s story) apply(ctx context.Context) error {
	if err := s.terraform(ctx, "apply", "-auto-approve"); err != nil {
		return err
	}
	return s.expectLimit(level, s.github.Now().Add(week))
}

func (s story) planNothing(ctx context.Context) error {
	return s.expectPlan(ctx, "active", "no-op")
}

func (s story) outliveLimit(context.Context) error {
	s.github.Advance(week + day)
	return s.expectLimit(ghsim.NoLimit, time.Time{})
}

func (s story) planRenewal(ctx context.Context) error {
	return s.expectPlan(ctx, "expired", "update")
}

func (s story) renewEarly(ctx context.Context) error {
	s.github.Advance(4 * day)
	if err := s.expectLimit(level, s.github.Now().Add(3*day)); err != nil {
		return err
	}
	return s.apply(ctx)
}

func (s story) lockDown(context.Context) error {
	s.github.SetLimit(repository, ghsim.CollaboratorsOnly, ghsim.OneDay)
	return s.expectLimit(ghsim.CollaboratorsOnly, s.github.Now().Add(day))
}

func (s story) applyNothing(ctx context.Context) error {
	if err := s.expectPlan(ctx, "stricter", "no-op"); err != nil {
		return err
	}
	if err := s.terraform(ctx, "apply", planFile); err != nil {
		return err
	}
	return s.expectLimit(ghsim.CollaboratorsOnly, s.github.Now().Add(day))
}

func (s story) outliveLockdown(ctx context.Context) error {
	s.github.Advance(day)
	if err := s.expectLimit(ghsim.NoLimit, time.Time{}); err != nil {
		return err
	}
	return s.apply(ctx)
}

func (s story) destroy(ctx context.Context) error {
	if err := s.terraform(ctx, "destroy", "-auto-approve"); err != nil {
		return err
	}
	return s.expectLimit(ghsim.NoLimit, time.Time{})
}

// terraform runs the CLI in view.
func (s story) terraform(ctx context.Context, args ...string) error {
	if !wantsColor() {
		args = slices.Insert(args, 1, "-no-color")
	}
	cmd := s.workspace.Command(ctx, args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	fmt.Printf("\n$ %s %s\n", filepath.Base(cmd.Path), strings.Join(args, " "))
	return cmd.Run()
}

// expectPlan plans, and checks the status that Terraform found and what it would do.
func (s story) expectPlan(ctx context.Context, status, action string) error {
	if err := s.terraform(ctx, "plan", "-out="+planFile); err != nil {
		return err
	}
	shown, err := s.workspace.Run(ctx, "show", "-json", planFile)
	if err != nil {
		return err
	}
	var plan struct {
		Resources []struct {
			Change struct {
				Actions []string
				Before  struct{ Status string }
			}
		} `json:"resource_changes"`
	}
	if err := json.Unmarshal([]byte(shown), &plan); err != nil {
		return fmt.Errorf("reading the plan: %w", err)
	}
	if len(plan.Resources) != 1 {
		return fmt.Errorf("the plan has %d resources, not 1", len(plan.Resources))
	}
	if got := plan.Resources[0].Change; got.Before.Status != status || !slices.Equal(got.Actions, []string{action}) {
		return fmt.Errorf("the plan is %v with status %q, not [%s] with status %q", got.Actions, got.Before.Status, action, status)
	}
	return nil
}

// expectLimit shows and checks what GitHub holds, whatever Terraform said.
func (s story) expectLimit(level ghsim.Level, end time.Time) error {
	held := s.github.LimitInForce(repository)
	got, want := describe(held.Level, held.ExpiresAt), describe(level, end)
	fmt.Printf("\nOn the simulated GitHub it is %s, and %s has %s.\n", s.github.Now().Format(time.RFC3339), repository, got)
	if got != want {
		return fmt.Errorf("%s should have %s", repository, want)
	}
	return nil
}

func describe(level ghsim.Level, end time.Time) string {
	if level == ghsim.NoLimit {
		return "no limit"
	}
	return fmt.Sprintf("%s until %s", level, end.Format(time.RFC3339))
}

// wantsColor makes up for Terraform, which colors its output even in a pipe.
func wantsColor() bool {
	info, err := os.Stdout.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && os.Getenv("NO_COLOR") == ""
}
