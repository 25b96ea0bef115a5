package ghsim

import (
	"cmp"
	"net/http"
)

const somethingWentWrong = "Something went wrong while executing your query."

// GraphFault is a rule that fails one repository's part of GraphQL responses. The other
// repositories of the same request are served as usual.
type GraphFault struct {
	// Repository is its current full name. The rule follows it through a rename.
	Repository string
	// Mutation aims the rule at the repository's mutations. Otherwise it is aimed at queries.
	Mutation bool
	// Field is the one field of the repository that fails, such as "interactionAbility". A
	// mutation then still takes effect. If Field is empty, the whole repository is null in a query,
	// and a mutation takes no effect.
	Field string
	// Type is the error's type. The default is INTERNAL.
	Type string
	// Count is how many times it fires. Zero means until ClearFaults.
	Count int
}

type graphRule struct {
	GraphFault
	fired int
}

// AddGraphFault adds rules after those already there.
func (s *Server) AddGraphFault(faults ...GraphFault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range faults {
		if f.Field != "" && schema().Types["Repository"].Fields.ForName(f.Field) == nil {
			panic("ghsim: a repository has no field " + f.Field)
		}
		r := s.mustRepository(f.Repository)
		s.graphFaults[r] = append(s.graphFaults[r], &graphRule{GraphFault: f})
	}
}

// FailLimit makes a repository's limit fail by every route, until ClearFaults. REST returns its
// reads and writes with status, and GraphQL gives an INTERNAL error for the field and for mutations.
func (s *Server) FailLimit(fullName string, status int) {
	s.AddGraphFault(GraphFault{Repository: fullName, Field: "interactionAbility"}, GraphFault{Repository: fullName, Mutation: true})
	for _, path := range []string{"/repos/*/*" + limitPath, "/repositories/*" + limitPath} {
		s.AddFault(Fault{Repository: fullName, Path: path, Effect: Fail(status, http.StatusText(status))})
	}
}

// injectedError fires the first rule for a field of r, or for all of r if field is empty.
func (e *execution) injectedError(r *repository, field string) (fieldError, bool) {
	for _, rule := range e.graphFaults[r] {
		active := rule.Count == 0 || rule.fired < rule.Count
		if active && rule.Mutation == e.isMutation() && rule.Field == field {
			rule.fired++
			return fieldError{cmp.Or(rule.Type, "INTERNAL"), somethingWentWrong}, true
		}
	}
	return fieldError{}, false
}
