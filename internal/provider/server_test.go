package provider

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

type loggerKey struct{}

// keepContext is a call that holds on to its context, as the framework does.
func keepContext(ctx context.Context, during func(context.Context)) (context.Context, error) {
	during(ctx)
	return ctx, nil
}

func TestCallContextEndsOnlyWithItsParentAndThenDropsItsValues(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		deadline := time.Now().Add(time.Minute)
		parent, cancel := context.WithDeadline(context.WithValue(t.Context(), loggerKey{}, "logger"), deadline)
		defer cancel()
		checkForwards := func(ctx context.Context) {
			synctest.Wait()
			if got, _ := ctx.Deadline(); ctx.Done() != parent.Done() || !got.Equal(deadline) {
				t.Error("Done or Deadline is not the parent's")
			}
			if ctx.Err() != nil || ctx.Value(loggerKey{}) != "logger" {
				t.Errorf("before the parent's end, the error is %v and the value %v", ctx.Err(), ctx.Value(loggerKey{}))
			}
		}

		kept, _ := serveAndRelease(parent, checkForwards, keepContext)
		checkForwards(kept)
		<-parent.Done()
		if synctest.Wait(); kept.Err() == nil || kept.Value(loggerKey{}) != nil {
			t.Errorf("after the parent's end, the error is %v and the value %v", kept.Err(), kept.Value(loggerKey{}))
		}
	})
}

func TestInterruptedCallKeepsItsLoggerUntilItReturns(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		parent, interrupt := context.WithCancel(context.WithValue(t.Context(), loggerKey{}, "logger"))
		defer interrupt()

		kept, _ := serveAndRelease(parent, func(ctx context.Context) {
			interrupt()
			synctest.Wait()
			if !errors.Is(ctx.Err(), context.Canceled) || ctx.Value(loggerKey{}) == nil {
				t.Errorf("the error is %v and the value %v", ctx.Err(), ctx.Value(loggerKey{}))
			}
		}, keepContext)

		if synctest.Wait(); kept.Value(loggerKey{}) != nil {
			t.Error("the value outlived the call")
		}
	})
}
