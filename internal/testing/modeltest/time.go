package modeltest

import (
	"context"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Day is 24 hours.
const Day = 24 * time.Hour

// Dates are from and until. Either may be zero.
type Dates struct{ From, Until time.Time }

// DatesIn counts from now. A zero duration is no date, and so is a from that is not before until.
func DatesIn(now time.Time, from, until time.Duration) (d Dates) {
	if until != 0 {
		d.Until = now.Add(until)
	}
	if from != 0 && !d.Over(now.Add(from)) {
		d.From = now.Add(from)
	}
	return d
}

// Over reports whether until has passed.
func (d Dates) Over(now time.Time) bool { return !d.Until.IsZero() && !now.Before(d.Until) }

// Include reports whether now is between the dates.
func (d Dates) Include(now time.Time) bool { return !now.Before(d.From) && !d.Over(now) }

// Arguments spells the dates as a configuration does.
func (d Dates) Arguments() acctest.Values {
	values := acctest.Values{}
	for name, date := range map[string]time.Time{"from": d.From, "until": d.Until} {
		if !date.IsZero() {
			values[name] = date.Format(time.RFC3339)
		}
	}
	return values
}

// Clock lets the provider's waits pass on the simulator, where lags and limits run out.
// It is years ahead, so a provider that judged a limit by it would fail.
type Clock struct{ Sim *ghsim.Server }

// Now implements ghclient.Clock.
func (c Clock) Now() time.Time { return c.Sim.Now().Add(5000 * Day) }

// Sleep implements ghclient.Clock. It rounds up to a power of two in seconds, so that
// a retry's jitter seldom changes a sequence.
func (c Clock) Sleep(ctx context.Context, d time.Duration) error {
	if d > 0 {
		wait := time.Second
		for wait < d {
			wait *= 2
		}
		c.Sim.Advance(wait)
	}
	return ctx.Err()
}
