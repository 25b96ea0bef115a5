package ghsim

import (
	"slices"
	"time"
)

// lagging holds a setting, and the earlier values that reads may still be given.
type lagging[T any] struct {
	value T
	past  []staleValue[T] // Oldest first.
}

type staleValue[T any] struct {
	value T
	until time.Time
}

// DelayWrites makes every write to a repository get 404, or NOT_FOUND in GraphQL, for the time d,
// while reads find it. A new repository can behave like that.
func (s *Server) DelayWrites(fullName string, d time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).writable = s.Now().Add(d)
}

// HideFromNewTokens makes a repository, while it is private, 404 or NOT_FOUND to each installation
// token for its first d (akuity/kargo#6630, which is about git operations).
func (s *Server) HideFromNewTokens(fullName string, d time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).newTokenLag = d
}

// ShowStaleLimit makes reads of a repository's limit give shown for d, even if it has ended. Writes
// and their responses go by what is really in force.
func (s *Server) ShowStaleLimit(fullName string, shown Limit, d time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).stale = staleValue[Limit]{shown, s.Now().Add(d)}
}

// A changeTime is when a change is made, and how long reads take to show it.
type changeTime struct {
	now time.Time
	lag time.Duration
}

// byHand is for a change that every read shows at once.
func (s *Server) byHand() changeTime {
	return changeTime{now: s.Now()}
}

func (c *call) byRequest() changeTime {
	return changeTime{now: c.now, lag: c.behavior.ReadLag}
}

func (l *lagging[T]) set(value T, at changeTime) {
	if at.lag > 0 {
		l.past = slices.DeleteFunc(l.past, func(old staleValue[T]) bool { return !at.now.Before(old.until) })
		l.past = append(l.past, staleValue[T]{l.value, at.now.Add(at.lag)})
	} else {
		l.past = nil
	}
	l.value = value
}

// read returns the value that a read is given.
func (l *lagging[T]) read(now time.Time) T {
	for _, old := range l.past {
		if now.Before(old.until) {
			return old.value
		}
	}
	return l.value
}
