package reconcile

import (
	"context"
	"errors"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
)

// waitError is how a step asks to be run again once until is closed. The step cannot wait
// by itself, since what it waits for needs the write lock too.
type waitError struct{ until <-chan struct{} }

func (*waitError) Error() string { return "the owner's limit is being changed" }

// newRepositoryWaits is how often a write is tried again, after one second, two and
// so on. A repository that was just created has been reported to return 404 for some
// seconds, also after another response has shown it.
const newRepositoryWaits = 4

// withWriteLock checks a target's ID and runs step on it, with no wait in between. A wait
// gives up the lock, and both are then done again, so step must be safe to repeat.
func (r *Run) withWriteLock(ctx context.Context, ref ghclient.Ref, step func(context.Context, ghclient.Resolved) error) error {
	for waits := 0; ; {
		err := r.Client.WithWriteLock(ctx, func(ctx context.Context) error {
			resolved, err := r.Client.Locate(ctx, ref)
			missing := errors.Is(err, ghclient.ErrGone)
			if err == nil {
				err = step(ctx, resolved)
				missing = errors.Is(err, ghclient.ErrNotFound) && !isAccount(ref.Target)
			}
			if missing && ref.ID == 0 && waits < newRepositoryWaits {
				waits++
				return ghclient.RetryAfter(time.Duration(waits)*time.Second, "the repository may be new")
			}
			return err
		})

		wait := new(waitError)
		if !errors.As(err, &wait) {
			return err
		}
		select {
		case <-wait.until:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
