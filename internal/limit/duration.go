package limit

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// durationSyntax bounds its digits so that no sum overflows.
var durationSyntax = regexp.MustCompile(`^(?:(\d{1,4})d)?(?:(\d{1,5})h)?(?:(\d{1,7})m)?(?:(\d{1,9})s)?$`)

// durationUnits are the units of durationSyntax, in its order.
var durationUnits = []struct {
	symbol string
	length time.Duration
}{{"d", day}, {"h", time.Hour}, {"m", time.Minute}, {"s", time.Second}}

// ParseDuration accepts whole days, hours, minutes and seconds, in that order,
// such as "1d12h". time.ParseDuration has no days.
func ParseDuration(text string) (time.Duration, error) {
	if length, ok := readDuration(text); ok {
		return length, nil
	}
	err := &names.InvalidError{
		Value: text,
		Want:  `a duration in whole days (d), hours (h), minutes (m) and seconds (s), such as "30d", "12h" or "1d12h"`,
	}
	if length, ok := guessDuration(text); ok {
		err.Suggestion = FormatDuration(length)
	}
	return 0, err
}

var bareNumber = regexp.MustCompile(`^[1-9]\d{0,2}$`)

// ParseRenewBefore accepts a renewal window. With zero, a limit is renewed only once it has ended.
func ParseRenewBefore(text string) (time.Duration, error) { return parseSuggestingUnit(text, "d") }

// parseSuggestingUnit is ParseDuration, but its error for a bare number suggests adding unit.
func parseSuggestingUnit(text, unit string) (time.Duration, error) {
	length, err := ParseDuration(text)
	var invalid *names.InvalidError
	if errors.As(err, &invalid) && bareNumber.MatchString(text) {
		invalid.Suggestion = text + unit
	}
	return length, err
}

// FormatDuration writes the whole seconds of d as ParseDuration reads them.
func FormatDuration(d time.Duration) string {
	var text strings.Builder
	for _, unit := range durationUnits {
		if d >= unit.length {
			text.WriteString(strconv.FormatInt(int64(d/unit.length), 10) + unit.symbol)
			d %= unit.length
		}
	}
	if text.Len() == 0 {
		return "0s"
	}
	return text.String()
}

// readDuration is ParseDuration without the error message.
func readDuration(text string) (time.Duration, bool) {
	if text == "0" {
		return 0, true
	}
	match := durationSyntax.FindStringSubmatch(text)
	if text == "" || match == nil {
		return 0, false
	}
	var length time.Duration
	for i, unit := range durationUnits {
		if count, err := strconv.Atoi(match[i+1]); err == nil {
			length += time.Duration(count) * unit.length
		}
	}
	return length, length < 10000*day
}
