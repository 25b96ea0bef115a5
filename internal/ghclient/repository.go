package ghclient

import (
	"context"
	"errors"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Repository is a repository as a [Target]. Its name includes the owner.
type Repository struct {
	names.Repository
}

// Origin implements Target.
func (Repository) Origin() limit.Origin { return limit.OriginRepository }

func (r Repository) root(context.Context, *Client) (string, error) {
	if r.Owner().IsZero() {
		return "", &Error{Kind: ErrNotAllowed, Message: "the repository has no owner"}
	}
	if !r.Valid() {
		return "", &Error{Kind: ErrUnexpected, Message: "its name is not one that GitHub allows, so no request can be made for it"}
	}
	return "repos/" + r.String(), nil
}

type repositoryJSON struct {
	ID       int64                 `json:"id"`
	NodeID   string                `json:"node_id"`
	Owner    struct{ Type string } `json:"owner"`
	FullName string                `json:"full_name"`
	Private  bool                  `json:"private"`
	Archived bool                  `json:"archived"`
}

func (r repositoryJSON) name(got response) (names.Repository, error) {
	name, err := names.ParseFullName(r.FullName)
	if err != nil || r.ID == 0 {
		return name, got.unexpected("it does not give a repository's ID and name")
	}
	return name, nil
}

func (r Repository) locate(ctx context.Context, c *Client) (Resolved, error) {
	root, err := r.root(ctx, c)
	if err != nil {
		return Resolved{}, err
	}
	resolved, err := c.repository(ctx, r.Owner(), root)
	deniedAfterMove := resolved.response.moved && isAccessDenied(err)
	if !errors.Is(err, ErrNotFound) && !deniedAfterMove {
		return resolved, err
	}
	// Credentials that are shut out of an owner get the same error for all its repositories, so the
	// error proves nothing until the owner is known to be visible.
	if ownerErr := c.confirmOwner(ctx, r.Owner()); ownerErr != nil {
		return Resolved{}, ownerErr
	}
	// After a redirect the repository exists, and is only hidden.
	if resolved.response.moved {
		return Resolved{}, reclassify(err, ErrOutOfReach)
	}
	return Resolved{}, reclassify(err, ErrGone)
}

// repository reads the repository at path with the credentials for owner. After a failed request,
// only the result's response is set.
func (c *Client) repository(ctx context.Context, owner names.Login, path string) (Resolved, error) {
	repo, got, err := fetch[repositoryJSON](ctx, c, c.get(owner, path))
	if err != nil {
		return Resolved{response: got}, err
	}
	name, err := repo.name(got)
	return Resolved{
		target: Repository{name}, id: repo.ID, nodeID: repo.NodeID, response: got,
		private: repo.Private, archived: repo.Archived, personal: repo.Owner.Type == "User",
	}, err
}
