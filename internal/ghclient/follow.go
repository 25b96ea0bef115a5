package ghclient

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// Locate finds the target that ref names, following any rename. It fails with ErrGone or
// ErrReplaced only if GitHub's responses prove that.
func (c *Client) Locate(ctx context.Context, ref Ref) (Resolved, error) {
	if ref.ID != 0 {
		// The repository is known to have existed, and a wrong ErrGone would drop it from state.
		ctx = WithNotFoundRetries(ctx)
	}
	resolved, err := ref.Target.locate(ctx, c)
	_, isRepository := ref.Target.(Repository)
	replaced := err == nil && ref.ID != 0 && ref.ID != resolved.id
	switch {
	case replaced && isRepository:
		return Resolved{}, resolved.response.failure(ErrReplaced, "")
	case replaced:
		resolved, err = c.followReplaced(ctx, ref, resolved)
	case ref.ID != 0 && IsAny(err, ErrNotFound, ErrNotInstalled, ErrNotOrganization, ErrWrongUser):
		again, byIDErr := c.byID(ctx, ref)
		if byIDErr == nil && again.id == ref.ID {
			resolved, err = again, nil
		} else if byIDErr != nil && !isAccessDenied(byIDErr) {
			err = byIDErr
		}
	}
	if err != nil {
		return Resolved{}, err
	}
	resolved.transferred = isRepository && !resolved.target.Owner().Equal(ref.Target.Owner())
	return resolved, nil
}

// WithNotFoundRetries returns a context in which [Client.Locate] waits, for 30 seconds at most in
// a run, before it takes a new installation token's 404 for a repository that is gone.
func WithNotFoundRetries(ctx context.Context) context.Context {
	return transport.WithNotFoundRetries(ctx)
}

// followReplaced finds ref's account by its ID, now that another account, the newcomer, has its
// name.
func (c *Client) followReplaced(ctx context.Context, ref Ref, newcomer Resolved) (Resolved, error) {
	resolved, err := c.byID(ctx, ref)
	switch {
	case errors.Is(err, ErrNotFound):
		return Resolved{}, newcomer.response.failure(ErrReplaced, "")
	case err == nil && resolved.id != ref.ID:
		return Resolved{}, &Error{Kind: ErrWrongUser, Login: resolved.target.String()}
	}
	return resolved, err
}

// byID finds a target by its ID. That is needed after its owner is renamed, since GitHub does not
// redirect an account's old name. It uses the credentials for the provider's owner, because an
// App's installation cannot be found under the old name either.
func (c *Client) byID(ctx context.Context, ref Ref) (Resolved, error) {
	asker := ref.Target.Owner()
	if !c.owner.IsZero() {
		asker = c.owner
	}
	switch ref.Target.(type) {
	case Repository:
		return c.repository(ctx, asker, fmt.Sprint("repositories/", ref.ID))
	case Organization:
		current, err := c.account(ctx, asker, fmt.Sprint("user/", ref.ID))
		if err != nil {
			return Resolved{}, err
		}
		return Organization{current.login}.locate(ctx, c)
	default:
		return User{}.locate(ctx, c)
	}
}

// isAccessDenied reports whether GitHub refused these credentials access to a target, or hid it
// from them.
func isAccessDenied(err error) bool {
	return IsAny(err, ErrNotFound, ErrForbidden, ErrNotInstalled, ErrSSO, ErrAccessRule, ErrWrongUser, ErrNotOrganization)
}

// readChecked reads a value from whichever target now has ref's name. After a redirect, or if
// access is denied, it also locates the target to learn why. Otherwise it saves that request and
// returns a nil Resolved, and the value may then belong to another target that took the name.
func readChecked[T any](ctx context.Context, c *Client, ref Ref, read func(context.Context, Target) (T, response, error)) (T, *Resolved, error) {
	value, got, err := read(ctx, ref.Target)
	if err == nil && !got.moved {
		return value, nil, nil
	}
	if err != nil && !isAccessDenied(err) && !errors.Is(err, ErrNotOffered) {
		return value, nil, err
	}

	resolved, locateErr := c.Locate(ctx, ref)
	if err != nil && isAccessDenied(locateErr) {
		return value, nil, err
	}
	if locateErr != nil {
		return value, nil, locateErr
	}
	// The owner has changed, so read again under the new name. An App needs the new owner's
	// installation, and GitHub does not redirect to a renamed account.
	if err != nil && !resolved.target.Owner().Equal(ref.Target.Owner()) {
		value, _, err = read(ctx, resolved.target)
	}
	return value, &resolved, resolved.explainRead(err)
}
