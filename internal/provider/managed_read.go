package provider

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
)

func (r *managed[B]) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	state := r.load(ctx, req.State, diags)
	pin := state.pin(diags)
	// Terraform wants an identity even of a resource that is then dropped.
	storeIdentity(ctx, state, resp.Identity, diags)
	op := r.begin(ctx, pin.Target, req.Private, diags)
	if diags.HasError() || !r.connected(pin.Target.String(), diags) {
		return
	}

	op.notes.Gone = false
	tracked, err := r.setting.Refresh(ctx, op, pin, state.Body())
	switch {
	case isGone(err) && !op.was.Importing:
		warnOfLoss(op, err, "The resource leaves state. If it stays in the configuration, the next apply sets the "+
			r.setting.Kind().noun+" on whichever repository then has that name.")
		resp.State.RemoveResource(ctx)
		return
	case errors.Is(err, ghclient.ErrPrivate) && !op.was.Importing:
		warnOfPrivacy(op, r.setting.Kind())
	case err != nil:
		r.attempt("read", pin.Target, !op.was.Importing).report(err, diags)
		return
	case pin.ID == 0:
		pin.ID = tracked.ID
		state.bind(pin)
	}
	warnOfRename(r.scope, pin.Target, tracked, diags)
	op.notes.RenamedTo = nameOf(tracked.RenamedTo)
	diags.Append(resp.State.Set(ctx, state)...)
	op.notes.store(ctx, resp.Private, diags)
}

func (r *managed[B]) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	// Setting one attribute makes the others typed nulls, which a model can load.
	diags.Append(resp.State.SetAttribute(ctx, path.Root("id"), types.StringValue(""))...)
	state := r.load(ctx, resp.State, diags)
	if state.adopt(ctx, req, r.owner, diags); !diags.HasError() {
		storeIdentity(ctx, state, resp.Identity, diags)
	}
	if diags.HasError() {
		return
	}
	diags.Append(resp.State.Set(ctx, state)...)
	notes{Importing: true}.store(ctx, resp.Private, diags)
}

// isGone reports whether the name is known not to lead to the pinned repository.
func isGone(err error) bool { return ghclient.IsAny(err, ghclient.ErrGone, ghclient.ErrReplaced) }

func warnOfLoss(op *operation, err error, consequence string) {
	summary := fmt.Sprintf("Repository %s is gone", op.target)
	cause := "GitHub shows its owner but not the repository: it was deleted, or made private and hidden from these credentials."
	if errors.Is(err, ghclient.ErrReplaced) {
		summary = fmt.Sprintf("%s is now another repository", op.target)
		cause = "The repository in state was renamed, transferred or deleted, and another has taken its name. " +
			`If it still exists, set "repository" to its new name.`
	}
	op.diags.AddAttributeWarning(op.scope.path(), summary, cause+" "+consequence)
}

func warnOfPrivacy(op *operation, kind settingKind) {
	op.diags.AddAttributeWarning(op.scope.path(), fmt.Sprintf("Repository %s is private", op.target), fmt.Sprintf(
		"GitHub neither shows nor enforces the %s of a private repository, so no drift is planned. "+
			"Apply as soon as it is public again, or remove it from the configuration.", kind.noun))
}

func warnOfRename(s *scope, old ghclient.Target, tracked ghclient.Tracked, diags *diag.Diagnostics) {
	if tracked.RenamedTo == nil {
		return
	}
	diags.AddAttributeWarning(s.path(), fmt.Sprintf("%s is now named %s", old, tracked.RenamedTo), fmt.Sprintf(
		"The provider follows the %s, but only until another takes the old name. Change the configuration to name %s. "+
			"That edit writes nothing to GitHub.", s.name, tracked.RenamedTo))
}
