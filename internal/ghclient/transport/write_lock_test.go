package transport_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestWholeStepRunsAgainAfterAnyWait(t *testing.T) {
	now := ghsim.New(ghsim.Options{}).Now()
	for name, effect := range map[string]ghsim.Effect{
		"502":             ghsim.BadGateway(),
		"dropped":         ghsim.DropConnection(),
		"no response":     ghsim.Hang(),
		"secondary limit": ghsim.SecondaryRateLimit(0),
		"primary limit":   ghsim.QuotaExhausted(now.Add(10 * time.Minute)),
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: effect})

				l.succeed(l.step(l.read, l.set))

				l.wantRequests(check, write, check, write)
				if gaps := l.gaps(); gaps[1] < time.Second || gaps[2] != 0 {
					l.t.Errorf("the gaps were %v, want the wait before the second check and none after it", gaps)
				}
			})
		})
	}
}

func TestStepRunsAgainIfAnotherRequestStartsAPauseAfterItsCheck(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Skip: 1, Count: 1, Effect: ghsim.TooManyRequests(time.Minute)})
		var once sync.Once
		other := func(context.Context) error {
			once.Do(func() {
				ctx, cancel := context.WithTimeout(l.t.Context(), time.Second)
				defer cancel()
				l.wantKind(l.read(ctx), context.DeadlineExceeded)
			})
			return nil
		}

		l.succeed(l.step(l.read, other, l.set))

		l.wantRequests(check, check, check, write)
		l.wantGaps(0, time.Minute, 0)
	})
}

func TestChecksComeAfterTheDelayAndDoNotAddToIt(t *testing.T) {
	withLink(t, func(l *link) {
		const latency = 100 * time.Millisecond
		l.SetCapacity(ghsim.Capacity{Latency: latency})

		l.repeat(5, l.step(l.read, l.read, l.set), nil)

		l.wantGaps(slices.Repeat([]time.Duration{latency, latency, time.Second - 2*latency}, 5)[:14]...)
	})
}

func TestSlowChecksLeaveTheNextStepsFreshAndTheWritesApart(t *testing.T) {
	withLink(t, func(l *link) {
		l.reconnect(func(c *transport.Config) { c.WriteDelay = time.Minute })
		slow := func(context.Context) error { time.Sleep(20 * time.Second); return nil }

		l.succeed(l.step(slow, l.set), l.step(l.read, l.set), l.step(l.read, l.set))

		l.wantGaps(59*time.Second, time.Second, time.Minute, 0)
	})
}

func TestOnlyAWriteCostsTheDelay(t *testing.T) {
	withLink(t, func(l *link) {
		l.succeed(l.step(l.read), l.step(l.read, l.set, l.set), l.step(l.read), l.step(l.read, l.set))

		l.wantRequests(check, check, write, write, check, check, write)
		l.wantGaps(0, 0, time.Second, time.Second, 0, 0)
	})
}

func TestStepDoesNotHoldTheWriteLockWhileItBacksOff(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Method: http.MethodGet, Count: 1, Effect: ghsim.BadGateway()})
		done := make(chan error)
		go func() { done <- l.step(l.read)(l.t.Context()) }()
		synctest.Wait()

		if took := l.repeat(1, l.step(l.set), nil); took != 0 || <-done != nil {
			l.t.Errorf("the other step waited %s, or the first failed", took)
		}
	})
}

func TestEachRequestOfAStepHasItsOwnRetries(t *testing.T) {
	withLink(t, func(l *link) {
		l.reconnect(func(c *transport.Config) { c.MaxRetries = 1 })
		reads := 0
		l.AddFault(
			ghsim.Fault{Method: http.MethodPut, Effect: ghsim.BadGateway()},
			ghsim.Fault{Match: func(ghsim.Request) bool { reads++; return reads%2 == 1 }, Effect: ghsim.BadGateway()})

		l.wantKind(l.step(l.read, l.set)(l.t.Context()), transport.ErrServerFailing)

		l.wantRequests(check, check, write, check, check, write)
	})
}

func TestRetriesEndWhenAStepRepeatsARequestThatFailsOnlyTheSecondTime(t *testing.T) {
	withLink(t, func(l *link) {
		reads := 0
		l.AddFault(ghsim.Fault{Match: func(ghsim.Request) bool { reads++; return reads%2 == 0 }, Effect: ghsim.BadGateway()})

		l.wantKind(l.step(l.read, l.read)(l.t.Context()), transport.ErrServerFailing)

		if sent := len(l.Requests()); sent > 120 {
			l.t.Errorf("sent %d requests", sent)
		}
	})
}

func TestStepGoesOnOnceOneOfItsRequestsHasSpentItsRetries(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Path: "/repos/acme/broken*/*", Effect: unavailable})
		readAll := func(ctx context.Context) error {
			for i := range 9 {
				err := l.readOf(ctx, fmt.Sprint("acme/broken", i))
				if transport.WillRetry(err) || l.wantKind(err, transport.ErrServerFailing).Outage {
					return err
				}
			}
			return nil
		}

		l.succeed(l.step(readAll, l.read, l.set))
	})
}

func TestStepsOwnErrorIsNotRetried(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(ghsim.BadGateway())
		own := errors.New("decided against it")

		l.wantKind(l.step(func(ctx context.Context) error { _ = l.read(ctx); return own })(l.t.Context()), own)

		l.wantRequests(check)
	})
}

func TestStepInsideAStepSharesItsWriteLock(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: ghsim.BadGateway()})

		l.succeed(l.step(l.read, l.step(l.set)))

		l.wantRequests(check, write, check, write)
	})
}
