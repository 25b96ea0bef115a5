package live

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// graphErrors are the errors of a response. Its data is still decoded.
type graphErrors []struct {
	Type string
	Path []any
}

func (graphErrors) Error() string { return "GraphQL gave errors" }

func isGraphError(err error) bool { return errors.As(err, new(graphErrors)) }

func (a *api) graph(ctx context.Context, document string, variables object, data any) (response, error) {
	reply := struct {
		Data   any
		Errors graphErrors
	}{Data: data}
	got, err := a.call(ctx, http.MethodPost, "graphql", object{"query": document, "variables": variables}, &reply)
	if err == nil && len(reply.Errors) > 0 {
		err = fmt.Errorf("%w: %w", reply.Errors, got.unexpected())
	}
	return got, err
}

// heldRepository is the scratch repository as GraphQL gives it. A null is empty.
type heldRepository struct {
	ID                 string
	InteractionAbility heldAbility
	heldPolicy
}

type heldAbility struct {
	Limit     string
	ExpiresAt time.Time
}

const abilityField = "interactionAbility { limit expiresAt }"

type heldPolicy struct {
	IssueCreationPolicy, PullRequestCreationPolicy string
}

const policyFields = "issueCreationPolicy pullRequestCreationPolicy"

func (a *api) query(ctx context.Context, fields string) (heldRepository, error) {
	var data struct{ Repository heldRepository }
	_, err := a.graph(ctx,
		`query($owner: String!, $name: String!) { repository(owner: $owner, name: $name, followRenames: false) { `+fields+` } }`,
		object{"owner": a.repository.Owner().String(), "name": a.repository.Name()}, &data)
	return data.Repository, err
}

// levelInGraphQL is empty for null.
func (a *api) levelInGraphQL(ctx context.Context) (string, error) {
	held, err := a.query(ctx, abilityField)
	return held.InteractionAbility.Limit, err
}

func (a *api) nodeID(ctx context.Context) (string, error) {
	if a.id != "" {
		return a.id, nil
	}
	held, err := a.query(ctx, "id")
	if err == nil && held.ID == "" {
		return "", unsettledError("GraphQL does not give the repository's ID")
	}
	a.id = held.ID
	return a.id, err
}

// mutateLimit sets a level for a day, in one request that holds the mutation this many times. It
// returns the results that confirm that level.
func (a *api) mutateLimit(ctx context.Context, level string, times int) (confirmed []heldAbility, got response, err error) {
	id, err := a.nodeID(ctx)
	if err != nil {
		return nil, got, err
	}
	var fields strings.Builder
	for i := range times {
		fmt.Fprintf(&fields, "m%d: setRepositoryInteractionLimit(input: $input) { repository { %s } }\n", i, abilityField)
	}
	input := object{"repositoryId": id, "limit": level}
	if level != "NO_LIMIT" {
		input["expiry"] = "ONE_DAY"
	}
	var data map[string]struct{ Repository heldRepository }
	got, err = a.graph(ctx, "mutation($input: SetRepositoryInteractionLimitInput!) {\n"+fields.String()+"}", object{"input": input}, &data)
	for _, result := range data {
		if result.Repository.InteractionAbility.Limit == level {
			confirmed = append(confirmed, result.Repository.InteractionAbility)
		}
	}
	return confirmed, got, err
}

func (a *api) policy(ctx context.Context) (heldPolicy, error) {
	held, err := a.query(ctx, policyFields)
	return held.heldPolicy, err
}

// setPolicy returns the policy in the mutation's response.
func (a *api) setPolicy(ctx context.Context, p heldPolicy) (heldPolicy, error) {
	id, err := a.nodeID(ctx)
	if err != nil {
		return heldPolicy{}, err
	}
	input := object{"repositoryId": id, "issueCreationPolicy": p.IssueCreationPolicy, "pullRequestCreationPolicy": p.PullRequestCreationPolicy}
	var data struct {
		UpdateRepository struct{ Repository heldRepository }
	}
	_, err = a.graph(ctx,
		`mutation($input: UpdateRepositoryInput!) { updateRepository(input: $input) { repository { `+policyFields+` } } }`,
		object{"input": input}, &data)
	return data.UpdateRepository.Repository.heldPolicy, err
}

func (p heldPolicy) String() string {
	return fmt.Sprintf("%s for issues and %s for pull requests", p.IssueCreationPolicy, p.PullRequestCreationPolicy)
}
