package fleet

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// claimSelected keeps the rest of this apply from lifting a selected repository's limit. It holds the
// write lock, so that another resource's lift has either happened, and is seen here, or is never sent.
// It also waits for a lift of the owner's limit, so that one apply can replace that limit with a baseline.
func (v *survey) claimSelected(ctx context.Context) error {
	for {
		var ownerChanged <-chan struct{}
		err := v.client.WithWriteLock(ctx, func(context.Context) error {
			selected := filter(v.repos, v.maybeSelected)
			for _, repo := range selected {
				v.ledger.Claim(reconcile.InteractionLimit, repo.Ref())
				v.correctLag(repo)
			}
			if slices.ContainsFunc(selected, underOwnersLimit) {
				ownerChanged = v.ledger.GiveWay(v.owner)
			}
			return nil
		})
		if err != nil {
			return listingFailure(v.owner, err)
		}
		if ownerChanged == nil {
			v.findTasks()
			return nil
		}
		select {
		case <-ownerChanged:
		case <-ctx.Done():
			// WithWriteLock returns the context's error in the next round.
		}
	}
}

// sweep performs the tasks. Lifts come last, so that a sweep that is cut short
// leaves too much protected, and never too little.
func (v *survey) sweep(ctx context.Context) ([]reconcile.Warning, error) {
	before := maps.Clone(v.private.Written)
	s := &sweep{client: v.client, owner: v.owner, needs: v.spec.Needs(), setting: reconcile.InteractionLimit, rule: v.baselineRule}
	s.run(ctx, filter(v.tasks, func(t *task) bool { return t.planned != limit.DueLift }))
	s.run(ctx, filter(v.tasks, func(t *task) bool { return t.planned == limit.DueLift }))
	v.cutShort = s.stopped != nil

	for _, t := range filter(v.tasks, (*task).unfinished) {
		if t.unconfirmed && t.planned != limit.DueLift {
			v.private.MayHaveWritten[t.repo.ID] = true
		}
		if v.abandonIfRefused(t.repo, t.cause()) {
			t.outcome = taskNotNeeded
		}
	}
	warnings := slices.Concat(wrongEndWarning(v.owner, v.tasks), vanishedWarning(v.owner, v.tasks), v.abandonedWarning(), v.datedRaiseWarning(before))
	return warnings, s.unfinishedError(v.tasks, v.retryAdvice())
}

// wroteAny reports whether GitHub has confirmed any write of the sweep.
func (v *survey) wroteAny() bool { return slices.ContainsFunc(v.tasks, (*task).written) }

// retryAdvice says what the next apply does with the work that a sweep has left.
func (v *survey) retryAdvice() string {
	storesNothing := v.creating && !v.wroteAny()
	switch {
	case v.spec.StepDown.IsZero(), v.cutShort:
		return "The next apply tries the rest again."
	case storesNothing:
		return `Nothing is stored, so the next apply repeats "step_down", also on a new lockdown. Remove that block once it has done its work.`
	}
	return `The next apply tries the rest again, but does not repeat "step_down".`
}
