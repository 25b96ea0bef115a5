package ghclient

import (
	"context"
	"errors"
	"strings"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Target is something that can have a limit: a [Repository], an [Organization]
// or a [User].
type Target interface {
	// String is the target's name on GitHub.
	String() string
	// Owner is the account that the target is, or belongs to.
	Owner() names.Login
	// Origin is what GitHub calls a limit that the target set itself.
	Origin() limit.Origin

	// root is the path under which the target's endpoints are.
	root(ctx context.Context, c *Client) (string, error)
	// locate finds what now answers to the target's name.
	locate(ctx context.Context, c *Client) (Resolved, error)
}

// SameName reports whether two targets have one name, in any letter case.
func SameName(a, b Target) bool { return strings.EqualFold(a.String(), b.String()) }

// Ref is a target's name, with the ID that the name must still lead to.
type Ref struct {
	Target Target
	// ID is zero to accept whatever has the name.
	ID int64
}

// Resolved is a target that GitHub has just vouched for. Writes take nothing
// else. [Client.Locate] makes one, and so does a sweep's write, from a fresh read.
type Resolved struct {
	target                      Target
	id                          int64
	nodeID                      string
	private, archived, personal bool
	// transferred is set if a repository has another owner than its pin said.
	transferred bool
	response    response
}

// Target is the target under its current name.
func (f Resolved) Target() Target { return f.target }

// Ref is the target under its current name, with its ID.
func (f Resolved) Ref() Ref { return Ref{Target: f.target, ID: f.id} }

// Archived reports whether the target is an archived repository.
func (f Resolved) Archived() bool { return f.archived }

// Personal reports whether the target is a repository that belongs to a user.
func (f Resolved) Personal() bool { return f.personal }

// Is reports whether pin means this same target.
func (f Resolved) Is(ref Ref) bool {
	if ref.ID != 0 {
		return ref.ID == f.id
	}
	return SameName(ref.Target, f.target)
}

// explain gives a write's refusal the cause that the target's condition shows.
func (f Resolved) explain(err error) error {
	switch err = f.explainRead(err); {
	case f.archived && errors.Is(err, ErrForbidden):
		return reclassify(err, ErrArchived)
	case f.target.Origin() != limit.OriginRepository && errors.Is(err, ErrOverridden):
		// Only a repository has an owner whose limit could be in the way.
		return reclassify(err, ErrUnexpected)
	}
	return err
}

// explainRead is explain for a read, which an archived repository allows.
func (f Resolved) explainRead(err error) error {
	switch {
	case f.private && IsAny(err, ErrNotOffered, ErrNotFound, ErrForbidden):
		return reclassify(err, ErrPrivate)
	case f.transferred && isAPIError(err):
		apiErr := reclassify(err, ErrOutOfReach)
		apiErr.Login = f.target.Owner().String()
		return apiErr
	}
	return err
}
