package ghclient

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// Locate follows a pin through any rename. It fails with ErrGone or
// ErrReplaced only on GitHub's clear word.
func (c *Client) Locate(ctx context.Context, ref Ref) (Resolved, error) {
	if ref.ID != 0 {
		// The repository has existed, and to call it gone would drop it from state.
		ctx = DoubtNotFound(ctx)
	}
	resolved, err := ref.Target.locate(ctx, c)
	_, isRepository := ref.Target.(Repository)
	switch replaced := err == nil && ref.ID != 0 && ref.ID != resolved.id; {
	case replaced && isRepository:
		return Resolved{}, resolved.response.failure(ErrReplaced, "")
	case replaced:
		resolved, err = c.followReplaced(ctx, ref, resolved)
	case ref.ID != 0 && IsAny(err, ErrNotFound, ErrNotInstalled, ErrNotOrganization, ErrWrongUser):
		if again, byIDErr := c.byID(ctx, ref); byIDErr == nil && again.id == ref.ID {
			resolved, err = again, nil
		} else if byIDErr != nil && !isAPIError(byIDErr) {
			err = byIDErr
		}
	}
	if err != nil {
		return Resolved{}, err
	}
	resolved.transferred = isRepository && !resolved.target.Owner().Equal(ref.Target.Owner())
	return resolved, nil
}

// DoubtNotFound returns a context in which [Client.Locate] waits, for 30 seconds at most in
// a run, before it takes a new installation token's 404 for a repository that is gone.
func DoubtNotFound(ctx context.Context) context.Context { return transport.DoubtNotFound(ctx) }

// followReplaced finds a pinned account whose name now belongs to the newcomer.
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

// byID looks for a pinned target whose owner may have been renamed, since GitHub
// does not redirect an account's old name. It asks as the provider's owner,
// because an App's installation cannot be found under the old name either.
func (c *Client) byID(ctx context.Context, ref Ref) (Resolved, error) {
	asker := ref.Target.Owner()
	if !c.owner.IsZero() {
		asker = c.owner
	}
	switch ref.Target.(type) {
	case Repository:
		return c.repository(ctx, asker, fmt.Sprint("repositories/", ref.ID))
	case Organization:
		now, err := c.account(ctx, asker, fmt.Sprint("user/", ref.ID))
		if err != nil {
			return Resolved{}, err
		}
		return Organization{now.login}.locate(ctx, c)
	default:
		return User{}.locate(ctx, c)
	}
}

// isAPIError reports whether GitHub turned these credentials away.
func isAPIError(err error) bool {
	return IsAny(err, ErrNotFound, ErrForbidden, ErrNotInstalled, ErrSSO, ErrAccessRule, ErrWrongUser, ErrNotOrganization)
}

// readChecked reads a value from whatever has the pin's name. After a refusal or a
// redirect it locates the target, which tells why. Otherwise it spares that request,
// and the target is nil: the value may then be of another target with the same name.
func readChecked[T any](ctx context.Context, c *Client, ref Ref, read func(context.Context, Target) (T, response, error)) (T, *Resolved, error) {
	value, got, err := read(ctx, ref.Target)
	if err == nil && !got.moved {
		return value, nil, nil
	}
	if err != nil && !isAPIError(err) && !errors.Is(err, ErrNotOffered) {
		return value, nil, err
	}

	resolved, locateErr := c.Locate(ctx, ref)
	if err != nil && isAPIError(locateErr) {
		return value, nil, err
	}
	if locateErr != nil {
		return value, nil, locateErr
	}
	// An App has to present the new owner's installation, and no redirect leads to a renamed account.
	if err != nil && !resolved.target.Owner().Equal(ref.Target.Owner()) {
		value, _, err = read(ctx, resolved.target)
	}
	return value, &resolved, resolved.explainRead(err)
}
