package transport

import (
	"fmt"
	"sync"
	"time"
)

const (
	// outageRequests is how many requests in a row must use up their retries before GitHub is taken
	// to be down. With fewer, the fault may lie with their own targets.
	outageRequests = 10
	// probeInterval is how often a request is still sent in an outage, to detect its end.
	probeInterval = 10 * time.Second
)

// breaker is a circuit breaker. In an outage it fails requests at once, so that a large fleet does
// not wait through the retries of every repository. Each kind of traffic has its own, since GraphQL
// can fail while REST works, and writes can fail while reads work.
type breaker struct {
	mu sync.Mutex
	// streak is nil if the latest attempt got a response that was no server error.
	streak *streak
}

// streak is a period in which every attempt met a server error or got no response.
type streak struct {
	// exhausted counts the requests that both first failed and gave up during the streak.
	// Requests about the same repository count once, and repositories holds their names.
	exhausted    int
	repositories map[string]bool
	latest       Error
	nextProbe    time.Time
}

func (s *streak) isOutage() bool { return s != nil && s.exhausted >= outageRequests }

// allow returns an error for a request that is not worth sending.
func (b *breaker) allow(now time.Time) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.streak.isOutage() {
		return nil
	}
	if !now.Before(b.streak.nextProbe) {
		b.streak.nextProbe = now.Add(probeInterval)
		return nil
	}
	failure := b.streak.latest
	failure.Outage = true
	failure.Message = fmt.Sprintf("not sent, because %d requests in a row had failed. %s", outageRequests, failure.Message)
	return &failure
}

func (b *breaker) responded() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.streak = nil
}

// failed returns the streak that a failed attempt is part of, and whether that is an outage.
func (b *breaker) failed() (*streak, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.streak == nil {
		b.streak = &streak{repositories: map[string]bool{}}
	}
	return b.streak, b.streak.isOutage()
}

// gaveUp records a request that has used up its retries, and reports whether there is now an
// outage. The request counts toward first, the streak in which it first failed, so it has no effect
// if a response has ended that streak. repository is empty for a request that is not about one.
func (b *breaker) gaveUp(first *streak, repository string, failure Error) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if repository == "" || !first.repositories[repository] {
		first.exhausted++
	}
	first.repositories[repository] = true
	first.latest = failure
	return b.streak.isOutage()
}
