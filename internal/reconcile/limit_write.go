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
	replaced limit.Lease
	// cut is someone else's limit that a write replaced, which a later read cannot show.
	cut limit.Lease
}

func (w *limitWrite) attempt(ctx context.Context, found ghclient.Found, prior *Limit) (*Limit, []Notice, error) {
	var before limit.State
	if prior != nil {
		before = prior.Value
	}
	// A saved plan may be days old, and someone may have set a limit since.
	seen, err := w.currentLimit(ctx, found)
	if err != nil {
		return nil, nil, err
	}
	held := before.Held(w.want, seen.At)
	switch {
	case !w.want.Include(seen.At) && w.Ledger.Claimed(InteractionLimit, found.Pin()):
		// Another resource has taken the target, so whatever is there is now its limit.
		held.Owned = limit.Lease{}
	case w.sent != limit.Terms{} && w.sent.ConfirmedBy(seen) && !seen.Own().Equal(w.replaced):
		// An earlier attempt arrived, though its answer did not.
		held.Owned, held.Owed = seen.Own(), true
	}

	decision := limit.Next(&w.want, held, seen)
	held, seen, err = w.perform(ctx, found, decision, held, seen)
	target := found.Target()
	if err != nil {
		before.Memory.Deferred = before.Memory.Deferred || w.sent != limit.Terms{}
		return &Limit{Value: before}, nil, err
	}
	if w.want.Include(seen.At) {
		w.Ledger.Claim(InteractionLimit, found.Pin())
	}
	state := before.Applied(w.want, held, seen)
	return &Limit{Value: state}, slices.Concat(
		noticeOfCut(target, w.cut, w.want),
		noticeOfOutcome(target, before, w.want, decision, seen),
		noticeOfStatus(target, state, seen, nil),
	), nil
}

// perform sends what was decided. It returns what the resource then holds, and the
// limit that is then in force.
func (w *limitWrite) perform(ctx context.Context, found ghclient.Found, decision limit.Decision, held limit.Held, seen limit.Observation,
) (limit.Held, limit.Observation, error) {
	if decision.Action == limit.Lift {
		none := limit.Observation{At: seen.At}
		return limit.Held{Last: limit.Lease{ExpiresAt: seen.At}}, none, w.sendLift(ctx, found, none)
	}
	if decision.Action == limit.Keep {
		held.Owed = false
		if decision.Status == limit.Overridden {
			return held, seen, w.giveWay(found)
		}
		return held, seen, nil
	}

	if w.sent == (limit.Terms{}) {
		w.replaced = seen.Own()
	}
	if w.sent = decision.Terms; !decision.Cuts.IsZero() {
		w.cut = decision.Cuts
	}
	seen, conflict := w.Client.SetLimit(ctx, found, decision.Terms)
	if conflict == nil {
		w.Ledger.Wrote(found.Pin(), seen)
		return limit.Held{Owned: seen.InForce, Last: seen.InForce}, seen, nil
	}
	if !errors.Is(conflict, ghclient.ErrOverridden) {
		return held, seen, w.failed(found, conflict)
	}

	w.cut, held.Owed = limit.Lease{}, true
	if err := w.giveWay(found); err != nil {
		return held, seen, err
	}
	seen, err := w.currentLimit(ctx, found)
	switch {
	case err != nil, w.want.CoveredByOwner(seen):
		return held, seen, err
	case seen.Inherited:
		return held, seen, errBlockedByOwner(found.Target(), conflict, w.want.Level, seen)
	}
	return held, seen, conflict
}

// giveWay has the step wait, if this apply is changing the owner's limit.
func (r *Run) giveWay(found ghclient.Found) error {
	if changed := r.Ledger.GiveWay(found.Target().Owner()); changed != nil {
		return &waitError{until: changed}
	}
	return nil
}

// failed notes a write that may have arrived, and returns its error.
func (r *Run) failed(found ghclient.Found, err error) error {
	if ghclient.MayHaveArrived(err) {
		r.Ledger.noteUnconfirmed(found.Pin(), r.Client.Now())
	}
	return err
}

func (r *Run) currentLimit(ctx context.Context, found ghclient.Found) (limit.Observation, error) {
	if wait := r.Ledger.lagLeft(found.Pin(), r.Client.Now()); wait > 0 {
		return limit.Observation{}, ghclient.Later(wait, "a read may not show an unconfirmed write yet")
	}
	seen, err := r.Client.CurrentLimit(ctx, found)
	seen.Account = isAccount(found.Target())
	return r.Ledger.Correct(found.Pin(), seen), err
}

// liftLimit reads first, since state may be old. A plan can be saved for days, and
// Terraform 1.11 ignores the refresh of a resource whose block was deleted (seen).
func (r *Run) liftLimit(ctx context.Context, found ghclient.Found, prior *Limit) ([]Notice, error) {
	seen, err := r.currentLimit(ctx, found)
	if err != nil {
		return nil, err
	}
	switch decision := limit.Next(nil, prior.Value.HeldInDestroy(prior.Leaving), seen); {
	case decision.Action == limit.Lift:
		return nil, r.sendLift(ctx, found, limit.Observation{At: seen.At})
	case decision.Leaves.IsZero() && seen.Account:
		// An earlier attempt may have lifted it, and lost its answer.
		return nil, r.lifted(found, seen)
	case decision.Leaves.IsZero():
		return nil, nil
	case seen.Inherited:
		return nil, ghclient.ErrOverridden
	case seen.Private:
		return nil, ghclient.ErrPrivate
	default:
		return []Notice{noticeOfForeignLimit(prior.Pin.Target, decision.Leaves)}, nil
	}
}

func (r *Run) sendLift(ctx context.Context, found ghclient.Found, none limit.Observation) error {
	if err := r.Client.LiftLimit(ctx, found); err != nil {
		return r.failed(found, err)
	}
	return r.lifted(found, none)
}

// lifted records that a target has no limit. It fails if that is an owner whose
// repositories' writes have already given way.
func (r *Run) lifted(found ghclient.Found, none limit.Observation) error {
	r.Ledger.Wrote(found.Pin(), none)
	if target := found.Target(); isAccount(target) && r.Ledger.gaveWay(target.Owner()) {
		return errLiftedTooLate(target)
	}
	return nil
}
