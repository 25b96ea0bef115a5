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
	lost := errors.Is(err, ErrNotFound) || resolved.response.moved && isAPIError(err)
	if !lost {
		return resolved, err
	}
	// Credentials that are shut out of an owner are refused all that it has.
	if ownerErr := c.confirmOwner(ctx, r.Owner()); ownerErr != nil {
		return Resolved{}, ownerErr
	}
	// After a redirect the repository exists, and is only hidden.
	if resolved.response.moved {
		return Resolved{}, reclassify(err, ErrOutOfReach)
	}
	return Resolved{}, reclassify(err, ErrGone)
}

// repository asks with the credentials for this owner. After a failure only the
// answer is set.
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
