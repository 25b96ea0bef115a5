package transport_test

import (
	"errors"
	"net/url"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// passesGuard sends "METHOD path", as a bug in the checks of names would, and
// reports whether it reached the simulator.
func (l *link) passesGuard(traffic transport.Traffic, request, body string) bool {
	l.t.Helper()
	l.ResetRequests()

	_, err := l.send(l.t.Context(), traffic, request, body)

	sent := len(l.Requests()) > 0
	if sent == errors.Is(err, transport.ErrNotAllowed) {
		l.t.Errorf("%s: sent = %t, but the error is %v", request, sent, err)
	}
	return sent
}

func underEachRoot(t *testing.T, test func(*link)) {
	t.Helper()
	withLink(t, test)
	withLink(t, func(l *link) {
		l.reconnect(func(c *transport.Config) {
			c.API = transport.API{REST: &url.URL{Scheme: "https", Host: "example.com", Path: "/api/v3/"}, GraphQLPath: "/api/graphql"}
		})
		test(l)
	})
}

func TestGuardPassesTheInteractionsAPI(t *testing.T) {
	underEachRoot(t, func(l *link) {
		for _, request := range []string{
			"GET repos/acme/site",
			"PUT repos/acme/site/interaction-limits",
			"PUT repos/acme_emu/.github/interaction-limits",
			"PUT repos/acme/..site/interaction-limits",
			"PUT repos/acme/-/interaction-limits",
			"DELETE repos/acme/site.js/interaction-limits",
			"DELETE repositories/7/interaction-limits",
			"PUT orgs/acme/interaction-limits",
			"DELETE orgs/acme/interaction-limits",
			"PUT user/interaction-limits",
			"DELETE user/interaction-limits",
			"PATCH repos/acme/site/interaction-limits/pulls/creation-cap",
			"PATCH repositories/7/interaction-limits/pulls/creation-cap",
			"PATCH orgs/acme/interaction-limits/pulls/creation-cap",
			"PUT repos/acme/site/interaction-limits/pulls/bypass-list",
			"DELETE repositories/7/interaction-limits/pulls/bypass-list",
			"POST app/installations/7/access_tokens",
		} {
			if !l.passesGuard(transport.RESTWrite, request, "") {
				t.Errorf("%s was refused under %s", request, l.config.API.REST)
			}
		}
	})
}

func TestGuardRefusesEveryOtherWriteAndHost(t *testing.T) {
	underEachRoot(t, func(l *link) {
		for _, request := range []string{
			"PATCH repos/acme/site",
			"POST repos/acme/site/transfer",
			"DELETE orgs/acme",
			"DELETE app/installations/7",
			"POST repos/acme/site/interaction-limits",
			"PUT repos/acme/site/interaction-limits/",
			"PUT repos/acme/site/interaction-limits?x=1",
			"PUT repos/acme/site/contents/interaction-limits",
			"PUT repos/acme//interaction-limits",
			"PUT repos/acme/%2e%2e/interaction-limits",
			"PUT repos/acme/site%2Fcontents/interaction-limits",
			"PUT repositories/site/interaction-limits",
			"DELETE repos/acme/site/interaction-limits/pulls/creation-cap",
			"PUT orgs/acme/interaction-limits/pulls/bypass-list",
			"PATCH user/interaction-limits/pulls/creation-cap",
			"PUT /other/repos/acme/site/interaction-limits",
			"DELETE " + l.config.API.GraphQLPath,
			"GET https://example.org/repos/acme/site",
			"PUT //example.org/repos/acme/site/interaction-limits",
		} {
			if l.passesGuard(transport.RESTWrite, request, "") {
				t.Errorf("%s was sent under %s", request, l.config.API.REST)
			}
		}
	})
}

// go-github escapes nothing, so each of these asks to delete a repository.
func TestDeletionOfARepositoryCannotBeSent(t *testing.T) {
	underEachRoot(t, func(l *link) {
		for _, path := range []string{
			"repos/acme/site",
			"repositories/7",
			"repos/acme/site#/interaction-limits",
			"repos/acme/site?/interaction-limits",
			"repos/acme/site/interaction-limits/..",
			"repos/acme/./interaction-limits",
			"repos/acme/interaction-limits",
			"orgs/../repos/acme/interaction-limits",
		} {
			if l.passesGuard(transport.RESTWrite, "DELETE "+path, "") {
				t.Errorf("DELETE %s was sent", path)
			}
		}
	})
}
