package reconcile

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// read reads an instance's setting with get. A value that state expects costs that one
// request. A surprising value may come from another target that has taken the name, so it is
// believed only after a check of the ID. The resolved target is nil if there was no check.
func read[V, T any](ctx context.Context, r *Run, prior *Instance[V],
	get func(context.Context, ghclient.Ref) (T, *ghclient.Resolved, error), surprising func(T) bool,
) (T, *ghclient.Resolved, error) {
	value, resolved, err := get(ctx, prior.Ref)
	if err != nil || resolved != nil {
		return value, resolved, err
	}
	needsCheck := prior.Ref.ID == 0 || prior.Gone || surprising(value)
	if !needsCheck {
		return value, nil, nil
	}
	resolved, err = r.locate(ctx, prior.Ref)
	if err == nil && !ghclient.SameName(prior.Ref.Target, resolved.Target()) {
		// An account was renamed, and the read was of whoever has taken its name.
		value, _, err = get(ctx, resolved.Ref())
	}
	return value, resolved, err
}

func (r *Run) locate(ctx context.Context, ref ghclient.Ref) (*ghclient.Resolved, error) {
	resolved, err := r.Client.Locate(ctx, ref)
	if err != nil {
		return nil, err
	}
	return &resolved, nil
}

// maxFailedReads is how many reads report their failure. One is enough to fail the
// plan, and Terraform was measured to take two minutes to collect 2,000 errors.
const maxFailedReads = 20

// readDrift is read for a setting in which any surprise leads to a write. Nobody can
// interact with an archived repository, so its drift is ErrArchived instead.
func readDrift[V, T any](ctx context.Context, r *Run, prior *Instance[V],
	get func(context.Context, ghclient.Ref) (T, *ghclient.Resolved, error), surprising func(T) bool,
) (T, *ghclient.Resolved, error) {
	value, resolved, err := read(ctx, r, prior, get, surprising)
	if err == nil && !prior.Importing && surprising(value) && resolved.Archived() {
		err = ghclient.ErrArchived
	}
	return value, resolved, err
}

// refreshed returns the instance after a read that found its target.
func refreshed[V any](prior *Instance[V], value V, resolved *ghclient.Resolved) (*Instance[V], []Warning) {
	next := prior.with(value)
	next.Gone = false
	if resolved == nil {
		return next, nil
	}
	next.Ref.ID = resolved.Ref().ID
	switch {
	case ghclient.SameName(prior.Ref.Target, resolved.Target()):
		return next, nil
	case prior.Ref.Target.Origin() == limit.OriginUser:
		// No argument names the user, so there is nothing to correct.
		next.Ref.Target = resolved.Target()
		return next, nil
	}
	next.RenamedTo = resolved.Target().String()
	return next, renameWarning(prior.Ref.Target, resolved)
}

// afterFailedRead returns the instance after a read that failed with err. It is nil, with
// no error, if the resource leaves state. A repository that is gone, private or
// unavailable gives a warning, because an error would stop the whole plan.
func afterFailedRead[V any](r *Run, s Setting, prior *Instance[V], resolved *ghclient.Resolved, err error) (*Instance[V], []Warning, error) {
	target := prior.Ref.Target
	switch {
	case prior.Importing:
		// An import fails, whatever the cause.
		return prior, nil, s.Failure("read", target, err)
	case isGone(err):
		return nil, []Warning{lossWarning(target, err, fmt.Sprintf("The resource leaves state. If it stays in the configuration, "+
			"the next apply sets the %s on whichever %s then has that name.", s.noun, target.Origin()))}, nil
	case errors.Is(err, ghclient.ErrPrivate):
		next, warnings := refreshed(prior, prior.Value, resolved)
		return next, append(warnings, privacyWarning(s, target)), nil
	case isUnavailable(err):
		return prior.with(prior.Value), []Warning{unavailabilityWarning(s, target, err)}, nil
	case r.failedReads.Add(1) > maxFailedReads:
		return prior, nil, nil
	}
	return prior, nil, s.failureInState("read", target, err)
}

// isUnavailable reports whether the repository exists, but nothing can be set on it.
func isUnavailable(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrBlocked, ghclient.ErrOutOfReach, ghclient.ErrArchived)
}

// isGone reports whether the name is known not to lead to the repository in state.
func isGone(err error) bool { return ghclient.IsAny(err, ghclient.ErrGone, ghclient.ErrReplaced) }

// currentName is the target under the name that a read found it to have.
func currentName(ref ghclient.Ref, resolved *ghclient.Resolved) ghclient.Target {
	if resolved != nil && !ghclient.SameName(ref.Target, resolved.Target()) {
		return resolved.Target()
	}
	return ref.Target
}
