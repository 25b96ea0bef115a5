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
	// what GitHub holds if it got halfway. It runs in [Run.inTurn], and may be repeated.
	write func(ctx context.Context, found ghclient.Found, prior *Instance[V]) (*Instance[V], []Notice, error)
	// destroy lets go of the old target in a move.
	destroy func(ctx context.Context, prior *Instance[V]) (*Instance[V], []Notice, error)
}

// apply writes a setting to a target. In a move it then lifts the setting from
// the old target, so that a failure leaves too much protected, never too little.
//
// It returns what state must hold, even after an error. That is nil for a failed
// create: Terraform would taint anything stored, and the next apply would lift
// what is in place before it tried again.
func apply[V any](ctx context.Context, r *Run, prior *Instance[V], to ghclient.Pin, c change[V]) (*Instance[V], []Notice, error) {
	var (
		found   ghclient.Found
		next    *Instance[V]
		notices []Notice
	)
	claim := func(pin ghclient.Pin) {
		if !c.claimsItself {
			r.Ledger.Claim(c.setting, pin)
		}
	}
	to = prior.pinned(to)
	claim(ghclient.Pin{Target: to.Target})
	err := r.inTurn(ctx, to, func(ctx context.Context, located ghclient.Found) error {
		found = located
		claim(found.Pin())
		var same *Instance[V]
		if prior.isOn(found) {
			same = prior
		}
		// What an earlier attempt did stays done, if this one fails before it.
		written, more, err := c.write(ctx, found, same)
		if next = cmp.Or(written, next); more != nil {
			notices = more
		}
		return err
	})

	stays, named := prior.isOn(found), found.Target()
	if named == nil {
		stays, named = prior.staysOn(to), to.Target
	}
	switch {
	case err != nil && stays:
		kept := prior.with(cmp.Or(next, prior).Value)
		// The next read must check the ID, though all may seem as it was.
		kept.Gone = kept.Gone || isGone(err)
		return kept, notices, c.setting.Failure("set", named, true, err)
	case err != nil:
		return prior.leaving(), notices, c.setting.Failure("set", named, false, err)
	case prior != nil && !stays:
		kept, more, err := c.destroy(ctx, prior)
		if notices = append(notices, more...); err != nil {
			return kept, append(notices, Notice{
				Summary: fmt.Sprintf("The move to %s is half done", named),
				Detail: fmt.Sprintf("The %s of %s is set, but state still names %s. Apply again to finish the move.",
					c.setting.noun, named, prior.Pin.Target),
			}), err
		}
	}
	return &Instance[V]{Pin: found.Pin(), Value: next.Value}, notices, nil
}
