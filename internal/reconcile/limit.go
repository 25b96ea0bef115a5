package reconcile

import (
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// Limit is the interaction limit of a repository, an organization or a user.
type Limit = Instance[limit.State]

// InteractionLimit is the setting of a [Limit], a baseline and a lockdown.
var InteractionLimit = Setting{noun: "interaction limit", lifted: "lifted"}

// ReadLimit records what became of a limit as its status. It returns nil if the
// resource leaves state.
func (r *Run) ReadLimit(ctx context.Context, prior *Limit) (*Limit, []Warning, error) {
	get := func(ctx context.Context, ref ghclient.Ref) (limit.Observation, *ghclient.Resolved, error) {
		return r.Client.LimitTrustingNull(ctx, ref, func(now time.Time) bool { return limit.ExpectsNone(prior.Value, now) })
	}
	seen, resolved, err := read(ctx, r, prior, get, func(seen limit.Observation) bool { return limit.NeedsIDCheck(prior.Value, seen) })
	if err != nil {
		return r.afterFailedLimitRead(prior, resolved, err)
	}

	target := currentName(prior.Ref, resolved)
	refresh := limit.Refresh
	if resolved != nil && resolved.Archived() {
		refresh = limit.RefreshArchived
	}
	state, decision := refresh(prior.Value, seen)
	warnings := endWarning(target, prior.Value, decision, seen)
	if prior.Importing {
		state = limit.Import(seen)
		warnings = importWarning(target, state)
	}
	next, renamed := refreshed(prior, state, resolved)
	return next, slices.Concat(warnings, statusWarning(target, state, seen, ghclient.ErrArchived), renamed), nil
}

// afterFailedLimitRead is [afterFailedRead], with a status for each case in which the resource stays in state.
func (r *Run) afterFailedLimitRead(prior *Limit, resolved *ghclient.Resolved, err error) (*Limit, []Warning, error) {
	target := prior.Ref.Target
	seen := limit.Observation{At: ghclient.Details(err).At, Unavailable: isUnavailable(err)}
	state, decision := limit.Refresh(prior.Value, seen)
	next := prior.with(state)
	// If a finished limit were removed from state, the next apply would set it again, on
	// whichever repository has taken the name.
	isOver := !state.Renew || state.Status == limit.Ended
	switch {
	case prior.Importing:
		// An import fails, whatever the cause.
	case seen.Unavailable:
		return next, append(endWarning(target, prior.Value, decision, seen), statusWarning(target, state, seen, err)...), nil
	case isGone(err) && isOver:
		next.Gone = true
		return next, []Warning{lossWarning(target, err,
			"The resource stays in state and writes nothing. Remove it once it is no longer needed.")}, nil
	}
	return afterFailedRead(r, InteractionLimit, prior, resolved, err)
}

// PlanLimit says whether an apply may write. It may after an edit, and with renew = true if the
// last read found the limit expiring, expired or removed. want is nil if it is not known yet.
func (r *Run) PlanLimit(prior *Limit, to ghclient.Target, targetKind limit.Origin, want *limit.Spec) (Plan, []Warning) {
	planned := prior.plan(to, prior == nil || want == nil || limit.NeedsWrite(prior.Value, *want))
	var (
		intent   Intent
		warnings []Warning
	)
	if want != nil {
		intent = Intent{Value: string(want.Level), Dates: want.Dates}
	}
	maySet := planned.Writes
	switch {
	case prior.movesTo(to):
		if !prior.Value.Status.OutsideDates() {
			warnings = planMove(InteractionLimit, prior, to, r.PlanLimitDestroy)
		}
	case prior != nil && want != nil && !prior.Gone:
		intent.Role, warnings = r.planLimitEdit(prior, *want)
		// A scheduled limit may have reached its start by the time of the apply.
		mayBeWanted := limit.MayWant(prior.Value, *want) || prior.Value.Status == limit.Scheduled
		maySet = maySet && mayBeWanted
	}
	if intent.Role != Lifts {
		warnings = append(warnings, planWant(r, InteractionLimit, intent, prior, planned)...)
	}
	if maySet && targetKind != limit.OriginRepository {
		warnings = append(warnings, ownerWriteWarning(planned.Ref.Target))
	}
	return planned, warnings
}

// planLimitEdit gives the resource's role on the target in state, and warns of what
// the apply will do there. It goes by what the last read saw.
func (r *Run) planLimitEdit(prior *Limit, want limit.Spec) (Role, []Warning) {
	state, target := prior.Value, prior.Ref.Target
	writes := limit.NeedsWrite(state, want)
	forecast := limit.Foresee(state, want, target.Origin())
	warnings := slices.Concat(
		keptWarning(target, forecast.Stays, want),
		cutWarning(target, forecast.Replaces, want),
		adoptedLevelWarning(target, state, want),
	)
	switch {
	case writes && limit.MayEnd(state, want):
		return Lifts, append(warnings, r.planLimitLift(prior, want.Dates)...)
	case !limit.MayWant(state, want):
		return Waits, nil
	case forecast.Lowers:
		return Keeps, append(warnings, planLift(r, InteractionLimit, Intent{Value: string(want.Level)}, prior)...)
	case writes:
		return Keeps, warnings
	case !want.Renew && state.Status.Lapsed():
		return Waits, endedOneTimeWarning(target, state)
	}
	return Keeps, append(warnings, levelLeftWarning(target, state, want)...)
}

// PlanLimitDestroy warns of what lifting a limit will do beyond this resource.
func (r *Run) PlanLimitDestroy(prior *Limit) []Warning {
	if !prior.Value.DestroyLifts(prior.Leaving) {
		return nil
	}
	return r.planLimitLift(prior, prior.Value.Dates)
}

func (r *Run) planLimitLift(prior *Limit, dates limit.Dates) []Warning {
	if !prior.Value.Status.InForce() || r.Ledger.Claimed(InteractionLimit, prior.Ref) {
		return nil
	}
	warnings := planLift(r, InteractionLimit, Intent{Dates: dates}, prior)
	if isAccount(prior.Ref.Target) {
		warnings = append(warnings, ownerLiftWarning(prior.Ref.Target))
	}
	return warnings
}

// ApplyLimit creates, renews, changes or moves a limit. It sets the limit if that is needed,
// with one write in limit_write.go. A move then lifts the old one. prior is nil in a create.
func (r *Run) ApplyLimit(ctx context.Context, prior *Limit, to ghclient.Ref, want limit.Spec) (*Limit, []Warning, error) {
	if prior.staysOn(to) && !limit.NeedsWrite(prior.Value, want) {
		return prior.edited(prior.Value.AfterEdit(want)), nil, nil
	}
	if prior != nil && isAccount(prior.Ref.Target) {
		defer r.Ledger.beginChange(prior.Ref.Target.Owner())()
	}
	write := &limitWrite{Run: r, want: want}
	next, warnings, err := apply(ctx, r, prior, to, change[limit.State]{
		setting: InteractionLimit, claimLater: want.Dated(), write: write.attempt, destroy: r.DestroyLimit,
	})
	// With renew = true, an unavailable repository is no error, since a later apply sets the limit.
	// That does not hold where the credentials can read but not write: every run would pass
	// while the limit ran out.
	cannotWrite := write.hasSent() && errors.Is(err, ghclient.ErrOutOfReach)
	leftForLater := isUnavailable(err) && !cannotWrite && prior.staysOn(to) && want.Renew
	if !leftForLater {
		return next, warnings, err
	}

	seen := limit.Observation{At: ghclient.Details(err).At, Unavailable: true}
	history := prior.Value.HistoryInApply(want, seen.At)
	decision := limit.Next(want, history, seen)
	state := prior.Value.AfterApply(want, history, seen)
	return prior.edited(state), append(endWarning(to.Target, prior.Value, decision, seen), statusWarning(to.Target, state, seen, err)...), nil
}

// DestroyLimit lifts a limit, if it is this resource's to lift.
func (r *Run) DestroyLimit(ctx context.Context, prior *Limit) (*Limit, []Warning, error) {
	if isAccount(prior.Ref.Target) {
		defer r.Ledger.beginChange(prior.Ref.Target.Owner())()
	}
	return destroy(ctx, r, InteractionLimit, prior, r.liftLimit)
}
