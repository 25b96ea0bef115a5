package names_test

import (
	"errors"
	"testing"

	"terraform-provider-github-interactions/internal/names"
)

func TestEntryIsARepositoryAndALogin(t *testing.T) {
	t.Parallel()
	for _, text := range []string{"acme/site:Ann", "site:ann", "acme/site:dependabot[bot]"} {
		if repo, member, err := names.ParseEntry(text); err != nil || repo.String()+":"+string(member) != text {
			t.Errorf("%q gave %q, %q and %v", text, repo, member, err)
		}
	}
	for _, text := range []string{"acme/site: @ann\r", "acme/site.git:ann", "git@github.com:acme/site.git:ann"} {
		if repo, member, err := names.ParseEntry(text); err != nil || repo.String() != "acme/site" || member != "ann" {
			t.Errorf("%q gave %q, %q and %v", text, repo, member, err)
		}
	}
	for text, suggestion := range map[string]string{
		"acme/site/ann":                "acme/site:ann",
		"acme:site:ann":                "acme/site:ann",
		"https://github.com/acme/site": "",
		"acme/site":                    "",
		"acme/site:":                   "",
		"acme/site:acme/team":          "",
		"acme/site#:ann":               "",
		"":                             "",
	} {
		_, _, err := names.ParseEntry(text)
		if invalid := new(names.InvalidError); !errors.As(err, &invalid) || invalid.Suggestion != suggestion {
			t.Errorf("%q gave %v, want an error that suggests %q", text, err, suggestion)
		}
	}
}
