package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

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
	// Hidden is true if the last read could not see the owner.
	Hidden bool
	// OnlyEndsBlocks is true if the last read found nothing to weaken but the baseline's own
	// limits, at the end of their dates. The plan that follows then needs no warning.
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
	// BelowUnderOwner counts the repositories that are below their floor under the owner's
	// limit. They are in BelowFloor, but not in Due, since nothing can be set there.
	BelowUnderOwner int
}

// clone returns a record whose maps can be written to.
func (r PrivateState) clone() PrivateState {
	clone := PrivateState{limit.WrittenLimits{}, map[int64]bool{}, r.BelowUnderOwner}
	maps.Copy(clone.Written, r.Written)
	maps.Copy(clone.MayHaveWritten, r.MayHaveWritten)
	return clone
}

// Edits reports whether an apply is a create, changes a floor or a window, or steps some
// repositories down. It then lists the owner again, and otherwise does only what is Due.
func (b *Baseline) Edits(owner names.Login, want limit.Baseline) bool {
	if b == nil || !b.Owner.Equal(owner) {
		return true
	}
	sameWindows := b.Spec.RenewBefore == want.RenewBefore && b.Spec.StepDownBefore == want.StepDownBefore
	return !sameWindows || !b.Spec.Equal(want.Floors) || !want.After(b.Spec).StepDown.IsZero()
}

// ReadBaseline finds what is due. It returns nil if the owner cannot be listed.
// An error beside a baseline names the repositories that cannot be read.
func (r *Run) ReadBaseline(ctx context.Context, prior Baseline) (*Baseline, []reconcile.Warning, error) {
	r.last.Store(nil)
	v, err := r.survey(ctx, prior.Owner, r.ruleFor(&prior, prior.Owner, prior.Spec))
	if prior.Hidden = isOwnerHidden(err); prior.Hidden {
		// The plan fails, unless the configuration has the new name of a renamed owner.
		prior.BelowFloor = prior.Count
		return &prior, []reconcile.Warning{hiddenOwnerWarning(prior.Owner, err)}, nil
	} else if err != nil {
		return nil, nil, err
	}
	defer r.keep(v.listing)

	warnings := slices.Concat(v.holdingBackWarnings(), v.goneWarning(prior.Spec.Selection), v.letGoWarning(),
		v.enterReliance(reconcile.Keeps), v.enterWeakenings())
	if len(needing(v.tasks, limit.DueLift, limit.DueLower)) > 0 {
		// The cause may be a topic or a property that was renamed on GitHub.
		warnings = append(warnings, v.lostMatchesWarnings()...)
	}
	next := v.baseline(prior.Spec)
	next.OnlyEndsBlocks = v.onlyEndsBlocks()
	return next, warnings, v.unreadable()
}

func isOwnerHidden(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrNotFound, ghclient.ErrNotInstalled)
}

// ApplyBaseline creates, edits or renews a baseline. prior is nil in a create.
//
// It returns what state must hold, even after an error. That is nil if nothing
// is to change: prior stays, or a create stores nothing.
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
	warnings = slices.Concat(warnings, v.weakenedWarning(v.tasks), v.holdingBackWarnings(), v.othersLimitsWarnings())
	next, nameErr := v.baseline(want), v.checkStepDownNames(ctx)
	if prior == nil {
		return v.finishCreate(next, warnings, err, nameErr)
	}

	// Trouble with one repository may last, and must not keep step_down armed against the next lockdown.
	if v.cutShort {
		next.StepDownLeft = slices.ContainsFunc(v.tasks, v.stepDownLeft)
	} else {
		warnings = append(warnings, v.stepDownLeftWarning()...)
	}
	switch {
	case prior.Owner.Equal(owner):
		return next, warnings, errors.Join(err, nameErr)
	case err != nil && !slices.ContainsFunc(v.repos, v.atFloor):
		return nil, warnings, err
	}
	next, more, leaveErr := r.leaveOwner(ctx, *prior, next, v.repos)
	return next, append(warnings, more...), errors.Join(cmp.Or(leaveErr, err), nameErr)
}

// finishCreate fails a create that left work undone, unless it has written something. An error
// would cost it the record of those writes, so the caller turns sweepErr into a warning then.
func (v *survey) finishCreate(next *Baseline, warnings []reconcile.Warning, sweepErr, nameErr error) (*Baseline, []reconcile.Warning, error) {
	if err := errors.Join(sweepErr, nameErr); err != nil && !slices.ContainsFunc(v.tasks, (*task).written) {
		return nil, warnings, err
	}
	v.created.Store(strings.ToLower(v.owner.String()), true)
	if explained := new(reconcile.ExplainedError); errors.As(nameErr, &explained) {
		warnings = append(warnings, reconcile.Warning(*explained))
	}
	// A workflow with no state sees only a warning here, so it fails on what is left in "due".
	for _, name := range v.unknownStepDown {
		next.Due[name] = limit.DueUnreadable
	}
	return next, append(warnings, v.stepDownLeftWarning()...), sweepErr
}

// checkStepDownNames fails for a name that is no repository of the owner, since the one
// that was meant is then still locked.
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
		Summary: fmt.Sprintf("step_down names a repository that %s does not show", v.owner),
		Detail: fmt.Sprintf(`Nothing was stepped down under the name %s, which may be misspelt, renamed or deleted. `+
			`If it is a topic, put it in "topics". Correct it, and apply again.`, names.Some(v.unknownStepDown)),
	}
}

// applyDue changes what the plan showed, and so lists nothing.
func (r *Run) applyDue(ctx context.Context, prior Baseline, want limit.Baseline) (*Baseline, []reconcile.Warning, error) {
	tasks := tasksOf(prior.Owner, prior.Due)
	v := &survey{baselineRule: r.ruleFor(&prior, prior.Owner, want), listing: &listing{owner: prior.Owner}, tasks: tasks}
	warnings, err := v.sweep(ctx)
	if prior.OnlyEndsBlocks {
		// The plan gave no warning, and someone's limit may have taken the place of a block's since.
		unrecorded := filter(v.tasks, func(t *task) bool { return !t.before.OnTarget().Equal(prior.Written[t.repo.ID]) })
		warnings = append(warnings, v.weakenedWarning(unrecorded)...)
	}

	// One that the sweep did not reach counts as the plan showed it.
	unreadBelow := filter(v.tasks, func(t *task) bool {
		return !readable(t.repo) && v.maybeSelected(t.repo) && (t.repo.Err != nil || t.planned.BelowFloor())
	})
	v.repos = filter(reposOf(v.tasks), readable)
	next := v.baseline(want)
	next.Count = prior.Count
	next.BelowUnderOwner += prior.BelowUnderOwner
	next.BelowFloor += prior.BelowUnderOwner + len(unreadBelow)
	return next, append(warnings, v.overrideWarning()...), err
}

// leaveOwner ends a move by lifting the old owner's limits. Until that is done,
// state names the old owner, so that the next plan offers the move again.
func (r *Run) leaveOwner(ctx context.Context, old Baseline, next *Baseline, arrived []*ghclient.Listed) (*Baseline, []reconcile.Warning, error) {
	// A repository of the new owner may be one of the old, as after the owner's rename.
	old.PrivateState, next.Written = next.clone(), limit.WrittenLimits{}
	for _, repo := range arrived {
		if recorded, written := old.Written[repo.ID]; written {
			next.Written[repo.ID] = recorded
			delete(old.Written, repo.ID)
		}
	}
	if old.Hidden && len(old.Written) == 0 {
		return next, nil, nil
	}
	if next.Count == 0 {
		return next, notLiftedWarning(old.Owner, len(old.Written), "Nothing is selected under the new owner, so nothing was lifted."), nil
	}

	kept, warnings, err := r.DestroyBaseline(ctx, old)
	switch {
	case isOwnerHidden(err):
		return next, notLiftedWarning(old.Owner, len(old.Written), "GitHub no longer shows that owner."), nil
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
	if prior.PrivateState = v.private; err != nil {
		return prior, warnings, err
	}
	return prior, slices.Concat(warnings, v.othersLimitsWarnings(), v.remainsWarning(), v.heldBackWarning()), nil
}
