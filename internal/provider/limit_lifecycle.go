package provider

import (
	"context"
	"errors"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// conflictAttempts allows for an owner's limit that is lifted between a 409 and
// the read that asks about it.
const conflictAttempts = 3

func (limitSetting) Plan(op *operation, next, prior *limitBody) bool {
	next.applyDefaults()
	if prior != nil && !mayWrite(prior.record(op.was), next) {
		next.limitOutcome = prior.limitOutcome
		return false
	}
	next.limitOutcome = unknownOutcome
	warnOfReach(op, "An owner's limit overwrites its repositories' limits", op.scope.setCaution)
	return true
}

// mayWrite is true if any value that an unknown argument could take needs a write.
func mayWrite(record limit.Record, next *limitBody) bool {
	if next.Limit.IsUnknown() || next.Expiry.IsUnknown() {
		return true
	}
	return record.NeedsWrite(next.terms(), next.Renew.IsUnknown() || next.Renew.ValueBool())
}

func (limitSetting) PlanLift(op *operation, prior *limitBody) {
	if !prior.status().Lapsed() {
		warnOfReach(op, "Lifting an owner's limit may leave its repositories open", op.scope.liftCaution)
	}
}

func (limitSetting) Pending(next, _ *limitBody) bool { return next.Status.IsUnknown() }

func (limitSetting) Refresh(ctx context.Context, op *operation, pin ghclient.Pin, b *limitBody) (ghclient.Tracked, error) {
	found, tracked, err := op.client.Limit(ctx, pin, func(found limit.Observation) bool {
		return op.trustsState() && b.expects(found)
	})
	if tracked.RenamedTo != nil {
		op.target = tracked.RenamedTo
	}
	switch {
	case err == nil && op.was.Importing:
		*b = importedLimit(found)
		op.notes.ExpiryInferred, op.notes.Set = !b.Expiry.IsNull(), found.Own()
		warnOfImport(op, b)
		warnOfStatus(op, b, found)
		return tracked, nil
	case isGone(err) && !op.was.Importing && !b.policy().Renew:
		// Dropping a lockdown would start it again on whoever reuses the name.
		warnOfLoss(op, err, "With renew = false the resource stays in state and writes nothing. Remove it once it is no longer needed.")
		op.notes.Gone, found = true, limit.Observation{At: ghclient.Details(err).At}
	case err != nil:
		return tracked, err
	}

	was := b.lease()
	status, lease := limit.Assess(was, found, b.policy())
	if lease.Level != was.Level {
		// The configuration may adopt this level, and must then not let it lapse.
		adopted, _ := limit.Assess(lease, found, b.policy())
		op.notes.Displaced, op.notes.EndsSoon = was.Level, adopted == limit.Expiring
	}
	b.Limit, b.limitOutcome = stringOrNull(lease.Level), newOutcome(status, lease, found)
	warnOfStatus(op, b, found)
	return tracked, nil
}

func (limitSetting) Write(ctx context.Context, op *operation, target ghclient.Found, next, prior *limitBody) error {
	terms, policy := next.terms(), next.policy()
	set := limit.Lease{Level: terms.Level}
	if prior != nil {
		set.ExpiresAt = prior.lease().ExpiresAt
	}

	// Only the name is new, and it has proved to be the same target.
	if prior != nil && !prior.record(op.was).NeedsWrite(terms, policy.Renew) {
		found, err := op.client.CurrentLimit(ctx, target)
		if err != nil {
			return err
		}
		status, lease := limit.Assess(set, found, policy)
		if !(limit.Record{Terms: limit.Terms{Level: lease.Level, Expiry: terms.Expiry}, Status: status}).NeedsWrite(terms, policy.Renew) {
			next.limitOutcome = newOutcome(status, lease, found)
			return nil
		}
	}

	found, err := setLimit(ctx, op, target, terms, policy)
	if err != nil {
		return err
	}
	if !found.Inherited {
		set = found.InForce
	}
	op.notes.Deferred = found.Inherited
	if prior == nil || !found.Inherited {
		op.notes.Set = found.Own()
	}
	status, lease := limit.Assess(set, found, policy)
	next.limitOutcome = newOutcome(status, lease, found)
	warnOfStatus(op, next, found)
	stalled := prior != nil && prior.record(op.was).Stalled(terms, prior.lease(), lease)
	if !found.Inherited && (stalled || !terms.Expiry.Explains(lease.ExpiresAt.Sub(found.At))) {
		warnOfStall(op, lease)
	}
	return nil
}

// setLimit returns the limit then in force. That is the owner's if GitHub
// refuses the write for it, it does as much, and a later apply will take over.
func setLimit(ctx context.Context, op *operation, target ghclient.Found, terms limit.Terms, policy limit.Policy) (limit.Observation, error) {
	for attempt := 1; ; attempt++ {
		found, conflict := op.client.SetLimit(ctx, target, terms)
		if !errors.Is(conflict, ghclient.ErrOverridden) {
			return found, conflict
		}
		found, err := op.client.CurrentLimit(ctx, target)
		switch {
		case err != nil:
			return found, err
		case found.Inherited && policy.Renew && found.InForce.Level.Covers(terms.Level):
			return found, nil
		case found.Inherited:
			return found, blockedByOwner(op, conflict, terms, found)
		case attempt == conflictAttempts:
			return found, conflict
		}
	}
}

func (limitSetting) Lift(ctx context.Context, op *operation, target ghclient.Found, prior *limitBody) error {
	// State may be old here: some versions of Terraform destroy a removed block
	// from the state before its refresh.
	found, err := op.client.CurrentLimit(ctx, target)
	if err != nil {
		return err
	}
	ours := prior.lease()
	if prior.policy().Renew {
		// A refresh stores whatever limit it finds, so only the notes know which was set.
		ours = op.was.Set
		if !op.was.Leaving {
			op.contested = !found.Own().IsZero() && !found.Own().Equal(ours)
			return op.client.LiftLimit(ctx, target)
		}
	}
	// A lockdown lifts only the limit that it set. So does a resource that has
	// failed to let go before, since another may have set a limit meanwhile.
	switch status, _ := limit.Assess(ours, found, limit.Policy{}); {
	case status == limit.Active:
		return op.client.LiftLimit(ctx, target)
	case status == limit.Overridden:
		return ghclient.ErrOverridden
	case status == limit.Private:
		return ghclient.ErrPrivate
	case !found.Own().IsZero():
		warnOfForeignLimit(op, found)
	}
	return nil
}
