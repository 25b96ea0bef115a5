package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// ImportState stores the target that an import names, by an ID or by an
// identity. The read that follows fills in the rest.
func (r *singleResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	model := r.newModel()
	diags := &resp.Diagnostics
	summary := "Invalid import ID"
	diags.Append(resp.State.SetAttribute(ctx, path.Root("id"), req.ID)...)
	if req.ID == "" && !req.Identity.Raw.IsNull() {
		summary = "Invalid import identity"
		// The resource has an attribute of the same name for each attribute of its identity.
		for name := range req.Identity.Schema.GetAttributes() {
			var value types.String
			diags.Append(req.Identity.GetAttribute(ctx, path.Root(name), &value)...)
			diags.Append(resp.State.SetAttribute(ctx, path.Root(name), value)...)
		}
	}
	diags.Append(resp.State.Get(ctx, model)...)
	if err := model.parseImport(r.owner, diags); err != nil {
		diags.AddError(summary, err.Error())
	}
	encodeIdentity(ctx, model, resp.Identity, diags)
	if diags.HasError() {
		return
	}
	diags.Append(resp.State.Set(ctx, model)...)
	encodePrivate(ctx, targetPrivate{Importing: true}, resp.Private, diags)
}
