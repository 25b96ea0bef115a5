package ghsim

import (
	"fmt"
	"net/http"
	"strings"
	"time"
)

// Token describes a personal access token. Its lists hold existing targets: an owner stands for
// its repositories too, and a repository stays on a list when it is renamed.
type Token struct {
	// Value is the secret. It is made up if empty. Adding a value again replaces that token, which
	// changes what a running client may do.
	Value string
	// User is the token's user, created if missing.
	User        string
	Permissions Permissions

	// Only, unless empty, is where the permissions hold. Elsewhere administration gets 403, and a
	// private repository 404.
	Only []string
	// Denied is where the permissions do not hold, with the same responses.
	Denied []string
	// Hidden is where every request gets 404.
	Hidden []string
	// NeedsSAML is the organizations for which the token lacks SAML authorization.
	NeedsSAML []string
	// LimitsHidden makes the interaction endpoints, and only those, return 404.
	LimitsHidden bool
	// Classic, unless nil, gives the token scopes. Permissions then stands for its user's role.
	Classic *Classic
}

type credential struct {
	user         *owner // Nil for an installation's or a workflow's token.
	installedOn  *owner
	permissions  Permissions
	only         targetSet
	denied       targetSet
	hidden       targetSet
	needsSAML    targetSet
	limitsHidden bool
	classic      *Classic
	minted       time.Time // Zero unless it is an installation's.
	starts       time.Time // Zero for at once.
	expires      time.Time // Zero for never.
	usage        *usage
}

// AddToken makes a token valid and returns its value.
func (s *Server) AddToken(t Token) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if t.Value == "" {
		t.Value = s.newSecret("ghp")
	}
	s.tokens[t.Value] = &credential{
		user:         s.ensureOwner(t.User, false),
		permissions:  t.Permissions,
		only:         s.mustTargets(t.Only),
		denied:       s.mustTargets(t.Denied),
		hidden:       s.mustTargets(t.Hidden),
		needsSAML:    s.mustTargets(t.NeedsSAML),
		limitsHidden: t.LimitsHidden,
		classic:      t.Classic,
		usage:        &usage{},
	}
	return t.Value
}

// AddAdminToken returns a token of the user that may do everything, everywhere.
func (s *Server) AddAdminToken(user string) string {
	return s.AddToken(Token{User: user, Permissions: AllPermissions()})
}

// AddWorkflowToken returns the GITHUB_TOKEN of a workflow, which can only read metadata.
func (s *Server) AddWorkflowToken() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	value := s.newSecret("ghs")
	s.tokens[value] = &credential{only: targetSet{}, usage: &usage{}}
	return value
}

// RevokeToken makes a token of any kind get 401, as an unknown one does.
func (s *Server) RevokeToken(value string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.tokens, value)
}

func (s *Server) newSecret(prefix string) string {
	return fmt.Sprintf("%s_simulated%027d", prefix, s.nextID())
}

// Token returns the token or App JWT that the request carried, or "" if it had none.
func (r Request) Token() string {
	scheme, value, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if strings.EqualFold(scheme, "bearer") || strings.EqualFold(scheme, "token") {
		return value
	}
	return ""
}

func (c *call) authenticate() (apiErr response, ok bool) {
	value := c.req.Token()
	if value == "" {
		return failure(http.StatusUnauthorized, "Requires authentication"), false
	}
	c.cred = c.tokens[value]
	expired := c.cred != nil && !c.cred.expires.IsZero() && !c.now.Before(c.cred.expires)
	if c.cred == nil || expired {
		return badCredentials(), false
	}
	if c.now.Before(c.cred.starts) {
		if c.behavior.NewTokenIs403 {
			return c.forbidden(), false
		}
		return badCredentials(), false
	}
	return response{}, true
}

func badCredentials() response {
	return failure(http.StatusUnauthorized, "Bad credentials")
}
