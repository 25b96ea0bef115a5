package reconcile

import (
	"cmp"
	"context"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
)

// change is how one type of resource creates, edits or moves its setting.
type change[V any] struct {
	setting Setting
	// claimLater is true for a dated limit, whose write makes the claim itself. Whether such a
	// limit is wanted depends on GitHub's clock, which only a response gives.
	claimLater bool
	// write makes the target's setting agree with the configuration. prior is nil unless that
	// target is the one in state. After an error it returns nil, or what GitHub holds if it got
	// halfway. It runs under the write lock, and may be repeated.
	write func(ctx context.Context, resolved ghclient.Resolved, prior *Instance[V]) (*Instance[V], []Warning, error)
	// destroy lets go of the old target in a move.
	destroy func(ctx context.Context, prior *Instance[V]) (*Instance[V], []Warning, error)
}

// apply writes a setting to a target. In a move it then lifts the setting from
// the old target, so that a failure leaves too much protected, never too little.
//
// It returns what state must hold, even after an error. That is nil for a failed
// create: Terraform would taint anything stored, and the next apply would lift
// what is in place before it tried again.
func apply[V any](ctx context.Context, r *Run, prior *Instance[V], to ghclient.Ref, c change[V]) (*Instance[V], []Warning, error) {
	var (
		resolved ghclient.Resolved
		next     *Instance[V]
		warnings []Warning
	)
	claim := func(ref ghclient.Ref) {
		if !c.claimLater {
			r.Ledger.Claim(c.setting, ref)
		}
	}
	to = prior.withAccountID(to)
	claim(ghclient.Ref{Target: to.Target})
	err := r.withWriteLock(ctx, to, func(ctx context.Context, located ghclient.Resolved) error {
		resolved = located
		claim(resolved.Ref())
		var priorHere *Instance[V]
		if prior.isOn(resolved) {
			priorHere = prior
		}
		written, more, err := c.write(ctx, resolved, priorHere)
		// If this attempt fails early, the result and the warnings of the one before still hold.
		next = cmp.Or(written, next)
		if more != nil {
			warnings = more
		}
		return err
	})

	sameTarget, target := prior.isOn(resolved), resolved.Target()
	if target == nil {
		// GitHub never confirmed the target, so the plan's is all there is.
		sameTarget, target = prior.staysOn(to), to.Target
	}
	switch {
	case err != nil && sameTarget:
		kept := prior.with(cmp.Or(next, prior).Value)
		// Gone makes the next read check the ID, even if the setting looks unchanged.
		kept.Gone = kept.Gone || isGone(err)
		return kept, warnings, c.setting.failureInState("set", target, err)
	case err != nil:
		return prior.leaving(), warnings, c.setting.Failure("set", target, err)
	case prior != nil && !sameTarget:
		kept, more, err := c.destroy(ctx, prior)
		warnings = append(warnings, more...)
		if err != nil {
			return kept, append(warnings, Warning{
				Summary: fmt.Sprintf("The move to %s is half done", target),
				Detail: fmt.Sprintf("The %s of %s is set, but state still names %s. Apply again to finish the move.",
					c.setting.noun, target, prior.Ref.Target),
			}), err
		}
	}
	return &Instance[V]{Ref: resolved.Ref(), Value: next.Value}, warnings, nil
}
