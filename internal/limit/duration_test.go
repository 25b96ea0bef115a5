package limit_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/testing/parsetest"
)

var (
	durations = map[string]time.Duration{
		"30d":      30 * day,
		"12h":      12 * time.Hour,
		"1d12h":    36 * time.Hour,
		"720h":     30 * day,
		"15m":      15 * time.Minute,
		"1d2h3m4s": day + 2*time.Hour + 3*time.Minute + 4*time.Second,
		"007d":     7 * day,
		"0":        0,
		"0s":       0,
	}
	// notDurations maps each refused text to what is suggested for it.
	notDurations = map[string]string{
		"30 days":       "30d",
		"30D":           "30d",
		" 30d\n":        "30d",
		"1 week":        "7d",
		"2w":            "14d",
		"one_month":     "30d",
		"1.5d":          "1d12h",
		"12h1d":         "1d12h",
		"1 day, 12 hrs": "1d12h",

		"":                      "",
		"-1d":                   "",
		"500ms":                 "",
		"1y":                    "",
		"soon":                  "",
		"106752d":               "", // Past what a time.Duration holds.
		"99999999999999999999h": "",
	}
)

func TestDurationsHaveDays(t *testing.T) {
	for text, want := range durations {
		if got, err := limit.ParseDuration(text); err != nil || got != want {
			t.Errorf("%q: got %s and the error %v, want %s", text, got, err, want)
		}
	}
}

func TestNearMissOfADurationGetsTheRightSpelling(t *testing.T) {
	parsetest.Refuses(t, limit.ParseDuration, notDurations)
	parsetest.Refuses(t, limit.ParseRenewBefore, notDurations)
	// A bare number is surely days only in a renewal window.
	parsetest.Refuses(t, limit.ParseDuration, map[string]string{"30": ""})
	parsetest.Refuses(t, limit.ParseRenewBefore, map[string]string{"30": "30d"})
}

func TestBaselineWindowIsPositive(t *testing.T) {
	parsetest.Refuses(t, limit.ParseBaselineWindow, map[string]string{"0": "", "0d": "", "0d0h": "", "0 days": ""})
	if got, err := limit.ParseBaselineWindow("1s"); err != nil || got != time.Second {
		t.Errorf("1s: got %s and the error %v", got, err)
	}
}

func TestDurationIsWrittenInItsLargestUnits(t *testing.T) {
	for length, want := range map[time.Duration]string{
		0:                       "0s",
		1500 * time.Millisecond: "1s",
		90 * time.Minute:        "1h30m",
		day + time.Second:       "1d1s",
		181 * day:               "181d",
	} {
		if got := limit.FormatDuration(length); got != want {
			t.Errorf("%s: got %q, want %q", length, got, want)
		}
	}
}

func FuzzDurationRoundTrips(f *testing.F) {
	for text := range durations {
		f.Add(text)
	}
	for text := range notDurations {
		f.Add(text)
	}
	f.Add("9999d24h")
	f.Add("9999d99999h9999999m999999999s")
	f.Fuzz(func(t *testing.T, text string) {
		parsetest.Parsed(t, limit.ParseExpiry, text)
		parsetest.Parsed(t, limit.ParseRenewBefore, text)
		if window, err := limit.ParseBaselineWindow(text); err == nil && window <= 0 {
			t.Errorf("%q is a window of %s", text, window)
		}
		length, ok := parsetest.Parsed(t, limit.ParseDuration, text)
		if !ok {
			return
		}
		if again, err := limit.ParseDuration(limit.FormatDuration(length)); err != nil || again != length {
			t.Errorf("%q is %s, which comes back as %s with the error %v", text, length, again, err)
		}
		if standard, err := time.ParseDuration(text); err == nil && standard != length {
			t.Errorf("%q is %s, but %s to package time", text, length, standard)
		}
	})
}
