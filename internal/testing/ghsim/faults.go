package ghsim

import (
	"fmt"
	"path"
	"strings"
	"sync"
	"time"
)

// Fault is a rule that makes requests go wrong. A request matches if it passes every condition
// that is set. Rules are tried in the order added, and the first that fires hides the request
// from the rest, so rules with a Count make a sequence.
type Fault struct {
	Method string
	// Path is a path.Match pattern for the whole path, in any letter case:
	// "/repos/*/*/interaction-limits".
	Path string
	// Repository is a full name. It matches the REST requests about that repository, whether they
	// name it or give its ID. For GraphQL there is GraphFault.
	Repository string
	// Match is called for one request at a time. It may call the Server, but not to add or clear
	// faults.
	Match func(Request) bool

	// Skip is how many matching requests pass before the rule fires.
	Skip int
	// Count is how many times it fires. Zero means until it is cleared.
	Count int

	Effect Effect
}

// AddFault adds rules after those already there.
func (s *Server) AddFault(faults ...Fault) {
	s.faults.mu.Lock()
	defer s.faults.mu.Unlock()
	for _, f := range faults {
		if _, err := path.Match(f.Path, ""); err != nil {
			panic(fmt.Sprintf("ghsim: fault path %q: %v", f.Path, err))
		}
		if f.Effect.respond == nil {
			panic("ghsim: a fault needs an Effect")
		}
		s.faults.rules = append(s.faults.rules, rule{Fault: f})
	}
}

// ClearFaults removes every Fault and GraphFault. Requests that already hang go on hanging.
func (s *Server) ClearFaults() {
	s.mu.Lock()
	clear(s.graphFaults)
	s.mu.Unlock()

	s.faults.mu.Lock()
	defer s.faults.mu.Unlock()
	s.faults.rules = nil
}

// A faultList has a lock of its own, so that Fault.Match can read the world.
type faultList struct {
	mu    sync.Mutex
	rules []rule
}

type rule struct {
	Fault
	matched int
}

// match returns the zero Effect if no rule fires.
func (l *faultList) match(req Request, now time.Time) Effect {
	l.mu.Lock()
	defer l.mu.Unlock()
	for i := range l.rules {
		r := &l.rules[i]
		if r.spent(now) || !r.matches(req) {
			continue
		}
		r.matched++
		if r.matched > r.Skip {
			return r.Effect
		}
	}
	return Effect{}
}

func (r *rule) spent(now time.Time) bool {
	usedUp := r.Count > 0 && r.matched >= r.Skip+r.Count
	ended := !r.Effect.until.IsZero() && !now.Before(r.Effect.until)
	return usedUp || ended
}

func (r *rule) matches(req Request) bool {
	if r.Method != "" && r.Method != req.Method {
		return false
	}
	if r.Repository != "" && !strings.EqualFold(r.Repository, req.Repository) {
		return false
	}
	// AddFault has checked the pattern.
	pathMatches, _ := path.Match(strings.ToLower(r.Path), strings.ToLower(req.Path))
	if r.Path != "" && !pathMatches {
		return false
	}
	return r.Match == nil || r.Match(req)
}
