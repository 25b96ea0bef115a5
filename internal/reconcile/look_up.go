package reconcile

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// lookUp reads a setting for a data source. A private repository cannot have the
// setting, so its value is zero. An unavailable one may have it, so its value is nil,
// with a warning: an error would stop the whole plan.
func lookUp[T any](ctx context.Context, s Setting, target ghclient.Target,
	get func(context.Context, ghclient.Ref) (T, *ghclient.Resolved, error),
) (*T, []Warning, error) {
	value, resolved, err := get(ctx, ghclient.Ref{Target: target})
	switch {
	case isUnavailable(err):
		return nil, []Warning{unreadableWarning(s, target, err)}, nil
	case err != nil && !errors.Is(err, ghclient.ErrPrivate):
		return nil, nil, s.Failure("read", target, err)
	}
	return &value, renameWarning(target, resolved), nil
}

// LookUpLimit reads the limit in force for a data source. It also returns the
// target, with its name if it had none.
func (r *Run) LookUpLimit(ctx context.Context, target ghclient.Target) (limit.Observation, ghclient.Target, []Warning, error) {
	ref := ghclient.Ref{Target: target}
	unnamed := target.String() == ""
	seen, resolved, err := r.Client.Limit(ctx, ref)
	if err == nil && unnamed {
		resolved, err = r.locate(ctx, ref)
	}
	switch {
	case errors.Is(err, ghclient.ErrBlocked):
		return limit.Observation{}, target, []Warning{blockWarning(target, err)}, nil
	case isUnavailable(err):
		return limit.Observation{Unavailable: true}, target, []Warning{unreadableWarning(InteractionLimit, target, err)}, nil
	case err != nil:
		return seen, target, nil, InteractionLimit.Failure("read", target, err)
	case unnamed:
		return seen, resolved.Target(), nil, nil
	}
	return seen, target, renameWarning(target, resolved), nil
}

func unreadableWarning(s Setting, target ghclient.Target, err error) Warning {
	return Warning{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Repository %s is unavailable", target),
		Detail: fmt.Sprintf("%s %s Its %s cannot be read, so the data source gives null. If it is to stay so, remove it "+
			"from the configuration.", target, whyUnavailable(err), s.noun),
	}
}
