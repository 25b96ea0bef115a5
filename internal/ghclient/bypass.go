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

// BypassList reads the bypass list of the repository that ref names. The Resolved is nil unless the
// read had to locate the repository.
func (c *Client) BypassList(ctx context.Context, ref Ref) (names.Accounts, *Resolved, error) {
	return readChecked(ctx, c, ref, c.readBypassList)
}

// CurrentBypassList reads the bypass list of a repository that has already been located.
func (c *Client) CurrentBypassList(ctx context.Context, resolved Resolved) (names.Accounts, error) {
	list, _, err := c.readBypassList(ctx, resolved.target)
	return list, resolved.explainRead(err)
}

// AccountID returns the ID of whoever has a login now, or zero if nobody has. It
// asks with the credentials for owner.
func (c *Client) AccountID(ctx context.Context, owner names.Login, login names.Member) (int64, error) {
	holder, err := c.holderOf(ctx, owner, login)
	return holder.ID, err
}

// IsUser reports whether a login now belongs to a user or a bot. It is false for an organization's
// login and for an unused one. It asks with the credentials for owner.
func (c *Client) IsUser(ctx context.Context, owner names.Login, login names.Member) (bool, error) {
	holder, err := c.holderOf(ctx, owner, login)
	return holder.ID != 0 && holder.Type != "Organization", err
}

// loginHolder is zero for a login that nobody has.
type loginHolder struct {
	ID   int64
	Type string
}

func (c *Client) holderOf(ctx context.Context, owner names.Login, login names.Member) (loginHolder, error) {
	if _, err := names.ParseMember(string(login)); err != nil {
		return loginHolder{}, &Error{Kind: ErrNotAllowed, Message: err.Error()}
	}
	holder, got, err := fetch[loginHolder](ctx, c, c.get(owner, "users/"+url.PathEscape(string(login))))
	switch {
	case errors.Is(err, ErrNotFound):
		return loginHolder{}, nil
	case err == nil && holder.ID == 0:
		return loginHolder{}, got.unexpected("it does not give an account's ID")
	}
	return holder, err
}

// AddToBypassList adds members.
func (c *Client) AddToBypassList(ctx context.Context, resolved Resolved, members names.Members) error {
	return c.writeBypassList(ctx, resolved, http.MethodPut, members)
}

// RemoveFromBypassList removes members.
func (c *Client) RemoveFromBypassList(ctx context.Context, resolved Resolved, members names.Members) error {
	return c.writeBypassList(ctx, resolved, http.MethodDelete, members)
}

func (c *Client) writeBypassList(ctx context.Context, resolved Resolved, method string, members names.Members) error {
	for users := range slices.Chunk(members, limit.MaxBypassUsers) {
		body := struct {
			Users names.Members `json:"users"`
		}{users}
		if err := c.writeForNoContent(ctx, resolved, method, bypassPath, body); err != nil {
			return err
		}
	}
	return nil
}

// readBypassList follows the Link header, although GitHub's description of this endpoint declares
// no paging. A list that was cut short would silently leave someone exempt.
func (c *Client) readBypassList(ctx context.Context, target Target) (names.Accounts, response, error) {
	request, err := c.endpoint(ctx, target, bypassPath)
	if err != nil {
		return nil, response{}, err
	}
	list := names.Accounts{}
	path := request.path
	moved := false
	for pages := 1; ; pages++ {
		page, got, err := fetch[names.Accounts](ctx, c, request)
		moved = moved || got.moved
		got.moved = moved
		if err != nil {
			return nil, got, err
		}
		if slices.ContainsFunc(page, func(user names.Account) bool { return user.Login == "" || user.ID == 0 }) {
			return nil, got, got.unexpected("it does not give each user's ID and login")
		}
		list = append(list, page.Without(list)...)
		if !got.hasNext {
			return list, got, nil
		}
		if pages > limit.MaxBypassUsers {
			return nil, got, got.unexpected("its pages of users do not end")
		}
		request.path = path + "?" + got.nextQuery
	}
}
