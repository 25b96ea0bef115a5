package ghclient_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func proxyPage(status int) ghsim.Effect {
	return ghsim.Respond(status, http.Header{"Content-Type": {"text/html"}, "X-GitHub-Request-Id": {}}, "<html>Sign in</html>")
}

func TestUndocumentedResponseIsNeverTakenForALimitOrForNone(t *testing.T) {
	ok := func(body string) ghsim.Effect { return ghsim.Respond(200, nil, body) }
	for name, effect := range map[string]ghsim.Effect{
		"empty":            ok(""),
		"null":             ok("null"),
		"list":             ok("[]"),
		"cut short":        ok(`{"limit":"contributors_only"`),
		"trailing text":    ok(`{} and more`),
		"other fields":     ok(`{"message":"ok"}`),
		"no level":         ok(`{"origin":"repository","expires_at":"2026-02-01T00:00:00Z"}`),
		"no origin":        ok(`{"limit":"contributors_only","expires_at":"2026-02-01T00:00:00Z"}`),
		"no end":           ok(`{"limit":"contributors_only","origin":"repository","expires_at":null}`),
		"malformed end":    ok(`{"limit":"contributors_only","origin":"repository","expires_at":"tomorrow"}`),
		"level as number":  ok(`{"limit":2,"origin":"repository","expires_at":"2026-02-01T00:00:00Z"}`),
		"202":              ghsim.Respond(202, nil, "{}"),
		"204":              ghsim.Respond(204, nil, ""),
		"303":              ghsim.Redirect(303, siteLimitPath),
		"304":              ghsim.Respond(304, nil, ""),
		"200 from a proxy": proxyPage(200),
		"401 from a proxy": proxyPage(401),
		"403 from a proxy": proxyPage(403),
		"404 from a proxy": proxyPage(404),
		"405 from a proxy": proxyPage(405),
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				resolved := l.locate("acme/site")
				l.AddFault(ghsim.Fault{Path: siteLimitPath, Effect: effect})

				l.wantKind(l.readSite(l.t.Context()), ghclient.ErrUnexpected)
				l.wantKind(l.set(l.t.Context(), resolved), ghclient.ErrUnexpected)
			})
		})
	}
}

func TestWriteMustBeConfirmedByItsResponse(t *testing.T) {
	withLink(t, func(l *link) {
		resolved := l.locate("acme/site")
		for _, body := range []string{
			`{}`,
			`{"limit":"existing_users","origin":"repository","expires_at":"2026-02-01T00:00:00Z"}`,
			`{"limit":"contributors_only","origin":"organization","expires_at":"2026-02-01T00:00:00Z"}`,
		} {
			l.failNext(ghsim.Respond(200, nil, body))
			l.wantKind(l.set(l.t.Context(), resolved), ghclient.ErrUnexpected)
		}
	})
}

func TestOnlyNoContentConfirmsAWriteWithNoBody(t *testing.T) {
	withLink(t, func(l *link) {
		resolved := l.locate("acme/site")
		l.AddFault(ghsim.Fault{Effect: proxyPage(200)})

		l.wantKind(l.client.LiftLimit(l.t.Context(), resolved), ghclient.ErrUnexpected)
		l.wantKind(l.client.AddToBypassList(l.t.Context(), resolved, names.Members{"octocat"}), ghclient.ErrUnexpected)
		l.wantKind(l.client.RemoveFromBypassList(l.t.Context(), resolved, names.Members{"octocat"}), ghclient.ErrUnexpected)
	})
}

func TestRepositoryIsOnlyFoundWithItsIDAndAValidName(t *testing.T) {
	withLink(t, func(l *link) {
		for _, body := range []string{`{}`, `{"id":7}`, `{"full_name":"acme/site"}`, `{"id":7,"full_name":"acme/site#"}`} {
			l.failNext(ghsim.Respond(200, nil, body))
			_, err := l.client.Locate(l.t.Context(), refOf("acme/site"))
			l.wantKind(err, ghclient.ErrUnexpected)
		}
	})
}

func TestNoLimitIsReadFromAnEmptyObjectAndFromAUsers204(t *testing.T) {
	withLink(t, func(l *link) {
		l.SetBehavior(ghsim.Behavior{UserWithoutLimitIs204: true})

		for _, ref := range []ghclient.Ref{refOf("acme/site"), {Target: ghclient.User{}}} {
			got, _, err := l.client.Limit(l.t.Context(), ref)
			if err != nil || !got.InForce.IsZero() || !got.At.Equal(l.Now()) {
				l.t.Errorf("%T: read %+v (error %v), want no limit at GitHub's time", ref.Target, got, err)
			}
		}
	})
}

func TestLaterAdditionsToALimitAreRead(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(ghsim.Respond(200, http.Header{"Date": {}},
			`{"limit":"sponsors_only","origin":"enterprise","expires_at":"2026-02-01T02:00:00.5+02:00","reason":"spam"}`))

		got, _, err := l.client.Limit(l.t.Context(), refOf("acme/site"))

		want := limit.Observation{
			At:      time.Now().UTC(), // The local clock stands in for a missing Date.
			InForce: limit.Limit{Level: "sponsors_only", ExpiresAt: time.Date(2026, time.February, 1, 0, 0, 0, 0, time.UTC)},
			Origin:  "enterprise", Inherited: true,
		}
		if err != nil || got != want {
			l.t.Errorf("read %+v (error %v), want %+v", got, err, want)
		}
	})
}

func TestRequestHasTheHeadersThatGitHubAsksFor(t *testing.T) {
	withLink(t, func(l *link) {
		l.mustSet(l.locate("acme/site"))

		for name, want := range map[string]string{
			"Accept":               "application/vnd.github+json",
			"Authorization":        "Bearer " + l.token,
			"Content-Type":         "application/json",
			"User-Agent":           "test/1",
			"X-GitHub-Api-Version": "2026-03-10",
		} {
			if got := l.Requests()[0].Header.Get(name); got != want {
				l.t.Errorf("%s = %q, want %q", name, got, want)
			}
		}
	})
}

func TestRenamedRepositoryIsFollowed(t *testing.T) {
	withLink(t, func(l *link) {
		resolved := l.locate("acme/site")
		l.RenameRepository("acme/site", "web")

		l.mustSet(resolved)
		got, moved, err := l.client.Limit(l.t.Context(), refOf("acme/site"))
		if err != nil || got.InForce.Level != weekTerms.Level || moved == nil || moved.Target().String() != "acme/web" {
			l.t.Errorf("read %+v under the name %v (error %v), want the limit of acme/web", got, moved, err)
		}

		if err := l.client.LiftLimit(l.t.Context(), resolved); err != nil || l.OwnLimit("acme/web").Level != ghsim.NoLimit {
			l.t.Errorf("lifting left %+v (error %v)", l.OwnLimit("acme/web"), err)
		}
	})
}

func TestStepRunsAgainIfItReturnsACopyOfAFault(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(ghsim.BadGateway())

		err := l.client.WithWriteLock(l.t.Context(), func(ctx context.Context) error {
			if err := l.readSite(ctx); err != nil {
				failure := *ghclient.Details(err)
				return &failure
			}
			return nil
		})
		if err != nil {
			l.t.Errorf("error = %v, want the second run to succeed", err)
		}
	})
}
