package names_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/parsetest"
)

func TestGlobMatchesAWholeNameInAnyLetterCase(t *testing.T) {
	for _, c := range []struct{ glob, matches, misses string }{
		{"Site", "sITE", "site2"},
		{"sandbox-*", "Sandbox-", "my-sandbox-1"},
		{"*.github.io", "acme.GitHub.io", "acme-github-io"},
		{"*b*", ".github", "site"},
		{"v?", "v1", "v10"},
		{"[A-C]*", "beta", "delta"},
		{"v[!0-9]", "vx", "v1"},
		{"v[^0-9]", "vx", "v1"},
		{"a[_.-]b", "a-b", "axb"},
	} {
		glob, err := names.ParseGlob(c.glob)
		if err != nil || !glob.Matches(c.matches) || glob.Matches(c.misses) {
			t.Errorf("%q must match %q and not %q; the error is %v", c.glob, c.matches, c.misses, err)
		}
	}
}

func TestGlobThatIsMalformedOrCouldMatchNothingIsRefused(t *testing.T) {
	parsetest.Refuses(t, names.ParseGlob, map[string]string{
		"https://github.com/acme/site/issues/1": "acme/site",
		"https://example.com/acme/site":         "acme/site",
		"https://github.com/acme/v?":            "acme/v",
		"https://github.com/acme":               "",
		"https://github.com/orgs/acme":          "",
		"*/site":                                "",
		"*.git":                                 "",
		"acme/sdk-*.git":                        "",
		"acme/":                                 "acme",
		"/*":                                    "",
		"acme/" + madeUpToken:                   "",
		"":                                      "",
		"sdk-[":                                 "",
		"*a[":                                   "",
		"sdk]":                                  "",
		"[]":                                    "",
		"[!]":                                   "",
		"[z-a]":                                 "",
		"{a,b}":                                 "",
		"a, b":                                  "",
		"!acme/old-*":                           "",
		"-acme/site":                            "",
		"not acme/site":                         "",
		"^acme/sdk-.*":                          "",
		"acme/sdk/*":                            "",
		"sdk-*/docs":                            "",
		"!site":                                 "",
		"^sdk-.*$":                              "",
		`a\*`:                                   "",
		strings.Repeat("*", 201):                "",
		madeUpToken:                             "",
	})
}

func TestNegatedEntryPointsToExclude(t *testing.T) {
	_, glob := names.ParseGlob("!acme/old-*")
	_, inner := names.ParseGlob("acme/!old")
	_, topic := names.ParseTopic("NOT sdk")
	_, search := names.ParseTopic("-topic:sdk")
	_, property := names.ParseProperty("-props.tier")
	for _, err := range []error{glob, inner, topic, search, property} {
		if err == nil || !strings.Contains(err.Error(), `"exclude"`) || strings.Contains(err.Error(), "Did you mean") {
			t.Errorf("got %v", err)
		}
	}
}

func TestGlobTellsANameAndARegularExpressionFromAPattern(t *testing.T) {
	for text, want := range map[string][2]bool{
		"acme.github.io": {true, false}, "v?": {}, "[ab]": {}, "*.js": {}, "[.]*": {}, ".*": {false, true}, "sdk-.*": {false, true},
	} {
		if glob, _ := names.ParseGlob(text); [2]bool{glob.IsLiteral(), glob.LooksLikeRegexp()} != want {
			t.Errorf("%q is literal: %t, and like a regular expression: %t", text, glob.IsLiteral(), glob.LooksLikeRegexp())
		}
	}
}
