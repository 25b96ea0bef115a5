package ghclient

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const bypassPath = limitPath + "/pulls/bypass-list"

// BypassList reads a pinned repository's bypass list.
func (c *Client) BypassList(ctx context.Context, pin Pin) (names.Accounts, *Found, error) {
	return readPinned(ctx, c, pin, c.readBypassList)
}

// CurrentBypassList reads a repository's bypass list.
func (c *Client) CurrentBypassList(ctx context.Context, found Found) (names.Accounts, error) {
	list, _, err := c.readBypassList(ctx, found.target)
	return list, found.explainRead(err)
}

// AccountID returns the ID of whoever has a login now, or zero if nobody has. It
// asks with the credentials for owner.
func (c *Client) AccountID(ctx context.Context, owner names.Login, login names.Member) (int64, error) {
	if _, err := names.ParseMember(string(login)); err != nil {
		return 0, &Error{Kind: ErrNotAllowed, Message: err.Error()}
	}
	user, got, err := fetch[struct{ ID int64 }](ctx, c, c.get(owner, "users/"+url.PathEscape(string(login))))
	switch {
	case errors.Is(err, ErrNotFound):
		return 0, nil
	case err == nil && user.ID == 0:
		return 0, got.unexpected("it does not give an account's ID")
	}
	return user.ID, err
}

// AddToBypassList adds members.
func (c *Client) AddToBypassList(ctx context.Context, found Found, members names.Members) error {
	return c.writeBypassList(ctx, found, http.MethodPut, members)
}

// RemoveFromBypassList removes members.
func (c *Client) RemoveFromBypassList(ctx context.Context, found Found, members names.Members) error {
	return c.writeBypassList(ctx, found, http.MethodDelete, members)
}

func (c *Client) writeBypassList(ctx context.Context, found Found, method string, members names.Members) error {
	for users := range slices.Chunk(members, limit.MaxBypassUsers) {
		body := struct {
			Users names.Members `json:"users"`
		}{users}
		if err := c.writeForNoContent(ctx, found, method, bypassPath, body); err != nil {
			return err
		}
	}
	return nil
}

func (c *Client) readBypassList(ctx context.Context, target Target) (names.Accounts, answer, error) {
	request, err := c.endpoint(ctx, target, bypassPath)
	if err != nil {
		return nil, answer{}, err
	}
	// GitHub's description of this endpoint declares no paging.
	list, got, err := fetch[names.Accounts](ctx, c, request)
	if slices.ContainsFunc(list, func(user names.Account) bool { return user.Login == "" || user.ID == 0 }) {
		return nil, got, got.unexpected("it does not give each user's ID and login")
	}
	return list, got, err
}
