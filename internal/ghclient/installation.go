package ghclient

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/google/go-github/v66/github"
	"golang.org/x/sync/semaphore"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

// tokenMargin is how long before its end an installation token is replaced.
const tokenMargin = 5 * time.Minute

// installation keeps a token for one installation of an App. It measures the
// token's life from GitHub's Date header and drops one that is refused, which
// ghinstallation cannot do: that trusts the local clock alone.
type installation struct {
	client *Client
	app    *app
	owner  names.Login

	// lock guards the rest. Unlike a mutex, waiting for it can be cancelled.
	lock    *semaphore.Weighted
	id      int64
	token   string
	renewAt time.Time
	// apiErr is why GitHub refuses to issue a token. It is kept so that a large fleet asks only
	// once.
	apiErr error
}

func newInstallation(c *Client, a *app, owner names.Login) *installation {
	return &installation{client: c, app: a, owner: owner, id: a.installationID, lock: semaphore.NewWeighted(1)}
}

func (i *installation) Bearer(ctx context.Context) (string, error) {
	if err := i.lock.Acquire(ctx, 1); err != nil {
		return "", err
	}
	defer i.lock.Release(1)
	hasFreshToken := i.token != "" && i.client.clock.Now().Before(i.renewAt)
	if i.apiErr != nil || hasFreshToken {
		return i.token, i.apiErr
	}

	err := i.renew(ctx)
	switch {
	case errors.Is(err, ErrBadToken):
		i.apiErr = reclassify(err, ErrBadApp)
	case errors.Is(err, ErrAccessRule):
		i.apiErr = err
	case IsAny(err, ErrNotFound, ErrForbidden):
		// A suspended installation gets 403 (octokit/octokit.rb#1307).
		apiErr := reclassify(err, ErrNotInstalled)
		apiErr.Login = i.owner.String()
		i.apiErr = apiErr
	default:
		return i.token, err
	}
	return "", i.apiErr
}

func (i *installation) Discard(ctx context.Context, refused string) bool {
	if i.lock.Acquire(ctx, 1) != nil {
		return false
	}
	defer i.lock.Release(1)
	if i.token == refused {
		i.token = ""
	}
	return true
}

func (i *installation) renew(ctx context.Context) error {
	if i.id == 0 {
		err := i.lookUp(ctx, "orgs")
		if errors.Is(err, ErrNotFound) {
			err = i.lookUp(ctx, "users")
		}
		if err != nil {
			return err
		}
	}

	request := i.callAsApp(http.MethodPost, fmt.Sprintf("app/installations/%d/access_tokens", i.id))
	minted, got, err := fetch[github.InstallationToken](ctx, i.client, request)
	if err != nil {
		return err
	}
	if minted.GetToken() == "" || minted.ExpiresAt == nil {
		return got.unexpected("it holds no installation token")
	}
	i.token = minted.GetToken()
	i.renewAt = i.client.clock.Now().Add(minted.ExpiresAt.Sub(got.at) - tokenMargin)
	return nil
}

// lookUp finds the installation's ID. accounts is "orgs" or "users".
func (i *installation) lookUp(ctx context.Context, accounts string) error {
	found, _, err := fetch[github.Installation](ctx, i.client, i.callAsApp(http.MethodGet, fmt.Sprintf("%s/%s/installation", accounts, i.owner)))
	i.id = found.GetID()
	return err
}

func (i *installation) callAsApp(method, path string) call {
	return call{method: method, path: path, Exchange: transport.Exchange{Credential: i.app, Traffic: transport.TokenExchange}}
}
