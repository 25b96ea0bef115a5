package limit

import (
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/names"
)

// Dates are when a limit is wanted. A zero time leaves that side open.
type Dates struct {
	From, Until time.Time
}

// Dated reports whether either date is set.
func (d Dates) Dated() bool { return !d.From.IsZero() || !d.Until.IsZero() }

// Include reports whether the limit is wanted at this time.
func (d Dates) Include(now time.Time) bool { return !now.Before(d.From) && !d.EndedBy(now) }

// EndedBy reports whether Until has come.
func (d Dates) EndedBy(now time.Time) bool { return !d.Until.IsZero() && !now.Before(d.Until) }

// Overlap reports whether there is a time that both include.
func (d Dates) Overlap(other Dates) bool { return !d.EndedBy(other.From) && !other.EndedBy(d.From) }

// Differ reports whether either date is another moment.
func (d Dates) Differ(other Dates) bool {
	return !d.From.Equal(other.From) || !d.Until.Equal(other.Until)
}

// looseDates are spellings that get a suggestion. None is accepted, since a time
// with no zone would mean another moment on each machine.
var looseDates = []string{
	"2006-1-2T15:04:05Z07:00", "2006-1-2T15:04Z07:00", "2006-1-2T15:04:05Z0700", "2006-1-2T15:04:05Z07",
	"2006-1-2T15:04:05", "2006-1-2T15:04", "2006-1-2", "2006/1/2", "20060102", "2TJanT2006", "2TJanuaryT2006",
	"JanT2,T2006", "JanuaryT2,T2006", "JanT2T2006", "JanuaryT2T2006",
}

// ParseDate accepts an RFC 3339 time.
func ParseDate(text string) (time.Time, error) {
	if date, err := time.Parse(time.RFC3339, text); err == nil && date.Year() >= 1970 {
		return date, nil
	}
	invalid := &names.InvalidError{Value: text, Want: `a real date with a time and a zone, such as "2027-01-04T09:00:00Z" or "2027-01-04T09:00:00+01:00"`}
	if date, ok := guessDate(text); ok {
		invalid.Suggestion = date.Format(time.RFC3339)
	}
	return time.Time{}, invalid
}

// guessDate reads a date as people write one. It is never used to accept a value.
func guessDate(text string) (time.Time, bool) {
	loose := strings.NewReplacer(" UTC", "", " GMT", "", " +", "+", " -", "-", " ", "T").Replace(strings.ToUpper(strings.TrimSpace(text)))
	for _, layout := range looseDates {
		if date, err := time.Parse(layout, loose); err == nil && date.Year() >= 1970 {
			return date, true
		}
	}
	return time.Time{}, false
}
