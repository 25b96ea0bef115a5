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
	// claimsItself is true if only GitHub's answer can tell write whether to claim the target.
	claimsItself bool
	// write makes a located target's setting agree with the configuration. prior is
	// nil unless that target is the one in state. After an error it returns nil, or
	// what GitHub holds if it got halfway. It runs in [Run.withWriteLock], and may be repeated.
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
		if !c.claimsItself {
			r.Ledger.Claim(c.setting, ref)
		}
	}
	to = prior.withAccountID(to)
	claim(ghclient.Ref{Target: to.Target})
	err := r.withWriteLock(ctx, to, func(ctx context.Context, located ghclient.Resolved) error {
		resolved = located
		claim(resolved.Ref())
		var same *Instance[V]
		if prior.isOn(resolved) {
			same = prior
		}
		// What an earlier attempt did stays done, if this one fails before it.
		written, more, err := c.write(ctx, resolved, same)
		if next = cmp.Or(written, next); more != nil {
			warnings = more
		}
		return err
	})

	stays, named := prior.isOn(resolved), resolved.Target()
	if named == nil {
		stays, named = prior.staysOn(to), to.Target
	}
	switch {
	case err != nil && stays:
		kept := prior.with(cmp.Or(next, prior).Value)
		// The next read must check the ID, though all may seem as it was.
		kept.Gone = kept.Gone || isGone(err)
		return kept, warnings, c.setting.Failure("set", named, true, err)
	case err != nil:
		return prior.leaving(), warnings, c.setting.Failure("set", named, false, err)
	case prior != nil && !stays:
		kept, more, err := c.destroy(ctx, prior)
		if warnings = append(warnings, more...); err != nil {
			return kept, append(warnings, Warning{
				Summary: fmt.Sprintf("The move to %s is half done", named),
				Detail: fmt.Sprintf("The %s of %s is set, but state still names %s. Apply again to finish the move.",
					c.setting.noun, named, prior.Ref.Target),
			}), err
		}
	}
	return &Instance[V]{Ref: resolved.Ref(), Value: next.Value}, warnings, nil
}
