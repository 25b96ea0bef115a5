package ghclient

import (
	"errors"
	"fmt"
	"time"
)

// The kinds of failure, for errors.Is. Each comes inside an [Error].
var (
	ErrBadToken         = errors.New("the token was refused")
	ErrBadApp           = errors.New("the App's ID or key was refused")
	ErrNotInstalled     = errors.New("the App is not installed")
	ErrNeedsUser        = errors.New("an App installation has no user")
	ErrWrongUser        = errors.New("the token is another user's")
	ErrForbidden        = errors.New("permission is missing")
	ErrSSO              = errors.New("the token is not authorized for SAML single sign-on")
	ErrNotFound         = errors.New("not found, or hidden from these credentials")
	ErrNotOrganization  = errors.New("the account is a user")
	ErrGone             = errors.New("the repository is gone")
	ErrReplaced         = errors.New("the name belongs to another repository")
	ErrPrivate          = errors.New("the repository is private")
	ErrNotOffered       = errors.New("the feature is not offered here")
	ErrArchived         = errors.New("the repository is archived")
	ErrOverridden       = errors.New("the owner has a limit")
	ErrRejected         = errors.New("the request was rejected as invalid")
	ErrRateLimited      = errors.New("a rate limit outlasts the wait allowed")
	ErrEnterpriseServer = errors.New("this is GitHub Enterprise Server")
	ErrUnavailable      = errors.New("GitHub kept failing")
	ErrUnreachable      = errors.New("GitHub could not be reached")
	ErrRedirect         = errors.New("a redirect was not followed")
	ErrTooLarge         = errors.New("the answer is larger than 10 MiB")
	ErrUnexpected       = errors.New("the answer is not what GitHub documents")
	ErrGuard            = errors.New("the request is outside the interactions API")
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

	// Permissions is GitHub's X-Accepted-GitHub-Permissions header.
	Permissions string
	// AuthorizeURL is where to authorize the token, with ErrSSO.
	AuthorizeURL string
	// ResetAt is when the limit passes, with ErrRateLimited.
	ResetAt time.Time
	// Login is the token's user with ErrWrongUser, and the owner with
	// ErrNotInstalled.
	Login string
	// Elsewhere is set when the answer did not come from github.com or GHE.com.
	Elsewhere bool
}

func (e *Error) Error() string {
	text := e.Kind.Error()
	if e.Status != 0 {
		text += fmt.Sprintf(" (%d)", e.Status)
	}
	if e.Message != "" {
		text += ": " + e.Message
	}
	return text
}

func (e *Error) Unwrap() error { return e.Kind }

// Details returns the Error inside err, or one that only holds err's text.
func Details(err error) *Error {
	if known := new(Error); errors.As(err, &known) {
		return known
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

// reclassify returns err as another kind, once more is known of its cause.
func reclassify(err, kind error) *Error {
	changed := *Details(err)
	changed.Kind = kind
	return &changed
}
