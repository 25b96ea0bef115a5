package ghclient

import (
	"context"
	"errors"
	"regexp"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

// Credentials come from [NewToken] or [NewApp], and serve one Client.
type Credentials interface {
	// forOwner returns what to present when acting on this owner's behalf.
	forOwner(c *Client, owner names.Login) transport.Credential
	// isInstallation reports whether these are known to be an App installation's, which has no
	// user.
	isInstallation() bool
	// hasScopes reports whether these have scopes, as a classic token does, rather than
	// permissions.
	hasScopes() bool
}

// fineGrainedToken matches a fine-grained personal access token, and the tokens of an App's
// installation and user ("GitHub's token formats", in "About authentication to GitHub").
var fineGrainedToken = regexp.MustCompile(`^(?:github_pat|ghs|ghu)_`)

// token is a credential that never changes.
type token struct {
	value string
}

// NewToken accepts what [Trim] removes around a token. Its errors never repeat the text.
func NewToken(text string) (Credentials, error) {
	value, err := bare(text)
	if err != nil {
		return nil, err
	}
	if value == "" {
		return nil, errors.New("it is empty")
	}
	if strings.ContainsFunc(value, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, errors.New("it holds a space, a line break or another character that no token has")
	}
	return &token{value}, nil
}

func (t *token) forOwner(*Client, names.Login) transport.Credential { return t }
func (t *token) isInstallation() bool                               { return transport.IsInstallationToken(t.value) }
func (t *token) hasScopes() bool                                    { return !fineGrainedToken.MatchString(t.value) }
func (t *token) Bearer(context.Context) (string, error)             { return t.value, nil }
func (t *token) Discard(context.Context, string) bool               { return false }
