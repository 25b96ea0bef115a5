package ghsim

import (
	"slices"
	"time"
)

// A coverage records the period for which a repository was protected, as things stood at its start.
// The repository's next record supersedes it.
type coverage struct{ from, until time.Time }

// Unprotected returns how long a repository has had no limit in force, its own or its owner's,
// between since and now. Time before it was created, or while it was private, counts.
func (s *Server) Unprotected(fullName string, since time.Time) time.Duration {
	s.mu.Lock()
	defer s.mu.Unlock()
	records, now := s.mustRepository(fullName).coverage, s.Now()
	open, superseded := now.Sub(since), now
	for _, r := range slices.Backward(records) {
		open -= max(0, earlier(r.until, superseded).Sub(later(r.from, since)))
		superseded = r.from
	}
	return max(0, open)
}

// noteCoverage must be called after every change to the limit in force on r.
func (r *repository) noteCoverage(now time.Time) {
	until := now
	if !r.private {
		until = later(now, later(r.limit.value.ExpiresAt, r.owner.limit.value.ExpiresAt))
	}
	r.coverage = append(r.coverage, coverage{from: now, until: until})
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
