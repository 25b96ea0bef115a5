package ghclient_test

import (
	"net/http"
	"slices"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const siteBypassPath = siteLimitPath + "/pulls/bypass-list"

func pageOfUsers(body string, links ...string) ghsim.Effect {
	return ghsim.Respond(http.StatusOK, http.Header{"Link": links}, body)
}

func TestBypassListIsReadToItsLastPage(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(
			pageOfUsers(`[{"login":"ann","id":1}]`, `<https://api.github.com/repositories/7/x?page=2>; rel="next", <?page=9>; rel="last"`),
			pageOfUsers(`[{"login":"ann","id":1},{"login":"bob","id":2}]`, `<?page=1>; rel="prev"`, `<https://example.com/?after=a,b>; rel="next"`),
			pageOfUsers(`[{"login":"cy","id":3}]`, `<?page=2>; rel="prev", <?page=1>; rel="first"`),
		)

		list, _, err := l.client.BypassList(l.t.Context(), refOf("acme/site"))

		if want := (names.Members{"ann", "bob", "cy"}); err != nil || !slices.Equal(list.Logins(), want) {
			l.t.Errorf("read %v with the error %v, want %v", list, err, want)
		}
		var asked []string
		for _, r := range l.Requests() {
			asked = append(asked, r.Host+r.Path+"?"+r.Query.Encode())
		}
		const at = "api.github.com" + siteBypassPath
		if want := []string{at + "?", at + "?page=2", at + "?after=a%2Cb"}; !slices.Equal(asked, want) {
			l.t.Errorf("asked for %q, want %q", asked, want)
		}
	})
}

func TestBypassListThatCannotBeReadWholeIsAnError(t *testing.T) {
	first := pageOfUsers(`[{"login":"ann","id":1}]`, `<?page=2>; rel="next"`)
	for want, rest := range map[error]ghsim.Effect{ghclient.ErrServerFailing: ghsim.BadGateway(), ghclient.ErrUnexpected: first} {
		withLink(t, func(l *link) {
			l.failNext(first)
			l.AddFault(ghsim.Fault{Effect: rest})

			list, _, err := l.client.BypassList(l.t.Context(), refOf("acme/site"))

			if l.wantKind(err, want); list != nil {
				l.t.Errorf("read %v beside the error", list)
			}
		})
	}
}
