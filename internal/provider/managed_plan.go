package provider

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-github-interactions/internal/ghclient"
)

// ModifyPlan builds the whole plan from the configuration and the state. It
// reads no clock and no network: Terraform plans again during apply, perhaps
// days later, and must get the same answer.
func (r *managed[B]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var (
		prior *B
		pin   ghclient.Pin
	)
	if !req.State.Raw.IsNull() {
		state := r.load(ctx, req.State, diags)
		prior, pin = state.Body(), state.pin(diags)
	}
	op := r.begin(ctx, pin.Target, req.Private, diags)
	if diags.HasError() {
		return
	}
	if req.Plan.Raw.IsNull() {
		r.setting.PlanLift(op, prior)
		return
	}

	next := r.load(ctx, req.Config, diags)
	target := next.resolve(r.owner, diags)
	if diags.HasError() {
		return
	}
	// A target with no name is the token's user, which a read has just checked.
	if prior == nil || target == nil || target.String() != "" && !ghclient.SameName(target, pin.Target) {
		if followsRename := target != nil && strings.EqualFold(target.String(), op.was.RenamedTo); prior != nil && !followsRename {
			r.warnOfMove(op, target)
			r.setting.PlanLift(op, prior)
		}
		prior, pin, op.target = nil, ghclient.Pin{Target: target}, target
	}

	if writes := r.setting.Plan(op, next.Body(), prior); writes && prior != nil && op.was.Gone {
		pin.ID = 0
		diags.AddAttributeWarning(r.scope.path(), fmt.Sprintf("%s is no longer the same repository", pin.Target), fmt.Sprintf(
			"This apply sets the %s on whichever repository now has that name, and fails if none has.", r.setting.Kind().noun))
	}
	next.bind(pin)
	diags.Append(resp.Plan.Set(ctx, next)...)
}

func (r *managed[B]) warnOfMove(op *operation, to ghclient.Target) {
	kind := r.setting.Kind()
	op.diags.AddAttributeWarning(r.scope.path(), fmt.Sprintf("The %s of %s will be %s", kind.noun, op.target, kind.lifted), fmt.Sprintf(
		"This resource moves from %[1]s to %[2]s. The new %[3]s is set first. The old one is then %[4]s, unless both names "+
			"prove to be the same %[5]s or another resource sets it in this apply. To keep both, add a second resource instead.",
		op.target, label(to), kind.noun, kind.lifted, r.scope.name))
}
