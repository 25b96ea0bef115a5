package provider_test

import (
	"fmt"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// apiErrorsOfEachKind tries one type of each way to reach GitHub: REST for a repository
// and for its owner, GraphQL, a sweep and an audit.
func apiErrorsOfEachKind(t *testing.T, h *acctest.Harness) map[string]acctest.Diagnostics {
	t.Helper()
	apiErrors := map[string]acctest.Diagnostics{}
	for typeName, config := range map[string]acctest.Values{
		acctest.RepositoryLimit:   plainLimit,
		acctest.OrganizationLimit: {"organization": "acme", "limit": "existing_users"},
		acctest.Policy:            {"repository": "site", "issues": "collaborators_only"},
		acctest.Baseline:          {"limit": "existing_users"},
	} {
		apiErrors[typeName] = h.Instance(typeName).Try(config).Diags
	}
	_, apiErrors[acctest.Audit] = h.Driver().Run(t.Context()).ReadData(t.Context(), acctest.Audit, acctest.Values{})
	return apiErrors
}

func useClassicToken(h *acctest.Harness, role ghsim.Permissions, classic ghsim.Classic) {
	h.Setenv("GITHUB_TOKEN", h.AddToken(ghsim.Token{User: "octocat", Permissions: role, Classic: &classic}))
}

func TestMissingScopeIsNamedInPlaceOfAPermission(t *testing.T) {
	for _, as404 := range []bool{false, true} {
		t.Run(fmt.Sprint("as 404: ", as404), func(t *testing.T) {
			h := acctest.NewInMemory(t, ghsim.Options{})
			useClassicToken(h, ghsim.AllPermissions(), ghsim.Classic{Scopes: []string{"gist"}, LacksAs404: as404})

			for typeName, diags := range apiErrorsOfEachKind(t, h) {
				want := `the scope "repo"`
				if typeName == acctest.OrganizationLimit {
					want = `the scope "admin:org"`
				}
				if !diags.Say(want) || diags.Say("Administration") || diags.Say("selected repositories") {
					t.Errorf("%s: want %s and no permission in %s", typeName, want, diags)
				}
			}
		})
	}
}

func TestClassicTokenThatHasTheScopeIsToldOfItsUsersRole(t *testing.T) {
	h := acctest.NewInMemory(t, ghsim.Options{})
	useClassicToken(h, ghsim.Permissions{}, ghsim.Classic{Scopes: []string{"repo", "admin:org"}})

	for typeName, diags := range apiErrorsOfEachKind(t, h) {
		advisesAGrant := diags.Say("scope") || diags.Say("Administration") || diags.Say("selected repositories")
		if !diags.Say("the user is an administrator") || advisesAGrant {
			t.Errorf("%s: want the role, and no scope or permission, in %s", typeName, diags)
		}
	}
}

func TestAPIErrorOfATokenThatStandsInForAnAppSaysWhatTheAppLacks(t *testing.T) {
	for variable, says := range map[string]string{
		"GITHUB_APP_ID":              "App's private key is missing from GITHUB_APP_PEM_FILE",
		"GITHUB_APP_PEM_FILE":        "App's ID is missing from GITHUB_APP_ID",
		"GITHUB_APP_INSTALLATION_ID": "App's ID and private key are missing",
	} {
		for name, arrange := range map[string]func(*acctest.Harness){
			"a workflow's token": func(h *acctest.Harness) { h.Setenv("GITHUB_TOKEN", h.AddWorkflowToken()) },
			"a revoked token":    func(h *acctest.Harness) { h.RevokeToken(h.Token) },
			"a policy on tokens": func(h *acctest.Harness) { h.SetBarrier("acme", ghsim.TokenPolicy) },
		} {
			t.Run(variable+" and "+name, func(t *testing.T) {
				h := acctest.NewInMemory(t, ghsim.Options{})
				h.Setenv(variable, "7")
				arrange(h)

				for typeName, diags := range apiErrorsOfEachKind(t, h) {
					if !diags.Say(says) {
						t.Errorf("%s: want %q in %s", typeName, says, diags)
					}
				}
			})
		}
	}
}

func TestTokenInTheConfigurationStandsInForNoApp(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.Setenv("GITHUB_APP_ID", "7")
	f.Provider = acctest.Values{"token": f.AddWorkflowToken()}

	if f.Try(plainLimit).FailedOnce("cannot administer"); f.Diags.Say("GITHUB_APP") {
		t.Errorf("the App is blamed: %s", f.Diags)
	}
}
