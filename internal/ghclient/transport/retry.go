package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"sync"
	"time"
)

const (
	firstBackoff = time.Second
	maxBackoff   = 30 * time.Second
	// requestsPerStep limits a whole step to the retries of this many requests. Without it, a step
	// whose requests fail alternately would never end.
	requestsPerStep = 10
)

// WillRetry reports whether [Transport.WithWriteLock] runs a step again if the step
// returns err. It is false once the request has spent its retries or its wait.
func WillRetry(err error) bool {
	var failure *Error
	return errors.As(err, &failure) && failure.retry != nil
}

var errLater = errors.New("the step is to run again later")

// RetryAfter returns the error with which a step asks [Transport.WithWriteLock] to run it again after a
// wait. That neither uses up nor restores any of the step's retries.
func RetryAfter(wait time.Duration, reason string) error {
	return &Error{Kind: errLater, retry: &delay{wait, reason}}
}

// WithWriteLock runs step while it holds the write lock. It first waits for the write delay and any
// rate limit, so that nothing comes between the step's checks and its write.
//
// A request that step makes with its context is sent once. If step returns an error that
// [WillRetry], wrapped or not, WithWriteLock releases the lock, waits, and runs the whole step
// again.
func (t *Transport) WithWriteLock(ctx context.Context, step func(context.Context) error) error {
	if budgetOf(ctx) != nil {
		// This step is nested in another, which holds the lock and does the retrying.
		return step(ctx)
	}
	return t.retry(ctx, func(ctx context.Context) error {
		if err := t.writeLock.Acquire(ctx, 1); err != nil {
			return err
		}
		defer t.writeLock.Release(1)

		if err := t.pacer.beforeStep(ctx); err != nil {
			return err
		}
		// The step's credentials are not known yet, so this checks only the secondary limits.
		if err := t.rateLimits.allow(&Exchange{}, budgetOf(ctx)); err != nil {
			return err
		}
		budgetOf(ctx).step = &pacedStep{began: t.config.Clock.Now()}
		return step(ctx)
	})
}

// retry runs work, which is a request or a whole step, again for as long as its error asks for a
// retry.
func (t *Transport) retry(ctx context.Context, work func(context.Context) error) error {
	spent := &budget{}
	ctx = context.WithValue(ctx, budgetKey{}, spent)
	for {
		err := work(ctx)
		var failure *Error
		if !errors.As(err, &failure) || failure.retry == nil {
			return err
		}
		switch {
		case errors.Is(failure, ErrRateLimited):
			spent.rateLimitWait += failure.retry.length
		case errors.Is(failure, errTokenExpired):
			spent.replacedToken = true
		case !errors.Is(failure, errTokenNew) && !errors.Is(failure, errLater):
			spent.retries++
		}
		if err := Wait(ctx, t.config.Clock, failure.retry.length, failure.retry.reason); err != nil {
			return err
		}
	}
}

// budget is what one request, or one step with all its requests, has spent on
// its tries so far. It travels in the context.
type budget struct {
	// These change only between two tries.
	retries       int
	rateLimitWait time.Duration
	replacedToken bool
	// step is nil for a request on its own.
	step *pacedStep

	mu sync.Mutex
	// failures holds, by requestKey, one entry for each time in a row that a request has failed:
	// the breaker's streak at that time. Every request has max_retries of its own, or a step of
	// several requests would give up far more often than any one of them.
	failures map[string][]*streak
}

type budgetKey struct{}

func budgetOf(ctx context.Context) *budget {
	b, _ := ctx.Value(budgetKey{}).(*budget)
	return b
}

// failed records a failure, and returns an entry for each failure in a row of this request.
func (b *budget) failed(req *http.Request, in *streak) []*streak {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.failures == nil {
		b.failures = map[string][]*streak{}
	}
	key := requestKey(req)
	b.failures[key] = append(b.failures[key], in)
	return b.failures[key]
}

func (b *budget) responded(req *http.Request) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.failures) > 0 {
		delete(b.failures, requestKey(req))
	}
}

// requestKey is the same for a request each time that its step runs.
func requestKey(req *http.Request) string {
	var body []byte
	if req.GetBody != nil {
		reader, _ := req.GetBody() // The body is in memory.
		body, _ = io.ReadAll(reader)
	}
	return req.Method + " " + req.URL.RequestURI() + " " + string(body)
}

// retryOrGiveUp decides whether a request is tried again after a server's fault
// or a broken connection, and returns its error.
func (t *Transport) retryOrGiveUp(req *http.Request, failure *Error) error {
	x := exchangeOf(req.Context())
	spent := budgetOf(req.Context())
	breaker := &t.breakers[x.Traffic]
	current, outage := breaker.failed()
	inARow := spent.failed(req, current)

	hopeless := outage || errors.Is(failure, ErrUntrusted)
	outOfRetries := len(inARow) > t.config.MaxRetries || spent.retries >= requestsPerStep*t.config.MaxRetries
	fallsBackToREST := x.Traffic == GraphQLOptionalRead && len(inARow) > 1
	if !hopeless && !outOfRetries && !fallsBackToREST {
		failure.retry = &delay{backoff(len(inARow)), "retry after " + cause(failure)}
		return failure
	}
	if !x.Bulk {
		repository, _ := t.config.API.splitRepository(req.URL)
		failure.Outage = breaker.gaveUp(inARow[0], cmp.Or(repository, x.Repository), *failure)
	}
	return failure
}

func cause(failure *Error) string {
	if failure.Status == 0 {
		return failure.Message
	}
	return fmt.Sprint("status ", failure.Status)
}

// backoff doubles with each failure. Half of it is random, so that requests
// that failed together do not return together.
func backoff(failures int) time.Duration {
	ceiling := min(firstBackoff<<min(failures-1, 8), maxBackoff)
	return ceiling/2 + rand.N(ceiling/2) //nolint:gosec // Jitter need not be unpredictable.
}
