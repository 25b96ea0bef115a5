package transport

import (
	"errors"
	"fmt"
	"time"
)

// These are the ways in which a request can fail although GitHub has not rejected it for
// what it asks. Each comes inside an [Error], and is for errors.Is.
var (
	ErrRateLimited   = errors.New("a rate limit outlasts the wait allowed")
	ErrServerFailing = errors.New("GitHub kept failing")
	ErrUnreachable   = errors.New("GitHub could not be reached")
	ErrUntrusted     = fmt.Errorf("%w: its certificate is not trusted", ErrUnreachable)
	ErrRedirect      = errors.New("a redirect was not followed")
	ErrTooLarge      = errors.New("the response is larger than 10 MiB")
	ErrNotAllowed    = errors.New("the request is outside the interactions API")
)

// Error is a failed request, with what is known of it. It never holds a credential.
type Error struct {
	// Kind is one of the Err values of this package or of ghclient.
	Kind error
	// Status, RequestID and At (on GitHub's clock) describe the response, if any.
	Status    int
	RequestID string
	At        time.Time
	// Message is what GitHub said, or else what went wrong.
	Message string

	// ResetAt is when the rate limit ends. It is set only with ErrRateLimited.
	ResetAt time.Time
	// Outage is set if requests for other targets are failing in the same way.
	Outage bool

	// The other exported fields describe an API error, and are set by ghclient.

	// BlamesPermission is set if Message says that a permission or scope is missing.
	BlamesPermission bool
	// Permissions is GitHub's X-Accepted-GitHub-Permissions header.
	Permissions string
	// Token is what else is known of the credentials that were refused.
	Token TokenFacts
	// AuthorizeURL is where to authorize a token for single sign-on.
	AuthorizeURL string
	// Login is the account that the error is about, for the kinds that name one.
	Login string
	// Redirected is set if the request followed a moved repository, perhaps to another owner.
	Redirected bool
	// Elsewhere is set if the response did not come from github.com or GHE.com.
	Elsewhere bool

	// retry is the wait before the next try, or nil if there will be none.
	retry *delay
}

// TokenFacts may explain why a token was refused.
type TokenFacts struct {
	// MissingScopes are the scopes that GitHub accepts, if a classic token has none of them.
	MissingScopes []string
	// HasAcceptedScope is set if a classic token has one.
	HasAcceptedScope bool
	// MissingForApp is copied from the field of that name in ghclient.Config.
	MissingForApp string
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
