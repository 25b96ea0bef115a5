package ghclient

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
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
	ErrUnexpected       = errors.New("the response is not what GitHub documents")

	// With these, GitHub has not rejected the request for what it asks.
	ErrRateLimited   = transport.ErrRateLimited
	ErrServerFailing = transport.ErrServerFailing
	ErrUnreachable   = transport.ErrUnreachable
	ErrUntrusted     = transport.ErrUntrusted
	ErrRedirect      = transport.ErrRedirect
	ErrTooLarge      = transport.ErrTooLarge
	ErrNotAllowed    = transport.ErrNotAllowed
)

// Error is a failed request, with what is known of it. Its Login is the token's
// user with ErrWrongUser, the owner with ErrNotInstalled, and the new owner, if
// GitHub shows it, with ErrOutOfReach.
type Error = transport.Error

// Details returns the Error inside err, or one that only holds err's text.
func Details(err error) *Error {
	var known *Error
	if errors.As(err, &known) {
		return known
	}
	return &Error{Kind: err}
}

// IsAny reports whether err is of one of these kinds.
func IsAny(err error, kinds ...error) bool {
	return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) })
}

// WillRetry reports whether a step must return err, so that [Client.WithWriteLock] runs
// it again. It is false once the request has spent its retries.
func WillRetry(err error) bool { return transport.WillRetry(err) }

// RetryAfter returns the error with which a step asks [Client.WithWriteLock] to run it again after a
// wait. A step must not sleep, since its checks would go stale and it would block every other
// write.
func RetryAfter(wait time.Duration, reason string) error { return transport.RetryAfter(wait, reason) }

// MayHaveArrived reports whether a write that failed may still have taken effect. Only a status of
// 4xx proves that it did not.
func MayHaveArrived(err error) bool {
	if err == nil {
		return false
	}
	status := Details(err).Status
	return status < http.StatusBadRequest || status >= http.StatusInternalServerError
}

// AffectsAllTargets reports whether requests for every other target of the same owner would fail in
// the same way: refused credentials, a spent quota, an outage, an interrupt, or a server that does
// not have this API. Any other error concerns one target alone.
func AffectsAllTargets(err error) bool {
	if IsAny(err, ErrSSO, ErrAccessRule) {
		// After a redirect the rule may be that of one repository's new owner.
		return !Details(err).Redirected
	}
	return Details(err).Outage || IsAny(err, ErrBadToken, ErrBadApp, ErrNotInstalled, ErrRateLimited,
		ErrAPIVersion, ErrEnterpriseServer, context.Canceled, context.DeadlineExceeded)
}

// Evidence is what GitHub said of a failure, with the ID that its support will
// ask for. It continues a sentence, and may be empty.
func Evidence(err error) string {
	e := Details(err)
	var text string
	// ErrReplaced comes from a successful read, whose status of 200 would only confuse.
	omitStatus := e.Status == 0 || errors.Is(e, ErrReplaced)
	switch {
	case e.RequestID != "" && omitStatus:
		text = fmt.Sprintf(" (request %s)", e.RequestID)
	case e.RequestID != "":
		text = fmt.Sprintf(" (%d, request %s)", e.Status, e.RequestID)
	case e.Status != 0:
		text = fmt.Sprintf(" (%d)", e.Status)
	}
	if e.Message != "" {
		text += ": " + strings.TrimSuffix(e.Message, ".")
	}
	return text
}

// reclassify returns err as another kind, once more is known of its cause.
func reclassify(err, kind error) *Error {
	changed := *Details(err)
	changed.Kind = kind
	return &changed
}
