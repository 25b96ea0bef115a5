package ghsim

import (
	"fmt"
	"slices"
)

const maxTopics = 20

// traits is what a repository can be selected by, other than its name.
type traits struct {
	fork   bool
	topics []string // Replaced and never changed, so a response may share it.
	// properties holds a string or a []string for each name.
	properties object
}

// SetFork makes a repository a fork, or not.
func (s *Server) SetFork(fullName string, fork bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustRepository(fullName).fork = fork
}

// SetTopics replaces a repository's topics, of which GitHub allows 20.
func (s *Server) SetTopics(fullName string, topics ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(topics) > maxTopics {
		panic(fmt.Sprintf("ghsim: a repository has at most %d topics", maxTopics))
	}
	s.mustRepository(fullName).topics = slices.Clone(topics)
}

// SetProperty gives a custom property a string as its value. An empty one unsets it. Only an
// organization's repositories have custom properties.
func (s *Server) SetProperty(fullName, name, value string) {
	s.setProperty(fullName, name, value, value != "")
}

// SetMultiSelectProperty is SetProperty for a value that is a list.
func (s *Server) SetMultiSelectProperty(fullName, name string, values ...string) {
	s.setProperty(fullName, name, slices.Clone(values), len(values) > 0)
}

func (s *Server) setProperty(fullName, name string, value any, set bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.mustRepository(fullName)
	switch {
	case !r.owner.organization:
		panic(fmt.Sprintf("ghsim: %q belongs to a user, and so has no custom properties", fullName))
	case !set:
		delete(r.properties, name)
	case r.properties == nil:
		r.properties = object{name: value}
	default:
		r.properties[name] = value
	}
}

func (t traits) propertyValues() map[string][]string {
	if len(t.properties) == 0 {
		return nil
	}
	values := map[string][]string{}
	for name, value := range t.properties {
		switch value := value.(type) {
		case string:
			values[name] = []string{value}
		case []string:
			values[name] = slices.Clone(value)
		}
	}
	return values
}
