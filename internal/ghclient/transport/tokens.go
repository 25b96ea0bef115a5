package transport

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"sync"
	"time"
)

// newTokenRetries are the ages at which a new installation token is tried again. At first GitHub
// can reject it with 401 or 403 (octokit/auth-app.js#589), or with 404 for a private repository.
// GitHub's support advises these ages (akuity/kargo#6630).
var newTokenRetries = []time.Duration{3 * time.Second, 10 * time.Second, 30 * time.Second}

// These are kinds of their own, so that a step cannot take them for a missing permission.
var (
	errTokenNew     = errors.New("GitHub has not accepted the installation token yet")
	errTokenExpired = errors.New("GitHub no longer accepts the installation token")
)

// Credential is one identity, with a quota of its own.
type Credential interface {
	// Bearer returns the value to present.
	Bearer(ctx context.Context) (string, error)
	// Discard forgets a value that GitHub refused, and reports whether Bearer
	// can then give another.
	Discard(ctx context.Context, refused string) bool
}

// IsInstallationToken reports whether a token is a GitHub App installation's,
// as a workflow's is too.
func IsInstallationToken(bearer string) bool { return strings.HasPrefix(bearer, "ghs_") }

type doubtsNotFoundKey struct{}

// WithNotFoundRetries returns a context in which a 404 for a repository is retried while the installation
// token is new. That is not the default, so that a mistyped name fails at once.
func WithNotFoundRetries(ctx context.Context) context.Context {
	return context.WithValue(ctx, doubtsNotFoundKey{}, true)
}

// hidesRepository reports whether a "not found" could be a private repository that a new token
// cannot see yet.
func (t *Transport) hidesRepository(resp *http.Response, trouble graphQLTrouble) bool {
	ctx := resp.Request.Context()
	if exchangeOf(ctx).Repository != "" {
		// This is GraphQL about one repository's contribution policy.
		return trouble.notFound
	}
	_, endpoint := t.config.API.splitRepository(resp.Request.URL)
	doubtsNotFound := ctx.Value(doubtsNotFoundKey{}) != nil
	return resp.StatusCode == http.StatusNotFound && endpoint == "" && doubtsNotFound
}

// tokens decides whether a request is retried after GitHub rejects its token. A token's age is the
// same for all requests, so a missing permission costs one wait in a run, and not one for each
// request.
type tokens struct {
	clock Clock

	mu sync.Mutex
	// firstSent is when each token was first used, from which its age is counted. A token from the
	// configuration may be new too, if the workflow's previous step made it.
	firstSent map[string]time.Time
	// accepted is true for each token that has had a response other than 401.
	accepted map[string]bool
}

// check returns an error that asks for a retry if the response rejects an installation token that
// was new when it was sent, or that has expired and can be replaced.
func (t *tokens) check(ctx context.Context, resp *http.Response, hidesRepository bool, bearer string, sent time.Time) error {
	unauthorized := resp.StatusCode == http.StatusUnauthorized
	firstSent, accepted := t.record(bearer, sent, !unauthorized)
	if !unauthorized && resp.StatusCode != http.StatusForbidden && !hidesRepository {
		return nil
	}

	for _, age := range newTokenRetries {
		next := firstSent.Add(age)
		if sent.Before(next) && IsInstallationToken(bearer) {
			failure := ErrorFrom(resp, errTokenNew, t.clock)
			failure.retry = &delay{next.Sub(t.clock.Now()), "the installation token is new"}
			return failure
		}
	}
	// A token that never worked is not replaced, since the next would fare no better.
	expired := unauthorized && accepted
	if expired && !budgetOf(ctx).replacedToken && exchangeOf(ctx).Credential.Discard(ctx, bearer) {
		failure := ErrorFrom(resp, errTokenExpired, t.clock)
		failure.retry = &delay{}
		return failure
	}
	return nil
}

// record notes one use of a token, and returns what is known from all of them.
func (t *tokens) record(bearer string, sent time.Time, accepted bool) (firstSent time.Time, everAccepted bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, used := t.firstSent[bearer]; !used {
		t.firstSent[bearer] = sent
	}
	t.accepted[bearer] = t.accepted[bearer] || accepted
	return t.firstSent[bearer], t.accepted[bearer]
}
