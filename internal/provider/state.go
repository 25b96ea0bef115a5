package provider

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// decodeState reads a state into a model. It returns nil if there is no state,
// as in the plan of a create.
func decodeState[V any](ctx context.Context, state tfsdk.State, store privateStore, model settingModel[V], diags *diag.Diagnostics) *reconcile.Instance[V] {
	if state.Raw.IsNull() {
		return nil
	}
	decodeModel(ctx, state.Schema.Type(), state.Raw, model, diags)
	ref := model.ref(diags)
	private := decodePrivate[targetPrivate](ctx, store, diags)
	ref.ID = cmp.Or(ref.ID, private.AccountID)
	flags := reconcile.Flags{Importing: private.Importing, RenamedTo: private.RenamedTo, Gone: private.Gone, Leaving: private.Leaving}
	return &reconcile.Instance[V]{Ref: ref, Flags: flags, Value: model.decodeSetting(ctx, store, diags)}
}

// decodeConfig reads a configuration into a model for validation, and reports
// whether it could. It checks that the attributes that name the target agree.
func decodeConfig(ctx context.Context, config tfsdk.Config, model targetName, diags *diag.Diagnostics) bool {
	decodeModel(ctx, config.Schema.Type(), config.Raw, model, diags)
	if diags.HasError() {
		return false
	}
	model.resolve(types.StringUnknown(), diags)
	return true
}

// encodeState stores a model with its identity and private state. It returns
// diagnostics of its own, so that it also works after the error of a failed update.
func encodeState[V any](ctx context.Context, model settingModel[V], next *reconcile.Instance[V],
	state *tfsdk.State, identity *tfsdk.ResourceIdentity, store privateStore,
) (diags diag.Diagnostics) {
	encodePrivate(ctx, encodeInstance(model, next), store, &diags)
	diags.Append(state.Set(ctx, model)...)
	if next.Ref.ID == 0 && next.Ref.Target.Origin() == limit.OriginRepository {
		// Someone removed "repository_id" from state, and no read has found it since. setRef has made
		// it unknown, which state cannot hold.
		diags.Append(state.SetAttribute(ctx, path.Root("repository_id"), types.Int64Null())...)
	}
	encodeIdentity(ctx, model, identity, &diags)
	return diags
}

// encodeInstance copies an instance into a model, and returns the private state to store with
// it.
func encodeInstance[V any](model settingModel[V], next *reconcile.Instance[V]) privateState {
	model.setRef(next.Ref)
	target := targetPrivate{Importing: next.Importing, RenamedTo: next.RenamedTo, Gone: next.Gone, Leaving: next.Leaving}
	if next.Ref.Target.Origin() != limit.OriginRepository {
		target.AccountID = next.Ref.ID
	}
	return model.encodeSetting(next.Value, target)
}

// encodeIdentity stores the model's identity. It does nothing if diags has an error.
func encodeIdentity(ctx context.Context, model address, into *tfsdk.ResourceIdentity, diags *diag.Diagnostics) {
	if diags.HasError() {
		return
	}
	ref := model.ref(diags)
	if !diags.HasError() {
		diags.Append(into.Set(ctx, model.identity(ref))...)
	}
}
