package reconcile

import (
	"context"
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
func (r *Run) ReadLimit(ctx context.Context, prior *Limit) (*Limit, []Notice, error) {
	get := func(ctx context.Context, pin ghclient.Pin) (limit.Observation, *ghclient.Found, error) {
		return r.Client.LimitTrustingNull(ctx, pin, func(now time.Time) bool { return limit.ExpectsNone(prior.Value, now) })
	}
	seen, found, err := read(ctx, r, prior, get, func(seen limit.Observation) bool { return limit.NeedsCheck(prior.Value, seen) })
	if err != nil {
		return r.unreadLimit(prior, found, err)
	}

	target, refresh := currentName(prior.Pin, found), limit.Refresh
	if found != nil && found.Archived() {
		refresh = limit.RefreshArchived
	}
	state, decision := refresh(prior.Value, seen)
	notices := noticeOfEnd(target, prior.Value, decision, seen)
	if prior.Importing {
		state = limit.Import(seen)
		notices = noticeOfImport(target, state)
	}
	next, renamed := refreshed(prior, state, found)
	return next, slices.Concat(notices, noticeOfStatus(target, state, seen, ghclient.ErrArchived), renamed), nil
}

// unreadLimit is unread, with a status for each case in which the resource stays.
func (r *Run) unreadLimit(prior *Limit, found *ghclient.Found, err error) (*Limit, []Notice, error) {
	target, seen := prior.Pin.Target, limit.Observation{At: ghclient.Details(err).At, Unavailable: isUnavailable(err)}
	state, decision := limit.Refresh(prior.Value, seen)
	next := prior.with(state)
	// Dropping a limit that is over would start it again on whoever reuses the name.
	isOver := !state.Renew || state.Status == limit.Ended
	switch {
	case prior.Importing:
	case seen.Unavailable:
		return next, append(noticeOfEnd(target, prior.Value, decision, seen), noticeOfStatus(target, state, seen, err)...), nil
	case isGone(err) && isOver:
		next.Gone = true
		return next, []Notice{noticeOfLoss(target, err,
			"The resource stays in state and writes nothing. Remove it once it is no longer needed.")}, nil
	}
	return unread(r, InteractionLimit, prior, found, err)
}

// PlanLimit says whether an apply will write. It will after an edit, and if the last
// read found the limit due, as one that is expiring, expired or removed is. want is
// nil if it is not known yet.
func (r *Run) PlanLimit(prior *Limit, to ghclient.Target, scope limit.Origin, want *limit.Spec) (Plan, []Notice) {
	planned := prior.plan(to, prior == nil || want == nil || limit.NeedsWrite(prior.Value, *want))
	var (
		intent  Intent
		notices []Notice
	)
	if want != nil {
		intent = Intent{Value: string(want.Level), Dates: want.Dates}
	}
	sets := planned.Writes
	switch {
	case prior.movesTo(to) && !prior.Value.Status.OutsideDates():
		notices = planMove(InteractionLimit, prior, to, r.PlanLimitDestroy)
	case prior != nil && want != nil && !prior.movesTo(to) && !prior.Gone:
		intent.Role, notices = r.planLimitEdit(prior, *want)
		sets = sets && (limit.MayWant(prior.Value, *want) || prior.Value.Status == limit.Scheduled)
	}
	if intent.Role != Lifts {
		notices = append(notices, enter(r, InteractionLimit, intent, prior, planned)...)
	}
	if sets && scope != limit.OriginRepository {
		notices = append(notices, noticeOfOwnerWrite(planned.Pin.Target))
	}
	return planned, notices
}

// planLimitEdit gives the resource's role on the target in state, and warns of what
// the apply will do there. It goes by what the last read saw.
func (r *Run) planLimitEdit(prior *Limit, want limit.Spec) (Role, []Notice) {
	state, target := prior.Value, prior.Pin.Target
	writes := limit.NeedsWrite(state, want)
	forecast := limit.Foresee(state, want, target.Origin())
	notices := slices.Concat(
		noticeOfKept(target, forecast.Keeps, want),
		noticeOfCut(target, forecast.Cuts, want),
		noticeOfAdoptedLevel(target, state, want),
	)
	switch {
	case writes && limit.MayEnd(state, want):
		return Lifts, append(notices, r.planLimitLift(prior, want.Dates)...)
	case !limit.MayWant(state, want):
		return waits, nil
	case forecast.Lowers:
		return Keeps, append(notices, planLift(r, InteractionLimit, Intent{Value: string(want.Level)}, prior)...)
	case writes:
		return Keeps, notices
	case !want.Renew && state.Status.Lapsed():
		return waits, noticeOfEndedLockdown(target, state)
	}
	return Keeps, append(notices, noticeOfLevelLeft(target, state, want)...)
}

// PlanLimitDestroy warns of what lifting a limit will do beyond this resource.
func (r *Run) PlanLimitDestroy(prior *Limit) []Notice {
	if !prior.Value.DestroyLifts(prior.Leaving) {
		return nil
	}
	return r.planLimitLift(prior, prior.Value.Dates)
}

func (r *Run) planLimitLift(prior *Limit, dates limit.Dates) []Notice {
	if !prior.Value.Status.InForce() || r.Ledger.Claimed(InteractionLimit, prior.Pin) {
		return nil
	}
	notices := planLift(r, InteractionLimit, Intent{Dates: dates}, prior)
	if isAccount(prior.Pin.Target) {
		notices = append(notices, noticeOfOwnerLift(prior.Pin.Target))
	}
	return notices
}

// ApplyLimit creates, renews, changes or moves a limit. Each is one write, which
// limit_write.go sends. prior is nil in a create.
func (r *Run) ApplyLimit(ctx context.Context, prior *Limit, to ghclient.Pin, want limit.Spec) (*Limit, []Notice, error) {
	if prior.staysOn(to) && !limit.NeedsWrite(prior.Value, want) {
		return prior.edited(prior.Value.Keeping(want)), nil, nil
	}
	if prior != nil && isAccount(prior.Pin.Target) {
		defer r.Ledger.beginChange(prior.Pin.Target.Owner())()
	}
	write := &limitWrite{Run: r, want: want}
	next, notices, err := apply(ctx, r, prior, to, change[limit.State]{
		setting: InteractionLimit, claimsItself: want.Dated(), write: write.attempt, destroy: r.DestroyLimit,
	})
	if !isUnavailable(err) || !prior.staysOn(to) || !want.Renew {
		return next, notices, err
	}

	// The repository became unavailable after the plan, or was edited while it was.
	seen := limit.Observation{At: ghclient.Details(err).At, Unavailable: true}
	held := prior.Value.Held(want, seen.At)
	state, decision := prior.Value.Applied(want, held, seen), limit.Next(&want, held, seen)
	return prior.edited(state), append(noticeOfEnd(to.Target, prior.Value, decision, seen), noticeOfStatus(to.Target, state, seen, err)...), nil
}

// DestroyLimit lifts a limit, if it is this resource's to lift.
func (r *Run) DestroyLimit(ctx context.Context, prior *Limit) (*Limit, []Notice, error) {
	if isAccount(prior.Pin.Target) {
		defer r.Ledger.beginChange(prior.Pin.Target.Owner())()
	}
	return destroy(ctx, r, InteractionLimit, prior, r.liftLimit)
}
