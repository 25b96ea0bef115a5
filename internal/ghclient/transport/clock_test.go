package transport_test

import (
	"bytes"
	"context"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflogtest"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// waitCase arranges for a call to wait, and returns that call.
type waitCase struct {
	// reason is what the log says of the wait, if it is the client's own.
	reason  string
	arrange func(l *link) func(context.Context) error
}

func readAfter(effect func(l *link) ghsim.Effect) func(*link) func(context.Context) error {
	return func(l *link) func(context.Context) error {
		l.failNext(effect(l))
		return l.read
	}
}

var waitCases = map[string]waitCase{
	"response": {"", readAfter(func(*link) ghsim.Effect { return ghsim.Hang() })},
	"backoff":  {"retry after status 502", readAfter(func(*link) ghsim.Effect { return ghsim.BadGateway() })},
	"secondary limit": {"secondary rate limit", readAfter(func(*link) ghsim.Effect {
		return ghsim.SecondaryRateLimit(0)
	})},
	"primary limit": {"primary rate limit", readAfter(func(l *link) ghsim.Effect {
		return ghsim.QuotaExhausted(l.Now().Add(10 * time.Minute))
	})},
	"write delay": {"write_delay_ms", func(l *link) func(context.Context) error {
		l.succeed(l.set)
		return l.set
	}},
	"read pacing": {"staying under 900 reads a minute", func(l *link) func(context.Context) error {
		l.repeat(850, l.read, nil)
		return l.read
	}},
	"response time": {"staying under 90 s of response time a minute", func(l *link) func(context.Context) error {
		l.SetCapacity(ghsim.Capacity{Latency: 9 * time.Second})
		l.repeat(10, l.read, nil)
		l.SetCapacity(ghsim.Capacity{})
		return l.read
	}},
	"another step's write lock": {"", func(l *link) func(context.Context) error {
		l.failNext(ghsim.Hang())
		go func() { _ = l.step(l.read)(l.t.Context()) }()
		synctest.Wait()
		return l.step(l.read)
	}},
}

func TestCancellationEndsAWaitAtOnce(t *testing.T) {
	for name, test := range waitCases {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				call := test.arrange(l)
				ctx, cancel := context.WithCancel(l.t.Context())
				result := make(chan error)
				go func() { result <- call(ctx) }()
				synctest.Wait()
				l.ResetRequests()
				start := time.Now()

				cancel()

				l.wantKind(<-result, context.Canceled)
				if took := time.Since(start); took != 0 {
					l.t.Errorf("stopped after %s", took)
				}
				l.wantRequests()
			})
		})
	}
}

// logOf runs a call that must succeed, and returns what it logged.
func logOf(t *testing.T, call func(context.Context) error) []map[string]any {
	t.Helper()
	var output bytes.Buffer
	if err := call(tflogtest.RootLogger(t.Context(), &output)); err != nil {
		t.Fatal(err)
	}
	return must(tflogtest.MultilineJSONDecode(&output))
}

func TestWaitIsLoggedWithItsReasonAndLength(t *testing.T) {
	for name, test := range waitCases {
		if test.reason == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				call := test.arrange(l)
				start := time.Now()

				entries := logOf(l.t, call)

				var logged time.Duration
				for _, entry := range entries {
					if length, ok := entry["wait"].(string); ok && entry["reason"] == test.reason {
						logged += must(time.ParseDuration(length))
					}
				}
				if took := time.Since(start); took == 0 || logged != took {
					l.t.Errorf("waited %s, and logged %s of %q in %v", took, logged, test.reason, entries)
				}
			})
		})
	}
}

func TestEachAttemptIsLoggedAtDebugLevel(t *testing.T) {
	withLink(t, func(l *link) {
		l.failNext(ghsim.DropConnection(), ghsim.BadGateway())

		var attempts []map[string]any
		for _, entry := range logOf(l.t, l.read) {
			if entry["@level"] == "debug" && entry["method"] == http.MethodGet && entry["path"] == siteLimitPath {
				attempts = append(attempts, entry)
			}
		}

		if len(attempts) != 3 || attempts[0]["error"] == nil {
			l.t.Fatalf("logged %v, want three attempts, the first with an error", attempts)
		}
		for i, request := range l.Requests()[1:] {
			if entry := attempts[i+1]; entry["status"] != float64(request.Status) || entry["request_id"] != request.ID {
				l.t.Errorf("logged %v, want the status %d and the request ID %s", entry, request.Status, request.ID)
			}
		}
	})
}
