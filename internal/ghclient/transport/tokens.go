package transport

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"sync"
	"time"
)

// newTokenRetries are the ages at which a new installation token is tried again.
// GitHub can answer it 401 or 403 at first (octokit/auth-app.js#589), or 404 for a
// private repository. Its support advises these ages (akuity/kargo#6630).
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

// DoubtNotFound returns a context in which a 404 for a repository is believed only once an
// installation token is no longer new. Without it, a mistyped name costs no wait.
func DoubtNotFound(ctx context.Context) context.Context {
	return context.WithValue(ctx, doubtsNotFoundKey{}, true)
}

// hidesRepository reports whether a response may only be hiding a private repository from a new token.
func (t *Transport) hidesRepository(resp *http.Response, trouble graphQLTrouble) bool {
	ctx := resp.Request.Context()
	if exchangeOf(ctx).Repository != "" {
		// This is GraphQL about one repository's contribution policy.
		return trouble.notFound
	}
	_, endpoint := t.config.API.splitRepository(resp.Request.URL)
	return resp.StatusCode == http.StatusNotFound && endpoint == "" && ctx.Value(doubtsNotFoundKey{}) != nil
}

// tokens decides whether a refusal may pass. A token's age is the same for
// all requests, so a missing permission costs a run one wait, and not one for each.
type tokens struct {
	clock Clock

	mu sync.Mutex
	// firstSent gives an installation token its age. One that was configured may
	// be new too, from the workflow's previous step.
	firstSent map[string]time.Time
	// accepted holds those that have had another answer than 401.
	accepted map[string]bool
}

// check returns an error, to be retried, if an answer refuses an installation
// token that was new at the time of sending, or that can be replaced.
func (t *tokens) check(ctx context.Context, resp *http.Response, hidesRepository bool, bearer string, sent time.Time) error {
	unauthorized := resp.StatusCode == http.StatusUnauthorized
	firstSent, accepted := t.record(bearer, sent, !unauthorized)
	if !unauthorized && resp.StatusCode != http.StatusForbidden && !hidesRepository {
		return nil
	}

	for _, age := range newTokenRetries {
		if next := firstSent.Add(age); sent.Before(next) && IsInstallationToken(bearer) {
			failure := ErrorFrom(resp, errTokenNew, t.clock)
			failure.retry = &delay{next.Sub(t.clock.Now()), "the installation token is new"}
			return failure
		}
	}
	// A token that never worked is not replaced, since the next would fare no better.
	if unauthorized && accepted && !budgetOf(ctx).replacedToken && exchangeOf(ctx).Credential.Discard(ctx, bearer) {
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
