package provider

import (
	"context"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// change is a create or an update that is being planned.
type change[M, V any, P singleModel[M, V]] struct {
	// plan starts as the configuration, in which whatever is not set is null. The
	// resource fills in its defaults and computed attributes.
	plan M
	// target is the configured target, or nil if it is not known yet.
	target ghclient.Target

	// state is all null in a create, and prior is then nil.
	state    M
	prior    *reconcile.Instance[V]
	rawState tfsdk.State
}

// beginPlan decodes the request of a create or an update. It returns nil if the caller has
// nothing left to do: after an error, and for a destroy, which it plans with planDestroy.
func beginPlan[M, V any, P singleModel[M, V]](ctx context.Context, s *session, planDestroy func(*reconcile.Instance[V]) []reconcile.Warning,
	req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse,
) *change[M, V, P] {
	diags := &resp.Diagnostics
	c := &change[M, V, P]{rawState: req.State}
	state := P(&c.state)
	plan := P(&c.plan)
	c.prior = decodeState(ctx, req.State, req.Private, state, diags)
	if diags.HasError() {
		return nil
	}
	if req.Plan.Raw.IsNull() {
		state.scope().addWarnings(planDestroy(c.prior), diags)
		return nil
	}
	decodeModel(ctx, req.Config.Schema.Type(), req.Config.Raw, plan, diags)
	c.target = plan.resolve(s.owner, diags)
	if diags.HasError() {
		return nil
	}
	return c
}

// finish encodes the plan, for the target that package reconcile has chosen.
func (c *change[M, V, P]) finish(ctx context.Context, ref ghclient.Ref, warnings []reconcile.Warning, resp *resource.ModifyPlanResponse) {
	plan := P(&c.plan)
	plan.scope().addWarnings(warnings, &resp.Diagnostics)
	plan.setRef(ref)
	if reflect.DeepEqual(c.plan, c.state) {
		// Most plans change nothing, and encoding a model is slow.
		resp.Plan.Raw = c.rawState.Raw
		return
	}
	resp.Diagnostics.Append(resp.Plan.Set(ctx, plan)...)
}
