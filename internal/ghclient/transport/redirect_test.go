package transport_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestRedirectKeepsTheMethodAndTheBody(t *testing.T) {
	for _, status := range []int{301, 302, 307, 308} {
		t.Run(strconv.Itoa(status), func(t *testing.T) {
			withLink(t, func(l *link) {
				byID := fmt.Sprintf("/repositories/%d/interaction-limits", l.siteID)
				l.failNext(ghsim.Redirect(status, "https://api.github.com"+byID), ghsim.BadGateway())

				l.succeed(l.set)

				l.wantRequests("PUT "+siteLimitPath, "PUT "+byID, "PUT "+byID)
				for _, request := range l.Requests() {
					if request.Body != weekBody || request.Token() != string(l.token) {
						l.t.Errorf("%s had the body %q and the token %q", request, request.Body, request.Token())
					}
				}
			})
		})
	}
}

func TestRedirectIsRefused(t *testing.T) {
	const same = "/repositories/ID/interaction-limits"
	for name, test := range map[string]struct {
		location, says string
		writeOnly      bool
	}{
		"another host":          {location: "https://example.com" + same, says: "example.com"},
		"host without scheme":   {location: "//example.com" + same, says: "example.com"},
		"host as a prefix":      {location: "https://api.github.com.example.com" + same, says: "example.com"},
		"host as a user":        {location: "https://api.github.com@example.com" + same, says: "example.com"},
		"another port":          {location: "https://api.github.com:8443" + same, says: ":8443"},
		"plain http":            {location: "http://api.github.com" + same, says: "http://"},
		"the repository itself": {location: "/repositories/ID", says: "another endpoint"},
		"climbing out":          {location: same + "/..", says: "another endpoint"},
		"the owner's limit":     {location: "/orgs/acme/interaction-limits", says: "another endpoint"},
		"a sign-in page":        {location: "/login", says: "another endpoint"},
		"malformed location":    {location: "https://%", says: "no valid location"},
		"no location":           {location: "", says: "no valid location"},
		"another ID":            {location: "/repositories/ID0/interaction-limits", says: "another repository", writeOnly: true},
		"another name":          {location: "/repos/acme/web/interaction-limits", says: "another repository", writeOnly: true},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				location := strings.Replace(test.location, "ID", strconv.FormatInt(l.siteID, 10), 1)
				l.AddFault(ghsim.Fault{Effect: ghsim.Redirect(307, location)})

				errs, want := []error{l.set(l.t.Context())}, []string{write}
				if !test.writeOnly {
					errs, want = append(errs, l.read(l.t.Context())), append(want, "GET "+siteLimitPath)
				}

				l.wantRequests(want...)
				for _, err := range errs {
					if got := l.wantKind(err, transport.ErrRedirect); !strings.Contains(got.Message, test.says) {
						l.t.Errorf("message = %q, want it to say %q", got.Message, test.says)
					}
				}
			})
		})
	}
}

func TestRedirectLoopEnds(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Effect: ghsim.Redirect(301, siteLimitPath)})

		l.wantKind(l.read(l.t.Context()), transport.ErrRedirect)

		if sent := len(l.Requests()); sent > 10 {
			l.t.Errorf("sent %d requests", sent)
		}
	})
}
