package live

import (
	"context"
	"errors"
	"fmt"
	"net/http"
)

// batchSize is the most mutations that the provider sends in one request.
const batchSize = 20

func (r *scratch) noLimitIsNull(ctx context.Context) (bool, error) {
	if level, err := r.levelInGraphQL(ctx); err != nil || level == "NO_LIMIT" {
		return false, err
	}
	// A token without permission gets null too, but then with a limit as well.
	if _, _, err := r.setLimit(ctx, "one_day"); err != nil {
		return false, err
	}
	level, err := r.levelInGraphQL(ctx)
	if err == nil && level == "" {
		err = unsettledError("GraphQL gives this token null even where there is a limit")
	}
	return true, err
}

func (r *scratch) selectorFieldsRefused(ctx context.Context) (bool, error) {
	_, err := r.query(ctx, `isFork isDisabled repositoryTopics(first: 20) { nodes { topic { name } } }`)
	if isGraphError(err) {
		return true, nil
	}
	return false, err
}

func (r *scratch) unsetPropertyIsNull(ctx context.Context) (bool, error) {
	_, err := r.query(ctx, `unset: repositoryCustomPropertyValue(propertyName: "no-such-property") { value }`)
	var failed graphErrors
	if errors.As(err, &failed) && len(failed) == 1 && failed[0].Type == "NOT_FOUND" && fmt.Sprint(failed[0].Path) == "[repository unset]" {
		return false, nil
	}
	return err == nil, err
}

func (r *scratch) limitMutationRefused(ctx context.Context) (bool, error) {
	confirmed, _, err := r.mutateLimit(ctx, "EXISTING_USERS", 1)
	if isGraphError(err) {
		_, _, err = r.setLimit(ctx, "one_day")
		return true, err
	}
	if err != nil {
		return false, err
	}
	held, err := r.limit(ctx)
	if err == nil && held.Level != "existing_users" {
		return false, fmt.Errorf("the mutation gave no error, and REST then shows %s", held)
	}
	if r.mutationWorks = err == nil && len(confirmed) == 1; err == nil && !r.mutationWorks {
		err = unsettledError("the mutation set the limit, but its response does not show it")
	}
	return false, err
}

const errNoMutation = unsettledError("a single mutation did not work")

// batchStopsPartway aims every alias at the one repository that it may write to.
func (r *scratch) batchStopsPartway(ctx context.Context) (bool, error) {
	if !r.mutationWorks {
		return false, errNoMutation
	}
	confirmed, got, err := r.mutateLimit(ctx, "EXISTING_USERS", batchSize)
	if isGraphError(err) || got.status == http.StatusBadGateway || got.status == http.StatusGatewayTimeout {
		err = nil
	}
	return len(confirmed) < batchSize, err
}

func (r *scratch) noLimitIgnored(ctx context.Context) (bool, error) {
	if !r.mutationWorks {
		return false, errNoMutation
	}
	if _, _, err := r.setLimit(ctx, "one_day"); err != nil {
		return false, err
	}
	if _, _, err := r.mutateLimit(ctx, "NO_LIMIT", 1); err != nil && !isGraphError(err) {
		return false, err
	}
	held, err := r.limit(ctx)
	return held.Level != "", err
}

func (r *scratch) policyUpdateIgnored(ctx context.Context) (bool, error) {
	if err := r.savePolicy(ctx); err != nil {
		return false, err
	}
	other := map[string]string{"ALL": "COLLABORATORS_ONLY", "COLLABORATORS_ONLY": "ALL"}
	want := heldPolicy{other[r.policyBefore.IssueCreationPolicy], other[r.policyBefore.PullRequestCreationPolicy]}
	if want.IssueCreationPolicy == "" || want.PullRequestCreationPolicy == "" {
		return false, fmt.Errorf("the policy is of an unknown kind: %s", r.policyBefore)
	}
	returned, err := r.setPolicy(ctx, want)
	if err != nil {
		return false, err
	}
	held, err := r.policy(ctx)
	if err == nil && held != returned {
		return false, fmt.Errorf("the mutation returned %s, and a query then gives %s", returned, held)
	}
	return held != want, err
}
