package provider

import (
	"context"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// singleResource is embedded by each resource that manages one setting of one target. Such a
// resource's Create, Read, Update and Delete call the four functions at the end of this file.
// Each of those decodes the request, calls the function of package reconcile that it is given,
// and encodes the result.
type singleResource struct {
	resourceBase
	newModel func() resourceModel
}

// The framework silently ignores an optional method whose signature is wrong, so check them
// here.
var _ interface {
	resource.ResourceWithConfigure
	resource.ResourceWithIdentity
	resource.ResourceWithImportState
	resource.ResourceWithModifyPlan
	resource.ResourceWithValidateConfig
} = (*repositoryLimitResource)(nil)

func newSingleResource[M any, P interface {
	*M
	resourceModel
}](typeName string) singleResource {
	return singleResource{resourceBase{typeName: typeName}, func() resourceModel { return P(new(M)) }}
}

// Metadata declares the identity mutable, so that an update can change the target. A
// replacement would leave the target unprotected between the destroy and the create.
func (r *singleResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.typeName
	resp.ResourceBehavior.MutableIdentity = true
}

func (r *singleResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = r.newModel().scope().identitySchema()
}

func (r *singleResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	config := r.newModel()
	if decodeConfig(ctx, req.Config, config, &resp.Diagnostics) {
		config.validate(&resp.Diagnostics)
	}
}

// resourceModel is the model of a single resource, whatever its setting.
type resourceModel interface {
	address
	// validate checks the arguments against each other.
	validate(diags *diag.Diagnostics)
}

// settingModel is a [resourceModel] whose setting package reconcile represents as a V.
type settingModel[V any] interface {
	resourceModel
	// decodeSetting returns the setting that the model's attributes and private state hold.
	decodeSetting(ctx context.Context, store privateStore, diags *diag.Diagnostics) V
	// encodeSetting copies the setting into the model's attributes. It returns the private state
	// to store, which is target plus the parts of the setting that no attribute holds.
	encodeSetting(value V, target targetPrivate) privateState
}

// singleModel is a pointer to M, which is a [settingModel].
type singleModel[M, V any] interface {
	*M
	settingModel[V]
}

// plannedModel is a [singleModel] whose arguments decode to an S, the setting that the
// configuration wants.
type plannedModel[M, V, S any] interface {
	singleModel[M, V]
	spec() S
}

type (
	// applyFunc is an Apply method of [reconcile.Run]. prior is nil in a create.
	applyFunc[V, S any] func(ctx context.Context, prior *reconcile.Instance[V], ref ghclient.Ref, want S) (*reconcile.Instance[V], []reconcile.Warning, error)
	// instanceFunc is a Read or Destroy method of [reconcile.Run].
	instanceFunc[V any] func(ctx context.Context, prior *reconcile.Instance[V]) (*reconcile.Instance[V], []reconcile.Warning, error)
)

func createResource[M, V, S any, P plannedModel[M, V, S]](ctx context.Context, s *session, plan P, apply applyFunc[V, S],
	req resource.CreateRequest, resp *resource.CreateResponse,
) {
	diags := &resp.Diagnostics
	diags.Append(req.Plan.Get(ctx, plan)...)
	ref := plan.ref(diags)
	if !s.requireTarget(ref.Target, diags) {
		return
	}

	next, warnings, err := apply(ctx, nil, ref, plan.spec())
	if plan.scope().report(warnings, err, writeAccess, diags) {
		diags.Append(encodeState(ctx, plan, next, &resp.State, resp.Identity, resp.Private)...)
	}
}

func readResource[M, V any, P singleModel[M, V]](ctx context.Context, s *session, state P, read instanceFunc[V],
	req resource.ReadRequest, resp *resource.ReadResponse,
) {
	diags := &resp.Diagnostics
	prior := decodeState(ctx, req.State, req.Private, state, diags)
	before := *state
	// The framework requires an identity even from a read that removes the resource from state
	// ("Missing Resource Identity After Read", in its server_readresource.go).
	encodeIdentity(ctx, state, resp.Identity, diags)
	if !s.requireTarget(prior.Ref.Target, diags) {
		return
	}

	next, warnings, err := read(ctx, prior)
	if !state.scope().report(warnings, err, writeAccess, diags) {
		return
	}
	if next == nil {
		resp.State.RemoveResource(ctx)
		return
	}
	private := encodeInstance(state, next)
	if reflect.DeepEqual(*state, before) {
		// Most reads change no attribute, and encoding a model is slow.
		encodePrivate(ctx, private, resp.Private, diags)
		return
	}
	diags.Append(encodeState(ctx, state, next, &resp.State, resp.Identity, resp.Private)...)
}

func updateResource[M, V, S any, P plannedModel[M, V, S]](ctx context.Context, s *session, plan P, apply applyFunc[V, S],
	req resource.UpdateRequest, resp *resource.UpdateResponse,
) {
	diags := &resp.Diagnostics
	state := P(new(M))
	prior := decodeState(ctx, req.State, req.Private, state, diags)
	diags.Append(req.Plan.Get(ctx, plan)...)
	ref := plan.ref(diags)
	if !s.requireTarget(ref.Target, diags) {
		return
	}

	next, warnings, err := apply(ctx, prior, ref, plan.spec())
	if !plan.scope().report(warnings, err, writeAccess, diags) {
		// State keeps the old arguments, so that the next plan offers the change again.
		plan = state
	}
	diags.Append(encodeState(ctx, plan, next, &resp.State, resp.Identity, resp.Private)...)
}

func deleteResource[M, V any, P singleModel[M, V]](ctx context.Context, s *session, state P, destroy instanceFunc[V],
	req resource.DeleteRequest, resp *resource.DeleteResponse,
) {
	diags := &resp.Diagnostics
	prior := decodeState(ctx, req.State, req.Private, state, diags)
	if !s.requireTarget(prior.Ref.Target, diags) {
		return
	}

	kept, warnings, err := destroy(ctx, prior)
	if !state.scope().report(warnings, err, writeAccess, diags) {
		encodePrivate(ctx, encodeInstance(state, kept), resp.Private, diags)
	}
}
