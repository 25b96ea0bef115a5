package reconcile

import (
	"context"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// Cap is the pull request creation cap of a repository or an organization.
type Cap = Instance[CapState]

// CapState is a cap, and whether there is an organization above it.
type CapState struct {
	limit.Cap
	// Personal is true if the target is known to be a user's repository.
	Personal bool
}

var creationCap = Setting{noun: "pull request creation cap", lifted: "disabled"}

// ReadCap reads a cap. It returns nil if the resource leaves state.
func (r *Run) ReadCap(ctx context.Context, prior *Cap) (*Cap, []Warning, error) {
	seen, resolved, err := readDrift(ctx, r, prior, r.Client.Cap, func(seen limit.Cap) bool { return !prior.Value.Agrees(seen) })
	if err != nil {
		return afterFailedRead(r, creationCap, prior, resolved, err)
	}
	state := CapState{Cap: seen.Filled(prior.Value.Cap), Personal: prior.Value.Personal}
	if resolved != nil {
		state.Personal = resolved.Personal()
	}
	next, warnings := refreshed(prior, state, resolved)
	return next, warnings, nil
}

// LookUpCap reads a cap for a data source. It is nil if the repository is unavailable.
func (r *Run) LookUpCap(ctx context.Context, target ghclient.Target) (*limit.Cap, []Warning, error) {
	return lookUp(ctx, creationCap, target, r.Client.Cap)
}

// PlanCap says whether an apply will write. want is nil if it is not known yet.
func (r *Run) PlanCap(prior *Cap, to ghclient.Target, want *limit.Cap) (Plan, []Warning) {
	planned := prior.plan(to, prior == nil || want == nil || prior.Value.NeedsWrite(*want))
	return planned, append(planWant(r, creationCap, Intent{}, prior, planned), planMove(creationCap, prior, to, r.PlanCapDestroy)...)
}

// PlanCapDestroy warns of what destroying a cap will do.
func (r *Run) PlanCapDestroy(prior *Cap) []Warning {
	warnings := planLift(r, creationCap, Intent{}, prior)
	if isAccount(prior.Ref.Target) || prior.Value.Personal || !prior.Value.Enabled || r.Ledger.Claimed(creationCap, prior.Ref) {
		return warnings
	}
	return append(warnings, Warning{
		Summary: "A repository may not inherit its organization's cap again",
		Detail: fmt.Sprintf("GitHub's API can disable the cap of %s but cannot clear it, and GitHub does not say whether a disabled cap "+
			"inherits. If %s has a cap, clear this one in the repository's settings on GitHub after the apply. If it has none, "+
			"there is nothing to do.", prior.Ref.Target, prior.Ref.Target.Owner()),
	})
}

// ApplyCap creates, changes or moves a cap. prior is nil in a create.
func (r *Run) ApplyCap(ctx context.Context, prior *Cap, to ghclient.Ref, want limit.Cap) (*Cap, []Warning, error) {
	if prior.staysOn(to) && !prior.Value.NeedsWrite(want) {
		return prior.edited(prior.Value), nil, nil
	}
	write := func(ctx context.Context, resolved ghclient.Resolved, prior *Cap) (*Cap, []Warning, error) {
		// Only the name is new, and it has proved to be the same target.
		if prior != nil && !prior.Value.NeedsWrite(want) && !prior.Gone {
			return prior.with(CapState{Cap: prior.Value.Cap, Personal: resolved.Personal()}), nil, nil
		}
		set, err := r.Client.SetCap(ctx, resolved, want)
		if err != nil {
			return nil, nil, err
		}
		return &Cap{Value: CapState{Cap: set.Filled(want), Personal: resolved.Personal()}}, nil, nil
	}
	return apply(ctx, r, prior, to, change[CapState]{setting: creationCap, write: write, destroy: r.DestroyCap})
}

// DestroyCap disables a cap, since GitHub cannot delete one.
func (r *Run) DestroyCap(ctx context.Context, prior *Cap) (*Cap, []Warning, error) {
	return destroy(ctx, r, creationCap, prior, r.disableCap)
}

func (r *Run) disableCap(ctx context.Context, resolved ghclient.Resolved, _ *Cap) ([]Warning, error) {
	_, err := r.Client.SetCap(ctx, resolved, limit.Cap{Enabled: false})
	return nil, err
}
