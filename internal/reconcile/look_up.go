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
// with a notice: an error would stop the whole plan.
func lookUp[T any](ctx context.Context, s Setting, target ghclient.Target,
	get func(context.Context, ghclient.Pin) (T, *ghclient.Found, error),
) (*T, []Notice, error) {
	value, found, err := get(ctx, ghclient.Pin{Target: target})
	switch {
	case isUnavailable(err):
		return nil, []Notice{noticeOfUnreadable(s, target, err)}, nil
	case err != nil && !errors.Is(err, ghclient.ErrPrivate):
		return nil, nil, s.Failure("read", target, false, err)
	}
	return &value, noticeOfRename(target, found), nil
}

// LookUpLimit reads the limit in force for a data source. It also returns the
// target, with its name if it had none.
func (r *Run) LookUpLimit(ctx context.Context, target ghclient.Target) (limit.Observation, ghclient.Target, []Notice, error) {
	pin, unnamed := ghclient.Pin{Target: target}, target.String() == ""
	seen, found, err := r.Client.Limit(ctx, pin)
	if err == nil && unnamed {
		found, err = r.locate(ctx, pin)
	}
	switch {
	case errors.Is(err, ghclient.ErrBlocked):
		return limit.Observation{}, target, []Notice{noticeOfBlock(target, err)}, nil
	case isUnavailable(err):
		return limit.Observation{Unavailable: true}, target, []Notice{noticeOfUnreadable(InteractionLimit, target, err)}, nil
	case err != nil:
		return seen, target, nil, InteractionLimit.Failure("read", target, false, err)
	case unnamed:
		return seen, found.Target(), nil, nil
	}
	return seen, target, noticeOfRename(target, found), nil
}

func noticeOfUnreadable(s Setting, target ghclient.Target, err error) Notice {
	return Notice{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Repository %s is unavailable", target),
		Detail: fmt.Sprintf("%s %s Its %s cannot be read, so the data source gives null. If it is to stay so, remove it "+
			"from the configuration.", target, whyUnavailable(err), s.noun),
	}
}
