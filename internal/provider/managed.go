package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
)

// managed is every resource: one setting of one scope. It holds the rules that
// they all share: which target is meant, that only that one is touched, when
// state may be dropped, and in what order a move happens.
//
// B is the body of the resource's model, the attributes that are the setting's.
type managed[B any] struct {
	configured
	scope    *scope
	setting  setting[B]
	newModel func() model[B]
}

var _ interface {
	resource.ResourceWithConfigure
	resource.ResourceWithValidateConfig
	resource.ResourceWithModifyPlan
	resource.ResourceWithIdentity
	resource.ResourceWithImportState
} = (*managed[limitBody])(nil)

// model is a struct that embeds an address and a body.
type model[B any] interface {
	address
	Body() *B
}

// setting is a limit, a cap or a bypass list. Wherever it is given a prior
// body, that is nil unless it belongs to the same target.
type setting[B any] interface {
	Kind() settingKind
	Schema(s *scope) schema.Schema
	// Validate checks what no single attribute's validator can.
	Validate(config *B, diags *diag.Diagnostics)

	// Plan turns a configuration into a plan, and reports whether applying it may write.
	Plan(op *operation, next, prior *B) bool
	// PlanLift warns of what lifting will do beyond the target.
	PlanLift(op *operation, prior *B)
	// Pending reports whether a plan for an unchanged target holds a write.
	Pending(next, prior *B) bool

	// Refresh reads the setting into a body, which is empty after an import.
	Refresh(ctx context.Context, op *operation, pin ghclient.Pin, body *B) (ghclient.Tracked, error)
	// Write makes GitHub agree with next, and fills in its unknown values.
	Write(ctx context.Context, op *operation, found ghclient.Found, next, prior *B) error
	// Lift undoes the setting.
	Lift(ctx context.Context, op *operation, found ghclient.Found, prior *B) error
}

// settingKind is how a setting is named.
type settingKind struct {
	// suffix ends the type's name.
	suffix string
	// noun and lifted are for diagnostics: "the <noun> will be <lifted>".
	noun, lifted string
}

// operation is what a setting works with during one call from Terraform.
type operation struct {
	client *ghclient.Client
	scope  *scope
	// target is nil in a plan if it is not known yet.
	target ghclient.Target
	diags  *diag.Diagnostics

	// was holds the notes that the last step left, and notes those for the next.
	was, notes notes
	// partial is set by a failed write that left in its body what GitHub now holds.
	partial bool
	// contested is set by a lift that found the setting not as this resource set it.
	contested bool
	// same is set once the target of an update has proved to be the one in state.
	same bool
}

// trustsState reports whether a read that agrees with state needs no check of
// the target's ID.
func (op *operation) trustsState() bool { return !op.was.Importing && !op.was.Gone }

// manage pairs a scope with a setting. M is their model.
func manage[M, B any, P interface {
	*M
	model[B]
}](s *scope, what setting[B]) func() resource.Resource {
	return func() resource.Resource {
		return &managed[B]{scope: s, setting: what, newModel: func() model[B] { return P(new(M)) }}
	}
}

func (r *managed[B]) typeName() string { return r.scope.typeName(r.setting.Kind().suffix) }

func (r *managed[B]) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.typeName()
	// A new target is an update, because a replacement would leave a gap.
	resp.ResourceBehavior.MutableIdentity = true
}

func (r *managed[B]) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = r.setting.Schema(r.scope)
	resp.Schema.Attributes = r.scope.resourceAttributes(resp.Schema.Attributes)
}

func (r *managed[B]) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = r.scope.identitySchema()
}

func (r *managed[B]) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.attach(req.ProviderData)
}

func (r *managed[B]) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	if config := r.load(ctx, req.Config, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		config.resolve(types.StringUnknown(), &resp.Diagnostics)
		r.setting.Validate(config.Body(), &resp.Diagnostics)
	}
}

// valueSource is a configuration, a plan or a state.
type valueSource interface {
	Get(ctx context.Context, target any) diag.Diagnostics
}

func (r *managed[B]) load(ctx context.Context, from valueSource, diags *diag.Diagnostics) model[B] {
	m := r.newModel()
	diags.Append(from.Get(ctx, m)...)
	return m
}

// begin starts an operation on the target of a state or a plan.
func (r *managed[B]) begin(ctx context.Context, target ghclient.Target, private privateState, diags *diag.Diagnostics) *operation {
	was := loadNotes(ctx, private, diags)
	return &operation{client: r.client, scope: r.scope, target: target, diags: diags, was: was, notes: was.lasting()}
}

// storeIdentity does nothing for a Terraform that has no identities.
func storeIdentity(ctx context.Context, a address, into *tfsdk.ResourceIdentity, diags *diag.Diagnostics) {
	if pin := a.pin(diags); into != nil && !diags.HasError() {
		diags.Append(into.Set(ctx, a.identity(pin))...)
	}
}

// attempt asks for write access even after a read, since a resource will need it.
func (r *managed[B]) attempt(verb string, target ghclient.Target, inState bool) attempt {
	return attempt{verb: verb, noun: r.setting.Kind().noun, need: writeAccess, scope: r.scope, target: target, inState: inState}
}
