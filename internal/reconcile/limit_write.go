package reconcile

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// limitWrite is one resource's create or update of a limit. Its attempt may be
// repeated, so it keeps what an earlier attempt did.
type limitWrite struct {
	*Run
	want limit.Spec
	// sent is the last write, which may have arrived though its response did not.
	sent limit.Terms
	// foundFirst is the limit that was there before the first write.
	foundFirst limit.Limit
	// replaced is someone else's limit that a write replaced, which a later read cannot show.
	replaced limit.Limit
}

// attempt reads the limit, asks [limit.Next] what to do, and does it.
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
	history := before.HistoryInApply(w.want, seen.At)
	switch {
	case !w.want.Include(seen.At) && w.Ledger.Claimed(InteractionLimit, resolved.Ref()):
		history = history.HandedOver()
	case w.earlierWriteArrived(seen):
		history = history.AfterLostResponse(seen.OnTarget())
	}

	decision := limit.Next(w.want, history, seen)
	history, seen, err = w.perform(ctx, resolved, decision, history, seen)
	if err != nil {
		if w.hasSent() {
			before.WritePending, before.MayHaveWritten = true, true
		}
		return &Limit{Value: before}, nil, err
	}
	if w.want.Include(seen.At) {
		w.Ledger.Claim(InteractionLimit, resolved.Ref())
	}
	state, target := before.AfterApply(w.want, history, seen), resolved.Target()
	return &Limit{Value: state}, slices.Concat(
		cutWarning(target, w.replaced, w.want),
		outcomeWarning(target, before, w.want, decision, seen),
		statusWarning(target, state, seen, nil),
	), nil
}

func (w *limitWrite) hasSent() bool { return w.sent != limit.Terms{} }

// earlierWriteArrived reports whether a read shows the limit that an earlier attempt sent.
func (w *limitWrite) earlierWriteArrived(seen limit.Observation) bool {
	return w.hasSent() && w.sent.ConfirmedBy(seen) && !seen.OnTarget().Equal(w.foundFirst)
}

// perform sends what was decided. It returns what the resource then knows, and the
// limit that is then in force.
func (w *limitWrite) perform(ctx context.Context, resolved ghclient.Resolved, decision limit.Decision, history limit.History, seen limit.Observation,
) (limit.History, limit.Observation, error) {
	switch decision.Action {
	case limit.Set:
		return w.set(ctx, resolved, decision, history, seen)
	case limit.Lift:
		none := limit.Observation{At: seen.At}
		return limit.HistoryAfterLift(seen.At), none, w.sendLift(ctx, resolved, none)
	default:
		history.WritePending = false
		if decision.Status == limit.Overridden {
			return history, seen, w.waitForOwnerChange(resolved)
		}
		return history, seen, nil
	}
}

func (w *limitWrite) set(ctx context.Context, resolved ghclient.Resolved, decision limit.Decision, history limit.History, seen limit.Observation,
) (limit.History, limit.Observation, error) {
	if !w.hasSent() {
		w.foundFirst = seen.OnTarget()
	}
	w.sent = decision.Terms
	if !decision.Replaces.IsZero() {
		w.replaced = decision.Replaces
	}
	seen, writeErr := w.Client.SetLimit(ctx, resolved, decision.Terms)
	if writeErr == nil {
		w.Ledger.Wrote(resolved.Ref(), seen)
		return limit.HistoryAfterWrite(seen.InForce), seen, nil
	}
	if !errors.Is(writeErr, ghclient.ErrOverridden) {
		return history, seen, w.failed(resolved, writeErr)
	}

	// The owner's limit is in the way. Nothing was replaced, and a later apply must write.
	w.replaced = limit.Limit{}
	history.WritePending = true
	if err := w.waitForOwnerChange(resolved); err != nil {
		return history, seen, err
	}
	seen, err := w.currentLimit(ctx, resolved)
	switch {
	case err != nil, w.want.CoveredByOwner(seen):
		return history, seen, err
	case seen.Inherited:
		return history, seen, errBlockedByOwner(resolved.Target(), writeErr, w.want.Level, seen)
	}
	return history, seen, writeErr
}

// waitForOwnerChange is for a write that the owner's limit blocks. If this apply is changing that
// limit, it returns the error that makes the write wait and start again.
func (r *Run) waitForOwnerChange(resolved ghclient.Resolved) error {
	if changed := r.Ledger.GiveWay(resolved.Target().Owner()); changed != nil {
		return &waitError{until: changed}
	}
	return nil
}

// failed tells the ledger if a failed write may have arrived, and returns its error.
func (r *Run) failed(resolved ghclient.Resolved, err error) error {
	if ghclient.MayHaveArrived(err) {
		r.Ledger.noteUnconfirmed(resolved.Ref(), r.Client.Now())
	}
	return err
}

// currentLimit reads a limit just before a write, and corrects a read that lags this run's own writes.
func (r *Run) currentLimit(ctx context.Context, resolved ghclient.Resolved) (limit.Observation, error) {
	if wait := r.Ledger.lagLeft(resolved.Ref(), r.Client.Now()); wait > 0 {
		return limit.Observation{}, ghclient.RetryAfter(wait, "a read may not show an unconfirmed write yet")
	}
	seen, err := r.Client.CurrentLimit(ctx, resolved)
	seen.Account = isAccount(resolved.Target())
	return r.Ledger.Correct(resolved.Ref(), seen), err
}

// liftLimit reads first, since state may be old. A plan can be saved for days, and Terraform
// 1.11.4 was observed to destroy a resource whose block was deleted from unrefreshed state.
func (r *Run) liftLimit(ctx context.Context, resolved ghclient.Resolved, prior *Limit) ([]Warning, error) {
	seen, err := r.currentLimit(ctx, resolved)
	if err != nil {
		return nil, err
	}
	switch decision := limit.NextInDestroy(prior.Value.Liftable(prior.Leaving), seen); {
	case decision.Action == limit.Lift:
		return nil, r.sendLift(ctx, resolved, limit.Observation{At: seen.At})
	case decision.Stays.IsZero() && seen.Account:
		// An earlier attempt may have lifted it, and lost its response.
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

// lifted records that a target has no limit. It fails for an owner whose limit has already
// blocked a write in this apply, since that repository is now open.
func (r *Run) lifted(resolved ghclient.Resolved, none limit.Observation) error {
	r.Ledger.Wrote(resolved.Ref(), none)
	if target := resolved.Target(); isAccount(target) && r.Ledger.gaveWay(target.Owner()) {
		return errLiftedTooLate(target)
	}
	return nil
}
