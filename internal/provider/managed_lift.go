package provider

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-github-interactions/internal/ghclient"
)

func (r *managed[B]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	prior := r.load(ctx, req.State, diags)
	op := r.begin(ctx, prior.pin(diags).Target, req.Private, diags)
	if diags.HasError() || !r.connected(label(op.target), diags) {
		return
	}
	if !r.release(ctx, op, prior) {
		op.notes.Leaving = true
		op.notes.store(ctx, resp.Private, diags)
	}
}

// release lifts the setting from its target. It also succeeds, with a warning,
// where there is nothing that it can lift.
func (r *managed[B]) release(ctx context.Context, op *operation, prior model[B]) bool {
	diags, kind := op.diags, r.setting.Kind()
	pin := prior.pin(diags)
	op.target = pin.Target
	found, err := r.client.Locate(ctx, pin)
	if err == nil && found.Private() {
		err = ghclient.ErrPrivate
	} else if err == nil {
		err = r.ledger.lift(r.typeName(), found, pin.Target, func() error {
			return r.setting.Lift(ctx, op, found, prior.Body())
		})
	}

	switch why := whyNotLifted(err); {
	case why != "":
		diags.AddWarning(fmt.Sprintf("The %s of %s was not %s", kind.noun, pin.Target, kind.lifted), why)
	case err != nil:
		r.attempt("remove", pin.Target, true).report(err, diags)
		return false
	case op.was.Leaving || op.contested:
		cause := "An earlier apply failed to let go of %s. If another resource took it over then, as when a count shifts, "
		if op.contested {
			cause = "Someone changed %s after this resource last did. If that was another resource, "
		}
		diags.AddWarning(fmt.Sprintf("Plan again if another resource manages %s", pin.Target), fmt.Sprintf(
			cause+"this apply may have %s that resource's %s. The next apply restores it.", pin.Target, kind.lifted, kind.noun))
	}
	return true
}

// whyNotLifted explains a failure that no later attempt would get past.
func whyNotLifted(err error) string {
	switch {
	case errors.Is(err, ghclient.ErrGone):
		return "The repository is gone, or hidden from these credentials. If it is restored, what was set may return with it."
	case errors.Is(err, ghclient.ErrReplaced):
		return "The name now belongs to another repository, which was left alone. If the first still exists under a new name, " +
			"what was set remains there."
	case errors.Is(err, ghclient.ErrPrivate):
		return "The repository is private. If it is made public again, what was set may return: check its moderation settings then."
	case errors.Is(err, ghclient.ErrArchived):
		return "The repository is archived, and GitHub refused the change. What was set remains: unarchive it to remove that by hand."
	case errors.Is(err, ghclient.ErrOverridden):
		return "The owner's limit is in force, and GitHub allows no change under it. The repository's own limit may return " +
			"when that ends, until its own end: check the repository's moderation settings then."
	}
	return ""
}
