package limit

import (
	"errors"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// maxStepDown keeps a nightly apply from undoing a day's lockdown at once.
const maxStepDown = 12 * time.Hour

// ParseStepDown accepts the time before its end at which a stricter limit may be replaced.
func ParseStepDown(text string) (time.Duration, error) {
	length, err := parsePositive(text, "h")
	if invalid := new(names.InvalidError); errors.As(err, &invalid) {
		// A suggestion that is too long would only lead to the next error.
		length, _ = readDuration(invalid.Suggestion)
	}
	if length > maxStepDown {
		return 0, &names.InvalidError{
			Value: text,
			Want:  "a duration of " + FormatDuration(maxStepDown) + " or less. With more, one nightly apply could undo a day's lockdown at once",
		}
	}
	if err != nil {
		return 0, err
	}
	return length, nil
}
