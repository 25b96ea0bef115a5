package limit

import (
	"errors"
	"fmt"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

const day = 24 * time.Hour

// Expiry is how long a limit lasts from the moment that it is set.
type Expiry string

// The durations that GitHub offers.
const (
	OneDay    Expiry = "one_day"
	ThreeDays Expiry = "three_days"
	OneWeek   Expiry = "one_week"
	OneMonth  Expiry = "one_month"
	SixMonths Expiry = "six_months"
)

// span is the range of an expiry's length, since months are calendar months.
type span struct {
	expiry            Expiry
	shortest, longest time.Duration
}

var spans = []span{
	{OneDay, day, day},
	{ThreeDays, 3 * day, 3 * day},
	{OneWeek, 7 * day, 7 * day},
	{OneMonth, 28 * day, 31 * day},
	{SixMonths, 181 * day, 184 * day},
}

// Expiries lists the expiries, shortest first.
func Expiries() []Expiry {
	expiries := make([]Expiry, len(spans))
	for i, s := range spans {
		expiries[i] = s.expiry
	}
	return expiries
}

// ParseExpiry accepts an expiry that GitHub offers.
func ParseExpiry(text string) (Expiry, error) {
	length, isLength := guessDuration(text)
	var sameLength Expiry
	for _, s := range spans {
		// Six months of 30 days fall a day short of six calendar months.
		if length >= s.shortest-s.shortest/100 && length <= s.longest {
			sameLength = s.expiry
		}
	}
	expiry, err := parseEnum(text, Expiries(), func(string) Expiry { return sameLength })
	_, isDate := guessDate(text)
	// Another length is no typing mistake, however near its spelling.
	isOtherLength := isLength && sameLength == ""
	needsUntil := isDate || isOtherLength
	if invalid := new(names.InvalidError); errors.As(err, &invalid) && needsUntil {
		invalid.Suggestion = ""
		invalid.Want += `. For any other length, leave "expiry" out and set "until" to the time at which the limit should end`
	}
	return expiry, err
}

// Shortest is the least time that a limit with this expiry lasts.
func (e Expiry) Shortest() time.Duration { return e.span().shortest }

func (e Expiry) span() span {
	for _, s := range spans {
		if s.expiry == e {
			return s
		}
	}
	return span{}
}

// CouldLeave reports whether a limit that was just set with this expiry can have
// this much time left. An hour's grace allows for daylight saving time.
func (e Expiry) CouldLeave(left time.Duration) bool {
	return left >= e.Shortest()-time.Hour && Covering(left-time.Hour).Shortest() <= e.Shortest()
}

// Covering returns the shortest expiry that can leave this much time. GitHub
// reports a limit's end but never its duration, so an import must infer it.
func Covering(left time.Duration) Expiry {
	for _, s := range spans {
		if left <= s.longest {
			return s.expiry
		}
	}
	return SixMonths
}

// reaching returns the shortest expiry that is sure to last this long, or else the longest.
func reaching(length time.Duration) span {
	for _, s := range spans {
		if length <= s.shortest {
			return s
		}
	}
	return spans[len(spans)-1]
}

// CheckWindow refuses a renewal window that a fresh limit could already be in,
// since every apply would then renew it.
func (e Expiry) CheckWindow(window time.Duration) error {
	if window < e.Shortest() {
		return nil
	}
	return &names.InvalidError{
		Value: FormatDuration(window),
		Want: fmt.Sprintf("shorter than the expiry %s, which can be as short as %s, so every apply would renew the limit",
			e, FormatDuration(e.Shortest())),
	}
}

// sixMonthStarts returns each time from which six calendar months lead to end. GitHub does not
// say what it does if the sixth month is too short, so both readings count: six months from
// 31 August stop at the last day of February, or run over into March.
func sixMonthStarts(end time.Time) []time.Time {
	var starts []time.Time
	for length := SixMonths.span().shortest; length <= SixMonths.span().longest; length += day {
		start := end.UTC().Add(-length)
		overflowed := start.AddDate(0, 6, 0)
		clamped := overflowed
		if overflowed.Day() != start.Day() {
			clamped = overflowed.AddDate(0, 0, -overflowed.Day())
		}
		if overflowed.Equal(end) || clamped.Equal(end) {
			starts = append(starts, start)
		}
	}
	return starts
}
