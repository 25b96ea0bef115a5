package provider_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-log/tflogtest"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// wantNoSecret looks in text for any part of a secret that is long enough to matter.
func wantNoSecret(t *testing.T, where, text string, secrets ...string) {
	t.Helper()
	const part = 24
	for _, secret := range secrets {
		for line := range strings.Lines(secret) {
			line = strings.TrimSpace(line)
			for _, piece := range []string{line[:min(part, len(line))], line[max(len(line)-part, 0):]} {
				if at := strings.Index(text, piece); at >= 0 && len(piece) > 8 && !strings.HasPrefix(line, "-----") {
					t.Errorf("%s holds a secret: ...%s", where, text[max(at-200, 0):at+len(piece)])
					return
				}
			}
		}
	}
}

// presentedSecrets is the App's key, and every token and JWT that GitHub has seen.
func presentedSecrets(sim *ghsim.Server) []string {
	secrets, seen := []string{acctest.AppPEM()}, map[string]bool{}
	for _, request := range sim.Requests() {
		if token := request.Token(); !seen[token] {
			secrets, seen[token] = append(secrets, token), true
		}
	}
	return secrets
}

// credentialEchoes are responses that repeat the request's credential.
var credentialEchoes = map[string]func(secret string) ghsim.Effect{
	"message": func(secret string) ghsim.Effect { return ghsim.Fail(401, "Bad credentials: Bearer "+secret) },
	"message that is cut": func(secret string) ghsim.Effect {
		return ghsim.Fail(422, strings.Repeat("x", 370)+secret)
	},
	"list of errors": func(secret string) ghsim.Effect {
		return ghsim.Respond(422, nil, `{"message":"Invalid","errors":[{"value":"`+secret+`"}]}`)
	},
	"request ID": func(secret string) ghsim.Effect {
		return ghsim.Respond(500, http.Header{"X-GitHub-Request-Id": {secret}}, secret)
	},
	"permissions": func(secret string) ghsim.Effect {
		return ghsim.Respond(403, http.Header{"X-Accepted-GitHub-Permissions": {secret}}, `{"message":"`+secret+`"}`)
	},
	"single sign-on": func(secret string) ghsim.Effect {
		return ghsim.Respond(403, http.Header{"X-GitHub-SSO": {"required; url=https://example.com/" + secret}}, "{}")
	},
	"redirect": func(secret string) ghsim.Effect { return ghsim.Redirect(307, "/login/"+secret) },
	"limit": func(secret string) ghsim.Effect {
		return ghsim.Respond(200, nil, `{"limit":"`+secret+`","origin":"`+secret+`","expires_at":"2027-01-01T00:00:00Z"}`)
	},
}

// echoCredentials responds to the requests to a path with an echo.
func echoCredentials(sim *ghsim.Server, path string, echo func(secret string) ghsim.Effect) {
	sim.BeforeRequest(func(r ghsim.Request) {
		sim.AddFault(ghsim.Fault{Path: path, Match: func(next ghsim.Request) bool { return next.ID == r.ID }, Effect: echo(r.Token())})
	})
}

func TestSecretThatAServerEchoesReachesNoLogDiagnosticOrState(t *testing.T) {
	for credential, path := range map[string]string{
		"personal token":     "/repos/*/*/interaction-limits",
		"installation token": "/repos/*/*/interaction-limits",
		"JWT":                "/app/installations/*/access_tokens",
	} {
		for name, echo := range credentialEchoes {
			t.Run(credential+" in "+name, func(t *testing.T) {
				f := newSiteLimit(t, ghsim.Options{})
				if credential != "personal token" {
					f.UseApp("acme")
				}
				state := f.Apply(plainLimit).Silent().State
				echoCredentials(f.Server, path, echo)
				var log bytes.Buffer
				ctx := tflogtest.RootLogger(t.Context(), &log)

				read, diags := f.Driver().Run(ctx).Read(ctx, state)

				if len(diags) == 0 || log.Len() == 0 {
					t.Fatalf("the echo left no trace to search: %s", diags)
				}
				wantNoSecret(t, "the log", log.String(), presentedSecrets(f.Server)...)
				wantNoSecret(t, "a diagnostic", diags.String(), presentedSecrets(f.Server)...)
				wantNoSecret(t, "state", fmt.Sprint(read.Values, read.Identity, string(read.Private)), presentedSecrets(f.Server)...)
			})
		}
	}
}

func TestSecretInTheWrongArgumentIsNotRepeated(t *testing.T) {
	encode := base64.RawURLEncoding.EncodeToString
	for kind, secret := range map[string]string{
		"classic token":      "ghp_" + strings.Repeat("aB3", 12),
		"fine-grained token": "github_pat_" + strings.Repeat("aB3", 27),
		"installation token": "ghs_" + strings.Repeat("aB3", 12),
		"unprefixed token":   strings.Repeat("0a1b", 10),
		"JWT":                encode([]byte(`{"alg":"RS256"}`)) + "." + encode([]byte(`{"iss":"7"}`)) + "." + encode(acctest.AppKey().N.Bytes()),
		"key":                acctest.AppPEM(),
		"key in base64":      base64.StdEncoding.EncodeToString([]byte(acctest.AppPEM())),
	} {
		t.Run(kind, func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			var log bytes.Buffer
			ctx := tflogtest.RootLogger(t.Context(), &log)
			refused := func(where string, diags acctest.Diagnostics) {
				if !diags.HasError() {
					t.Errorf("%s was accepted", where)
				}
				wantNoSecret(t, "the diagnostic of "+where, diags.String(), secret)
			}

			for _, argument := range []string{"owner", "base_url", "max_rate_limit_wait"} {
				_, diags := f.Driver().Configure(ctx, acctest.Values{argument: secret})
				refused(argument, diags)
			}
			for _, argument := range []string{"id", "installation_id", "pem_file"} {
				_, diags := f.Driver().Configure(ctx, acctest.Values{"app_auth": acctest.Values{argument: secret}})
				refused(argument, diags)
			}
			for _, argument := range []string{"owner", "limit", "expiry", "renew_before"} {
				refused(argument, f.Driver().Run(ctx).Validate(ctx, acctest.RepositoryLimit, plainLimit.With(acctest.Values{argument: secret})))
			}
			_, diags := f.Driver().Configure(ctx, acctest.Values{"base_url": "https://x:" + secret + "@example.com"})
			refused("a password in base_url", diags)

			// Forty hexadecimal digits are also a repository's name.
			if kind != "unprefixed token" {
				refused("repository", f.Driver().Run(ctx).Validate(ctx, acctest.RepositoryLimit, plainLimit.With(acctest.Values{"repository": secret})))
				_, diags = f.Driver().Run(ctx).Import(ctx, acctest.RepositoryLimit, "acme/"+secret)
				refused("an import ID", diags)
			}

			f.Passes(f.Requested())
			for _, variable := range []string{"GITHUB_TOKEN", "GITHUB_OWNER", "GITHUB_BASE_URL"} {
				f.Setenv(variable, secret)
				refused(variable, f.Try(plainLimit).Diags)
			}
			wantNoSecret(t, "the log", log.String(), secret)
		})
	}
}

func TestPathInPlaceOfTheKeyIsNotRepeated(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	const path = "/vault/production/app.private-key.pem"

	_, diags := f.Driver().Configure(t.Context(), acctest.Values{"app_auth": acctest.Values{"id": "7", "pem_file": path}})

	acctest.OneError(t, diags, "not a path", "file(")
	wantNoSecret(t, "the diagnostic", diags.String(), path)
}

func TestAccTraceOfTheRealBinaryHoldsNoSecret(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/docs")
	app := h.AddApp(&acctest.AppKey().PublicKey, "acme")
	w := h.BinaryWorkspace("TF_LOG=trace", "TF_VAR_token="+h.Token, "TF_VAR_key="+acctest.AppPEM()).Init("github")
	w.Write("main.tf", `
variable "token" {}
variable "key" {}

provider "github" {
  token = var.token
}

provider "github" {
  alias = "app"
  app_auth {
    id       = "`+app.ClientID+`"
    pem_file = var.key
  }
}

resource "github_repository_interaction_limit" "docs" {
  provider   = github.app
  repository = "docs"
  limit      = "existing_users"
}`+siteLimit(""))

	trace := func(says string, args ...string) {
		t.Helper()
		// The exit status is not checked, since most of these runs are meant to fail. says tells them
		// apart.
		output, _ := w.Command(t.Context(), append(args, "-no-color")...).CombinedOutput()
		if !bytes.Contains(output, []byte("[TRACE] provider.")) || !bytes.Contains(output, []byte("GitHub request")) ||
			!acctest.Says(says).Match(output) {
			t.Fatalf("want the provider's trace and %q; the output ends:\n%s", says, output[max(len(output)-4000, 0):])
		}
		wantNoSecret(t, "the output", string(output), presentedSecrets(h.Server)...)
		wantNoSecret(t, "state", acctest.ReadFile(t, w.Dir, "terraform.tfstate"), presentedSecrets(h.Server)...)
	}

	trace("2 added", "apply", "-auto-approve")
	echoCredentials(h.Server, "", credentialEchoes["message"])
	trace("Bearer ***", "plan")
	echoCredentials(h.Server, "/repos/*/*/interaction-limits", credentialEchoes["limit"])
	trace(`-> "***"`, "apply", "-refresh-only", "-auto-approve")
}
