package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

func TestStepDownIsAtMostTwelveHours(t *testing.T) {
	for text, want := range map[string]string{
		"12h":   "",
		"12h1s": `"12h1s" is not a duration of 12h or less. With more, one nightly apply could undo a day's lockdown at once.`,
		"1 day": `"1 day" is not a duration of 12h or less. With more, one nightly apply could undo a day's lockdown at once.`,
		"0":     `"0" is not a positive duration.`,
	} {
		if _, err := limit.ParseStepDown(text); (err != nil || want != "") && (err == nil || err.Error() != want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
