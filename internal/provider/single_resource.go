package provider

import (
	"context"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// singleResource is a resource that manages one setting of one target. Its
// create, read, update and delete call the four functions in this file, each of
// which decodes, makes the one call to package reconcile that it is given, and encodes.
type singleResource interface {
	resource.ResourceWithConfigure
	resource.ResourceWithIdentity
	resource.ResourceWithImportState
	resource.ResourceWithModifyPlan
	resource.ResourceWithValidateConfig
}

// movable lets an update change a resource's target, and so its identity. A
// replacement would leave a gap.
var movable = resource.ResourceBehavior{MutableIdentity: true}

// setting is the part of a model that holds a setting, whose value in package
// reconcile is a V.
type setting[V any] interface {
	// instance converts a model that was read from state. It is nil if s is.
	instance(s *stored) *reconcile.Instance[V]
	// take copies an instance into the model, and returns what no attribute holds.
	take(next *reconcile.Instance[V]) stored
}

// singleModel is a pointer to M, the model of a single resource.
type singleModel[M, V any] interface {
	*M
	address
	setting[V]
}

// plannedModel is a [singleModel] whose arguments ask for an S.
type plannedModel[M, V, S any] interface {
	singleModel[M, V]
	spec() S
}

type (
	// applyFunc is an Apply method of [reconcile.Run]. prior is nil in a create.
	applyFunc[V, S any] func(ctx context.Context, prior *reconcile.Instance[V], to ghclient.Pin, want S) (*reconcile.Instance[V], []reconcile.Notice, error)
	// instanceFunc is a Read or Destroy method of [reconcile.Run].
	instanceFunc[V any] func(ctx context.Context, prior *reconcile.Instance[V]) (*reconcile.Instance[V], []reconcile.Notice, error)
)

func createResource[M, V, S any, P plannedModel[M, V, S]](ctx context.Context, s *session, plan P, apply applyFunc[V, S],
	req resource.CreateRequest, resp *resource.CreateResponse,
) {
	diags := &resp.Diagnostics
	to := decodePlan(ctx, req.Plan, plan, diags)
	if !s.ready(to.Target, diags) {
		return
	}

	next, notices, err := apply(ctx, nil, to, plan.spec())
	if plan.scope().report(notices, err, writeAccess, diags) {
		diags.Append(encodeState(ctx, plan, plan.take(next), &resp.State, resp.Identity, resp.Private)...)
	}
}

func readResource[M, V any, P singleModel[M, V]](ctx context.Context, s *session, state P, read instanceFunc[V],
	req resource.ReadRequest, resp *resource.ReadResponse,
) {
	diags := &resp.Diagnostics
	prior := state.instance(decodeState(ctx, req.State, req.Private, state, diags))
	before := *state
	// The framework wants an identity even of a resource that then leaves state
	// ("Missing Resource Identity After Read", in its server_readresource.go).
	if encodeIdentity(ctx, state, resp.Identity, diags); !s.ready(prior.Pin.Target, diags) {
		return
	}

	next, notices, err := read(ctx, prior)
	if !state.scope().report(notices, err, writeAccess, diags) {
		return
	}
	if next == nil {
		resp.State.RemoveResource(ctx)
		return
	}
	rest := state.take(next)
	if state.bind(rest.pin); reflect.DeepEqual(*state, before) {
		// Most reads change no attribute, and encoding a model is slow.
		rest.encodePrivate(ctx, resp.Private, diags)
		return
	}
	diags.Append(encodeState(ctx, state, rest, &resp.State, resp.Identity, resp.Private)...)
}

func updateResource[M, V, S any, P plannedModel[M, V, S]](ctx context.Context, s *session, plan P, apply applyFunc[V, S],
	req resource.UpdateRequest, resp *resource.UpdateResponse,
) {
	diags := &resp.Diagnostics
	state := P(new(M))
	prior := state.instance(decodeState(ctx, req.State, req.Private, state, diags))
	to := decodePlan(ctx, req.Plan, plan, diags)
	if !s.ready(to.Target, diags) {
		return
	}

	next, notices, err := apply(ctx, prior, to, plan.spec())
	if !plan.scope().report(notices, err, writeAccess, diags) {
		// State keeps the old arguments, so that the next plan offers the change again.
		plan = state
	}
	diags.Append(encodeState(ctx, plan, plan.take(next), &resp.State, resp.Identity, resp.Private)...)
}

func deleteResource[M, V any, P singleModel[M, V]](ctx context.Context, s *session, state P, destroy instanceFunc[V],
	req resource.DeleteRequest, resp *resource.DeleteResponse,
) {
	diags := &resp.Diagnostics
	prior := state.instance(decodeState(ctx, req.State, req.Private, state, diags))
	if !s.ready(prior.Pin.Target, diags) {
		return
	}

	kept, notices, err := destroy(ctx, prior)
	if !state.scope().report(notices, err, writeAccess, diags) {
		state.take(kept).encodePrivate(ctx, resp.Private, diags)
	}
}
