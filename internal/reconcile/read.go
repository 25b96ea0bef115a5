package reconcile

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// read reads an instance's setting with get. A value that state expects costs
// that one request. A surprising one is believed only once the name is known to
// lead to the same target still. The target is nil if that was not checked.
func read[V, T any](ctx context.Context, r *Run, prior *Instance[V],
	get func(context.Context, ghclient.Pin) (T, *ghclient.Found, error), surprising func(T) bool,
) (T, *ghclient.Found, error) {
	value, found, err := get(ctx, prior.Pin)
	if err == nil && found == nil && (prior.Pin.ID == 0 || prior.Gone || surprising(value)) {
		if found, err = r.locate(ctx, prior.Pin); err == nil && !ghclient.SameName(prior.Pin.Target, found.Target()) {
			// An account was renamed, and the read was of whoever has taken its name.
			value, _, err = get(ctx, found.Pin())
		}
	}
	return value, found, err
}

func (r *Run) locate(ctx context.Context, pin ghclient.Pin) (*ghclient.Found, error) {
	found, err := r.Client.Locate(ctx, pin)
	if err != nil {
		return nil, err
	}
	return &found, nil
}

// maxFailedReads is how many reads report their failure. One is enough to fail the
// plan, and Terraform was measured to take two minutes to collect 2,000 errors.
const maxFailedReads = 20

// readDrift is read for a setting in which any surprise leads to a write. Nobody can
// interact with an archived repository, so its drift is ErrArchived instead.
func readDrift[V, T any](ctx context.Context, r *Run, prior *Instance[V],
	get func(context.Context, ghclient.Pin) (T, *ghclient.Found, error), surprising func(T) bool,
) (T, *ghclient.Found, error) {
	value, found, err := read(ctx, r, prior, get, surprising)
	if err == nil && !prior.Importing && surprising(value) && found.Archived() {
		err = ghclient.ErrArchived
	}
	return value, found, err
}

// refreshed returns the instance after a read that found its target.
func refreshed[V any](prior *Instance[V], value V, found *ghclient.Found) (*Instance[V], []Notice) {
	next := prior.with(value)
	if next.Gone = false; found == nil {
		return next, nil
	}
	next.Pin.ID = found.Pin().ID
	switch {
	case ghclient.SameName(prior.Pin.Target, found.Target()):
		return next, nil
	case prior.Pin.Target.Origin() == limit.OriginUser:
		// No argument names the user, so there is nothing to correct.
		next.Pin.Target = found.Target()
		return next, nil
	}
	next.RenamedTo = found.Target().String()
	return next, noticeOfRename(prior.Pin.Target, found)
}

// unread returns the instance after a read that failed with err. It is nil, with
// no error, if the resource leaves state. A repository that is gone, private or
// unavailable gives a warning, because an error would stop the whole plan.
func unread[V any](r *Run, s Setting, prior *Instance[V], found *ghclient.Found, err error) (*Instance[V], []Notice, error) {
	target := prior.Pin.Target
	switch {
	case prior.Importing:
	case isGone(err):
		return nil, []Notice{noticeOfLoss(target, err, fmt.Sprintf("The resource leaves state. If it stays in the configuration, "+
			"the next apply sets the %s on whichever %s then has that name.", s.noun, target.Origin()))}, nil
	case errors.Is(err, ghclient.ErrPrivate):
		next, notices := refreshed(prior, prior.Value, found)
		return next, append(notices, noticeOfPrivacy(s, target)), nil
	case isUnavailable(err):
		return prior.with(prior.Value), []Notice{noticeOfUnavailability(s, target, err)}, nil
	case r.failedReads.Add(1) > maxFailedReads:
		return prior, nil, nil
	}
	return prior, nil, s.Failure("read", target, !prior.Importing, err)
}

// isUnavailable reports whether the repository exists, but nothing can be set on it.
func isUnavailable(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrBlocked, ghclient.ErrOutOfReach, ghclient.ErrArchived)
}

// isGone reports whether the name is known not to lead to the pinned repository.
func isGone(err error) bool { return ghclient.IsAny(err, ghclient.ErrGone, ghclient.ErrReplaced) }

// currentName is the target under the name that a read found it to have.
func currentName(pin ghclient.Pin, found *ghclient.Found) ghclient.Target {
	if found != nil && !ghclient.SameName(pin.Target, found.Target()) {
		return found.Target()
	}
	return pin.Target
}
