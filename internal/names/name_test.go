package names_test

import (
	"net/url"
	"path"
	"slices"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/parsetest"
)

var (
	logins = []string{"acme", "Acme", "a", "9lives", "acme-labs", "old-", "octocat_acme", strings.Repeat("a", 39)}
	// notLogins and notRepositories map each refused text to what is suggested for it.
	notLogins = map[string]string{
		"acme/":                               "acme",
		"/orgs/acme/interaction-limits":       "acme",
		"orgs/acme/interaction-limits":        "acme",
		"/repos/acme/site/interaction-limits": "acme",
		"acme/site":                           "acme",
		"https://github.com/acme":             "acme",
		"https://github.com/orgs/acme/people": "acme",
		"github.com/acme?tab=repositories":    "acme",

		"": "", " ": "", "@": "", "-acme": "", "_acme": "", "acme labs": "", "acme.com": "", "..": "", "acme#": "", "acmé": "",
		strings.Repeat("a", 40): "",
	}

	validNames = []string{
		"site", "Site", "a", ".github", "site.js", "my_site-2", "-", "...", "git", "site.github", strings.Repeat("a", 100),
		// These hold what a token starts with.
		"breakthroughs_in_machine_learning", "highs_and_lows_of_trading", "ghs_classificationtables",
		"github_pat_expirationreminders", "ghp_" + strings.Repeat("A", 35),
		"ghs_classificationtablesforhazardouschemicals", "breakthroughs_2026inmachinelearningandotherfieldsofstudy",
	}
	notRepositories = map[string]string{
		"/acme/site/":                                               "acme/site",
		"@acme/site":                                                "acme/site",
		"https://github.com/acme/site/issues/1":                     "acme/site",
		"https://api.github.com/repos/acme/site":                    "acme/site",
		"https://acme.ghe.com/acme/site":                            "acme/site",
		"https://github.com.example.com/acme/site":                  "acme/site",
		"https://octocat:secret@github.com/acme/site":               "acme/site",
		"git@github.com:22/acme/site":                               "22/acme",
		"https://github.com/orgs/acme":                              "",
		"https://github.com/acme/..":                                "",
		"github.com/acme":                                           "",
		"/repos/acme/site/interaction-limits":                       "acme/site",
		"repos/acme/site/interaction-limits/pulls/creation-cap":     "acme/site",
		"PUT /repos/acme/site/interaction-limits":                   "acme/site",
		"/repos/acme/site":                                          "acme/site",
		"/repos/site":                                               "repos/site",
		"api.github.com/repos/acme/site/interaction-limits":         "acme/site",
		"https://api.github.com/repos/acme/site/interaction-limits": "acme/site",
		"https://example.com/api/v3/repos/acme/site":                "acme/site",
		"/orgs/acme/interaction-limits":                             "",
		"https://api.github.com/orgs/acme/interaction-limits":       "",

		// Each of these would aim a request at another path.
		"site#": "", "site?": "", "../x": "", "a/b/c": "", ".": "", "..": "", "acme/..": "", "acme//site": "",
		"site%2F..": "", `acme\site`: "", "site\nsite": "", "site\x00": "",

		"": "", "/": "", ".git": "", "my site": "", "sité": "", "-acme/site": "",
		strings.Repeat("a", 101): "",
	}
)

func TestLoginKeepsItsSpellingAndComparesWithoutCase(t *testing.T) {
	other, _ := names.ParseLogin("other")
	for _, text := range logins {
		login, err := names.ParseLogin(text)
		upper, _ := names.ParseLogin(strings.ToUpper(text))
		if err != nil || login.String() != text || login.IsZero() || !login.Equal(upper) || login.Equal(other) {
			t.Errorf("%q: got %q and the error %v", text, login, err)
		}
	}
}

func TestRepositoryIsANameWithOrWithoutItsOwner(t *testing.T) {
	acme, _ := names.ParseLogin("Acme")
	for _, name := range validNames {
		bare, err := names.ParseRepository(name)
		if err != nil || !bare.Owner().IsZero() || bare.Name() != name || bare.String() != name {
			t.Errorf("%q: got %q and the error %v", name, bare, err)
		}
		full, err := names.ParseRepository("Acme/" + name)
		if err != nil || full != bare.Under(acme) || full.Owner() != acme || full.String() != "Acme/"+name {
			t.Errorf("%q under Acme: got %q and the error %v", name, full, err)
		}
	}
}

func TestMalformedNameIsRefusedWithTheRightSpelling(t *testing.T) {
	parsetest.Refuses(t, names.ParseLogin, notLogins)
	parsetest.Refuses(t, names.ParseRepository, notRepositories)
}

func TestFullNameIsExactAndNeverASecret(t *testing.T) {
	parsetest.Refuses(t, names.ParseFullName, map[string]string{"site": "", "acme/site.git": "", "\uFEFFacme/site": "", "acme/site#": ""})
	for _, text := range []string{"acme/site", "acme/" + madeUpToken} {
		if repo, err := names.ParseFullName(text); err != nil || repo.String() != text {
			t.Errorf("got %q and the error %v", repo, err)
		}
	}
}

// keepsItsPath checks that a path made of unescaped segments reaches a server
// as exactly those segments.
func keepsItsPath(t *testing.T, segments ...string) {
	t.Helper()
	base := &url.URL{Scheme: "https", Host: "api.example.com", Path: "/"}
	got, err := base.Parse(strings.Join(segments, "/"))
	if err != nil {
		t.Fatalf("%q makes no URL: %v", segments, err)
	}
	if sent := strings.Split(path.Clean(got.Path), "/")[1:]; !slices.Equal(sent, segments) || got.RequestURI() != got.Path {
		t.Errorf("%q is sent as %s", segments, got.RequestURI())
	}
}

func FuzzLoginCannotChangeAPath(f *testing.F) {
	for _, text := range logins {
		f.Add(text)
	}
	for text := range notLogins {
		f.Add(text)
		f.Add(text + "[bot]")
	}
	f.Add("@" + madeUpToken[:30])
	f.Fuzz(func(t *testing.T, text string) {
		if member, ok := parsetest.Parsed(t, names.ParseMember, text); ok {
			if again, err := names.ParseMember(string(member)); err != nil || again != member {
				t.Errorf("%q is the member %q, which comes back as %q", text, member, again)
			}
		}
		if login, ok := parsetest.Parsed(t, names.ParseLogin, text); ok {
			keepsItsPath(t, "orgs", login.String(), "interaction-limits")
			if !strings.Contains(text, login.String()) {
				t.Errorf("%q is written %q", text, login)
			}
		}
	})
}

// An import ID is parsed as a repository is, and an ID in state as a full name.
func FuzzRepositoryOrImportIDCannotChangeAPath(f *testing.F) {
	for _, name := range validNames {
		f.Add(name)
		f.Add("acme/" + name)
	}
	for text := range notRepositories {
		f.Add(text)
	}
	acme, _ := names.ParseLogin("acme")
	f.Fuzz(func(t *testing.T, text string) {
		repo, ok := parsetest.Parsed(t, names.ParseRepository, text)
		if full, err := names.ParseFullName(text); err == nil {
			keepsItsPath(t, "repos", full.Owner().String(), full.Name(), "interaction-limits")
		}
		if !ok {
			return
		}
		if !strings.Contains(text, repo.String()) {
			t.Errorf("%q is written %q", text, repo)
		}
		if repo.Owner().IsZero() {
			repo = repo.Under(acme)
		}
		keepsItsPath(t, "repos", repo.Owner().String(), repo.Name(), "interaction-limits")
		if again, err := names.ParseFullName(repo.String()); err != nil || again != repo {
			t.Errorf("the ID %q comes back as %q with the error %v", repo, again, err)
		}
	})
}
