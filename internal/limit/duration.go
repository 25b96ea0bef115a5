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

// ParseWindow accepts a duration that is not zero.
func ParseWindow(text string) (time.Duration, error) { return parsePositive(text, "d") }

// ParseRenewBefore accepts a renewal window. With zero, a limit is renewed only once it has ended.
func ParseRenewBefore(text string) (time.Duration, error) { return parseSuggesting(text, "d") }

// parseSuggesting suggests unit for a number that has none.
func parseSuggesting(text, unit string) (time.Duration, error) {
	length, err := ParseDuration(text)
	if invalid := new(names.InvalidError); errors.As(err, &invalid) && bareNumber.MatchString(text) {
		invalid.Suggestion = text + unit
	}
	return length, err
}

func parsePositive(text, unit string) (time.Duration, error) {
	length, err := parseSuggesting(text, unit)
	if err == nil && length == 0 {
		return 0, &names.InvalidError{Value: text, Want: "a positive duration"}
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

var (
	looseTerm   = regexp.MustCompile(`^(\d{1,3}(?:\.\d{1,2})?)?([a-z]+)`)
	looseFiller = strings.NewReplacer(
		" ", "", "_", "", ",", "", "\t", "", "\n", "", "\r", "",
		"one", "1", "two", "2", "three", "3", "six", "6", "seven", "7",
		"fortnight", "14d", "four", "4", "five", "5", "eight", "8", "nine", "9", "ten", "10", "twelve", "12")
	looseUnits = map[string]time.Duration{
		"year": 365 * day, "month": 30 * day, "mo": 30 * day, "week": 7 * day, "wk": 7 * day, "w": 7 * day,
		"day": day, "d": day, "hour": time.Hour, "hr": time.Hour, "h": time.Hour,
		"minute": time.Minute, "min": time.Minute, "m": time.Minute,
		"second": time.Second, "sec": time.Second, "s": time.Second,
	}
)

// guessDuration reads a duration as people write one ("1 week", "one_day",
// "1.5D"), to suggest the right spelling. It is never used to accept a value.
func guessDuration(text string) (time.Duration, bool) {
	rest := looseFiller.Replace(strings.ToLower(text))
	var length time.Duration
	for rest != "" {
		match := looseTerm.FindStringSubmatch(rest)
		if match == nil {
			return 0, false
		}
		unit, ok := looseUnits[match[2]]
		if !ok && match[2] != "ms" {
			unit, ok = looseUnits[strings.TrimSuffix(match[2], "s")]
		}
		count, err := strconv.ParseFloat(match[1], 64)
		if err != nil {
			count = 1
		}
		length += time.Duration(count * float64(unit))
		if !ok || length > 1000*day {
			return 0, false
		}
		rest = rest[len(match[0]):]
	}
	return length, length >= time.Second
}
