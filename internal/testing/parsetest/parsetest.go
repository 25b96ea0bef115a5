// Package parsetest holds the checks that every parser of user input must pass.
package parsetest

import (
	"errors"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/names"
)

// Offers checks that parse accepts each value, and that its error lists just these.
func Offers[T ~string](t *testing.T, parse func(string) (T, error), values ...string) {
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

// Refuses checks that parse refuses each key, and suggests its value.
func Refuses[T any](t *testing.T, parse func(string) (T, error), suggestions map[string]string) {
	t.Helper()
	for text, want := range suggestions {
		_, err := parse(text)
		if invalid := new(names.InvalidError); !errors.As(err, &invalid) {
			t.Errorf("%q: got the error %v, want it refused", text, err)
		} else if invalid.Value != text || invalid.Suggestion != want {
			t.Errorf("%q: refused as %q with the suggestion %q, want %q", text, invalid.Value, invalid.Suggestion, want)
		}
	}
}

// Parsed parses text, and checks that its error suggests nothing that would be
// refused in turn.
func Parsed[T any](t *testing.T, parse func(string) (T, error), text string) (T, bool) {
	t.Helper()
	value, err := parse(text)
	if err == nil {
		return value, true
	}
	if invalid := new(names.InvalidError); !errors.As(err, &invalid) {
		t.Errorf("%q: the error is a %T", text, err)
	} else if _, err := parse(invalid.Suggestion); invalid.Suggestion != "" && err != nil {
		t.Errorf("%q: the suggestion %q is refused: %v", text, invalid.Suggestion, err)
	}
	return value, false
}
