package names_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/names"
)

// asLines returns a text as it is, and as lines of a file may hold it.
func asLines(text string) []string {
	return []string{text, " " + text + "\t", text + "\r", "\uFEFF" + text + "\r\n", text + "\u00a0"}
}

func TestEverySpellingOfARepositoryGivesItsPlainName(t *testing.T) {
	for plain, spellings := range map[string][]string{
		"Site": {"Site", "Site.git", "Site.GIT"},
		"acme/Site": {
			"acme/Site", "acme/Site.git", "github.com/acme/Site", "http://www.GitHub.com/acme/Site/",
			"https://github.com/acme/Site.git", "https://github.com/acme/Site?tab=readme-ov-file#readme",
			"https://octocat@github.com/acme/Site.git", "git+https://github.com/acme/Site.git",
			"git@github.com:acme/Site.git", "ssh://git@github.com/acme/Site.git", "git://github.com/acme/Site",
			"ssh://git@github.com:22/acme/Site.git", "ssh://git@ssh.github.com:443/acme/Site.git", "https://github.com:443/acme/Site",
			"https://github.com/acme/Site?tab=Apache-2.0-1-ov-file", "https://github.com/acme/Site?q=a+b%20c#v1.2-caf%C3%A9",
		},
		"acme/acme.github.com": {"https://github.com/acme/acme.github.com"},
		"22/site":              {"git@github.com:22/site"},
		"repos/site":           {"repos/site"},
	} {
		want, _ := names.ParseRepository(plain)
		for _, spelling := range spellings {
			for _, text := range asLines(spelling) {
				if repo, err := names.ParseRepository(text); err != nil || repo.String() != plain {
					t.Errorf("%q is the repository %q, with the error %v", text, repo, err)
				}
				glob, err := names.ParseGlob(text)
				if owner := names.OwnerOfGlob(text); err != nil || glob.String() != strings.ToLower(want.Name()) || owner != want.Owner() {
					t.Errorf("%q is the pattern %q of %q, with the error %v", text, glob, owner, err)
				}
			}
		}
	}
}

func TestPatternMayHaveAnOwner(t *testing.T) {
	for text, want := range map[string]string{"acme/sdk-*": "sdk-*", "acme/*": "*", "acme/v?": "v?", "https://github.com/acme/sdk-*": "sdk-*"} {
		if glob, err := names.ParseGlob(text); err != nil || glob.String() != want || names.OwnerOfGlob(text).String() != "acme" {
			t.Errorf("%q is the pattern %q of %q, with the error %v", text, glob, names.OwnerOfGlob(text), err)
		}
	}
}

func TestEverySpellingOfALoginGivesItsPlainName(t *testing.T) {
	for _, prefix := range []string{"", "@", "/"} {
		for _, text := range asLines(prefix + "Ann") {
			if login, err := names.ParseLogin(text); err != nil || login.String() != "Ann" {
				t.Errorf("%q is the login %q, with the error %v", text, login, err)
			}
		}
		for spelling, plain := range map[string]names.Member{"Ann": "Ann", "Renovate[Bot]": "Renovate[bot]"} {
			for _, text := range asLines(prefix + spelling) {
				if member, err := names.ParseMember(text); err != nil || member != plain {
					t.Errorf("%q is the member %q, with the error %v", text, member, err)
				}
			}
		}
	}
}

func TestTopicOrPropertyMayBeALineOfAFile(t *testing.T) {
	for _, text := range asLines("sdk") {
		topic, _ := names.ParseTopic(text)
		property, _ := names.ParseProperty(text)
		if topic != "sdk" || property != "sdk" {
			t.Errorf("%q is the topic %q and the property %q", text, topic, property)
		}
	}
}
