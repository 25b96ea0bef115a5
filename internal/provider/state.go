package provider

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// stored is what a single resource keeps beside the attributes of its setting: its
// target, and its private state.
type stored struct {
	pin     ghclient.Pin
	private privateState
}

// decodeState reads a state into a model. It returns nil if there is no state,
// as in the plan of a create.
func decodeState(ctx context.Context, state tfsdk.State, private privateStore, model address, diags *diag.Diagnostics) *stored {
	if state.Raw.IsNull() {
		return nil
	}
	decodeModel(ctx, state.Schema.Type(), state.Raw, model, diags)
	s := &stored{pin: model.pin(diags), private: decodePrivate(ctx, private, diags)}
	s.pin.ID = cmp.Or(s.pin.ID, s.private.AccountID)
	return s
}

// decodeConfig reads a configuration into a model for validation, and reports
// whether it could. It checks that the attributes that name the target agree.
func decodeConfig(ctx context.Context, config tfsdk.Config, model targetName, diags *diag.Diagnostics) bool {
	if decodeModel(ctx, config.Schema.Type(), config.Raw, model, diags); diags.HasError() {
		return false
	}
	model.resolve(types.StringUnknown(), diags)
	return true
}

// decodePlan reads a plan into a model, and returns its target.
func decodePlan(ctx context.Context, plan tfsdk.Plan, model address, diags *diag.Diagnostics) ghclient.Pin {
	diags.Append(plan.Get(ctx, model)...)
	return model.pin(diags)
}

// encodeState stores a model with its identity and private state. It returns
// diagnostics of its own, so that it also works after the error of a failed update.
func encodeState(ctx context.Context, model address, s stored,
	state *tfsdk.State, identity *tfsdk.ResourceIdentity, private privateStore,
) (diags diag.Diagnostics) {
	model.bind(s.pin)
	diags.Append(state.Set(ctx, model)...)
	if s.pin.ID == 0 && s.pin.Target.Origin() == limit.OriginRepository {
		// The ID was edited out of state, and no read has found it since. State cannot hold an unknown.
		diags.Append(state.SetAttribute(ctx, path.Root("repository_id"), types.Int64Null())...)
	}
	encodeIdentity(ctx, model, identity, &diags)
	s.encodePrivate(ctx, private, &diags)
	return diags
}

// encodePrivate adds the ID of an organization or a user, which no attribute holds.
func (s stored) encodePrivate(ctx context.Context, into privateStore, diags *diag.Diagnostics) {
	if s.pin.Target.Origin() != limit.OriginRepository {
		s.private.AccountID = s.pin.ID
	}
	s.private.encode(ctx, into, diags)
}

// encodeIdentity does nothing after an error.
func encodeIdentity(ctx context.Context, model address, into *tfsdk.ResourceIdentity, diags *diag.Diagnostics) {
	if diags.HasError() {
		return
	}
	if pin := model.pin(diags); !diags.HasError() {
		diags.Append(into.Set(ctx, model.identity(pin))...)
	}
}
