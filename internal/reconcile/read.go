package reconcile

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// read reads an instance's setting with get. A value that state expects costs
// that one request. A surprising one is believed only once the name is known to
// lead to the same target still.
func read[V, T any](ctx context.Context, r *Run, prior *Instance[V],
	get func(context.Context, ghclient.Pin) (T, ghclient.Tracked, error), surprising func(T) bool,
) (T, ghclient.Tracked, error) {
	value, tracked, err := get(ctx, prior.Pin)
	if err == nil && (prior.Pin.ID == 0 || prior.Tracking.Gone || surprising(value)) {
		tracked, err = r.Client.Check(ctx, prior.Pin, tracked)
	}
	return value, tracked, err
}

// maxFailedReads is how many reads report their failure. One is enough to fail the
// plan, and Terraform takes minutes to collect 2,000 errors (seen).
const maxFailedReads = 20

// readDrift is read for a setting in which any surprise leads to a write. Nobody can
// interact with an archived repository, so its drift is ErrArchived instead.
func readDrift[V, T any](ctx context.Context, r *Run, prior *Instance[V],
	get func(context.Context, ghclient.Pin) (T, ghclient.Tracked, error), surprising func(T) bool,
) (T, ghclient.Tracked, error) {
	value, tracked, err := read(ctx, r, prior, get, surprising)
	if err == nil && tracked.Archived && !prior.Tracking.Importing && surprising(value) {
		err = ghclient.ErrArchived
	}
	return value, tracked, err
}

// refreshed returns the instance after a read that found its target.
func refreshed[V any](prior *Instance[V], value V, tracked ghclient.Tracked) (*Instance[V], []Notice) {
	next := prior.with(value)
	next.Tracking.Gone, next.Pin.ID = false, cmp.Or(prior.Pin.ID, tracked.ID)
	switch {
	case tracked.RenamedTo == nil:
	case prior.Pin.Target.Origin() == limit.OriginUser:
		// No argument names the user, so there is nothing to correct.
		next.Pin.Target = tracked.RenamedTo
		return next, nil
	default:
		next.Tracking.RenamedTo = tracked.RenamedTo.String()
	}
	return next, noticeOfRename(prior.Pin.Target, tracked)
}

// unread returns the instance after a read that failed with err. It is nil, with
// no error, if the resource leaves state. A repository that is gone, private or
// unavailable gives a warning, because an error would stop the whole plan.
func unread[V any](r *Run, s Setting, prior *Instance[V], tracked ghclient.Tracked, err error) (*Instance[V], []Notice, error) {
	target := prior.Pin.Target
	switch {
	case prior.Tracking.Importing:
	case isGone(err):
		return nil, []Notice{noticeOfLoss(target, err, fmt.Sprintf("The resource leaves state. If it stays in the configuration, "+
			"the next apply sets the %s on whichever %s then has that name.", s.noun, target.Origin()))}, nil
	case errors.Is(err, ghclient.ErrPrivate):
		next, notices := refreshed(prior, prior.Value, tracked)
		return next, append(notices, noticeOfPrivacy(s, target)), nil
	case isUnavailable(err):
		return prior.with(prior.Value), []Notice{noticeOfUnavailability(s, target, err)}, nil
	case r.failedReads.Add(1) > maxFailedReads:
		return prior, nil, nil
	}
	return prior, nil, s.Failure("read", target, !prior.Tracking.Importing, err)
}

// isUnavailable reports whether the repository exists, but nothing can be set on it.
func isUnavailable(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrBlocked, ghclient.ErrOutOfReach, ghclient.ErrArchived)
}

// isGone reports whether the name is known not to lead to the pinned repository.
func isGone(err error) bool { return ghclient.IsAny(err, ghclient.ErrGone, ghclient.ErrReplaced) }

// currentName is the target under the name that a read found it to have.
func currentName(pin ghclient.Pin, tracked ghclient.Tracked) ghclient.Target {
	if tracked.RenamedTo != nil {
		return tracked.RenamedTo
	}
	return pin.Target
}
