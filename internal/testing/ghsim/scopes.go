package ghsim

import (
	"slices"
	"strings"
)

// Classic describes a classic token ("Scopes for OAuth apps", in GitHub's docs).
type Classic struct {
	Scopes []string
	// LacksAs404 returns 404, not 403, where the token lacks the scope.
	LacksAs404 bool
}

// acceptedScope is the scope that stands for each permission. Which one each endpoint
// accepts is assumed, so a client must go by X-Accepted-OAuth-Scopes.
var acceptedScope = map[permission]string{
	repositoryAdministration:   "repo",
	organizationAdministration: "admin:org",
	accountInteractionLimits:   "user",
}

// allows is true for a token that is not classic.
func (c *Classic) allows(p permission) bool {
	return c == nil || p == "" || slices.Contains(c.Scopes, acceptedScope[p])
}

// describe adds the headers that a classic token gets. GraphQL always asks for "repo" (cli/cli#9195),
// and an unknown path is assumed to ask for it too.
func (c *Classic) describe(res response) response {
	if c == nil {
		return res
	}
	res.setDefault("X-Accepted-OAuth-Scopes", "repo")
	return res.with("X-OAuth-Scopes", strings.Join(c.Scopes, ", "))
}
