package reconcile

import (
	"context"
	"errors"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
)

// waitError is how a step asks to be run again: once until is closed, or else after
// the delay. It cannot wait by itself, since its checks would go stale and every
// other write would wait too.
type waitError struct {
	until  <-chan struct{}
	delay  time.Duration
	reason string
}

func (e *waitError) Error() string { return e.reason }

// newRepositoryWaits is how often a write is tried again, after one second, two and
// so on. A repository that was just created has been reported to answer 404 for some
// seconds, also after another answer has shown it.
const newRepositoryWaits = 4

// inTurn checks a target's ID and runs step on it, with no wait in between. After
// any wait, both are done again, so step must be safe to repeat.
func (r *Run) inTurn(ctx context.Context, pin ghclient.Pin, step func(context.Context, ghclient.Found) error) error {
	for waits := 0; ; {
		err := r.Client.InTurn(ctx, func(ctx context.Context) error {
			found, err := r.Client.Locate(ctx, pin)
			missing := errors.Is(err, ghclient.ErrGone)
			if err == nil {
				err = step(ctx, found)
				missing = errors.Is(err, ghclient.ErrNotFound) && !isAccount(pin.Target)
			}
			if missing && pin.ID == 0 && waits < newRepositoryWaits {
				waits++
				return &waitError{delay: time.Duration(waits) * time.Second, reason: "the repository may be new"}
			}
			return err
		})

		wait := new(waitError)
		if !errors.As(err, &wait) {
			return err
		}
		if err := r.await(ctx, wait); err != nil {
			return err
		}
	}
}

func (r *Run) await(ctx context.Context, wait *waitError) error {
	if wait.until == nil {
		return r.Client.Wait(ctx, wait.delay, wait.reason)
	}
	select {
	case <-wait.until:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
