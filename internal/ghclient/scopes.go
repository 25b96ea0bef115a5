package ghclient

import (
	"net/http"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// This file follows "Scopes for OAuth apps" in GitHub's docs.

// includedScopes holds the scopes that a wider one grants. GitHub lists only the wider one for a token.
var includedScopes = map[string][]string{
	"repo":      {"public_repo"},
	"admin:org": {"write:org", "read:org"},
	"write:org": {"read:org"},
	"user":      {"read:user"},
}

// tokenFacts reads from a response's headers what could explain an API error.
func (c *Client) tokenFacts(header http.Header) transport.TokenFacts {
	facts := transport.TokenFacts{MissingForApp: c.missingForApp}
	if !c.credentials.hasScopes() {
		return facts
	}
	granted := scopesIn(header, "X-OAuth-Scopes")
	for _, scope := range slices.Clone(granted) {
		granted = append(granted, includedScopes[scope]...)
	}
	accepted := scopesIn(header, "X-Accepted-OAuth-Scopes")
	facts.HasAcceptedScope = slices.ContainsFunc(accepted, func(scope string) bool { return slices.Contains(granted, scope) })
	if !facts.HasAcceptedScope {
		facts.MissingScopes = accepted
	}
	return facts
}

func scopesIn(header http.Header, name string) []string {
	return strings.Fields(transport.Readable(strings.ReplaceAll(strings.Join(header.Values(name), ","), ",", " ")))
}
