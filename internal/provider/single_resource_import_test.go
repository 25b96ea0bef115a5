package provider_test

import (
	"encoding/json"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var siteIdentity = acctest.Values{"owner": "acme", "repository": "site"}

// importable has one resource of each type, which setByHand puts on GitHub.
var importable = map[string]struct {
	id               string
	identity, config acctest.Values
}{
	acctest.RepositoryLimit:   {"acme/site", siteIdentity, acctest.Values{"repository": "site", "limit": "contributors_only"}},
	acctest.OrganizationLimit: {"globex", acctest.Values{"organization": "globex"}, acctest.Values{"organization": "globex", "limit": "existing_users"}},
	acctest.UserLimit:         {"octocat", acctest.Values{"login": "octocat"}, acctest.Values{"limit": "existing_users"}},
	acctest.RepositoryCap:     {"acme/site", siteIdentity, acctest.Values{"repository": "site", "max_open_pull_requests": 3}},
	acctest.OrganizationCap:   {"acme", acctest.Values{"organization": "acme"}, acctest.Values{"max_open_pull_requests": 10}},
	acctest.BypassList:        {"acme/site", siteIdentity, exempting("octocat")},
	acctest.BypassUser: {
		"globex/web:hubot",
		acctest.Values{"owner": "globex", "repository": "web", "user": "hubot"},
		acctest.Values{"owner": "globex", "repository": "web", "user": "hubot"},
	},
	acctest.Policy: {"acme/site", siteIdentity, policyOf(closed, opened)},
}

func setByHand(h *acctest.Harness) {
	h.AddRepository("globex/web")
	h.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneDay)
	h.SetLimit("globex", ghsim.ExistingUsers, ghsim.OneDay)
	h.SetLimit("octocat", ghsim.ExistingUsers, ghsim.OneDay)
	h.SetCap("acme/site", enabledCap(3, true))
	h.SetCap("acme", enabledCap(10, false))
	h.SetBypassList("acme/site", "octocat")
	h.SetBypassList("globex/web", "hubot")
	h.SetPolicy("acme/site", ghsim.Policy{Issues: closed})
}

func TestImportTakesAnIDOrAnIdentityAndChecksBoth(t *testing.T) {
	h := acctest.NewInMemory(t, ghsim.Options{})
	setByHand(h)
	for typeName, c := range importable {
		f := h.Instance(typeName)
		for _, from := range []any{c.id, c.identity} {
			f.Imports(from).Silent().Wrote().IdentifiedBy(c.identity).Has(acctest.Values{"id": c.id}).Plans(c.config, acctest.NoOp)
		}
		f.Imports(c.id + "#").FailedOnce("Invalid import ID").Absent().Passes(f.Requested())
		for name := range c.identity {
			f.Imports(c.identity.With(acctest.Values{name: ".."})).Failed("Invalid").Absent().Passes(f.Requested())
		}
	}
}

func TestImportOfARepositoryTakesAnyOfItsNamesAndExplainsTheRest(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryCap)
	for _, from := range []any{"site", "https://github.com/acme/site", acctest.Values{"repository": "site"}} {
		f.Imports(from).Silent().IdentifiedBy(siteIdentity)
	}
	f.Imports("https://github.com/acme/site/issues").FailedOnce("Invalid import ID", `Did you mean "acme/site"?`)
	f.Imports(acctest.Values{"owner": "globex", "repository": "acme/site"}).FailedOnce("Conflicting owners")
	f.Imports("web").FailedOnce("acme/web not found", "Check the name").Absent()
	if f.Imports("globex/site").FailedOnce("Cannot see globex/site").Diags.Say("state rm") {
		t.Errorf("what never entered state is to be removed from it: %s", f.Diags)
	}

	f.RenameRepository("acme/site", "web")
	f.Imports("site").Succeeded().WarnedOnly("now named acme/web").SetPrivate("acme/web", true)
	f.Imports("web").FailedOnce("acme/web is private").Absent()
}

func TestAccEveryTypeIsImportedWithoutAWrite(t *testing.T) {
	t.Parallel()
	for argument, oldest := range map[string]string{"id": "1.5", "identity": "1.12"} {
		t.Run(argument, func(t *testing.T) {
			if !acctest.CLIIsAtLeast(t, oldest) {
				t.Skipf("an import block takes an %s from version %s", argument, oldest)
			}
			h := acctest.New(t, ghsim.Options{})
			setByHand(h)
			resources, imports := acctest.Values{}, []acctest.Values{}
			for typeName, c := range importable {
				resources[typeName] = acctest.Values{"it": c.config}
				imports = append(imports, acctest.Values{"to": typeName + ".it", argument: acctest.Values{"id": c.id, "identity": c.identity}[argument]})
			}
			config, err := json.Marshal(acctest.Values{"resource": resources, "import": imports})
			if err != nil {
				t.Fatal(err)
			}

			w := h.Workspace().Init("github")
			w.Write("main.tf.json", string(config))
			if out := w.Must("apply", "-auto-approve", "-no-color"); !strings.Contains(out, "8 imported, 0 added, 0 changed") {
				t.Error(out)
			}
			acctest.Verify(t, h.Wrote(), h.Silent())
		})
	}
}
