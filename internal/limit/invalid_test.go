package limit_test

import (
	"errors"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

// madeUpToken has the shape of a classic token, in two parts so that no secret
// scanner reports it.
const madeUpToken = "ghp" + "_0123456789abcdefghijABCDEFGHIJ012345"

// offers checks that parse accepts each value, and that a refusal lists just these.
func offers[T ~string](t *testing.T, parse func(string) (T, error), values ...string) {
	t.Helper()
	for _, text := range values {
		if got, err := parse(text); err != nil || string(got) != text {
			t.Errorf("%q: got %q and the error %v", text, got, err)
		}
	}
	want := `"nothing" is not one of "` + strings.Join(values, `", "`) + `".`
	if _, err := parse("nothing"); err == nil || err.Error() != want {
		t.Errorf("got the error %v, want %s", err, want)
	}
}

// refuses checks that parse refuses each key, and suggests its value.
func refuses[T any](t *testing.T, parse func(string) (T, error), suggestions map[string]string) {
	t.Helper()
	for text, want := range suggestions {
		_, err := parse(text)
		if invalid := new(limit.InvalidError); !errors.As(err, &invalid) {
			t.Errorf("%q: got the error %v, want it refused", text, err)
		} else if invalid.Value != text || invalid.Suggestion != want {
			t.Errorf("%q: refused as %q with the suggestion %q, want %q", text, invalid.Value, invalid.Suggestion, want)
		}
	}
}

// parsed parses text, and checks that a refusal suggests nothing that would be
// refused in turn.
func parsed[T any](t *testing.T, parse func(string) (T, error), text string) (T, bool) {
	t.Helper()
	value, err := parse(text)
	if err == nil {
		return value, true
	}
	if invalid := new(limit.InvalidError); !errors.As(err, &invalid) {
		t.Errorf("%q: the error is a %T", text, err)
	} else if _, err := parse(invalid.Suggestion); invalid.Suggestion != "" && err != nil {
		t.Errorf("%q: the suggestion %q is refused: %v", text, invalid.Suggestion, err)
	}
	return value, false
}

func TestRefusalSaysWhatIsWantedAndWhatWasMeant(t *testing.T) {
	for want, err := range map[string]*limit.InvalidError{
		`"x" is not a name.`:                       {Value: "x", Want: "a name"},
		`"x" is not a name. Did you mean "y"?`:     {Value: "x", Want: "a name", Suggestion: "y"},
		`"x\n\x1b" is not a name.`:                 {Value: "x\n\x1b", Want: "a name"},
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
		"-----BEGIN RSA PRIVATE" + " KEY-----\n" + secret,
	} {
		for name, err := range map[string]error{
			"repository": errorOf(limit.ParseRepository(text)),
			"login":      errorOf(limit.ParseLogin(text)),
			"member":     errorOf(limit.ParseMember(text)),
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
