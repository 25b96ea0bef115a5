package limit_test

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/testing/parsetest"
)

func TestExpiriesAreGitHubsFive(t *testing.T) {
	parsetest.Offers(t, limit.ParseExpiry, "one_day", "three_days", "one_week", "one_month", "six_months")
}

func TestNearMissOfAnExpiryGetsTheRightSpelling(t *testing.T) {
	parsetest.Refuses(t, limit.ParseExpiry, map[string]string{
		"24h":        "one_day",
		"ONE_DAY":    "one_day",
		"3d":         "three_days",
		"three-days": "three_days",
		"tree_days":  "three_days",
		"1 week":     "one_week",
		"seven_days": "one_week",
		"one_weak":   "one_week",
		"month":      "one_month",
		"30d":        "one_month",
		"6 months":   "six_months",
		"six_month":  "six_months",
		"180d":       "six_months",

		// GitHub offers none of these, and a wrong guess would be worse than none.
		"":             "",
		"two_days":     "",
		"two_weeks":    "",
		"three_months": "",
		"one_year":     "",
		"one_hour":     "",
		"forever":      "",
	})
}

func TestImportInfersTheShortestExpiryThatCoversTheTimeLeft(t *testing.T) {
	for left, want := range map[time.Duration]limit.Expiry{
		-time.Second:         limit.OneDay,
		day:                  limit.OneDay,
		day + time.Second:    limit.ThreeDays,
		3 * day:              limit.ThreeDays,
		3*day + time.Second:  limit.OneWeek,
		7 * day:              limit.OneWeek,
		7*day + time.Second:  limit.OneMonth,
		31 * day:             limit.OneMonth,
		31*day + time.Second: limit.SixMonths,
		400 * day:            limit.SixMonths,
	} {
		if got := limit.Covering(left); got != want {
			t.Errorf("%s left: got %s, want %s", left, got, want)
		}
	}
}

func TestMonthsAreBoundedByTheCalendar(t *testing.T) {
	for expiry, months := range map[limit.Expiry]int{limit.OneMonth: 1, limit.SixMonths: 6} {
		shortest := 365 * day
		// Four years hold a leap day.
		for i := range 4 * 365 {
			start := end.AddDate(0, 0, i)
			length := start.AddDate(0, months, 0).Sub(start)
			shortest = min(shortest, length)
			if got := limit.Covering(length); got != expiry {
				t.Fatalf("%s from %s imports as %s", expiry, start, got)
			}
		}
		if got := expiry.Shortest(); got != shortest {
			t.Errorf("%s at its shortest: got %s, want %s", expiry, got, shortest)
		}
	}
}

func TestWindowMustBeShorterThanTheExpiryAtItsShortest(t *testing.T) {
	for expiry, shortest := range map[limit.Expiry]time.Duration{
		limit.OneDay: day, limit.ThreeDays: 3 * day, limit.OneWeek: 7 * day, limit.OneMonth: 28 * day, limit.SixMonths: 181 * day,
	} {
		if err := expiry.CheckWindow(shortest - time.Second); err != nil {
			t.Errorf("%s refuses a second less than %s: %v", expiry, shortest, err)
		}
		if err := expiry.CheckWindow(shortest); err == nil || !strings.Contains(err.Error(), string(expiry)) {
			t.Errorf("%s with a window of %s: got the error %v, want one that names the expiry", expiry, shortest, err)
		}
	}
}

func TestExpiryExplainsOnlyItsOwnLengthToWithinAnHour(t *testing.T) {
	for left, want := range map[time.Duration]bool{
		28*day - time.Hour - time.Second: false,
		28*day - time.Hour:               true,
		31*day + time.Hour:               true,
		31*day + time.Hour + time.Second: false,
	} {
		if got := limit.OneMonth.CouldLeave(left); got != want {
			t.Errorf("%s left: got %t, want %t", left, got, want)
		}
	}
}

func TestAnotherLengthPointsToUntil(t *testing.T) {
	for _, text := range []string{"two_weeks", "two_days", "five_days", "ten_days", "three_months", "one_year", "36h", "2027-01-04", "2027-01-04T09:00:00Z"} {
		if _, err := limit.ParseExpiry(text); err == nil || !strings.Contains(err.Error(), `set "until"`) || strings.Contains(err.Error(), "Did you mean") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
