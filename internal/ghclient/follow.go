package ghclient

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// Locate follows a pin through any rename. It fails with ErrGone or
// ErrReplaced only on GitHub's clear word.
func (c *Client) Locate(ctx context.Context, pin Pin) (Found, error) {
	if pin.ID != 0 {
		// The repository has existed, and to call it gone would drop it from state.
		ctx = DoubtNotFound(ctx)
	}
	found, err := pin.Target.locate(ctx, c)
	_, isRepository := pin.Target.(Repository)
	switch replaced := err == nil && pin.ID != 0 && pin.ID != found.id; {
	case replaced && isRepository:
		return Found{}, found.answer.failure(ErrReplaced, "")
	case replaced:
		found, err = c.followReplaced(ctx, pin, found)
	case pin.ID != 0 && IsAny(err, ErrNotFound, ErrNotInstalled, ErrNotOrganization, ErrWrongUser):
		if again, byIDErr := c.byID(ctx, pin); byIDErr == nil && again.id == pin.ID {
			found, err = again, nil
		} else if byIDErr != nil && !isRefusal(byIDErr) {
			err = byIDErr
		}
	}
	if err != nil {
		return Found{}, err
	}
	found.transferred = isRepository && !found.target.Owner().Equal(pin.Target.Owner())
	return found, nil
}

// DoubtNotFound returns a context in which [Client.Locate] waits, for 30 seconds at most in
// a run, before it takes a new installation token's 404 for a repository that is gone.
func DoubtNotFound(ctx context.Context) context.Context { return transport.DoubtNotFound(ctx) }

// followReplaced finds a pinned account whose name now belongs to the newcomer.
func (c *Client) followReplaced(ctx context.Context, pin Pin, newcomer Found) (Found, error) {
	found, err := c.byID(ctx, pin)
	switch {
	case errors.Is(err, ErrNotFound):
		return Found{}, newcomer.answer.failure(ErrReplaced, "")
	case err == nil && found.id != pin.ID:
		return Found{}, &Error{Kind: ErrWrongUser, Login: found.target.String()}
	}
	return found, err
}

// byID looks for a pinned target whose owner may have been renamed, since GitHub
// does not redirect an account's old name. It asks as the provider's owner,
// because an App's installation cannot be found under the old name either.
func (c *Client) byID(ctx context.Context, pin Pin) (Found, error) {
	asker := pin.Target.Owner()
	if !c.owner.IsZero() {
		asker = c.owner
	}
	switch pin.Target.(type) {
	case Repository:
		return c.repository(ctx, asker, fmt.Sprint("repositories/", pin.ID))
	case Organization:
		now, err := c.account(ctx, asker, fmt.Sprint("user/", pin.ID))
		if err != nil {
			return Found{}, err
		}
		return Organization{now.login}.locate(ctx, c)
	default:
		return User{}.locate(ctx, c)
	}
}

// isRefusal reports whether GitHub turned these credentials away.
func isRefusal(err error) bool {
	return IsAny(err, ErrNotFound, ErrForbidden, ErrNotInstalled, ErrSSO, ErrAccessRule, ErrWrongUser, ErrNotOrganization)
}

// readPinned reads a value from whatever has the pin's name. After a refusal or a
// redirect it locates the target, which tells why. Otherwise it spares that request,
// and the target is nil: the value may then be of another target with the same name.
func readPinned[T any](ctx context.Context, c *Client, pin Pin, read func(context.Context, Target) (T, answer, error)) (T, *Found, error) {
	value, got, err := read(ctx, pin.Target)
	if err == nil && !got.moved {
		return value, nil, nil
	}
	if err != nil && !isRefusal(err) && !errors.Is(err, ErrNotOffered) {
		return value, nil, err
	}

	found, locateErr := c.Locate(ctx, pin)
	if err != nil && isRefusal(locateErr) {
		return value, nil, err
	}
	if locateErr != nil {
		return value, nil, locateErr
	}
	// An App has to present the new owner's installation, and no redirect leads to a renamed account.
	if err != nil && !found.target.Owner().Equal(pin.Target.Owner()) {
		value, _, err = read(ctx, found.target)
	}
	return value, &found, found.explainRead(err)
}
