package ghclient

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	abilityField = "interactionAbility { limit origin expiresAt }"
	// topicsField asks for as many topics as a repository can have, by GitHub's docs.
	topicsField = "repositoryTopics(first: 20) { totalCount nodes { topic { name } } }"
	noLimit     = "NO_LIMIT"
	// deepestField is the length of the path to a repository's field in a page, as in
	// "/repositoryOwner/repositories/nodes/3/interactionAbility".
	deepestField = 5
)

// repositoryQuery completes a query whose fields spread the fragment "listed".
// Topics and properties cost points and time, so it asks only for those needed.
func repositoryQuery(name, parameters, fields string, variables map[string]any, needs names.Needs) graphRequest {
	var declared, traits strings.Builder
	if !needs.Policy {
		traits.WriteString("  " + abilityField + "\n")
	}
	if needs.Topics {
		traits.WriteString("  " + topicsField + "\n")
	}
	for i, property := range needs.Properties {
		alias := propertyAlias(i)
		fmt.Fprintf(&declared, ", $%s: String!", alias)
		fmt.Fprintf(&traits, "  %[1]s: repositoryCustomPropertyValue(propertyName: $%[1]s) { value }\n", alias)
		variables[alias] = property
	}
	return graphRequest{Variables: variables, Query: fmt.Sprintf(`query %s(%s%s) {
%s
}
fragment listed on Repository {
  id databaseId nameWithOwner isPrivate isArchived isDisabled isFork
  %s
%s}`, name, parameters, &declared, fields, policyFields, &traits)}
}

func repositoryAlias(i int) string { return fmt.Sprint("r", i) }

func propertyAlias(i int) string { return fmt.Sprint("property", i) }

type repositoryNode struct {
	ID, NameWithOwner                              string
	DatabaseID                                     int64
	IsPrivate, IsArchived, IsDisabled, IsFork      bool
	IssueCreationPolicy, PullRequestCreationPolicy string
	InteractionAbility                             *struct {
		Limit, Origin string
		ExpiresAt     time.Time
	}
	RepositoryTopics *struct {
		TotalCount int
		Nodes      []struct{ Topic struct{ Name string } }
	}
}

// graphResponse is what is known of a response besides its data.
type graphResponse struct {
	// at is on GitHub's clock.
	at time.Time
	// errorTypes holds the type of each error by its path. An error can null the fields that
	// enclose it, so each of those has an entry too, with an empty type.
	errorTypes map[string]string
}

func newGraphResponse(at time.Time, failures []graphError) graphResponse {
	types := map[string]string{}
	for _, e := range failures {
		for depth := 1; depth < len(e.Path) && depth <= deepestField; depth++ {
			enclosing := graphError{Path: e.Path[:depth]}.path()
			if _, recorded := types[enclosing]; !recorded {
				types[enclosing] = ""
			}
		}
		types[e.path()] = e.Type
	}
	return graphResponse{at, types}
}

// failed reports whether an error may be why the field at path is null. An error with no path may
// be about any field.
func (g graphResponse) failed(path string) bool {
	_, here := g.errorTypes[path]
	_, anywhere := g.errorTypes[""]
	return here || anywhere
}

// readNode reads the repository at a path of the response. It returns false for one that is null,
// malformed, private or another owner's.
func (g graphResponse) readNode(path string, raw json.RawMessage, opts queryOptions) (Listed, bool) {
	var node repositoryNode
	if json.Unmarshal(raw, &node) != nil || node.IsPrivate || node.DatabaseID == 0 {
		return Listed{}, false
	}
	name, err := names.ParseFullName(node.NameWithOwner)
	if err != nil || !name.Owner().Equal(opts.owner) {
		return Listed{}, false
	}
	repo := Listed{
		Repository: name, ID: node.DatabaseID, nodeID: node.ID, Archived: node.IsArchived, Blocked: node.IsDisabled,
		Traits: names.Traits{Fork: node.IsFork, Properties: g.readProperties(path, raw, opts.needs)},
		Policy: node.policy(), Reading: ReadKnown,
	}
	repo.Traits.Topics, repo.Traits.TopicsRead = node.topics()
	if !opts.needs.Policy {
		repo.Limit, repo.Reading = g.readLimit(path, node)
	} else if g.failed(path+"/issueCreationPolicy") || g.failed(path+"/pullRequestCreationPolicy") {
		repo.Reading = NotRead
	}
	return repo, true
}

func (g graphResponse) readLimit(path string, node repositoryNode) (limit.Observation, Reading) {
	ability := node.InteractionAbility
	none := limit.Observation{At: g.at}
	switch {
	case ability == nil && g.failed(path+"/interactionAbility"):
		return none, NotRead
	case ability == nil:
		return none, ReadAsNull
	case ability.Limit == noLimit:
		return none, ReadKnown
	}
	level := limit.Level(strings.ToLower(ability.Limit))
	origin := limit.Origin(strings.ToLower(ability.Origin))
	// A value that GitHub adds later is left to REST, whose spelling of it cannot be guessed.
	if !level.Known() || !origin.Known() || ability.ExpiresAt.IsZero() {
		return none, NotRead
	}
	return observe(g.at, limit.OriginRepository, level, origin, ability.ExpiresAt), ReadKnown
}

func (n repositoryNode) topics() (topics []string, read bool) {
	if n.RepositoryTopics == nil {
		return nil, false
	}
	for _, node := range n.RepositoryTopics.Nodes {
		if node.Topic.Name != "" {
			topics = append(topics, node.Topic.Name)
		}
	}
	if len(topics) != n.RepositoryTopics.TotalCount {
		return nil, false
	}
	return topics, true
}

// readProperties leaves out each property that could not be read. One that has no
// value comes as NOT_FOUND at its own path (github/external-custom-properties-sample).
func (g graphResponse) readProperties(path string, raw json.RawMessage, needs names.Needs) map[names.Property][]string {
	var fields map[string]json.RawMessage
	if len(needs.Properties) == 0 || json.Unmarshal(raw, &fields) != nil {
		return nil
	}
	properties := map[names.Property][]string{}
	for i, property := range needs.Properties {
		var field struct{ Value propertyValues }
		alias := propertyAlias(i)
		if json.Unmarshal(fields[alias], &field) != nil {
			continue
		}
		fieldPath := path + "/" + alias
		isUnset := !g.failed(fieldPath) || g.errorTypes[fieldPath] == notFoundType
		if field.Value != nil || isUnset {
			properties[property] = field.Value
		}
	}
	return properties
}

// propertyValues is a custom property's value: null, a string or a list of them.
type propertyValues []string

func (v *propertyValues) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*[]string)(v)) == nil {
		return nil
	}
	*v = propertyValues{""}
	return json.Unmarshal(data, &(*v)[0])
}
