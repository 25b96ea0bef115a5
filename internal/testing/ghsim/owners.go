package ghsim

import (
	"fmt"
	"slices"
	"strings"
)

type owner struct {
	settings
	id           int64
	login        string
	organization bool
	barrier      Barrier
	repos        []*repository // In order of creation.
	sorted       []*repository // By name; nil until asked for, and after a change.
}

// settings is what owners and repositories both have.
type settings struct {
	limit lagging[Limit] // It may have ended.
	cap   lagging[Cap]   // Zero if it was never set.
}

// AddOrganization creates the organizations that do not exist yet.
func (s *Server) AddOrganization(logins ...string) {
	s.addOwners(logins, true)
}

// AddUser creates the users that do not exist yet.
func (s *Server) AddUser(logins ...string) {
	s.addOwners(logins, false)
}

func (s *Server) addOwners(logins []string, organization bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, login := range logins {
		if o := s.ensureOwner(login, organization); o.organization != organization {
			panic(fmt.Sprintf("ghsim: %q already exists with type %s", login, o.kind()))
		}
	}
}

// AccountID returns the ID of an organization or a user.
func (s *Server) AccountID(login string) int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mustOwner(login).id
}

// RenameOwner changes the login of an organization or a user, and nothing else about it. The old
// login is 404, and free for anyone to take. The old paths of its repositories redirect until then.
func (s *Server) RenameOwner(login, newLogin string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	o := s.mustOwner(login)
	mustBeLogin(newLogin)
	if other := s.findOwner(newLogin); other != nil && other != o {
		panic(fmt.Sprintf("ghsim: the login %q is taken", newLogin))
	}
	delete(s.owners, strings.ToLower(login))
	o.login, s.owners[strings.ToLower(newLogin)] = newLogin, o
	for _, r := range o.repos {
		s.names[strings.ToLower(r.fullName())] = r
	}
}

func mustBeLogin(login string) {
	if login == "" || strings.Contains(login, "/") {
		panic(fmt.Sprintf("ghsim: %q is not a login", login))
	}
}

func (s *Server) ensureOwner(login string, organization bool) *owner {
	mustBeLogin(login)
	o := s.findOwner(login)
	if o == nil {
		o = &owner{id: s.nextID(), login: login, organization: organization}
		s.owners[strings.ToLower(login)], s.accounts[o.id] = o, o
	}
	return o
}

func (s *Server) findOwner(login string) *owner {
	return s.owners[strings.ToLower(login)]
}

func (s *Server) mustOwner(login string) *owner {
	o := s.findOwner(login)
	if o == nil {
		panic(fmt.Sprintf("ghsim: no owner %q", login))
	}
	return o
}

// mustTarget resolves a login, for which the repository is nil, or a full name.
func (s *Server) mustTarget(name string) target {
	if strings.Contains(name, "/") {
		return s.mustRepository(name).target()
	}
	return target{owner: s.mustOwner(name)}
}

func (s *Server) nextID() int64 {
	s.lastID++
	return s.lastID
}

func (o *owner) kind() string {
	if o.organization {
		return "Organization"
	}
	return "User"
}

func (o *owner) byName() []*repository {
	if o.sorted == nil {
		o.sorted = slices.Clone(o.repos)
		slices.SortFunc(o.sorted, func(a, b *repository) int { return strings.Compare(a.folded, b.folded) })
	}
	return o.sorted
}

// A target is an owner, or one of its repositories if repo is set.
type target struct {
	owner *owner
	repo  *repository
}

func (t target) settings() *settings {
	if t.repo != nil {
		return &t.repo.settings
	}
	return &t.owner.settings
}

func (t target) origin() Origin {
	switch {
	case t.repo != nil:
		return OriginRepository
	case t.owner.organization:
		return OriginOrganization
	default:
		return OriginUser
	}
}
