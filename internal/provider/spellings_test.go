package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// respelled writes each name among values as a person or a file might.
func respelled(values acctest.Values) acctest.Values {
	changed := values.With(nil)
	for name, value := range values {
		text, _ := value.(string)
		switch name {
		case "repository":
			changed[name] = "\uFEFF" + text + ".git\r"
		case "owner", "organization", "login", "user":
			changed[name] = " @" + text + "\r"
		}
	}
	return changed
}

func TestImportInAnySpellingStoresThePlainName(t *testing.T) {
	h := acctest.NewInMemory(t, ghsim.Options{})
	setByHand(h)
	for typeName, c := range importable {
		f := h.Instance(typeName)
		for _, from := range []any{"\uFEFF" + c.id + "\r\n", respelled(c.identity)} {
			f.Imports(from).Silent().IdentifiedBy(c.identity).Has(c.identity).Has(acctest.Values{"id": c.id})
		}
	}
}

func TestArgumentKeepsItsSpellingAndANewOneWritesNothing(t *testing.T) {
	t.Parallel()
	for typeName, c := range importable {
		t.Run(typeName, func(t *testing.T) {
			f := acctest.NewInMemory(t, ghsim.Options{}).Instance(typeName)
			f.Provider = acctest.Values{"owner": "\uFEFF@acme\r"}
			f.AddRepository("globex/web")
			f.AddUser("hubot")
			plainID := acctest.Values{"id": c.id}

			f.Apply(respelled(c.config)).IdentifiedBy(c.identity).Has(plainID).Plans(respelled(c.config), acctest.NoOp)
			f.Apply(c.config).Silent().Wrote().IdentifiedBy(c.identity).Has(plainID)
			f.Apply(respelled(c.config)).Silent().Wrote().IdentifiedBy(c.identity).Has(plainID)
		})
	}
}

func TestDataSourceTakesAnAddress(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.AddRepository("globex/web")
	f.SetLimit("globex/web", ghsim.ExistingUsers, ghsim.OneDay)
	config := acctest.Values{"repository": "git@github.com:globex/web.git"}
	f.LooksUp(config, config.With(acctest.Values{"owner": "globex", "limit": "existing_users"})).Silent()
}

func TestAccListsAreFedFromWindowsFiles(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	for _, name := range []string{"api", "docs", "web"} {
		h.AddRepository("acme/" + name)
	}
	h.AddUser("ann", "bob", "cy")
	w := h.Workspace().Init("github")
	w.Write("repos.txt", "\uFEFFsite\r\nacme/api\r\n\r\nhttps://github.com/acme/docs\r\n")
	w.Write("users.txt", "\uFEFFAnn\r\nann\r\n bob\r\n@cy\r\n")
	w.Write("main.tf", `
resource "github_interaction_limit_baseline" "listed" {
  limit = "existing_users"

  include {
    names = split("\n", file("repos.txt"))
  }
}

resource "github_repository_pull_request_creation_cap_bypass_list" "api" {
  repository = "git@github.com:acme/api.git"
  users      = split("\n", file("users.txt"))
}`)
	w.Must("apply", "-auto-approve")
	acctest.Verify(t, h.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"web": ""}), h.HasBypassList("acme/api", "ann", "bob", "cy"))
	w.Must("plan", "-detailed-exitcode")

	h.Forget()
	w.Write("repos.txt", "api\ndocs\nsite")
	w.Write("users.txt", "ann\nbob\ncy")
	w.Must("apply", "-auto-approve")
	acctest.Verify(t, h.Wrote(), h.Mutated(), h.Silent())
}
