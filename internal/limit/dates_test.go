package limit_test

import (
	"errors"
	"testing"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

func TestDatesOverlapUnlessOneEndsFirst(t *testing.T) {
	first := between(20*day, 10*day).Dates
	for other, want := range map[limit.Dates]bool{{}: true, between(11*day, 0).Dates: true, between(10*day, 0).Dates: false, {Until: first.From}: false} {
		if first.Overlap(other) != want || other.Overlap(first) != want {
			t.Errorf("%v: want %t", other, want)
		}
	}
}

func TestDateWithoutATimeOrAZoneGetsTheRightSpelling(t *testing.T) {
	for text, want := range map[string]string{
		"2027-01-04": "2027-01-04T00:00:00Z", "2027-1-4": "2027-01-04T00:00:00Z", "2027/01/04": "2027-01-04T00:00:00Z",
		"2027-01-04T09:00:00": "2027-01-04T09:00:00Z", "2027-01-04 09:00": "2027-01-04T09:00:00Z", "2027-01-04t09:00:00z": "2027-01-04T09:00:00Z",
		"2027-01-04 09:00:00 UTC": "2027-01-04T09:00:00Z", "2027-01-04 09:00:00 +0100": "2027-01-04T09:00:00+01:00",
		"2027-01-04T09:00+01:00": "2027-01-04T09:00:00+01:00", " 2027-01-04T09:00:00Z\n": "2027-01-04T09:00:00Z",
		"4 January 2027": "2027-01-04T00:00:00Z", "Jan 4, 2027": "2027-01-04T00:00:00Z", "Jan 4 2027": "2027-01-04T00:00:00Z",
		"2027-01-04 09:00 GMT": "2027-01-04T09:00:00Z",
		"04/01/2027":           "", "2027-02-30T00:00:00Z": "", "0001-01-01T00:00:00Z": "", "": "",
	} {
		_, err := limit.ParseDate(text)
		if invalid := new(names.InvalidError); !errors.As(err, &invalid) || invalid.Suggestion != want {
			t.Errorf("%q: got %v, want the suggestion %q", text, err, want)
		}
	}
	if date, err := limit.ParseDate("2026-07-15T21:00:00+09:00"); err != nil || !date.Equal(end) {
		t.Errorf("got %v and %v, want %v", date, err, end)
	}
}
