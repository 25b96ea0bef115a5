package limit

import (
	"errors"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// maxStepDown keeps a nightly apply from undoing a day's lockdown at once.
const maxStepDown = 12 * time.Hour

// ParseStepDown accepts step_down_before: how long before its end a stricter limit may be replaced.
func ParseStepDown(text string) (time.Duration, error) {
	tooLong := &names.InvalidError{
		Value: text,
		Want:  "a duration of " + FormatDuration(maxStepDown) + " or less. With more, one nightly apply could undo a day's lockdown at once",
	}
	length, err := parseSuggestingUnit(text, "h")
	switch {
	case suggestsTooLong(err):
		// The suggestion would only lead to this error next.
		return 0, tooLong
	case err != nil:
		return 0, err
	case length == 0:
		return 0, &names.InvalidError{Value: text, Want: "a positive duration"}
	case length > maxStepDown:
		return 0, tooLong
	}
	return length, nil
}

func suggestsTooLong(err error) bool {
	var invalid *names.InvalidError
	if !errors.As(err, &invalid) {
		return false
	}
	suggested, _ := readDuration(invalid.Suggestion)
	return suggested > maxStepDown
}
