package ghsim

import (
	"fmt"
	"slices"
)

const maxBypassUsers = 100

// SetBypassList replaces a repository's bypass list by hand, creating users that are missing.
func (s *Server) SetBypassList(fullName string, logins ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.mustRepository(fullName)
	var list []*owner
	for _, login := range logins {
		list = withUsers(list, s.ensureOwner(login, false))
	}
	r.bypass.set(list, s.byHand())
}

// BypassList returns the logins on a repository's bypass list, sorted, in GitHub's spelling.
func (s *Server) BypassList(fullName string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mustRepository(fullName).bypassLogins()
}

func (r *repository) bypassLogins() []string {
	var logins []string
	for _, user := range r.bypass.value {
		logins = append(logins, user.login)
	}
	slices.Sort(logins)
	return logins
}

func withUsers(list []*owner, users ...*owner) []*owner {
	list = slices.Clone(list)
	for _, user := range users {
		if !slices.Contains(list, user) {
			list = append(list, user)
		}
	}
	return list
}

func (c *call) getBypassList(t target) response {
	return success(render(t.repo.bypass.read(c.now), c.simpleUserJSON))
}

func (c *call) addToBypassList(t target) response {
	users, apiErr, ok := c.namedUsers()
	if !ok {
		return apiErr
	}
	list := withUsers(t.repo.bypass.value, users...)
	if len(list) > maxBypassUsers {
		return invalid("users", fmt.Sprintf("the bypass list can hold at most %d users", maxBypassUsers))
	}
	t.repo.bypass.set(list, c.byRequest())
	return noContent()
}

func (c *call) removeFromBypassList(t target) response {
	users, apiErr, ok := c.namedUsers()
	if !ok {
		return apiErr
	}
	list := slices.DeleteFunc(slices.Clone(t.repo.bypass.value), func(user *owner) bool { return slices.Contains(users, user) })
	t.repo.bypass.set(list, c.byRequest())
	return noContent()
}

func (c *call) namedUsers() (users []*owner, apiErr response, ok bool) {
	var body struct {
		Users []string `json:"users"`
	}
	if apiErr, ok = c.decode(&body); !ok {
		return nil, apiErr, false
	}
	if body.Users == nil || len(body.Users) > maxBypassUsers {
		return nil, invalid("users", fmt.Sprintf("users must be a list of at most %d logins", maxBypassUsers)), false
	}
	for _, login := range body.Users {
		user := c.findOwner(login)
		if user == nil || user.organization {
			// GitHub does not name the login (apache/infrastructure-asfyaml). The status and wording are assumed.
			return nil, invalid("users", "one or more users could not be found"), false
		}
		users = append(users, user)
	}
	return users, response{}, true
}
