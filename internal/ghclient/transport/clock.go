package transport

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// Clock times the client's waits. It never decides whether a limit has ended: the Date header of
// GitHub's response does that.
type Clock interface {
	Now() time.Time
	// Sleep returns early, with the context's error, if the context ends.
	Sleep(ctx context.Context, d time.Duration) error
}

// SystemClock is real time.
type SystemClock struct{}

// Now implements Clock.
func (SystemClock) Now() time.Time { return time.Now() }

// Sleep implements Clock.
func (SystemClock) Sleep(ctx context.Context, d time.Duration) error {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// delay is a time to wait, and the reason to log for it.
type delay struct {
	length time.Duration
	reason string
}

// Wait sleeps, and logs why.
func Wait(ctx context.Context, clock Clock, d time.Duration, reason string) error {
	if d <= 0 {
		return ctx.Err()
	}
	tflog.Info(ctx, "Waiting before a request to GitHub", map[string]any{"reason": reason, "wait": d.String()})
	return clock.Sleep(ctx, d)
}
