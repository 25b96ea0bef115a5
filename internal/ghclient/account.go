package ghclient

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Organization is an organization as a [Target].
type Organization struct {
	names.Login
}

// Owner implements Target.
func (o Organization) Owner() names.Login { return o.Login }

// Origin implements Target.
func (Organization) Origin() limit.Origin { return limit.OriginOrganization }

func (o Organization) root(context.Context, *Client) (string, error) {
	return "orgs/" + o.String(), nil
}

func (o Organization) locate(ctx context.Context, c *Client) (Resolved, error) {
	org, err := c.account(ctx, o.Login, "orgs/"+o.String())
	if errors.Is(err, ErrNotFound) {
		user, userErr := c.account(ctx, o.Login, "users/"+o.String())
		if userErr == nil && !user.isOrganization {
			return Resolved{}, reclassify(err, ErrNotOrganization)
		}
	}
	return Resolved{target: Organization{org.login}, id: org.id, response: org.response}, err
}

// User is the token's user as a [Target]. If it has a login, the token must belong to that user.
// Without one, it is whoever the token belongs to.
type User struct {
	names.Login
}

// Owner implements Target.
func (u User) Owner() names.Login { return u.Login }

// Origin implements Target.
func (User) Origin() limit.Origin { return limit.OriginUser }

// root checks whose token this is, since the path does not name the user.
func (u User) root(ctx context.Context, c *Client) (string, error) {
	_, err := u.locate(ctx, c)
	return "user", err
}

// tokenUser remembers the token's user, who cannot change during a run.
type tokenUser = atomic.Pointer[account]

func (u User) locate(ctx context.Context, c *Client) (Resolved, error) {
	if c.credentials.isInstallation() {
		return Resolved{}, &Error{Kind: ErrNeedsUser}
	}
	user := c.user.Load()
	if user == nil {
		fetched, err := c.account(ctx, u.Login, "user")
		if errors.Is(err, ErrForbidden) && strings.Contains(Details(err).Message, "by integration") {
			return Resolved{}, reclassify(err, ErrNeedsUser)
		}
		if err != nil {
			return Resolved{}, err
		}
		user = &fetched
		c.user.Store(user)
	}
	if !u.IsZero() && !u.Equal(user.login) {
		return Resolved{}, &Error{Kind: ErrWrongUser, Login: user.login.String()}
	}
	return Resolved{target: User{user.login}, id: user.id, response: user.response}, nil
}

type account struct {
	login          names.Login
	id             int64
	isOrganization bool
	response       response
}

func (c *Client) account(ctx context.Context, owner names.Login, path string) (account, error) {
	parsed, got, err := fetch[struct {
		ID          int64
		Login, Type string
	}](ctx, c, c.get(owner, path))
	if err != nil {
		return account{}, err
	}
	login, err := names.ParseLogin(parsed.Login)
	if err != nil || parsed.ID == 0 {
		return account{}, got.unexpected("it does not give an account's ID and login")
	}
	return account{login: login, id: parsed.ID, isOrganization: parsed.Type == "Organization", response: got}, nil
}

// confirmOwner succeeds if the credentials can see the owner. An organization is also read under
// "orgs/", because its public profile may be visible while SAML hides everything else.
func (c *Client) confirmOwner(ctx context.Context, owner names.Login) error {
	profile, err := c.account(ctx, owner, "users/"+owner.String())
	if err == nil && profile.isOrganization {
		_, err = c.account(ctx, owner, "orgs/"+owner.String())
	}
	return err
}
