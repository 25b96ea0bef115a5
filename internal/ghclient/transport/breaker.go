package transport

import (
	"fmt"
	"sync"
	"time"
)

const (
	// outageRequests is how many requests in a row must spend their retries.
	// Fewer are taken for the trouble of their own targets.
	outageRequests = 10
	// probeInterval is how often a request is still sent in an outage, to notice its end.
	probeInterval = 10 * time.Second
)

// breaker keeps a fleet from spending its retries once for each repository.
// Each kind of traffic has its own, since GraphQL can fail while REST works,
// and writes while reads do.
type breaker struct {
	mu sync.Mutex
	// streak is nil while the latest attempt got an answer.
	streak *streak
}

// streak is a time in which attempts failed, and none got an answer.
type streak struct {
	// spent counts the requests that both began to fail and gave up in it. Those
	// about the same repository count once, and repositories holds their names.
	spent        int
	repositories map[string]bool
	latest       Error
	nextProbe    time.Time
}

func (s *streak) isOutage() bool { return s != nil && s.spent >= outageRequests }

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
	apiErr := b.streak.latest
	apiErr.Outage = true
	apiErr.Message = fmt.Sprintf("not sent, because %d requests in a row had failed. %s", outageRequests, apiErr.Message)
	return &apiErr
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

// gaveUp counts a request in the streak of its first failure, which any answer
// since then has ended. It reports whether there is now an outage. repository is
// empty for a request that is not about one.
func (b *breaker) gaveUp(first *streak, repository string, failure Error) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if repository == "" || !first.repositories[repository] {
		first.spent++
	}
	first.repositories[repository], first.latest = true, failure
	return b.streak.isOutage()
}
