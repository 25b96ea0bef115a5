package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-github-interactions/internal/ghclient"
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
	if r.claim(ctx, op, next, nil) {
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
	if (moves || r.setting.Pending(next.Body(), prior.Body())) && !r.change(ctx, op, next, prior) {
		// State still holds the old target, so it must not get the new one's notes.
		kept := op.was.lasting()
		kept.Gone, kept.Leaving = op.notes.Gone, kept.Leaving || moves && !op.same
		kept.store(ctx, resp.Private, diags)
		return
	}
	op.notes.Leaving = false
	r.store(ctx, op, next, &resp.State, resp.Identity, resp.Private)
}

// change sets the new target before it lifts the old one, so that a failure
// leaves too much protected rather than too little. It reports whether next is
// what state should now hold.
func (r *managed[B]) change(ctx context.Context, op *operation, next, prior model[B]) bool {
	if !r.claim(ctx, op, next, prior) {
		return op.same && op.partial
	}
	if to := op.target; !op.same && !r.release(ctx, op, prior) {
		op.diags.AddWarning(fmt.Sprintf("The move to %s is half done", to), fmt.Sprintf(
			"The %s of %s is set, but state still names %s. Apply again to finish the move.", r.setting.Kind().noun, to, op.target))
		return false
	}
	op.notes.Gone = false
	return true
}

// claim writes next to its target. prior is nil in a create.
func (r *managed[B]) claim(ctx context.Context, op *operation, next, prior model[B]) bool {
	pin := next.pin(op.diags)
	r.ledger.intend(r.typeName(), pin.Target)
	found, err := r.client.Locate(ctx, pin)
	if err != nil {
		// The next read must look for itself, though all may seem as it was.
		op.notes.Gone = op.notes.Gone || pin.ID != 0 && isGone(err)
		r.attempt("set", pin.Target, pin.ID != 0).report(err, op.diags)
		return false
	}

	var priorBody *B
	if op.same = prior != nil && found.Is(prior.pin(op.diags)); op.same {
		priorBody = prior.Body()
	}
	op.target = found.Target()
	next.bind(ghclient.Pin{Target: found.Target(), ID: found.ID()})
	err = r.ledger.write(r.typeName(), found, func() error {
		return r.setting.Write(ctx, op, found, next.Body(), priorBody)
	})
	if err != nil {
		r.attempt("set", op.target, op.same).report(err, op.diags)
	}
	return err == nil
}

func (r *managed[B]) store(ctx context.Context, op *operation, m model[B], state *tfsdk.State, identity *tfsdk.ResourceIdentity, private privateState) {
	// A half-finished write is stored beside its error.
	var diags diag.Diagnostics
	diags.Append(state.Set(ctx, m)...)
	storeIdentity(ctx, m, identity, &diags)
	op.notes.store(ctx, private, &diags)
	op.diags.Append(diags...)
}
