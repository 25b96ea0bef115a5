package limit

import "slices"

// Origin says where a limit is set: on a repository, an organization or a user.
// GitHub may also report an origin that this package does not know.
type Origin string

// The origins that GitHub documents.
const (
	OriginRepository   Origin = "repository"
	OriginOrganization Origin = "organization"
	OriginUser         Origin = "user"
)

// Origins lists the origins that GitHub documents.
func Origins() []Origin {
	return []Origin{OriginRepository, OriginOrganization, OriginUser}
}

// Known reports whether o is one of Origins.
func (o Origin) Known() bool {
	return slices.Contains(Origins(), o)
}
