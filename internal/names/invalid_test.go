package names_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// madeUpToken has the shape of a classic token, in two parts so that no secret
// scanner reports it.
const madeUpToken = "ghp" + "_0123456789abcdefghijABCDEFGHIJ012345"

func TestErrorSaysWhatIsWantedAndWhatWasMeant(t *testing.T) {
	for want, err := range map[string]*names.InvalidError{
		`"x" is not a name.`:                       {Value: "x", Want: "a name"},
		`"x" is not a name. Did you mean "y"?`:     {Value: "x", Want: "a name", Suggestion: "y"},
		`"x\n\x1b" is not a name.`:                 {Value: "x\n\x1b", Want: "a name"},
		`"surveyJS-library#" is not a name.`:       {Value: "surveyJS-library#", Want: "a name"},
		`"highs_and_lows_of_2026#" is not a name.`: {Value: "highs_and_lows_of_2026#", Want: "a name"},
	} {
		if got := err.Error(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPastedCredentialIsRefusedAndNotRepeated(t *testing.T) {
	const secret = "0123456789abcdefghij"
	for _, text := range []string{
		madeUpToken,
		" " + madeUpToken + "\n",
		"acme/" + madeUpToken,
		"site" + madeUpToken,
		madeUpToken + "site",
		strings.ToLower(madeUpToken),
		"ghs_" + strings.Repeat("a", 33) + madeUpToken,
		"ghs" + "_12345_eyJ" + strings.Repeat(secret, 25),
		"octocat:" + secret + "@github.com/acme/site.git",
		"octocat:a/" + secret + "@github.com/acme/site.git",
		"ghs" + strings.TrimPrefix(madeUpToken, "ghp"),
		"github" + "_pat_" + secret + "01_" + strings.Repeat("A", 59),
		"https://octocat:" + secret + "@github.com/acme/site.git",
		"https://" + madeUpToken + "@github.com/acme/site.git",
		"-----BEGIN RSA PRIVATE" + " KEY-----\n" + secret,
	} {
		for name, err := range map[string]error{
			"repository": errorOf(names.ParseRepository(text)),
			"pattern":    errorOf(names.ParseGlob(text)),
			"property":   errorOf(names.ParseProperty(text)),
			"topic":      errorOf(names.ParseTopic(text)),
			"login":      errorOf(names.ParseLogin(text)),
			"member":     errorOf(names.ParseMember(text)),
			"level":      errorOf(limit.ParseLevel(text)),
			"expiry":     errorOf(limit.ParseExpiry(text)),
			"window":     errorOf(limit.ParseBaselineWindow(text)),
		} {
			if err == nil || strings.Contains(err.Error(), secret) || !strings.Contains(err.Error(), "credential") {
				t.Errorf("%q as a %s: got the error %v", text, name, err)
			}
		}
	}
}

func TestTokenIsNoPropertyValue(t *testing.T) {
	// About one real token in 560 has no digit.
	noDigit := "ghp" + "_" + strings.Repeat("abC", 12)
	for _, token := range []string{madeUpToken, noDigit} {
		_, err := names.ParsePropertyValue("core " + token)
		if err == nil || strings.Contains(err.Error(), token) {
			t.Errorf("%q: got the error %v", token, err)
		}
	}
}

func TestAddressWithAUserAndNoPasswordIsRepeated(t *testing.T) {
	for _, text := range []string{"https://ann@github.com/acme/site/pulls", "ssh://git@example.com:22/acme/site.git"} {
		_, err := names.ParseRepository(text)
		if err == nil || !strings.Contains(err.Error(), text) || !strings.Contains(err.Error(), `Did you mean "acme/site"?`) {
			t.Errorf("%q: got the error %v", text, err)
		}
	}
}

func TestNameThatLooksLikeATokenIsAcceptedInLowerCase(t *testing.T) {
	const name = "ghs_ClassificationTablesForHazardousChemicals"
	if _, err := names.ParseGlob(name); err == nil || !strings.Contains(err.Error(), "lower case") {
		t.Errorf("got the error %v", err)
	}
	glob, err := names.ParseGlob(strings.ToLower(name))
	if err != nil || !glob.Matches(name) {
		t.Errorf("got %q and the error %v", glob, err)
	}
}

func errorOf[T any](_ T, err error) error { return err }
