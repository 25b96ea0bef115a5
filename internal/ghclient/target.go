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
	// locate finds whatever now has the target's name.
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

// Resolved is a target whose name and ID GitHub has just confirmed. Every write takes one, so that
// none goes to an unchecked name. It comes from [Client.Locate], or from a [Listed] repository that
// has just been read again.
type Resolved struct {
	target                      Target
	id                          int64
	nodeID                      string
	private, archived, personal bool
	// transferred is set if a repository has another owner than its Ref named.
	transferred bool
	response    response
}

// Target is the target under its current name.
func (r Resolved) Target() Target { return r.target }

// Ref is the target under its current name, with its ID.
func (r Resolved) Ref() Ref { return Ref{Target: r.target, ID: r.id} }

// Archived reports whether the target is an archived repository.
func (r Resolved) Archived() bool { return r.archived }

// Personal reports whether the target is a repository that belongs to a user.
func (r Resolved) Personal() bool { return r.personal }

// Is reports whether ref means this same target.
func (r Resolved) Is(ref Ref) bool {
	if ref.ID != 0 {
		return ref.ID == r.id
	}
	return SameName(ref.Target, r.target)
}

// explain gives a write's API error a more exact kind, if what is known of the target shows the
// cause.
func (r Resolved) explain(err error) error {
	err = r.explainRead(err)
	switch {
	case r.archived && errors.Is(err, ErrForbidden):
		return reclassify(err, ErrArchived)
	case r.target.Origin() != limit.OriginRepository && errors.Is(err, ErrOverridden):
		// Only a repository has an owner whose limit could be in the way.
		return reclassify(err, ErrUnexpected)
	}
	return err
}

// explainRead is like explain, but for a read. It never blames archiving, which does not prevent
// reads.
func (r Resolved) explainRead(err error) error {
	switch {
	case r.private && IsAny(err, ErrNotOffered, ErrNotFound, ErrForbidden):
		return reclassify(err, ErrPrivate)
	case r.transferred && isAccessDenied(err):
		apiErr := reclassify(err, ErrOutOfReach)
		apiErr.Login = r.target.Owner().String()
		return apiErr
	}
	return err
}
