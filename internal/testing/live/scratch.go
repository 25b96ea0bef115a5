package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"
)

const restoreAttempts = 4

// scratch is the repository under test, once it is known to have no limit.
type scratch struct {
	api
	out io.Writer
	// Each of these is nil until that setting is about to be changed.
	capBefore    *heldCap
	bypassBefore *[]string
	policyBefore *heldPolicy
	// mutationWorks is true once one mutation has set a limit and confirmed it.
	mutationWorks bool
	// measured is where a probe leaves its figures for the report.
	measured string
	// failedStep is where the lifecycle stopped, or nil.
	failedStep *step
}

// withScratch runs work on the repository if that is fit for it, and cleans up.
func withScratch(ctx context.Context, s Settings, out io.Writer, work func(*scratch) error) (err error) {
	r := &scratch{api: api{Settings: s, version: apiVersion}, out: out}
	if err := r.checkFit(ctx); err != nil {
		return fmt.Errorf("refusing to start: %w", err)
	}
	r.printf("Testing on %s at %s\n", r.repository, r.baseURL)
	defer func() {
		if ctx.Err() != nil {
			err = fmt.Errorf("stopped early: %w", context.Cause(ctx))
		}
		err = errors.Join(err, r.cleanUp(context.WithoutCancel(ctx)))
	}()
	return work(r)
}

func (r *scratch) printf(format string, args ...any) { _, _ = fmt.Fprintf(r.out, format, args...) }

func (r *scratch) checkFit(ctx context.Context) error {
	var held heldLimit
	got, err := r.call(ctx, http.MethodGet, r.limitPath(), nil, &held)
	switch {
	case got.status == http.StatusMethodNotAllowed:
		return fmt.Errorf("%s is private, and only a public repository can have a limit", r.repository)
	case got.status == http.StatusMovedPermanently:
		return fmt.Errorf("%s was renamed or transferred: give its current name", r.repository)
	case err != nil:
		return fmt.Errorf(`cannot read the limit of %s, which takes a token with "Administration: write" on it: %w`, r.repository, err)
	case held.Level != "":
		return fmt.Errorf("%s already has a limit (%s), which could not be put back: lift it, or name another repository", r.repository, held)
	}
	return nil
}

// saveCap must precede a write to the cap.
func (r *scratch) saveCap(ctx context.Context) error {
	if r.capBefore != nil {
		return nil
	}
	held, err := r.pullCap(ctx)
	if err == nil && held.Max == 0 {
		return unsettledError("the cap has no number to put back, so set one and run again")
	}
	if err == nil {
		r.capBefore = &held
	}
	return err
}

// saveBypassList must precede a write to the bypass list.
func (r *scratch) saveBypassList(ctx context.Context) error {
	if r.bypassBefore != nil {
		return nil
	}
	logins, err := r.bypassList(ctx)
	if err == nil {
		r.bypassBefore = &logins
	}
	return err
}

// savePolicy must precede a write to the contribution policy.
func (r *scratch) savePolicy(ctx context.Context) error {
	held, err := r.policy(ctx)
	if err == nil && (held.IssueCreationPolicy == "" || held.PullRequestCreationPolicy == "") {
		return unsettledError("GraphQL gives null for the policy, which could not be put back")
	}
	if err == nil {
		r.policyBefore = &held
	}
	return err
}

// cleanUp goes by what GitHub holds, since Terraform's state lacks a limit whose
// apply was cut short.
func (r *scratch) cleanUp(ctx context.Context) error {
	r.printf("\nCleaning up.\n")
	// A write of an interrupted provider may still be on its way.
	r.unsettled = true

	err := r.insist(ctx, "lift the interaction limit", r.liftLimit)
	if r.capBefore != nil {
		what := fmt.Sprintf("set the pull request cap to %d, with enabled = %t,", r.capBefore.Max, r.capBefore.Enabled)
		err = errors.Join(err, r.insist(ctx, what, r.restoreCap))
	}
	if r.bypassBefore != nil {
		err = errors.Join(err, r.insist(ctx, fmt.Sprintf("set the bypass list to %v", *r.bypassBefore), r.restoreBypassList))
	}
	if r.policyBefore != nil {
		err = errors.Join(err, r.insist(ctx, fmt.Sprintf("set the contribution policy to %s", r.policyBefore), r.restorePolicy))
	}
	if err == nil {
		r.printf("%s is as it was.\n", r.repository)
	}
	return err
}

func (r *scratch) insist(ctx context.Context, what string, restore func(context.Context) error) error {
	err := restore(ctx)
	for attempt := 1; err != nil && attempt < restoreAttempts; attempt++ {
		r.sleep(time.Second << attempt)
		err = restore(ctx)
	}
	if err != nil {
		return fmt.Errorf("cleaning up failed, so %s by hand on %s: %w", what, r.repository, err)
	}
	return nil
}

// restoreCap trusts the write's response, since a read could be stale.
func (r *scratch) restoreCap(ctx context.Context) error {
	held, err := r.setCap(ctx, r.capBefore.Enabled, r.capBefore.Max)
	if err == nil && (held.Enabled != r.capBefore.Enabled || held.Max != r.capBefore.Max) {
		return fmt.Errorf("GitHub responded with %d and enabled = %t", held.Max, held.Enabled)
	}
	return err
}

// restoreBypassList only removes, since the probes remove nobody whom they did not add.
func (r *scratch) restoreBypassList(ctx context.Context) error {
	added, err := r.addedUsers(ctx)
	if err != nil || len(added) == 0 {
		return err
	}
	if _, err := r.call(ctx, http.MethodDelete, r.bypassPath(), object{"users": added}, nil); err != nil {
		return err
	}
	if added, err = r.addedUsers(ctx); err == nil && len(added) > 0 {
		return fmt.Errorf("after a DELETE, GitHub still lists %v", added)
	}
	return err
}

func (r *scratch) addedUsers(ctx context.Context) ([]string, error) {
	logins, err := r.bypassList(ctx)
	return slices.DeleteFunc(logins, func(login string) bool { return slices.Contains(*r.bypassBefore, login) }), err
}

func (r *scratch) restorePolicy(ctx context.Context) error {
	held, err := r.policy(ctx)
	if err != nil || held == *r.policyBefore {
		return err
	}
	if held, err = r.setPolicy(ctx, *r.policyBefore); err == nil && held != *r.policyBefore {
		return fmt.Errorf("GitHub responded with %s", held)
	}
	return err
}
