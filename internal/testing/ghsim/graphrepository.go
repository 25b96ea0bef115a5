package ghsim

import (
	"fmt"
	"strings"
)

// resolveRepository charges the query for one repository, whatever fields it asks for.
func (e *execution) resolveRepository(r *repository) any {
	if most := e.capacity.MaxQueryRepositories; most > 0 && e.resolved >= most {
		return e.tooHeavy()
	}
	e.resolved++
	if failed, ok := e.injectedError(r, ""); ok {
		return failed
	}
	return e.repositoryNode(r)
}

func (e *execution) repositoryNode(r *repository) node {
	return node{"Repository", func(field string, args arguments) any {
		if failed, ok := e.injectedError(r, field); ok {
			return failed
		}
		switch field {
		case "id":
			return r.nodeID()
		case "databaseId":
			return r.id
		case "owner":
			return e.ownerNode(r.owner)
		case "name":
			return r.name
		case "nameWithOwner":
			return r.fullName()
		case "visibility":
			return strings.ToUpper(r.visibility())
		case "isPrivate":
			return r.private
		case "isArchived":
			return r.archived
		case "isFork":
			return r.fork
		case "isDisabled":
			return r.block != NotBlocked
		case "repositoryTopics":
			return e.topics(r, args)
		case "repositoryCustomPropertyValue":
			return e.property(r, args)
		case "issueCreationPolicy":
			return creators(r, e.policy(r).Issues)
		case "pullRequestCreationPolicy":
			return creators(r, e.policy(r).PullRequests)
		case "interactionAbility":
			return e.ability(r.target())
		default:
			panic("ghsim: the schema has Repository." + field + ", and nothing resolves it")
		}
	}}
}

func (e *execution) topics(r *repository, args arguments) any {
	if problem, ok := checkPageSize(args); !ok {
		return problem
	}
	if !r.shows(TopicsPart) {
		return fieldError{"FORBIDDEN", e.notAccessible()}
	}
	first, bounded := argument[int64](args, "first")
	shown := r.topics[:min(int(first), len(r.topics))]
	nodes := make([]any, len(shown))
	for i, name := range shown {
		nodes[i] = constantNode("RepositoryTopic", object{"topic": constantNode("Topic", object{"name": name})})
	}
	pageInfo := object{"hasPreviousPage": false, "hasNextPage": len(shown) < len(r.topics)}
	fields := object{"totalCount": len(r.topics), "pageInfo": constantNode("PageInfo", pageInfo), "nodes": nodes}
	if !bounded {
		fields["nodes"], fields["pageInfo"] = missingBounds, missingBounds
	}
	return constantNode("RepositoryTopicConnection", fields)
}

// property returns an error for a property with no value (github/external-custom-properties-sample).
func (e *execution) property(r *repository, args arguments) any {
	name, _ := argument[string](args, "propertyName")
	switch value, set := r.properties[name]; {
	case !r.shows(PropertiesPart):
		return fieldError{"FORBIDDEN", e.notAccessible()}
	case !set:
		return fieldError{"NOT_FOUND", fmt.Sprintf("Could not resolve to a custom property value with the name '%s'.", name)}
	default:
		return constantNode("RepositoryCustomPropertyValue", object{"propertyName": name, "value": value})
	}
}

// policy may be stale in a query, but never in the response to a mutation.
func (e *execution) policy(r *repository) Policy {
	if e.isMutation() {
		return r.policy.value
	}
	return r.policy.read(e.now)
}

func creators(r *repository, who Creators) any {
	if !r.shows(PolicyPart) {
		return nil
	}
	return strings.ToUpper(string(who))
}

// ability is the limit in force. It may be stale in a query, but never in the response to a mutation.
func (e *execution) ability(t target) any {
	if e.enterprise || e.cred.limitsHidden || t.repo.block != NotBlocked || !e.cred.may(t, repositoryAdministration, Read) {
		return nil
	}
	l := t.limitRead(e.now)
	if e.isMutation() {
		l = t.limitInForce(e.now)
	}
	fields := object{"limit": "NO_LIMIT", "origin": "REPOSITORY"}
	if l.Level != NoLimit {
		fields = object{
			"limit":     strings.ToUpper(string(l.Level)),
			"origin":    strings.ToUpper(string(l.Origin)),
			"expiresAt": timestamp(l.ExpiresAt),
		}
	} else if e.behavior.GraphQLNoLimitIsNull {
		return nil
	}
	return constantNode("RepositoryInteractionAbility", fields)
}
