package reconcile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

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
		kept.Tracking.Gone = kept.Tracking.Gone || isGone(err)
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

// waitError is how a step asks to be run again once a channel is closed. It cannot
// wait by itself: its checks would go stale, and what it waits for needs the turn.
type waitError struct {
	until <-chan struct{}
}

func (*waitError) Error() string { return "the owner's limit is being changed" }

// newRepositoryWaits add up to ten seconds. A repository that was just created has been
// reported to answer 404 for some seconds, also after its first answer has found it.
var newRepositoryWaits = []time.Duration{time.Second, 2 * time.Second, 3 * time.Second, 4 * time.Second}

// inTurn checks a target's ID and runs step on it, with no wait in between. After
// any wait, both are done again, so step must be safe to repeat.
func (r *Run) inTurn(ctx context.Context, pin ghclient.Pin, step func(context.Context, ghclient.Found) error) error {
	for waits := newRepositoryWaits; ; {
		var mayBeNew bool
		err := r.Client.InTurn(ctx, func(ctx context.Context) error {
			found, err := r.Client.Locate(ctx, pin)
			if mayBeNew = errors.Is(err, ghclient.ErrGone); err == nil {
				err = step(ctx, found)
				mayBeNew = errors.Is(err, ghclient.ErrNotFound) && !isAccount(pin.Target)
			}
			return err
		})

		switch wait := new(waitError); {
		case errors.As(err, &wait):
			select {
			case <-wait.until:
			case <-ctx.Done():
				return ctx.Err()
			}
		case mayBeNew && pin.ID == 0 && len(waits) > 0:
			if err := r.Client.Wait(ctx, waits[0], "the repository may be new"); err != nil {
				return err
			}
			waits = waits[1:]
		default:
			return err
		}
	}
}
