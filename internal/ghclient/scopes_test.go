package ghclient_test

import (
	"net/http"
	"slices"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestScopesAreMissingOnlyIfAClassicTokenHasNoneThatIsAccepted(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		token, granted, accepted string
		want                     []string
	}{
		"no scopes":             {"ghp_a", "", "repo", []string{"repo"}},
		"other scopes":          {"gho_a", "gist, read:org", "admin:org, repo", []string{"admin:org", "repo"}},
		"a narrower scope":      {"0123abcd", "public_repo", "repo", []string{"repo"}},
		"one that is accepted":  {"ghp_a", "gist, repo", "admin:org, repo", nil},
		"a wider scope":         {"ghp_a", "admin:org", "read:org", nil},
		"none is asked for":     {"ghp_a", "gist", "", nil},
		"a fine-grained token":  {"github_pat_a", "", "repo", nil},
		"an App's user's token": {"ghu_a", "", "repo", nil},
		"an installation's":     {"ghs_a", "", "repo", nil},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.useToken(test.token)
				header := http.Header{"X-OAuth-Scopes": {test.granted}, "X-Accepted-OAuth-Scopes": {test.accepted}}
				l.AddFault(ghsim.Fault{Effect: ghsim.Respond(http.StatusForbidden, header, `{"message":"Forbidden"}`)})

				if got := l.wantKind(l.readSite(l.t.Context()), ghclient.ErrForbidden).Token.MissingScopes; !slices.Equal(got, test.want) {
					l.t.Errorf("the missing scopes are %q, want %q", got, test.want)
				}
			})
		})
	}
}
