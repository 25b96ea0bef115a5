package provider

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

func (r *managed[B]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	next := r.load(ctx, req.Plan, diags)
	op := r.begin(ctx, next.pin(diags).Target, resp.Private, diags)
	if diags.HasError() || !r.connected(label(op.target), diags) {
		return
	}
	// Storing a half-finished create would taint it, and the next apply would
	// then lift what is already in place before it tried again.
	if _, ok := r.claim(ctx, op, next, nil); ok {
		r.store(ctx, op, next, &resp.State, resp.Identity, resp.Private)
	}
}

// Update leaves state as it was unless all of it succeeds, so that the next plan
// offers the same change again.
func (r *managed[B]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	next, prior := r.load(ctx, req.Plan, diags), r.load(ctx, req.State, diags)
	pin, priorPin := next.pin(diags), prior.pin(diags)
	op := r.begin(ctx, pin.Target, req.Private, diags)
	if diags.HasError() || !r.connected(label(op.target), diags) {
		return
	}

	moves := pin.ID != priorPin.ID || !ghclient.SameName(pin.Target, priorPin.Target)
	if moves || r.setting.Pending(next.Body(), prior.Body()) {
		same, ok := r.claim(ctx, op, next, prior)
		if ok && !same && !r.release(ctx, op, prior) {
			ok = false
			diags.AddWarning(fmt.Sprintf("The move to %s is half done", pin.Target), fmt.Sprintf(
				"The %s of %s is set, but state still names %s. Apply again to finish the move.",
				r.setting.Kind().noun, pin.Target, priorPin.Target))
		}
		if !ok && (!same || !op.partial) {
			failed := op.was.lasting()
			failed.Gone, failed.Leaving = failed.Gone || op.lost, failed.Leaving || moves && !same
			failed.store(ctx, resp.Private, diags)
			return
		}
		op.notes.Gone = false
	}
	op.notes.Leaving, op.notes.Left = false, limit.Lease{}
	r.store(ctx, op, next, &resp.State, resp.Identity, resp.Private)
}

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

// claim writes next to its target. same reports whether that proved to be the
// target of prior, which is nil in a create.
func (r *managed[B]) claim(ctx context.Context, op *operation, next, prior model[B]) (same, ok bool) {
	pin := next.pin(op.diags)
	found, err := r.client.Locate(ctx, pin)
	if err != nil {
		// The next read must look for itself, though all may seem as it was.
		op.lost = pin.ID != 0 && isGone(err)
		r.attempt("set", pin.Target, pin.ID != 0).report(err, op.diags)
		return false, false
	}

	var priorBody *B
	if same = prior != nil && found.Is(prior.pin(op.diags)); same {
		priorBody = prior.Body()
	}
	op.target = found.Target()
	next.bind(ghclient.Pin{Target: found.Target(), ID: found.ID()})
	err = r.ledger.write(claimKey{r.typeName(), found.ID()}, func() error {
		return r.setting.Write(ctx, op, found, next.Body(), priorBody)
	})
	if err != nil {
		r.attempt("set", op.target, same).report(err, op.diags)
		return same, false
	}
	return same, true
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
		err = r.ledger.lift(claimKey{r.typeName(), found.ID()}, func() error {
			return r.setting.Lift(ctx, op, found, prior.Body())
		})
	}

	if why := whyNotLifted(err); why != "" {
		diags.AddWarning(fmt.Sprintf("The %s of %s was not %s", kind.noun, pin.Target, kind.lifted),
			why+" Terraform no longer manages it.")
	} else if err != nil {
		r.attempt("remove", pin.Target, true).report(err, diags)
		return false
	} else if op.was.Leaving {
		diags.AddWarning(fmt.Sprintf("Plan again if another resource manages %s", pin.Target), fmt.Sprintf(
			"An earlier apply failed to let go of %s. If another resource took it over then, as when a count shifts, "+
				"this apply may have %s that resource's %s. The next apply restores it.", pin.Target, kind.lifted, kind.noun))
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

func (r *managed[B]) store(ctx context.Context, op *operation, m model[B], state *tfsdk.State, identity *tfsdk.ResourceIdentity, private privateState) {
	// A half-finished write is stored beside its error.
	var diags diag.Diagnostics
	diags.Append(state.Set(ctx, m)...)
	storeIdentity(ctx, m, identity, &diags)
	op.notes.store(ctx, private, &diags)
	op.diags.Append(diags...)
}
