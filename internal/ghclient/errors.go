package ghclient

import (
	"cmp"
	"context"
	"errors"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// The kinds of failure, for errors.Is. Each comes inside an [Error].
var (
	ErrBadToken         = errors.New("the token was refused")
	ErrBadApp           = errors.New("the App's ID or key was refused")
	ErrNotInstalled     = errors.New("the App is not installed")
	ErrNeedsUser        = errors.New("an App installation has no user")
	ErrWrongUser        = errors.New("the token is another user's")
	ErrForbidden        = errors.New("permission is missing")
	ErrAccessRule       = errors.New("a policy of the owner refuses these credentials")
	ErrSSO              = errors.New("the token is not authorized for SAML single sign-on")
	ErrNotFound         = errors.New("not found, or hidden from these credentials")
	ErrNotOrganization  = errors.New("the account is a user")
	ErrGone             = errors.New("the repository is gone")
	ErrReplaced         = errors.New("the name belongs to another repository")
	ErrPrivate          = errors.New("the repository is private")
	ErrNotOffered       = errors.New("the feature is not offered here")
	ErrArchived         = errors.New("the repository is archived")
	ErrBlocked          = errors.New("GitHub has blocked the repository")
	ErrOutOfReach       = errors.New("the repository has moved beyond the credentials' reach")
	ErrOverridden       = errors.New("the owner has a limit")
	ErrRejected         = errors.New("the request was rejected as invalid")
	ErrEnterpriseServer = errors.New("this is GitHub Enterprise Server")
	ErrAPIVersion       = errors.New("GitHub no longer serves this version of its API")
	ErrUnexpected       = errors.New("the answer is not what GitHub documents")

	// With these, GitHub gave no verdict on the request.
	ErrRateLimited   = transport.ErrRateLimited
	ErrServerFailing = transport.ErrServerFailing
	ErrUnreachable   = transport.ErrUnreachable
	ErrRedirect      = transport.ErrRedirect
	ErrTooLarge      = transport.ErrTooLarge
	ErrGuard         = transport.ErrGuard
)

// Error is a failure with what is known of it. It never holds a credential.
type Error struct {
	// Kind is one of this package's Err values.
	Kind error
	// Status, RequestID and At (on GitHub's clock) describe the answer, if any.
	Status    int
	RequestID string
	At        time.Time
	// Message is what GitHub said, or else what went wrong.
	Message string

	// BlamesPermission is set if Message says that a permission or scope is missing.
	BlamesPermission bool
	// Permissions is GitHub's X-Accepted-GitHub-Permissions header.
	Permissions string
	// AuthorizeURL is where to authorize the token, with ErrSSO.
	AuthorizeURL string
	// ResetAt is when the limit passes, with ErrRateLimited.
	ResetAt time.Time
	// Login is the token's user with ErrWrongUser, the owner with
	// ErrNotInstalled, and the new owner, if GitHub shows it, with ErrOutOfReach.
	Login string
	// Elsewhere is set when the answer did not come from github.com or GHE.com.
	Elsewhere bool

	// cause is the transport's own error, by which [Client.InTurn] knows to try again.
	cause error
}

func (e *Error) Error() string {
	return (&transport.Error{Kind: e.Kind, Status: e.Status, Message: e.Message}).Error()
}

func (e *Error) Unwrap() error { return cmp.Or(e.cause, e.Kind) }

// Details returns the Error inside err, or one that only holds err's text.
func Details(err error) *Error {
	if known := new(Error); errors.As(err, &known) {
		return known
	}
	if e := new(transport.Error); errors.As(err, &e) {
		return &Error{Kind: e.Kind, Status: e.Status, RequestID: e.RequestID, At: e.At, Message: e.Message, ResetAt: e.ResetAt, cause: err}
	}
	return &Error{Kind: err}
}

// IsAny reports whether err is of one of these kinds.
func IsAny(err error, kinds ...error) bool {
	for _, kind := range kinds {
		if errors.Is(err, kind) {
			return true
		}
	}
	return false
}

// StopsEverything reports whether err would meet every other target of the same
// owner too: refused credentials, a spent quota, an outage, an interrupt, or a
// server that does not have this API. Any other error is one target's own.
func StopsEverything(err error) bool {
	if e := new(transport.Error); errors.As(err, &e) && e.Outage {
		return true
	}
	return IsAny(err, ErrBadToken, ErrBadApp, ErrNotInstalled, ErrSSO, ErrAccessRule, ErrRateLimited,
		ErrAPIVersion, ErrEnterpriseServer, context.Canceled, context.DeadlineExceeded)
}

// reclassify returns err as another kind, once more is known of its cause.
func reclassify(err, kind error) *Error {
	changed := *Details(err)
	changed.Kind, changed.cause = kind, nil
	return &changed
}
