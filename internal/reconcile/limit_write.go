package reconcile

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// limitWrite is one resource's create or update of a limit. Its attempt may be
// repeated, so it keeps what an earlier one did.
type limitWrite struct {
	*Run
	want limit.Spec
	// sent is the last write, which may have arrived without an answer.
	sent limit.Terms
	// replaced is the limit that the first write found.
	replaced limit.Limit
	// cut is someone else's limit that a write replaced, which a later read cannot show.
	cut limit.Limit
}

func (w *limitWrite) attempt(ctx context.Context, resolved ghclient.Resolved, prior *Limit) (*Limit, []Warning, error) {
	var before limit.State
	if prior != nil {
		before = prior.Value
	}
	// A saved plan may be days old, and someone may have set a limit since.
	seen, err := w.currentLimit(ctx, resolved)
	if err != nil {
		return nil, nil, err
	}
	held := before.History(w.want, seen.At)
	switch {
	case !w.want.Include(seen.At) && w.Ledger.Claimed(InteractionLimit, resolved.Ref()):
		// Another resource has taken the target, so whatever is there is now its limit.
		held.Owned = limit.Limit{}
	case w.sent != limit.Terms{} && w.sent.ConfirmedBy(seen) && !seen.OnTarget().Equal(w.replaced):
		// An earlier attempt arrived, though its answer did not.
		held.Owned, held.Owed = seen.OnTarget(), true
	}

	decision := limit.Next(&w.want, held, seen)
	held, seen, err = w.perform(ctx, resolved, decision, held, seen)
	target := resolved.Target()
	if err != nil {
		before.Memory.Deferred = before.Memory.Deferred || w.sent != limit.Terms{}
		return &Limit{Value: before}, nil, err
	}
	if w.want.Include(seen.At) {
		w.Ledger.Claim(InteractionLimit, resolved.Ref())
	}
	state := before.Applied(w.want, held, seen)
	return &Limit{Value: state}, slices.Concat(
		cutWarning(target, w.cut, w.want),
		outcomeWarning(target, before, w.want, decision, seen),
		statusWarning(target, state, seen, nil),
	), nil
}

// perform sends what was decided. It returns what the resource then holds, and the
// limit that is then in force.
func (w *limitWrite) perform(ctx context.Context, resolved ghclient.Resolved, decision limit.Decision, held limit.History, seen limit.Observation,
) (limit.History, limit.Observation, error) {
	if decision.Action == limit.Lift {
		none := limit.Observation{At: seen.At}
		return limit.History{Last: limit.Limit{ExpiresAt: seen.At}}, none, w.sendLift(ctx, resolved, none)
	}
	if decision.Action == limit.Keep {
		held.Owed = false
		if decision.Status == limit.Overridden {
			return held, seen, w.giveWay(resolved)
		}
		return held, seen, nil
	}

	if w.sent == (limit.Terms{}) {
		w.replaced = seen.OnTarget()
	}
	if w.sent = decision.Terms; !decision.Replaces.IsZero() {
		w.cut = decision.Replaces
	}
	seen, conflict := w.Client.SetLimit(ctx, resolved, decision.Terms)
	if conflict == nil {
		w.Ledger.Wrote(resolved.Ref(), seen)
		return limit.History{Owned: seen.InForce, Last: seen.InForce}, seen, nil
	}
	if !errors.Is(conflict, ghclient.ErrOverridden) {
		return held, seen, w.failed(resolved, conflict)
	}

	w.cut, held.Owed = limit.Limit{}, true
	if err := w.giveWay(resolved); err != nil {
		return held, seen, err
	}
	seen, err := w.currentLimit(ctx, resolved)
	switch {
	case err != nil, w.want.CoveredByOwner(seen):
		return held, seen, err
	case seen.Inherited:
		return held, seen, errBlockedByOwner(resolved.Target(), conflict, w.want.Level, seen)
	}
	return held, seen, conflict
}

// giveWay has the step wait, if this apply is changing the owner's limit.
func (r *Run) giveWay(resolved ghclient.Resolved) error {
	if changed := r.Ledger.GiveWay(resolved.Target().Owner()); changed != nil {
		return &waitError{until: changed}
	}
	return nil
}

// failed notes a write that may have arrived, and returns its error.
func (r *Run) failed(resolved ghclient.Resolved, err error) error {
	if ghclient.MayHaveArrived(err) {
		r.Ledger.noteUnconfirmed(resolved.Ref(), r.Client.Now())
	}
	return err
}

func (r *Run) currentLimit(ctx context.Context, resolved ghclient.Resolved) (limit.Observation, error) {
	if wait := r.Ledger.lagLeft(resolved.Ref(), r.Client.Now()); wait > 0 {
		return limit.Observation{}, ghclient.Later(wait, "a read may not show an unconfirmed write yet")
	}
	seen, err := r.Client.CurrentLimit(ctx, resolved)
	seen.Account = isAccount(resolved.Target())
	return r.Ledger.Correct(resolved.Ref(), seen), err
}

// liftLimit reads first, since state may be old. A plan can be saved for days, and
// Terraform 1.11 ignores the refresh of a resource whose block was deleted (seen).
func (r *Run) liftLimit(ctx context.Context, resolved ghclient.Resolved, prior *Limit) ([]Warning, error) {
	seen, err := r.currentLimit(ctx, resolved)
	if err != nil {
		return nil, err
	}
	switch decision := limit.Next(nil, prior.Value.HeldInDestroy(prior.Leaving), seen); {
	case decision.Action == limit.Lift:
		return nil, r.sendLift(ctx, resolved, limit.Observation{At: seen.At})
	case decision.Stays.IsZero() && seen.Account:
		// An earlier attempt may have lifted it, and lost its answer.
		return nil, r.lifted(resolved, seen)
	case decision.Stays.IsZero():
		return nil, nil
	case seen.Inherited:
		return nil, ghclient.ErrOverridden
	case seen.Private:
		return nil, ghclient.ErrPrivate
	default:
		return []Warning{foreignLimitWarning(prior.Ref.Target, decision.Stays)}, nil
	}
}

func (r *Run) sendLift(ctx context.Context, resolved ghclient.Resolved, none limit.Observation) error {
	if err := r.Client.LiftLimit(ctx, resolved); err != nil {
		return r.failed(resolved, err)
	}
	return r.lifted(resolved, none)
}

// lifted records that a target has no limit. It fails if that is an owner whose
// repositories' writes have already given way.
func (r *Run) lifted(resolved ghclient.Resolved, none limit.Observation) error {
	r.Ledger.Wrote(resolved.Ref(), none)
	if target := resolved.Target(); isAccount(target) && r.Ledger.gaveWay(target.Owner()) {
		return errLiftedTooLate(target)
	}
	return nil
}
