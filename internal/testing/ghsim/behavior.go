package ghsim

import "time"

// Behavior chooses between two readings of GitHub, where both have been documented or reported.
// Each field names one reading, and its zero value is the other.
type Behavior struct {
	// UserWithoutLimitIs204 returns 204, not 200 {}, for a user who has no limit.
	UserWithoutLimitIs204 bool
	// SAMLIs404 returns 404, not 403 with X-GitHub-SSO, to a token that lacks SAML authorization.
	SAMLIs404 bool
	// OwnerDeleteLiftsRepositories makes a DELETE on an owner with no limit remove its
	// repositories' own limits. Otherwise it does nothing.
	OwnerDeleteLiftsRepositories bool

	// ReadLag is how long reads, in REST and GraphQL, still give a limit, a cap, a bypass list or a
	// policy as it was before a request changed it. The write's own response is fresh, and so is a
	// change by hand. Like the next two, it runs on the simulator's clock.
	ReadLag time.Duration
	// NewRepositoryLag is how long a new repository is 404, and missing from lists. It is consulted
	// when the repository is added.
	NewRepositoryLag time.Duration
	// NewTokenLag is how long a new installation token gets 401 (octokit/auth-app.js#589).
	NewTokenLag time.Duration
	// NewTokenIs403 makes that response 403.
	NewTokenIs403 bool
	// WritesAreContent holds write requests to GitHub's limits on creating content: 80 a minute and
	// 500 an hour.
	WritesAreContent bool

	// ListsHaveProperties puts custom_properties in REST's lists of repositories. Otherwise only the
	// response about one repository has them (cloudquery/cloudquery#17907).
	ListsHaveProperties bool
	// IncludeDraftsOmitted leaves include_drafts out of responses. It is still stored.
	IncludeDraftsOmitted bool

	// GraphQLNoLimitIsNull gives a null interactionAbility, not NO_LIMIT, where there is no limit.
	// The schema allows that, though only a token without permission is reported to get null.
	GraphQLNoLimitIsNull bool
	// GraphQLRateLimitedType reports an exhausted quota as RATE_LIMITED, not RATE_LIMIT.
	GraphQLRateLimitedType bool
	// GraphQLSecondaryLimitIs200 reports a secondary rate limit as 200 with an error that has no
	// type, not as 403.
	GraphQLSecondaryLimitIs200 bool
	// HeavyTimesOutAs, if not zero, is the status (502 or 504) of a GraphQL request that is beyond
	// the Capacity, in place of partial data. The mutations within the Capacity still take effect.
	HeavyTimesOutAs int

	// MutationsStopAfter, if positive, is how many mutations of one request are run. The rest are
	// null, with an error that has no type.
	MutationsStopAfter int
	// LimitMutationRefused makes setRepositoryInteractionLimit FORBIDDEN, though REST accepts.
	LimitMutationRefused bool
}

func (b Behavior) rateLimitType() string {
	if b.GraphQLRateLimitedType {
		return "RATE_LIMITED"
	}
	return "RATE_LIMIT"
}

// Behavior returns the readings in use.
func (s *Server) Behavior() Behavior {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.behavior
}

// SetBehavior replaces the readings from the next request on.
func (s *Server) SetBehavior(b Behavior) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.behavior = b
}
