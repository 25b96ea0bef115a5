package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// policiesResource is github_repository_contribution_policies. As in the baseline,
// Read fills "due", ModifyPlan empties it, and Update changes those repositories.
type policiesResource struct {
	resourceBase
}

type policiesModel struct {
	fleetModel
	policyAttributes
}

var _ interface {
	resource.ResourceWithModifyPlan
	resource.ResourceWithValidateConfig
} = (*policiesResource)(nil)

func newPoliciesResource() resource.Resource {
	return &policiesResource{resourceBase{typeName: "github_repository_contribution_policies"}}
}

func (*policiesResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Sets who may open issues and pull requests in an owner's public repositories, including new ones. " +
			"Destroying it changes no repository.",
		Attributes: fleetAttributes(limit.PolicyChanges(), map[string]schema.Attribute{
			"issues":        creatorsAttribute("issues"),
			"pull_requests": creatorsAttribute("pull requests"),
		}),
		Blocks: map[string]schema.Block{"include": includeBlock(), "exclude": excludeBlock()},
	}
}

func (*policiesResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	var config policiesModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &config)...)
	if !resp.Diagnostics.HasError() {
		config.validate(&resp.Diagnostics)
	}
}

func (r *policiesResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state, config policiesModel
	prior := state.decode(ctx, req.State, diags)
	if diags.HasError() {
		return
	}
	if req.Plan.Raw.IsNull() {
		ownerScope.addWarnings(fleet.PoliciesDestroyWarning(prior.Owner), diags)
		return
	}
	diags.Append(req.Config.Get(ctx, &config)...)
	owner, ownerKnown := resolveOwner(ownerScope.path(), config.Owner, r.owner, diags)
	spec, specKnown := config.spec(owner, diags)
	if diags.HasError() {
		return
	}

	plan := config
	// want is nil while an argument is unknown.
	want := &spec
	if !ownerKnown || !specKnown {
		want = nil
	}
	mayEdit := want == nil || prior.Edits(spec)
	plan.planFrom(config.fleetModel, state.fleetModel, owner, mayEdit)
	warnings, err := r.fleet.PlanPolicies(ctx, prior, want)
	ownerScope.report(warnings, err, writeAccess, diags)
	diags.Append(resp.Plan.Set(ctx, plan)...)
}

// Create stores nothing after an error, so the next plan offers the create again.
func (r *policiesResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	r.apply(ctx, nil, req.Plan, &resp.State, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		resp.State.RemoveResource(ctx)
	}
}

func (r *policiesResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state policiesModel
	prior := state.decode(ctx, req.State, diags)
	if diags.HasError() || !r.requireClient("the repositories of "+prior.Owner.String(), diags) {
		return
	}

	next, warnings, err := r.fleet.ReadPolicies(ctx, *prior)
	if next == nil {
		ownerScope.report(warnings, err, writeAccess, diags)
		return
	}
	// An error would stop the plan, and then the other repositories would not be changed.
	reportUnfinishedAsWarning(warnings, err, writeAccess, diags)
	diags.Append(state.encode(ctx, *next, &resp.State)...)
}

func (r *policiesResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	prior := new(policiesModel).decode(ctx, req.State, &resp.Diagnostics)
	r.apply(ctx, prior, req.Plan, &resp.State, &resp.Diagnostics)
}

// Delete changes no repository. The plan has warned of that.
func (*policiesResource) Delete(context.Context, resource.DeleteRequest, *resource.DeleteResponse) {}

func (r *policiesResource) apply(ctx context.Context, prior *fleet.Policies, planned tfsdk.Plan, state *tfsdk.State, diags *diag.Diagnostics) {
	var plan policiesModel
	diags.Append(planned.Get(ctx, &plan)...)
	owner, ok := r.requireOwner(plan.ID, diags)
	spec, _ := plan.spec(owner, diags)
	if !ok || diags.HasError() {
		return
	}
	next, warnings, err := r.fleet.ApplyPolicies(ctx, prior, spec)
	ownerScope.report(warnings, err, writeAccess, diags)
	if next != nil {
		diags.Append(plan.encode(ctx, *next, state)...)
	}
}

// spec decodes the arguments. It returns false if one is unknown or invalid, and adds an error
// for an invalid one.
func (m *policiesModel) spec(owner names.Login, diags *diag.Diagnostics) (fleet.PoliciesSpec, bool) {
	selection, ok := m.selectionUnder(owner, diags)
	policyKnown := !m.Issues.IsUnknown() && !m.PullRequests.IsUnknown()
	return fleet.PoliciesSpec{Owner: owner, Selection: selection, Policy: m.policyAttributes.spec()}, ok && policyKnown
}

// decode reads a state into m. It returns nil if there is none, as in the plan of a create.
func (m *policiesModel) decode(ctx context.Context, state tfsdk.State, diags *diag.Diagnostics) *fleet.Policies {
	if state.Raw.IsNull() {
		return nil
	}
	diags.Append(state.Get(ctx, m)...)
	spec, _ := m.spec(parseID(m.ID, names.ParseLogin, diags), diags)
	return &fleet.Policies{PoliciesSpec: spec, Count: int(m.RepositoryCount.ValueInt64()), Due: m.due()}
}

func (m *policiesModel) encode(ctx context.Context, next fleet.Policies, state *tfsdk.State) diag.Diagnostics {
	m.RepositoryCount = types.Int64Value(int64(next.Count))
	m.Due = dueValue(next.Due)
	return state.Set(ctx, m)
}
