package provider_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestOwnerAndBaseURLComeFromTheBlockBeforeTheEnvironment(t *testing.T) {
	for name, test := range map[string]struct {
		block          acctest.Values
		owner, baseURL string
		want           string
	}{
		"owner in the environment": {owner: " other\n", want: "api.github.com/repos/other"},
		"owner in both":            {block: acctest.Values{"owner": "acme"}, owner: "other", want: "api.github.com/repos/acme"},
		"blank host":               {owner: "acme", baseURL: " ", want: "api.github.com/repos/acme"},
		"host in the environment":  {owner: "acme", baseURL: "https://acme.ghe.com", want: "api.acme.ghe.com/repos/acme"},
		"host in both": {
			block: acctest.Values{"base_url": "https://github.com/"}, owner: "acme", baseURL: "https://acme.ghe.com",
			want: "api.github.com/repos/acme",
		},
		"bad variables that the block hides": {
			block: acctest.Values{"owner": "acme", "base_url": "https://api.acme.ghe.com/"}, owner: "a/b", baseURL: "nowhere",
			want: "api.acme.ghe.com/repos/acme",
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.AddRepository("other/site")
			f.Provider = test.block
			f.Setenv("GITHUB_OWNER", test.owner)
			f.Setenv("GITHUB_BASE_URL", test.baseURL)

			f.Apply(plainLimit).Silent()

			if last, want := lastRequest(t, f), test.want+"/site/interaction-limits"; last.Host+last.Path != want {
				t.Errorf("wrote to %s%s, want %s", last.Host, last.Path, want)
			}
		})
	}
}

func TestOwnerIsNeverGuessedFromTheToken(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.AddRepository("octocat/site")
	f.Setenv("GITHUB_OWNER", "")

	f.Try(plainLimit).FailedOnce("owner", "GITHUB_OWNER")
	f.Passes(f.Requested())
}

func TestBadEnvironmentVariableIsNamed(t *testing.T) {
	for _, name := range []string{
		"GITHUB_TOKEN", "GH_TOKEN", "GITHUB_OWNER", "GITHUB_BASE_URL", "GITHUB_APP_ID", "GITHUB_APP_INSTALLATION_ID", "GITHUB_APP_PEM_FILE",
	} {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Setenv("GITHUB_TOKEN", "")
			f.Setenv("GITHUB_OWNER", "")
			if name != "GITHUB_TOKEN" && name != "GH_TOKEN" {
				f.Setenv("GITHUB_APP_ID", "7")
				f.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
			}
			f.Setenv(name, "not valid")

			_, diags := f.Driver().Configure(t.Context(), nil)

			acctest.OneError(t, diags, "Invalid environment variable "+name)
		})
	}
}

func TestByteOrderMarkIsTrimmedAndQuotesAreNamedOnEveryWayIn(t *testing.T) {
	for _, way := range []string{
		"token", "GITHUB_TOKEN", "GH_TOKEN", "id", "GITHUB_APP_ID", "installation_id", "GITHUB_APP_INSTALLATION_ID", "base_url", "GITHUB_BASE_URL",
	} {
		t.Run(way, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			app := f.AddApp(&acctest.AppKey().PublicKey)
			installation := f.InstallApp(app, "acme", ghsim.AllPermissions())
			f.Setenv("GITHUB_TOKEN", "\ufeff\r\n") // Counts as unset.
			f.Setenv("GITHUB_APP_ID", app.ClientID)
			f.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
			var value string
			switch way {
			case "token", "GITHUB_TOKEN", "GH_TOKEN":
				value = f.Token
				f.Setenv("GITHUB_APP_ID", "")
			case "id", "GITHUB_APP_ID":
				value = app.ClientID
			case "installation_id", "GITHUB_APP_INSTALLATION_ID":
				value = fmt.Sprint(installation)
			default:
				value = "https://api.github.com"
			}
			give := func(text string) {
				switch way {
				case "token", "base_url":
					f.Provider = acctest.Values{way: text}
				case "id", "installation_id":
					f.Provider = acctest.Values{"app_auth": acctest.Values{way: text}}
				default:
					f.Setenv(way, text)
				}
			}

			give(`"` + value + `"`)
			_, diags := f.Driver().Configure(t.Context(), f.Provider)
			acctest.OneError(t, diags, way, "in quotes")

			give("\ufeff" + value + "\r\n")
			f.Apply(plainLimit).Silent()
		})
	}
}

func TestCredentialsAreTakenInOrderOfPrecedence(t *testing.T) {
	// The sources are listed from the weakest, and each is added to those before.
	sources := []string{"GH_TOKEN", "GITHUB_TOKEN", "App variables"}
	for _, sources := range [][]string{sources[:1], sources[:2], sources, append(sources, "token"), append(sources, "app_auth")} {
		t.Run(sources[len(sources)-1], func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Setenv("GITHUB_TOKEN", " ") // Counts as unset.
			var token, mint string
			for _, source := range sources {
				app := f.AddApp(&acctest.AppKey().PublicKey)
				installation := f.InstallApp(app, "acme", ghsim.AllPermissions())
				token, mint = f.AddAdminToken("octocat"), fmt.Sprintf("/app/installations/%d/access_tokens", installation)
				switch source {
				case "App variables":
					f.Setenv("GITHUB_APP_ID", app.ClientID)
					f.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
				case "app_auth":
					f.Provider = acctest.Values{"app_auth": acctest.Values{"id": app.ClientID, "pem_file": acctest.AppPEM()}}
				case "token":
					f.Provider = acctest.Values{"token": "\t" + token + "\r\n"}
				default:
					f.Setenv(source, token+"\n")
				}
			}

			f.Apply(plainLimit).Silent()

			if second := f.Requests()[1]; second.Token() != token && second.Path != mint {
				t.Errorf("the requests were %v, want the token %s or a call of %s", f.Requests(), token, mint)
			}
		})
	}
}

func TestIncompleteAppVariablesGiveWayToAToken(t *testing.T) {
	for _, name := range []string{"GITHUB_APP_ID", "GITHUB_APP_INSTALLATION_ID", "GITHUB_APP_PEM_FILE"} {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Setenv(name, "7")

			f.Apply(plainLimit).Silent()

			if got := lastRequest(t, f).Token(); got != f.Token {
				t.Errorf("used %s, want the token", got)
			}
		})
	}
}

func TestEachAppFieldFallsBackToItsVariable(t *testing.T) {
	variables := map[string]string{"id": "GITHUB_APP_ID", "installation_id": "GITHUB_APP_INSTALLATION_ID", "pem_file": "GITHUB_APP_PEM_FILE"}
	for field, variable := range variables {
		t.Run(field, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			app := f.UseApp()
			installation := strconv.FormatInt(f.InstallApp(app, "acme", ghsim.AllPermissions()), 10)
			fields := acctest.Values{"id": app.ClientID, "installation_id": installation, "pem_file": acctest.AppPEM()}
			for _, other := range variables {
				f.Setenv(other, "hidden by the block")
			}
			f.Setenv(variable, fmt.Sprint(fields[field]))
			f.Provider = acctest.Values{"app_auth": fields.With(acctest.Values{field: nil})}

			f.Apply(plainLimit).Silent()

			if got, want := f.Requests()[0].Path, "/app/installations/"+installation+"/access_tokens"; got != want {
				t.Errorf("first called %s, want %s", got, want)
			}
		})
	}
}

func TestEmptyTokenAndInstallationHideTheirVariablesAndLeaveTheApp(t *testing.T) {
	for name, block := range map[string]acctest.Values{
		"App in the environment": {"token": ""},
		"App in the block":       {"token": "\n", "app_auth": acctest.Values{"installation_id": ""}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Setenv("GITHUB_APP_ID", f.AddApp(&acctest.AppKey().PublicKey, "acme").ClientID)
			f.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
			if block["app_auth"] != nil {
				f.Setenv("GITHUB_APP_INSTALLATION_ID", "999999")
			}
			f.Provider = block

			f.Apply(plainLimit).Silent()

			if first := f.Requests()[0]; !strings.HasSuffix(first.Path, "/installation") || lastRequest(t, f).Token() == f.Token {
				t.Errorf("the requests were %v, want the App's, after a look-up", f.Requests())
			}
		})
	}
}

func TestMissingCredentialsAreNamedWithWhereToPutThem(t *testing.T) {
	for name, test := range map[string]struct {
		block      acctest.Values
		token, app string
		says       []string
	}{
		"none":            {says: []string{"No GitHub credentials", `"token"`, "GITHUB_TOKEN", "GH_TOKEN", `"app_auth"`}},
		"App ID variable": {app: "7", says: []string{"Incomplete", `"pem_file"`, "GITHUB_APP_PEM_FILE"}},
		"empty token":     {block: acctest.Values{"token": " "}, token: "abc", says: []string{"No GitHub credentials", "is empty", "null"}},
		"block with no ID, beside a token": {
			block: acctest.Values{"app_auth": acctest.Values{"pem_file": acctest.AppPEM()}}, token: "abc",
			says: []string{"Incomplete", `"id"`, "GITHUB_APP_ID"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Provider = test.block
			f.Setenv("GITHUB_TOKEN", test.token)
			f.Setenv("GITHUB_APP_ID", test.app)

			f.Try(plainLimit).FailedOnce(test.says...)
			f.Passes(f.Requested())
		})
	}
}

func TestApplyThatOutlastsTheInstallationTokenFinishes(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.UseApp("acme")
	run := f.Driver().Run(t.Context())

	for i := range 3 {
		name := fmt.Sprint("acme/service-", i)
		f.AddRepository(name)
		_, diags := run.Converge(t.Context(), acctest.RepositoryLimit, nil, plainLimit.With(acctest.Values{"repository": name}))
		if len(diags) > 0 || f.OwnLimit(name).Level != ghsim.ContributorsOnly {
			t.Fatalf("after %d hours: %s", i, diags)
		}
		f.Advance(time.Hour)
	}
}

func TestAccAppBlockBeatsTheTokenOfAWorkflow(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddUser("octocat")
	h.AddRepository("octocat/blog")
	h.Setenv("GITHUB_TOKEN", h.AddWorkflowToken())
	h.AddFault(ghsim.Fault{Method: http.MethodPost, Count: 1, Effect: ghsim.BadGateway()})
	app := h.AddApp(&acctest.AppKey().PublicKey, "acme", "octocat")

	h.Run(resource.TestStep{
		// The ID is a bare number, and the key has "\n" for its line breaks.
		Config: fmt.Sprintf(`
provider "github" {
  app_auth {
    id       = %d
    pem_file = %q
  }
}

resource "github_repository_interaction_limit" "blog" {
  repository = "octocat/blog"
  limit      = "existing_users"
}`, app.ID, strings.ReplaceAll(acctest.AppPEM(), "\n", `\n`)) + siteLimit(""),
		ConfigStateChecks: []statecheck.StateCheck{
			h.HasLimit("acme/site", ghsim.ContributorsOnly), h.HasLimit("octocat/blog", ghsim.ExistingUsers),
		},
	})
}

func TestUnknownConnectionPlansACreateAndRefusesARead(t *testing.T) {
	for argument, block := range map[string]acctest.Values{
		"token":                    {"token": acctest.Unknown},
		"base_url":                 {"base_url": acctest.Unknown},
		"app_auth":                 {"app_auth": acctest.Unknown},
		"app_auth.id":              {"app_auth": acctest.Values{"id": acctest.Unknown}},
		"app_auth.installation_id": {"app_auth": acctest.Values{"installation_id": acctest.Unknown}},
		"app_auth.pem_file":        {"app_auth": acctest.Values{"pem_file": acctest.Unknown}},
	} {
		t.Run(argument, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Setenv("GITHUB_APP_ID", f.AddApp(&acctest.AppKey().PublicKey, "acme").ClientID)
			f.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
			state := f.Apply(plainLimit).Silent().State
			f.ResetRequests()
			f.Provider = block
			run := f.Driver().Run(t.Context())

			if plan, diags := run.Plan(t.Context(), acctest.RepositoryLimit, nil, plainLimit); len(diags) > 0 || plan.Planned["id"] != "acme/site" {
				t.Errorf("planned %v; %s", plan, diags)
			}
			_, read := run.Read(t.Context(), state)
			_, imported := run.Import(t.Context(), acctest.RepositoryLimit, "acme/site")
			_, data := run.ReadData(t.Context(), acctest.RepositoryLimit, acctest.Values{"repository": "site"})
			_, audit := run.ReadData(t.Context(), acctest.Audit, nil)
			for _, diags := range []acctest.Diagnostics{read, imported, data, audit} {
				acctest.OneError(t, diags, "not known yet", `"`+argument+`"`, "-target")
			}
			f.Passes(f.Requested())
		})
	}
}

func TestUnknownOwnerMakesOnlyTheTargetsThatNeedItUnknown(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.Provider = acctest.Values{"owner": acctest.Unknown}
	run := f.Driver().Run(t.Context())

	for repository, want := range map[string]any{"site": acctest.Unknown, "acme/site": "acme/site"} {
		plan, diags := run.Plan(t.Context(), acctest.RepositoryLimit, nil, plainLimit.With(acctest.Values{"repository": repository}))
		if len(diags) > 0 || plan.Planned["id"] != want {
			t.Errorf("%s: planned %v, want the ID %v; %s", repository, plan, want, diags)
		}
	}
	_, imported := run.Import(t.Context(), acctest.RepositoryLimit, "site")
	_, data := run.ReadData(t.Context(), acctest.RepositoryLimit, acctest.Values{"repository": "site"})
	_, audit := run.ReadData(t.Context(), acctest.Audit, nil)
	for _, diags := range []acctest.Diagnostics{imported, data, audit} {
		acctest.OneError(t, diags, "not known yet", `"owner"`)
	}
	f.Passes(f.Requested())

	if _, diags := run.ReadData(t.Context(), acctest.RepositoryLimit, acctest.Values{"repository": "acme/site"}); len(diags) > 0 {
		t.Errorf("reading a repository that names its owner: %s", diags)
	}
}

func TestAccProviderTakesItsArgumentsFromAResourceThatDoesNotExistYet(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("other/site")
	h.Setenv("GITHUB_OWNER", "other")
	h.Setenv("GITHUB_TOKEN", "refused")
	h.Setenv("GITHUB_BASE_URL", h.URL+"/elsewhere")
	config := func(generation int) string {
		return fmt.Sprintf(`
resource "terraform_data" "vault" {
  input            = { token = %q, owner = "acme", base_url = %q }
  triggers_replace = %d
}

provider "github" {
  token    = terraform_data.vault.output.token
  owner    = terraform_data.vault.output.owner
  base_url = terraform_data.vault.output.base_url
}`, h.Token, h.URL, generation) + siteLimit("")
	}

	h.Run(
		resource.TestStep{
			Config: config(1),
			ConfigPlanChecks: acctest.Plans(site, plancheck.ResourceActionCreate,
				plancheck.ExpectUnknownValue(site, tfjsonpath.New("id")), h.Requested()),
			ConfigStateChecks: []statecheck.StateCheck{acctest.Is(site, "id", "acme/site"), h.Wrote(putSite)},
		},
		resource.TestStep{Config: config(2), ExpectError: acctest.Says("not known yet", "acme/site", `"token"`, "-target")},
		resource.TestStep{Config: config(1), ConfigPlanChecks: acctest.Plans(site, plancheck.ResourceActionNoop)},
	)
}
