package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// Baseline is a floor under an owner's repositories, as state holds it.
type Baseline struct {
	Owner names.Login
	Spec  limit.Baseline
	// Count is how many repositories are selected, and BelowFloor how many of them
	// are not known to be at their floor or above.
	Count, BelowFloor int
	// Due holds what each repository needs, by name.
	Due map[string]limit.Change
	PrivateState
	// OwnerHidden is true if GitHub did not show the owner in the last refresh, as after a rename of the account.
	OwnerHidden bool
	// OnlyEndsBlocks is true if the only weakening that is due lowers the baseline's own limits because
	// their dated block has ended. The user has scheduled that, so the plan gives no warning of it.
	OnlyEndsBlocks bool
	// StepDownLeft is true if the apply was cut short before it finished its step_down. It is not stored.
	StepDownLeft bool
}

// PrivateState is the part of a Baseline that no attribute shows.
type PrivateState struct {
	// Written holds the limits that the baseline set. It lifts no others.
	Written limit.WrittenLimits
	// MayHaveWritten holds the IDs of the repositories where a write may have arrived, though its response did not.
	MayHaveWritten map[int64]bool
	// BelowUnderOwner counts the repositories that a weaker limit of the owner holds below their floor.
	// They count in BelowFloor, but are not in Due, since GitHub allows no write there.
	BelowUnderOwner int
}

// clone returns a copy whose maps are not nil, and can be changed without changing p.
func (p PrivateState) clone() PrivateState {
	clone := PrivateState{Written: limit.WrittenLimits{}, MayHaveWritten: map[int64]bool{}, BelowUnderOwner: p.BelowUnderOwner}
	maps.Copy(clone.Written, p.Written)
	maps.Copy(clone.MayHaveWritten, p.MayHaveWritten)
	return clone
}

// Edits reports whether an apply creates the baseline, changes its owner, a floor or a window, or has a
// new step_down. Such an apply lists the owner's repositories again. Any other does only what is in Due.
func (b *Baseline) Edits(owner names.Login, want limit.Baseline) bool {
	if b == nil || !b.Owner.Equal(owner) {
		return true
	}
	sameWindows := b.Spec.RenewBefore == want.RenewBefore && b.Spec.StepDownBefore == want.StepDownBefore
	stepsDown := !want.After(b.Spec).StepDown.IsZero()
	return !sameWindows || !b.Spec.Equal(want.Floors) || stepsDown
}

// ReadBaseline refreshes a baseline, and finds what is due. It returns nil and an error if the listing
// fails. If it returns both a baseline and an error, the error names the repositories that cannot be read.
func (r *Run) ReadBaseline(ctx context.Context, prior Baseline) (*Baseline, []reconcile.Warning, error) {
	r.discardReusableListing()
	v, err := r.survey(ctx, prior.Owner, r.ruleFor(&prior, prior.Owner, prior.Spec))
	prior.OwnerHidden = isOwnerHidden(err)
	if prior.OwnerHidden {
		// This is only a warning, so that the configuration can give a renamed owner's new name.
		// If it does not, CheckOwner fails the plan.
		prior.BelowFloor = prior.Count
		return &prior, []reconcile.Warning{hiddenOwnerWarning(prior.Owner, err)}, nil
	}
	if err != nil {
		return nil, nil, err
	}
	defer r.cacheListing(v.listing)

	warnings := slices.Concat(v.obstacleWarnings(), v.goneWarning(prior.Spec.Selection), v.abandonedWarning(),
		v.enterKeptLimits(reconcile.Keeps), v.enterWeakenings())
	if len(needing(v.tasks, limit.DueLift, limit.DueLower)) > 0 {
		// The cause may be a topic or a property that was renamed on GitHub.
		warnings = append(warnings, v.lostMatchesWarnings()...)
	}
	next := v.baseline(prior.Spec)
	next.OnlyEndsBlocks = v.onlyEndsBlocks()
	return next, warnings, v.unreadableError()
}

func isOwnerHidden(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrNotFound, ghclient.ErrNotInstalled)
}

// ApplyBaseline creates, edits or renews a baseline. prior is nil in a create.
//
// It returns what state must hold, even after an error. A nil baseline means that state
// stays as it was: prior remains, or a create stores nothing.
func (r *Run) ApplyBaseline(ctx context.Context, prior *Baseline, owner names.Login, want limit.Baseline) (*Baseline, []reconcile.Warning, error) {
	if !prior.Edits(owner, want) {
		return r.applyDue(ctx, *prior, want)
	}
	v, err := r.survey(ctx, owner, r.ruleFor(prior, owner, want))
	if err == nil {
		err = v.claimSelected(ctx)
	}
	if err != nil {
		return nil, nil, err
	}
	warnings, err := v.sweep(ctx)
	warnings = slices.Concat(warnings, v.weakenedWarning(v.tasks), v.obstacleWarnings(), v.othersLimitsWarnings())
	next := v.baseline(want)
	nameErr := v.checkStepDownNames(ctx)
	if prior == nil {
		return v.finishCreate(next, warnings, err, nameErr)
	}

	// The next apply repeats step_down only if the whole sweep was cut short. One repository may
	// fail for months, and a step_down that was repeated for it would end the next lockdown too.
	if v.cutShort {
		next.StepDownLeft = slices.ContainsFunc(v.tasks, v.stepDownLeft)
	} else {
		warnings = append(warnings, v.stepDownLeftWarning()...)
	}
	switch {
	case prior.Owner.Equal(owner):
		return next, warnings, errors.Join(err, nameErr)
	case err != nil && !slices.ContainsFunc(v.repos, v.atFloor):
		// The move has protected nothing under the new owner, so the old owner's limits stay.
		return nil, warnings, err
	}
	next, leaveWarnings, leaveErr := r.leaveOwner(ctx, *prior, next, v.repos)
	return next, append(warnings, leaveWarnings...), errors.Join(cmp.Or(leaveErr, err), nameErr)
}

// finishCreate fails a create that left work undone, unless it has written something. Terraform taints
// a resource whose create fails, which would lose the list of those writes. So in that case it
// returns both the baseline and sweepErr, and the caller turns the error into a warning.
func (v *survey) finishCreate(next *Baseline, warnings []reconcile.Warning, sweepErr, nameErr error) (*Baseline, []reconcile.Warning, error) {
	err := errors.Join(sweepErr, nameErr)
	if err != nil && !v.wroteAny() {
		return nil, warnings, err
	}
	v.created.Store(v.owner.Key(), true)
	var explained *reconcile.ExplainedError
	if errors.As(nameErr, &explained) {
		warnings = append(warnings, reconcile.Warning(*explained))
	}
	// A workflow that keeps no state runs a create every time, and so gets only that warning.
	// It checks that "due" is empty, so each unknown name goes there.
	for _, name := range v.unknownStepDown {
		next.Due[name] = limit.DueUnreadable
	}
	return next, append(warnings, v.stepDownLeftWarning()...), sweepErr
}

// checkStepDownNames returns an error if step_down names a repository that the owner does not
// have, since the one that was meant then still has its stricter limit.
func (v *survey) checkStepDownNames(ctx context.Context) error {
	if v.cutShort {
		return nil
	}
	v.unknownStepDown = v.unknownNames(ctx, v.listing, v.spec.StepDown)
	if len(v.unknownStepDown) == 0 {
		return nil
	}
	return &reconcile.ExplainedError{
		About:   "step_down",
		Summary: fmt.Sprintf("A repository in step_down was not found in %s", v.owner),
		Detail: fmt.Sprintf(`Nothing was stepped down under the name %s, which may be misspelt, renamed or deleted. `+
			`If it is a topic, put it in "topics". Correct the block, and apply again.`, names.Some(v.unknownStepDown)),
	}
}

// applyDue makes only the changes that the plan showed, so it needs no listing.
func (r *Run) applyDue(ctx context.Context, prior Baseline, want limit.Baseline) (*Baseline, []reconcile.Warning, error) {
	tasks := tasksOf(prior.Owner, prior.Due)
	v := &survey{baselineRule: r.ruleFor(&prior, prior.Owner, want), listing: &listing{owner: prior.Owner}, tasks: tasks}
	warnings, err := v.sweep(ctx)
	if prior.OnlyEndsBlocks {
		// The plan gave no warning, since it found only the baseline's own limits to lower.
		// Someone may have replaced one since, and lowering that does need a warning.
		notOurs := filter(v.tasks, func(t *task) bool { return !t.before.OnTarget().Equal(prior.Written[t.repo.ID]) })
		warnings = append(warnings, v.weakenedWarning(notOurs)...)
	}

	// A repository whose read failed counts as below its floor. One that the sweep never read counts as the plan showed it.
	unreadBelow := filter(v.tasks, func(t *task) bool {
		mayBeBelow := t.repo.Err != nil || t.planned.BelowFloor()
		return !readable(t.repo) && v.maybeSelected(t.repo) && mayBeBelow
	})
	v.repos = filter(reposOf(v.tasks), readable)
	next := v.baseline(want)
	next.Count = prior.Count
	next.BelowUnderOwner += prior.BelowUnderOwner
	next.BelowFloor += prior.BelowUnderOwner + len(unreadBelow)
	return next, append(warnings, v.overrideWarning()...), err
}

// leaveOwner finishes a move to another owner by lifting the limits that the baseline set under the old
// one. Until that is done, state names the old owner, so that the next plan offers the move again.
func (r *Run) leaveOwner(ctx context.Context, old Baseline, next *Baseline, newOwnersRepos []*ghclient.Listed) (*Baseline, []reconcile.Warning, error) {
	// So far, next lists the limits under both owners. Divide them by repository ID, which
	// stays the same when a repository is transferred or its owner is renamed.
	old.PrivateState = next.clone()
	next.Written = limit.WrittenLimits{}
	for _, repo := range newOwnersRepos {
		if written, ok := old.Written[repo.ID]; ok {
			next.Written[repo.ID] = written
			delete(old.Written, repo.ID)
		}
	}
	if old.OwnerHidden && len(old.Written) == 0 {
		return next, nil, nil
	}
	if next.Count == 0 {
		return next, notLiftedWarning(old.Owner, len(old.Written), "Nothing is selected under the new owner, so nothing was lifted."), nil
	}

	kept, warnings, err := r.DestroyBaseline(ctx, old)
	switch {
	case isOwnerHidden(err):
		return next, notLiftedWarning(old.Owner, len(old.Written), "GitHub no longer shows the old owner."), nil
	case err != nil:
		maps.Copy(kept.Written, next.Written)
		kept.StepDownLeft = next.StepDownLeft
		return &kept, append(warnings, halfMoveWarning(old.Owner, next.Owner)), err
	}
	return next, warnings, nil
}

// DestroyBaseline lifts the limits that a baseline set. After an error it
// returns what state must hold.
func (r *Run) DestroyBaseline(ctx context.Context, prior Baseline) (Baseline, []reconcile.Warning, error) {
	v, err := r.survey(ctx, prior.Owner, r.ruleToDestroy(prior))
	switch {
	case err != nil && len(prior.Written) == 0:
		return prior, []reconcile.Warning{uncheckedDestroyWarning(prior.Owner, err)}, nil
	case err != nil:
		return prior, nil, err
	}
	warnings, err := v.sweep(ctx)
	prior.PrivateState = v.private
	if err != nil {
		return prior, warnings, err
	}
	return prior, slices.Concat(warnings, v.othersLimitsWarnings(), v.remainsWarning(), v.heldBackWarning()), nil
}
