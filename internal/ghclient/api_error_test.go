package ghclient_test

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestAPIErrorIsNotRetried(t *testing.T) {
	for status, want := range map[int]error{
		400: ghclient.ErrUnexpected,
		401: ghclient.ErrBadToken,
		403: ghclient.ErrForbidden,
		404: ghclient.ErrNotFound,
		405: ghclient.ErrNotOffered,
		409: ghclient.ErrOverridden,
		410: ghclient.ErrUnexpected,
		422: ghclient.ErrRejected,
	} {
		t.Run(strconv.Itoa(status), func(t *testing.T) {
			withLink(t, func(l *link) {
				resolved := l.locate("acme/site")
				l.failNext(ghsim.Fail(status, http.StatusText(status)))

				got := l.wantKind(l.set(l.t.Context(), resolved), want)

				l.wantRequests("PUT " + siteLimitPath)
				if id := l.Requests()[0].ID; got.Status != status || got.RequestID != id || got.Message != http.StatusText(status) {
					l.t.Errorf("details = %#v, want GitHub's status, message and request ID %s", got, id)
				}
			})
		})
	}
}

func TestOnlyAWriteOfALimitIsOverriddenByA409(t *testing.T) {
	withLink(t, func(l *link) {
		resolved, ctx := l.locate("acme/site"), l.t.Context()
		l.AddFault(ghsim.Fault{Effect: ghsim.Fail(409, "Conflict")})

		l.wantKind(l.client.LiftLimit(ctx, resolved), ghclient.ErrOverridden)
		l.wantKind(l.readSite(ctx), ghclient.ErrUnexpected)
		l.wantKind(l.client.RemoveFromBypassList(ctx, resolved, names.Members{"octocat"}), ghclient.ErrUnexpected)
		_, err := l.client.SetCap(ctx, resolved, limit.Cap{})
		l.wantKind(err, ghclient.ErrUnexpected)
	})
}

func TestOnlyWhatEveryTargetWouldMeetStopsEverything(t *testing.T) {
	sso := ghsim.Respond(403, http.Header{"X-GitHub-SSO": {"required; url=https://example.com/sso"}}, "{}")
	for name, test := range map[string]struct {
		effect     ghsim.Effect
		redirected bool
		want       bool
	}{
		"401":                    {effect: ghsim.Fail(401, "Bad credentials"), want: true},
		"spent quota":            {effect: ghsim.TooManyRequests(time.Hour), want: true},
		"retired version":        {effect: ghsim.VersionRetired(), want: true},
		"single sign-on":         {effect: sso, want: true},
		"a new owner's sign-on":  {effect: sso, redirected: true},
		"403":                    {effect: ghsim.Fail(403, "Resource not accessible by integration")},
		"409":                    {effect: ghsim.Fail(409, "Conflict")},
		"410":                    {effect: ghsim.Fail(410, "Gone")},
		"422":                    {effect: ghsim.Fail(422, "Validation Failed")},
		"500":                    {effect: ghsim.Fail(500, "Server Error")},
		"one dropped connection": {effect: ghsim.DropConnection()},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				resolved := l.locate("acme/site")
				if test.redirected {
					l.failNext(ghsim.Redirect(307, fmt.Sprintf("/repositories/%d/interaction-limits", resolved.Ref().ID)))
				}
				l.AddFault(ghsim.Fault{Effect: test.effect})

				if err := l.set(l.t.Context(), resolved); err == nil || ghclient.AffectsAllTargets(err) != test.want {
					l.t.Errorf("error = %v, want one with StopsEverything = %t", err, test.want)
				}
			})
		})
	}
}

// Left to itself, go-github fails every call after a response with no quota left.
func TestRequestAfterTheLastOfAQuotaWaitsForTheReset(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		// go-github holds the reset against the local clock, so the two must agree.
		start := time.Now()
		l := newLink(t, ghsim.Options{FlowingClock: true, Start: start})
		l.SetRemaining(l.token, ghsim.Core, 1, start.Add(5*time.Minute))

		l.mustRead("acme/site")
		l.mustRead("acme/site")

		if took := time.Since(start); took != 5*time.Minute {
			t.Errorf("the second read ended after %s, want 5m", took)
		}
	})
}

func TestMissingPermissionOnTheLastRequestOfAQuotaIsNoRateLimit(t *testing.T) {
	withLink(t, func(l *link) {
		l.useToken(l.AddToken(ghsim.Token{User: "octocat"}))
		resolved := l.locate("acme/site")
		l.SetRemaining(l.token, ghsim.Core, 1, l.Now().Add(50*time.Minute))

		l.wantKind(l.set(l.t.Context(), resolved), ghclient.ErrForbidden)
	})
}

// go-github cannot decode this body, in which "errors" is a string.
func TestMessageOfA405IsKept(t *testing.T) {
	withLink(t, func(l *link) {
		resolved := l.locate("acme/site")
		l.failNext(ghsim.Respond(405, nil, `{"message":"Server Error","errors":"Not for private repositories."}`))

		got := l.wantKind(l.set(l.t.Context(), resolved), ghclient.ErrNotOffered)

		if !strings.Contains(got.Message, "Not for private repositories.") {
			l.t.Errorf("message = %q", got.Message)
		}
	})
}

// GHE.com names itself in the header that otherwise holds a server's version.
func TestNotFoundOnGHEComIsNotEnterpriseServer(t *testing.T) {
	withLink(t, func(l *link) {
		l.useBaseURL("https://acme.ghe.com")
		l.AddFault(ghsim.Fault{
			Path:   "/repos/acme/site",
			Effect: ghsim.Respond(404, http.Header{"X-GitHub-Enterprise-Version": {"ghe.com"}}, `{"message":"Not Found"}`),
		})

		if _, err := l.client.Locate(l.t.Context(), refOf("acme/site")); !errors.Is(err, ghclient.ErrGone) {
			l.t.Errorf("error = %v, want %q", err, ghclient.ErrGone)
		}
	})
}

func TestEnterpriseServerIsKnownByItsPathOrItsHeader(t *testing.T) {
	for baseURL, header := range map[string]http.Header{
		"https://example.com/api/v3": nil,
		"https://example.com/proxy":  {"X-GitHub-Enterprise-Version": {"3.21.0"}},
	} {
		t.Run(baseURL, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.useBaseURL(baseURL)
				l.failNext(ghsim.Respond(404, header, `{"message":"Not Found"}`), ghsim.Respond(400, header, `{"message":"Bad Request"}`))

				l.wantKind(l.readSite(l.t.Context()), ghclient.ErrEnterpriseServer)
				l.wantKind(l.readSite(l.t.Context()), ghclient.ErrEnterpriseServer)
			})
		})
	}
}

func TestOwnersPolicyIsNoMissingPermissionOrInstallation(t *testing.T) {
	for name, test := range map[string]struct {
		barrier ghsim.Barrier
		asApp   bool
	}{
		"IP allow list":        {ghsim.IPAllowList, false},
		"IP allow list, App":   {ghsim.IPAllowList, true},
		"policy on the tokens": {ghsim.TokenPolicy, false},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				if test.asApp {
					l.useApp("acme")
				}
				l.SetBarrier("acme", test.barrier)

				for range 2 {
					if got := l.wantKind(l.readSite(l.t.Context()), ghclient.ErrAccessRule); got.BlamesPermission {
						l.t.Errorf("%q is taken for a missing permission", got.Message)
					}
				}
			})
		})
	}
}

func TestPermissionIsBlamedOnlyIfGitHubsMessagePointsToOne(t *testing.T) {
	withLink(t, func(l *link) {
		for message, want := range map[string]bool{
			"Resource not accessible by integration":           true,
			"Resource not accessible by personal access token": true,
			"Must have admin rights to Repository.":            true,
			"This API operation needs the admin:org scope.":    true,
			"Sorry. Your account was suspended.":               false,
			"Forbidden":                                        false,
		} {
			// GitHub sends this header whatever the response is.
			header := http.Header{"X-Accepted-GitHub-Permissions": {"administration=read"}}
			l.failNext(ghsim.Respond(403, header, fmt.Sprintf(`{"message":%q}`, message)))

			if got := l.wantKind(l.readSite(l.t.Context()), ghclient.ErrForbidden); got.BlamesPermission != want {
				l.t.Errorf("%q: BlamesPermission = %t", message, got.BlamesPermission)
			}
		}
	})
}

func TestEveryTextOfAnAPIErrorIsShortAndPrintable(t *testing.T) {
	long := "a\u009b" + strings.Repeat("x", 100_000)
	header := http.Header{
		"X-GitHub-Request-Id":           {long},
		"X-Accepted-GitHub-Permissions": {long},
		"X-GitHub-SSO":                  {"required; url=" + long},
		"Location":                      {"https://" + long[3:] + ".example.com"},
	}
	body := fmt.Sprintf(`{"message":"\u001b[2J","errors":[{"message":%q}],"block":{"reason":%[1]q}}`, long)
	for _, status := range []int{200, 301, 403, 404, 422, 429, 503} {
		withLink(t, func(l *link) {
			l.AddFault(ghsim.Fault{Effect: ghsim.Respond(status, header, body)})

			got := ghclient.Details(l.readSite(l.t.Context()))

			text := got.Error() + got.RequestID + got.Permissions + got.AuthorizeURL
			if len(text) > 2000 || strings.ContainsFunc(text, unicode.IsControl) {
				l.t.Errorf("%d gave %d bytes: %.200q", status, len(text), text)
			}
		})
	}
}
