package limit

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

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
