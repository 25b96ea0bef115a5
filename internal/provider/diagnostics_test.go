package provider_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// swapToken replaces the token with one that may do everything, but for these changes.
func swapToken(change func(*ghsim.Token)) func(*acctest.Instance) {
	return func(f *acctest.Instance) {
		token := ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions()}
		change(&token)
		f.Setenv("GITHUB_TOKEN", f.AddToken(token))
	}
}

func respondAlways(effect ghsim.Effect) func(*acctest.Instance) {
	return func(f *acctest.Instance) { f.AddFault(ghsim.Fault{Effect: effect}) }
}

// failuresThatUsersMeet gives, for each, the cause and the remedy to report.
var failuresThatUsersMeet = map[string]struct {
	arrange func(*acctest.Instance)
	says    []string
}{
	"revoked token": {
		func(f *acctest.Instance) { f.RevokeToken(f.Token) },
		[]string{"refused the token", "401", "expired", `"token"`, "GITHUB_TOKEN"},
	},
	"missing permission": {
		swapToken(func(t *ghsim.Token) { t.Permissions = ghsim.Permissions{} }),
		[]string{"cannot administer", "403", `repository permission "Administration:`, "GitHub accepts administration="},
	},
	"token of a workflow": {
		func(f *acctest.Instance) { f.Setenv("GITHUB_TOKEN", f.AddWorkflowToken()) },
		[]string{"cannot administer", "403", "Administration", "GITHUB_TOKEN of a workflow cannot", "GitHub App"},
	},
	"404 on the limit": {
		swapToken(func(t *ghsim.Token) { t.LimitsHidden = true }),
		[]string{"Cannot see", "404", "Administration"},
	},
	"404 on all of the owner": {
		swapToken(func(t *ghsim.Token) { t.Hidden = []string{"acme"} }),
		[]string{"Cannot see", "404", "Administration"},
	},
	"SAML as 403": {
		swapToken(func(t *ghsim.Token) { t.NeedsSAML = []string{"acme"} }),
		[]string{"single sign-on", "403", "Authorize", "/orgs/acme/sso?authorization_request="},
	},
	"SAML as 404": {
		func(f *acctest.Instance) {
			f.SetBehavior(ghsim.Behavior{SAMLIs404: true})
			swapToken(func(t *ghsim.Token) { t.NeedsSAML = []string{"acme"} })(f)
		},
		[]string{"Cannot see", "404", "SAML"},
	},
	"shared App that the owner has uninstalled": {
		func(f *acctest.Instance) {
			f.AddOrganization("globex")
			f.UninstallApp(f.UseApp("acme", "globex"), "acme")
		},
		[]string{"not installed on acme", "404", "Install the App"},
	},
	"suspended installation": {
		func(f *acctest.Instance) { f.SuspendApp(f.UseApp("acme"), "acme") },
		[]string{"installation is suspended", "403", "must unsuspend it"},
	},
	"another owner's installation": {
		func(f *acctest.Instance) {
			f.AddOrganization("globex")
			f.Setenv("GITHUB_APP_INSTALLATION_ID", fmt.Sprint(f.InstallApp(f.UseApp(), "globex", ghsim.AllPermissions())))
		},
		[]string{"cannot administer", "403", "must be installed on acme", `"installation_id"`},
	},
	"App without the permission": {
		func(f *acctest.Instance) { f.InstallApp(f.UseApp(), "acme", ghsim.Permissions{}) },
		[]string{"cannot administer", "403", "or App", "Administration"},
	},
	"App without the repository": {
		func(f *acctest.Instance) {
			f.AddRepository("acme/docs")
			f.InstallApp(f.UseApp(), "acme", ghsim.AllPermissions(), "acme/docs")
		},
		[]string{"cannot administer", "403", "selected repositories"},
	},
	"wrong installation": {
		func(f *acctest.Instance) {
			f.UseApp("acme")
			f.Setenv("GITHUB_APP_INSTALLATION_ID", "999999")
		},
		[]string{"installation not found", "404", `"installation_id"`, "leave it out"},
	},
	"unknown App": {
		func(f *acctest.Instance) {
			f.Setenv("GITHUB_APP_ID", "999999")
			f.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
		},
		[]string{"refused the App's credentials", "401", `"id"`, `"pem_file"`, "clock"},
	},
	"quota that resets in 50 minutes": {
		func(f *acctest.Instance) { respondAlways(ghsim.QuotaExhausted(f.Now().Add(50 * time.Minute)))(f) },
		[]string{"rate limit", "403", "resets at 2026-01-15T12:50:00Z", `"max_rate_limit_wait"`},
	},
	"IP allow list": {
		func(f *acctest.Instance) { f.SetBarrier("acme", ghsim.IPAllowList) },
		[]string{"policy refuses", "IP allow list enabled", "Could not", "403", "run from an address"},
	},
	"retired API version": {
		respondAlways(ghsim.VersionRetired()),
		[]string{"too old", "410", "Upgrade the provider"},
	},
	"outage": {
		respondAlways(ghsim.BadGateway()),
		[]string{"GitHub is failing", "502", "status page"},
	},
	"undocumented response": {
		respondAlways(ghsim.Respond(200, nil, `{"hello":"world"}`)),
		[]string{"Unexpected response", "200", `"base_url"`},
	},
	"response past 10 MiB": {
		func(f *acctest.Instance) { respondAlways(ghsim.Respond(200, nil, strings.Repeat(" ", 10<<20)+"{}"))(f) },
		[]string{"too large", "10 MiB", `"base_url"`},
	},
	"redirect to another host": {
		respondAlways(ghsim.Redirect(307, "https://example.com/repos/acme/site/interaction-limits")),
		[]string{"Redirect not followed", "307", "example.com", `"base_url"`},
	},
}

// failEveryOperation checks that each operation on an existing limit fails, and leaves state
// and GitHub as they were.
func failEveryOperation(t *testing.T, f *acctest.Instance, check func(acctest.Diagnostics)) {
	t.Helper()
	kept, held := f.State.Values, f.OwnLimit("acme/site")
	stricter := plainLimit.With(acctest.Values{"limit": "collaborators_only"})

	check(f.Instance(f.Type).Try(stricter).Absent().Diags)
	check(f.Instance(f.Type).Imports("acme/site").Diags)
	_, diags := f.Start().ReadData(t.Context(), f.Type, acctest.Values{"repository": "site"})
	check(diags)
	check(f.Refresh().Diags)
	check(f.TryUnrefreshed(stricter).Has(kept).Diags)
	check(f.TryUnrefreshed(nil).Has(kept).Diags)
	if got := f.OwnLimit("acme/site"); got != held {
		t.Errorf("GitHub's limit went from %v to %v", held, got)
	}
}

func TestFailureIsReportedWithItsCauseRemedyAndRequestID(t *testing.T) {
	for name, failure := range failuresThatUsersMeet {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Apply(plainLimit).Silent()
			failure.arrange(f)

			failEveryOperation(t, f, func(diags acctest.Diagnostics) {
				acctest.OneError(t, diags, failure.says...)
				acctest.OneError(t, diags, "Could not", "acme/site")
				if !slices.ContainsFunc(f.Requests(), func(r ghsim.Request) bool { return diags.Say("request " + r.ID) }) {
					t.Errorf("no request ID in %s", diags)
				}
				if slices.ContainsFunc(f.Requests(), func(r ghsim.Request) bool { return r.Host != "api.github.com" }) {
					t.Error("another host was contacted")
				}
			})
		})
	}
}

func TestUnreachableGitHubIsReportedWithItsCause(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.Apply(plainLimit).Silent()
	f.AddFault(ghsim.Fault{Effect: ghsim.DropConnection()})

	failEveryOperation(t, f, func(diags acctest.Diagnostics) {
		acctest.OneError(t, diags, "Cannot reach GitHub", "acme/site", "EOF", "network")
	})
}

func TestEnterpriseServerIsSaidToLackInteractionLimits(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{EnterpriseServer: true})
	f.Provider = acctest.Values{"base_url": "https://example.com/api/v3"}
	isLimit := func(r ghsim.Request) bool { return strings.HasSuffix(r.Path, "/interaction-limits") }
	f.AddFault(ghsim.Fault{Match: isLimit, Count: 2, Effect: ghsim.Respond(200, nil,
		`{"limit":"contributors_only","origin":"repository","expires_at":"2026-01-16T12:00:00Z"}`)})
	f.Apply(plainLimit).Silent()

	failEveryOperation(t, f, func(diags acctest.Diagnostics) {
		acctest.OneError(t, diags, "Enterprise Server lacks interaction limits", "acme/site", "request "+lastRequest(t, f).ID, `"base_url"`)
	})
}

func TestAPIErrorThatBlamesNoPermissionLeadsWithGitHubsMessageAndAdvisesNone(t *testing.T) {
	for says, arrange := range map[string]func(*acctest.Instance){
		"IP allow list":      func(f *acctest.Instance) { f.SetBarrier("acme", ghsim.IPAllowList) },
		"forbids access via": func(f *acctest.Instance) { f.SetBarrier("acme", ghsim.TokenPolicy) },
		"was suspended":      respondAlways(ghsim.Fail(403, "Sorry. Your account was suspended.")),
	} {
		t.Run(says, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			arrange(f)
			_, audited := f.Start().ReadData(t.Context(), acctest.Audit, acctest.Values{})

			for _, diags := range []acctest.Diagnostics{f.Try(plainLimit).Absent().Diags, audited} {
				if !diags.Errors().Say(says, "Could not", "403") || diags.Say("Administration") {
					t.Errorf("%q gave %s", says, diags)
				}
			}
		})
	}
}

func TestCreateOnABlockedRepositorySaysSo(t *testing.T) {
	for _, block := range []ghsim.Block{ghsim.Takedown, ghsim.TermsOfService} {
		t.Run(string(block), func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.SetBlocked("acme/site", block)

			if f.Try(plainLimit).Absent().FailedOnce("GitHub has blocked acme/site", string(block), "Remove it"); f.Diags.Say("Administration") {
				t.Errorf("a permission is advised: %s", f.Diags)
			}
		})
	}
}

func TestAcceptedPermissionsAreSpelledOut(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.Respond(403,
		http.Header{"X-Accepted-GitHub-Permissions": {"administration=write, metadata=read; moderation=write"}},
		`{"message":"Resource not accessible by personal access token"}`)})

	f.Try(plainLimit).FailedOnce(`"Administration: write"`, "administration=write and metadata=read, or moderation=write")
	if f.Diags.Say("workflow") {
		t.Errorf("a personal access token is told about workflows: %s", f.Diags)
	}
}

func TestLevelOrOriginThatGitHubAddsLaterDoesNotBreakAPlan(t *testing.T) {
	for name, test := range map[string]struct {
		level  ghsim.Level
		origin ghsim.Origin
		status string
	}{
		"level":  {"sponsors_only", ghsim.OriginRepository, "stricter"},
		"origin": {ghsim.CollaboratorsOnly, "enterprise", "overridden"},
		"both":   {"sponsors_only", "enterprise", "overridden"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			state := f.Apply(plainLimit).Silent().State
			f.StoreLimit("acme/site", ghsim.Limit{Level: test.level, Origin: test.origin, ExpiresAt: f.Now().Add(7 * day)})
			f.ResetRequests()

			read, diags := f.Driver().Run(t.Context()).Read(t.Context(), state)
			if diags.HasError() || read.Get("status") != test.status ||
				read.Get("effective_limit") != string(test.level) || read.Get("origin") != string(test.origin) {
				t.Errorf("read %v; %s", read, diags)
			}
			data, diags := f.Driver().Run(t.Context()).ReadData(t.Context(), acctest.RepositoryLimit, acctest.Values{"repository": "site"})
			if data["limit"] != string(test.level) || data["origin"] != string(test.origin) {
				t.Errorf("the data source gave %v; %s", data, diags)
			}
			if _, diags := f.Driver().Run(t.Context()).Import(t.Context(), acctest.RepositoryLimit, "acme/site"); diags.HasError() {
				t.Errorf("importing: %s", diags)
			}
			f.State = read
			f.Apply(plainLimit).Wrote()
		})
	}
}
