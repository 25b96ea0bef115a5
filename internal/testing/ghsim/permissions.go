package ghsim

import (
	"fmt"
	"net/http"
)

// Access is how much of a permission a credential has. Write includes Read.
type Access int

// The degrees of access.
const (
	NoAccess Access = iota
	Read
	Write
)

// String gives GitHub's word for the access.
func (a Access) String() string {
	return [...]string{"none", "read", "write"}[a]
}

// Permissions is what a credential may do. Any credential may read metadata.
type Permissions struct {
	RepositoryAdministration   Access
	OrganizationAdministration Access
	InteractionLimits          Access // Of the token's own user.
}

// AllPermissions grants everything.
func AllPermissions() Permissions {
	return Permissions{RepositoryAdministration: Write, OrganizationAdministration: Write, InteractionLimits: Write}
}

// A permission is spelled as in X-Accepted-GitHub-Permissions.
type permission string

const (
	repositoryAdministration   permission = "administration"
	organizationAdministration permission = "organization_administration"
	accountInteractionLimits   permission = "interaction_limits"
)

func (p Permissions) of(name permission) Access {
	switch name {
	case repositoryAdministration:
		return p.RepositoryAdministration
	case organizationAdministration:
		return p.OrganizationAdministration
	case accountInteractionLimits:
		return p.InteractionLimits
	default:
		return NoAccess
	}
}

// A targetSet holds IDs, so that a grant follows a repository through a rename. An owner stands
// for its repositories too.
type targetSet map[int64]bool

func (s *Server) mustTargets(names []string) targetSet {
	if len(names) == 0 {
		return nil
	}
	set := targetSet{}
	for _, name := range names {
		if t := s.mustTarget(name); t.repo != nil {
			set[t.repo.id] = true
		} else {
			set[t.owner.id] = true
		}
	}
	return set
}

func (s targetSet) has(t target) bool {
	hasRepository := t.repo != nil && s[t.repo.id]
	return s[t.owner.id] || hasRepository
}

// reaches is false for a repository that has left an installation's owner, even one that the
// installation selected.
func (c *credential) reaches(t target) bool {
	installedElsewhere := c.installedOn != nil && c.installedOn != t.owner
	if t.owner.barrier == Stranger || installedElsewhere {
		return false
	}
	selected := c.only == nil || c.only.has(t)
	return selected && !c.denied.has(t)
}

func (c *call) sees(t target) bool {
	if c.cred.hidden.has(t) || c.cred.needsSAML.has(t) {
		return false
	}
	switch {
	case t.repo == nil:
		return true
	case c.now.Before(t.repo.appears):
		return false
	case !t.repo.private:
		return true
	}
	tokenIsNew := c.now.Before(c.cred.minted.Add(t.repo.newTokenLag))
	return c.cred.reaches(t) && c.cred.classic.allows(repositoryAdministration) && !tokenIsNew
}

func (c *credential) may(t target, p permission, needed Access) bool {
	if t.repo != nil && !t.repo.shows(LimitPart) {
		return false
	}
	isInstallationsOwner := t.repo == nil && t.owner == c.installedOn
	inReach := p == accountInteractionLimits || c.reaches(t) || isInstallationsOwner
	return inReach && c.classic.allows(p) && c.permissions.of(p) >= needed
}

func (c *call) forbidden() response {
	return failure(http.StatusForbidden, c.notAccessible())
}

func (c *call) notAccessible() string {
	if c.cred.user == nil {
		return "Resource not accessible by integration"
	}
	if c.cred.classic != nil {
		return "Must have admin rights to Repository."
	}
	return "Resource not accessible by personal access token"
}

const samlMessage = "Resource protected by organization SAML enforcement. " +
	"You must grant your Personal Access token access to this organization."

func (c *call) samlError(o *owner) response {
	if c.behavior.SAMLIs404 {
		return notFound()
	}
	sso := fmt.Sprintf("required; url=%s/orgs/%s/sso?authorization_request=%d", c.base, o.login, o.id)
	return failure(http.StatusForbidden, samlMessage).with("X-GitHub-SSO", sso)
}
