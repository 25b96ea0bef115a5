package ghsim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Repository is the ground truth about a repository at one moment.
type Repository struct {
	ID           int64
	NodeID       string
	Owner, Name  string // In GitHub's spelling.
	Private      bool
	Archived     bool
	Block        Block
	Fork         bool
	Topics       []string
	Properties   map[string][]string // A value that is a string is a list of one.
	OwnLimit     Limit               // As Server.OwnLimit gives it.
	LimitInForce Limit               // As Server.LimitInForce gives it.
	Cap          Cap
	BypassList   []string
	Policy       Policy
}

// FullName returns "owner/name".
func (r Repository) FullName() string {
	return r.Owner + "/" + r.Name
}

type repository struct {
	settings
	traits
	id       int64
	owner    *owner
	name     string
	folded   string // The name in lower case.
	created  time.Time
	appears  time.Time // Requests find it from then on.
	writable time.Time // Writes find it from then on.
	// newTokenLag is how long a new installation token cannot see it, if it is private.
	newTokenLag time.Duration
	stale       staleValue[Limit] // What reads show in place of its limit.
	private     bool
	archived    bool
	block       Block
	unreadable  []Part
	bypass      lagging[[]*owner]
	policy      lagging[Policy]
	coverage    []coverage
}

// AddRepository creates the public repository "owner/name" and returns its ID. A missing owner is
// created as an organization. Reusing a former name ends its redirect.
func (s *Server) AddRepository(fullName string) int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := &repository{id: s.nextID(), created: s.Now()}
	r.appears = r.created.Add(s.behavior.NewRepositoryLag)
	r.policy.value = Policy{Issues: Anyone, PullRequests: Anyone}
	s.place(r, fullName)
	s.repos[r.id] = r
	return r.id
}

// RenameRepository changes a repository's name within its owner. The old name redirects.
func (s *Server) RenameRepository(fullName, newName string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.mustRepository(fullName)
	s.place(r, r.owner.login+"/"+newName)
}

// TransferRepository moves a repository to another owner, which is created as an organization if
// it is missing. The old name redirects, and a limit of the new owner overwrites the repository's.
// Its custom properties are lost. To put it out of reach, make the new owner a Stranger.
func (s *Server) TransferRepository(fullName, newOwner string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.mustRepository(fullName)
	s.place(r, newOwner+"/"+r.name)
}

// DeleteRepository deletes a repository, and ends the redirects to it.
func (s *Server) DeleteRepository(fullName string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.remove(s.mustRepository(fullName))
}

// SetPrivate changes a repository's visibility. While it is private no limit is in force, but its
// own is kept.
func (s *Server) SetPrivate(fullName string, private bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.mustRepository(fullName)
	r.private = private
	r.noteCoverage(s.Now())
}

// SetArchived archives or unarchives a repository.
func (s *Server) SetArchived(fullName string, archived bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).archived = archived
}

// Repository looks up the repository that has this name now. It follows no redirect.
func (s *Server) Repository(fullName string) (Repository, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r, moved := s.findRepository(fullName); r != nil && !moved {
		return r.snapshot(s.Now()), true
	}
	return Repository{}, false
}

// RepositoryByID looks up a repository whatever it is called now.
func (s *Server) RepositoryByID(id int64) (Repository, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r := s.repos[id]; r != nil {
		return r.snapshot(s.Now()), true
	}
	return Repository{}, false
}

// Repositories returns an owner's repositories in order of creation.
func (s *Server) Repositories(login string) []Repository {
	s.mu.Lock()
	defer s.mu.Unlock()
	var all []Repository
	now := s.Now()
	for _, r := range s.mustOwner(login).repos {
		all = append(all, r.snapshot(now))
	}
	return all
}

// place gives r a name, whether it is new, renamed or transferred.
func (s *Server) place(r *repository, fullName string) {
	login, name, _ := strings.Cut(fullName, "/")
	if name == "" || strings.Contains(name, "/") {
		panic(fmt.Sprintf("ghsim: %q is not owner/name", fullName))
	}
	if other, moved := s.findRepository(fullName); other != nil && other != r && !moved {
		panic(fmt.Sprintf("ghsim: repository %q already exists", fullName))
	}
	o := s.ensureOwner(login, true)
	r.name, r.folded = name, strings.ToLower(name)
	s.names[strings.ToLower(fullName)] = r
	o.sorted = nil
	if r.owner == o {
		return
	}
	if r.owner != nil {
		r.leaveOwner()
		r.properties = nil
	}
	r.owner = o
	i, _ := slices.BinarySearchFunc(o.repos, r, func(a, b *repository) int { return cmp.Compare(a.id, b.id) })
	o.repos = slices.Insert(o.repos, i, r)
	s.applyOwnerLimit(r, s.byHand())
}

func (s *Server) remove(r *repository) {
	delete(s.repos, r.id)
	r.leaveOwner()
}

// findRepository also finds a repository by a former name, and then reports that it moved.
func (s *Server) findRepository(fullName string) (r *repository, moved bool) {
	r = s.names[strings.ToLower(fullName)]
	if r == nil || s.repos[r.id] == nil {
		return nil, false
	}
	return r, !strings.EqualFold(fullName, r.fullName())
}

func (s *Server) mustRepository(fullName string) *repository {
	r, moved := s.findRepository(fullName)
	if r == nil || moved {
		panic(fmt.Sprintf("ghsim: no repository %q", fullName))
	}
	return r
}

func (r *repository) leaveOwner() {
	r.owner.repos = slices.DeleteFunc(r.owner.repos, func(other *repository) bool { return other == r })
	r.owner.sorted = nil
}

func (r *repository) fullName() string {
	return r.owner.login + "/" + r.name
}

func (r *repository) target() target {
	return target{owner: r.owner, repo: r}
}

func (r *repository) snapshot(now time.Time) Repository {
	return Repository{
		ID:           r.id,
		NodeID:       r.nodeID(),
		Owner:        r.owner.login,
		Name:         r.name,
		Private:      r.private,
		Archived:     r.archived,
		Block:        r.block,
		Fork:         r.fork,
		Topics:       slices.Clone(r.topics),
		Properties:   r.propertyValues(),
		OwnLimit:     r.limit.value.at(now),
		LimitInForce: r.target().limitInForce(now),
		Cap:          r.cap.value.withDefault(),
		BypassList:   r.bypassLogins(),
		Policy:       r.policy.value,
	}
}
