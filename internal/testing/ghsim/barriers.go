package ghsim

import (
	"fmt"
	"net/http"
	"slices"
)

// Block is why GitHub has blocked a repository.
type Block string

// The blocks, spelled as the reason in GitHub's response.
const (
	NotBlocked     Block = ""
	Takedown       Block = "dmca" // 451.
	TermsOfService Block = "tos"  // 403.
)

// SetBlocked makes every REST path of a repository respond with a block object, and its mutations
// fail. Lists and queries show it as disabled, and never show its limit.
func (s *Server) SetBlocked(fullName string, block Block) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).block = block
}

const blockedMessage = "Repository access blocked"

func (c *call) blocked(r *repository) response {
	status := http.StatusForbidden
	if r.block == Takedown {
		status = http.StatusUnavailableForLegalReasons
	}
	return response{status: status, value: object{
		"message": blockedMessage,
		"block":   object{"reason": r.block, "created_at": timestamp(c.clock.start), "html_url": c.base + "/" + string(r.block)},
	}}
}

// Barrier is what stands between an owner and every credential, whatever its permissions.
type Barrier int

// The barriers.
const (
	NoBarrier Barrier = iota
	// Stranger is an owner that no credential may administer. Its public repositories can be seen.
	Stranger
	// IPAllowList returns 403 for the owner, its repositories and its App installations.
	IPAllowList
	// TokenPolicy returns 403 to personal access tokens, for the owner and its repositories.
	TokenPolicy
)

// SetBarrier puts a barrier around an owner, which is created as an organization if it is missing.
func (s *Server) SetBarrier(login string, barrier Barrier) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ensureOwner(login, true).barrier = barrier
}

// barrierMessage returns the message of the 403 that an owner's barrier gives this caller, or "".
func (c *call) barrierMessage(o *owner) string {
	switch {
	case o.barrier == IPAllowList:
		return fmt.Sprintf("Although you appear to have the correct authorization credentials, the `%s` organization "+
			"has an IP allow list enabled, and your IP address is not permitted to access this resource.", o.login)
	case o.barrier == TokenPolicy && c.cred != nil && c.cred.user != nil:
		return fmt.Sprintf("`%s` forbids access via a personal access token (classic). "+
			"Please use a GitHub App, OAuth App, or a personal access token with fine-grained permissions.", o.login)
	default:
		return ""
	}
}

// Part is something of a repository that can be unreadable while the rest is not.
type Part int

// The parts.
const (
	// TopicsPart is left out in REST. In GraphQL it is an error that nulls the whole repository,
	// because the field cannot be null.
	TopicsPart Part = iota
	// PropertiesPart is left out in REST, and null with an error in GraphQL.
	PropertiesPart
	// LimitPart takes the Administration permission away: 403 in REST, and in GraphQL a null with
	// no error. Writes are refused too.
	LimitPart
	// PolicyPart is left out in REST, and null with no error in GraphQL.
	PolicyPart
)

// SetUnreadable replaces the parts of a repository that no credential can read.
func (s *Server) SetUnreadable(fullName string, parts ...Part) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).unreadable = slices.Clone(parts)
}

func (r *repository) shows(part Part) bool {
	return !slices.Contains(r.unreadable, part)
}
