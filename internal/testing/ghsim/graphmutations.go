package ghsim

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Mutation is one mutation that a logged request held, whether or not it took effect. Of a request
// that is not valid GraphQL, only Name is known.
type Mutation struct {
	Name string // As in the schema: "setRepositoryInteractionLimit".
	// Inputs names every field of its input, sorted.
	Inputs []string
	// RepositoryID and Repository, the full name at arrival, are zero if the node ID names none.
	RepositoryID int64
	Repository   string
	// Level and Expiry are what setRepositoryInteractionLimit asked for. NO_LIMIT is NoLimit.
	Level  Level
	Expiry Expiry
	// Policy is what updateRepository asked for.
	Policy Policy
}

// Mutations returns those of every request since the last reset, in order.
func (s *Server) Mutations() []Mutation {
	var all []Mutation
	for _, r := range s.Writes() {
		all = append(all, r.Mutations...)
	}
	return all
}

func (s *Server) describeMutation(name string, input arguments) Mutation {
	lower := func(field string) string {
		value, _ := argument[string](input, field)
		return strings.ToLower(value)
	}
	m := Mutation{
		Name:   name,
		Inputs: slices.Sorted(maps.Keys(input)),
		Level:  Level(lower("limit")),
		Expiry: Expiry(lower("expiry")),
		Policy: Policy{Creators(lower("issueCreationPolicy")), Creators(lower("pullRequestCreationPolicy"))},
	}
	if m.Level == "no_limit" {
		m.Level = NoLimit
	}
	if r := s.findByNodeID(input["repositoryId"]); r != nil {
		m.RepositoryID, m.Repository = r.id, r.fullName()
	}
	return m
}

func (e *execution) mutationNode() node {
	return node{"Mutation", func(name string, args arguments) any {
		if apiErr, ok := e.admitMutation(); !ok {
			return apiErr
		}
		input, _ := argument[object](args, "input")
		r := e.findByNodeID(input["repositoryId"])
		if apiErr, ok := e.mayMutate(r, input["repositoryId"]); !ok {
			return apiErr
		}
		m, mutate, payload := e.describeMutation(name, input), e.setLimit, "SetRepositoryInteractionLimitPayload"
		if name == "updateRepository" {
			mutate, payload = e.updateRepository, "UpdateRepositoryPayload"
		}
		if apiErr, ok := mutate(r, m, input); !ok {
			return apiErr
		}
		return constantNode(payload, object{"clientMutationId": input["clientMutationId"], "repository": e.repositoryNode(r)})
	}}
}

// admitMutation stops a batch partway, if the Behavior or the Capacity says so.
func (e *execution) admitMutation() (apiErr fieldError, ok bool) {
	switch stop, most := e.behavior.MutationsStopAfter, e.capacity.MaxMutations; {
	case stop > 0 && e.mutated >= stop:
		return fieldError{message: somethingWentWrong}, false
	case most > 0 && e.mutated >= most:
		return e.tooHeavy(), false
	}
	e.mutated++
	return fieldError{}, true
}

func (e *execution) mayMutate(r *repository, id any) (apiErr fieldError, ok bool) {
	if apiErr, ok := e.mayLookUp(r, noSuchNode(id)); !ok {
		return apiErr, false
	}
	if failed, ok := e.injectedError(r, ""); ok {
		return failed, false
	}
	switch {
	case e.now.Before(r.writable):
		return noSuchNode(id), false
	case r.block != NotBlocked:
		return fieldError{"FORBIDDEN", blockedMessage}, false
	case !e.cred.may(r.target(), repositoryAdministration, Write):
		return fieldError{"FORBIDDEN", e.notAccessible()}, false
	default:
		return fieldError{}, true
	}
}

// setLimit gives one vague error for several causes, because GitHub's own are unknown.
func (e *execution) setLimit(r *repository, m Mutation, _ arguments) (apiErr fieldError, ok bool) {
	t := r.target()
	switch {
	case e.behavior.LimitMutationRefused, e.cred.limitsHidden, e.enterprise:
		return fieldError{"FORBIDDEN", e.notAccessible()}, false
	case r.private, t.overridden(e.now):
		return fieldError{"UNPROCESSABLE", "The interaction limit could not be set."}, false
	}
	end, _ := cmp.Or(m.Expiry, OneDay).end(e.now) // The schema allows no other expiry.
	e.storeLimit(t, Limit{Level: m.Level, ExpiresAt: end}, e.byRequest())
	return fieldError{}, true
}

// updateRepository really renames, so that a client which lets a name through is caught.
func (e *execution) updateRepository(r *repository, m Mutation, input arguments) (apiErr fieldError, ok bool) {
	if name, given := argument[string](input, "name"); given {
		fullName := r.owner.login + "/" + name
		other, moved := e.findRepository(fullName)
		taken := other != nil && other != r && !moved
		if name == "" || strings.Contains(name, "/") || taken {
			return fieldError{"UNPROCESSABLE", fmt.Sprintf("The name %q is not available.", name)}, false
		}
		e.place(r, fullName)
	}
	r.changePolicy(m.Policy, e.byRequest())
	return fieldError{}, true
}
