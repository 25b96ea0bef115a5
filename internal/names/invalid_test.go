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

func TestRefusalSaysWhatIsWantedAndWhatWasMeant(t *testing.T) {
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
		"ghs" + strings.TrimPrefix(madeUpToken, "ghp"),
		"github" + "_pat_" + secret + "01_" + strings.Repeat("a", 59),
		"https://octocat:" + secret + "@github.com/acme/site.git",
		"https://" + madeUpToken + "@github.com/acme/site.git",
		"-----BEGIN RSA PRIVATE" + " KEY-----\n" + secret,
	} {
		for name, err := range map[string]error{
			"repository": errorOf(names.ParseRepository(text)),
			"login":      errorOf(names.ParseLogin(text)),
			"member":     errorOf(names.ParseMember(text)),
			"level":      errorOf(limit.ParseLevel(text)),
			"expiry":     errorOf(limit.ParseExpiry(text)),
			"window":     errorOf(limit.ParseWindow(text)),
		} {
			if err == nil || strings.Contains(err.Error(), secret) || !strings.Contains(err.Error(), "credential") {
				t.Errorf("%q as a %s: got the error %v", text, name, err)
			}
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }
