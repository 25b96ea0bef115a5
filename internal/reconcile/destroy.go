package reconcile

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
)

// destroy lifts a setting from its target, unless another resource has claimed it. Where
// nothing can be lifted, it succeeds with a warning. It returns nil once the instance may
// leave state. lift runs under the write lock, and may be repeated.
func destroy[V any](ctx context.Context, r *Run, s Setting, prior *Instance[V],
	lift func(context.Context, ghclient.Resolved, *Instance[V]) ([]Warning, error),
) (kept *Instance[V], warnings []Warning, err error) {
	target := prior.Ref.Target
	// A claim on the name alone does not spare the ID check: the name may have passed to another target.
	if r.Ledger.claimedByID(s, prior.Ref) {
		return nil, nil, nil
	}
	err = r.withWriteLock(ctx, prior.Ref, func(ctx context.Context, resolved ghclient.Resolved) (err error) {
		if !r.Ledger.Claimed(s, resolved.Ref()) && !r.Ledger.Claimed(s, ghclient.Ref{Target: target}) {
			warnings, err = lift(ctx, resolved, prior)
		}
		return err
	})

	switch why := whyNotLifted(err); {
	case errors.Is(err, ghclient.ErrOverridden) && !r.Ledger.firstToWarn(target.Owner()):
		// Every repository of the owner would give this warning. Terraform is assumed not to
		// fold the warnings of a destroy, since they point at no configuration.
		return nil, nil, nil
	case why != "":
		return nil, []Warning{{Summary: fmt.Sprintf("The %s was not %s", s.noun, s.lifted), Detail: fmt.Sprintf("%s %s", target, why)}}, nil
	case err != nil:
		return prior.leaving(), nil, s.failureInState("remove", target, err)
	}
	return nil, warnings, nil
}

// whyNotLifted explains a failure that no later attempt would get past, or is empty.
// It completes a sentence that starts with the target's name.
func whyNotLifted(err error) string {
	switch {
	case errors.Is(err, ghclient.ErrGone):
		return "is gone, or hidden from these credentials. If it is restored, what was set may return with it."
	case errors.Is(err, ghclient.ErrReplaced):
		return "is now the name of another repository or account, which was left alone. If the first still exists under a new name, what was set remains there."
	case errors.Is(err, ghclient.ErrPrivate):
		return "is private. If it is made public again, what was set may return: check its moderation settings then."
	case isUnavailable(err):
		return whyUnavailable(err) + " What was set may remain."
	case errors.Is(err, ghclient.ErrOverridden):
		return "is under its owner's limit, like the owner's other repositories, and GitHub allows no change there. " +
			"That limit has overwritten their own, and stays until it ends or is lifted."
	}
	return ""
}
