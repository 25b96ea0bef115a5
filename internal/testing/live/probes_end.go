package live

import (
	"context"
	"errors"
	"fmt"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

// A limit's level and end are all that tells a resource's own limit from someone else's.

func (r *scratch) endOfPutDrifts(ctx context.Context) (bool, error) {
	written, _, err := r.setLimit(ctx, "one_day")
	if err != nil {
		return false, err
	}
	return r.endDrifts(ctx, written.ExpiresAt)
}

func (r *scratch) endOfMutationDrifts(ctx context.Context) (bool, error) {
	if !r.mutationWorks {
		return false, errNoMutation
	}
	confirmed, _, err := r.mutateLimit(ctx, "EXISTING_USERS", 1)
	if err != nil {
		return false, err
	}
	if len(confirmed) == 0 || confirmed[0].ExpiresAt.IsZero() {
		return false, errors.New("the mutation's response has no end")
	}
	return r.endDrifts(ctx, confirmed[0].ExpiresAt)
}

// endDrifts reads a limit twice by each API, since an end that GitHub works out from
// the time left could move between two reads.
func (r *scratch) endDrifts(ctx context.Context, written time.Time) (bool, error) {
	var byREST, byGraphQL []time.Duration
	drifts := false
	offset := func(end time.Time) time.Duration {
		drifts = drifts || !leaseUntil(written).Equal(leaseUntil(end))
		return end.Sub(written)
	}
	for range 2 {
		r.unsettled = true // The next read waits.
		held, err := r.limit(ctx)
		if err != nil {
			return false, err
		}
		if held.Level == "" {
			return false, unsettledError("a later read shows no limit")
		}
		byREST = append(byREST, offset(held.ExpiresAt))

		queried, err := r.query(ctx, abilityField)
		if err != nil {
			return false, err
		}
		if queried.InteractionAbility.ExpiresAt.IsZero() {
			return false, unsettledError("GraphQL gives this token no end")
		}
		byGraphQL = append(byGraphQL, offset(queried.InteractionAbility.ExpiresAt))
	}
	r.measured = fmt.Sprintf("later reads are off by %v in REST, and by %v in GraphQL", byREST, byGraphQL)
	return drifts, nil
}

// leaseUntil keeps whole seconds, as the provider does.
func leaseUntil(end time.Time) limit.Limit {
	return limit.Limit{Level: limit.ExistingUsers, ExpiresAt: end.Truncate(time.Second)}
}
