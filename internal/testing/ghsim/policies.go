package ghsim

import "cmp"

// Creators is who may open issues, or pull requests. One set by hand may be of a kind that GitHub
// lacks today.
type Creators string

// The kinds of creators.
const (
	Anyone        Creators = "all"
	Collaborators Creators = "collaborators_only"
)

// Policy is a repository's contribution policy. In a change, an empty field is left alone.
type Policy struct {
	Issues, PullRequests Creators
}

// SetPolicy changes a repository's policy by hand.
func (s *Server) SetPolicy(fullName string, change Policy) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).changePolicy(change, s.byHand())
}

// Policy returns a repository's policy, which starts as Anyone for both.
func (s *Server) Policy(fullName string) Policy {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mustRepository(fullName).policy.value
}

func (r *repository) changePolicy(change Policy, at changeTime) {
	old := r.policy.value
	r.policy.set(Policy{cmp.Or(change.Issues, old.Issues), cmp.Or(change.PullRequests, old.PullRequests)}, at)
}
