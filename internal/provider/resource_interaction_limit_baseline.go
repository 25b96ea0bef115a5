package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// baselineResource is github_interaction_limit_baseline.
//
// Read lists the owner's repositories, and puts those that need a change into "due".
// ModifyPlan empties "due", so Terraform plans an update that shows one line for each of them.
// Update changes those repositories. Each method calls fleet/baseline.go, and
// limit/baseline.go decides what is due.
type baselineResource struct {
	resourceBase
}

var _ interface {
	resource.ResourceWithImportState
	resource.ResourceWithModifyPlan
	resource.ResourceWithValidateConfig
} = (*baselineResource)(nil)

func newBaselineResource() resource.Resource {
	return &baselineResource{resourceBase{typeName: "github_interaction_limit_baseline"}}
}

func (*baselineResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	defaultWindow := limit.FormatDuration(limit.BaselineWindow)
	tier := selectorAttributes()
	tier["limit"] = schema.StringAttribute{
		MarkdownDescription: "The floor of the repositories that match. It has an effect only if it is stricter than the baseline's `limit`.",
		Required:            true,
		Validators:          parsedBy(limit.ParseLevel),
	}
	tier["from"] = schema.StringAttribute{
		MarkdownDescription: "The block starts at this time, such as `2026-12-19T00:00:00Z`, and the next apply raises the limits.",
		Optional:            true,
	}
	tier["until"] = schema.StringAttribute{
		MarkdownDescription: "The block ends at this time, and the next apply lowers the limits. " +
			"Keep the block in the configuration until that apply has run.",
		Optional: true,
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Keeps a minimum interaction limit on an owner's public repositories. " +
			"It covers new repositories, renews each limit before it ends, and leaves a stricter limit alone.",
		Attributes: fleetAttributes(limit.Changes(), map[string]schema.Attribute{
			"limit": schema.StringAttribute{
				MarkdownDescription: "The floor: the weakest limit that a selected repository may have. From weakest to strictest: " +
					names.Join(limit.Levels(), "`") + ".",
				Required:   true,
				Validators: parsedBy(limit.ParseLevel),
			},
			"renew_before": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("Renew a limit this long before its end, such as `45d`. "+
					"Each limit lasts six months. Defaults to `%s`.", defaultWindow),
				Optional: true,
				Computed: true,
				Default:  stringdefault.StaticString(defaultWindow),
			},
			"step_down_before": schema.StringAttribute{
				MarkdownDescription: "When someone's stricter limit has less than this time left, an apply replaces it with the floor. " + stepDownAdvice,
				Optional:            true,
			},
			"below_floor_count": schema.Int64Attribute{
				MarkdownDescription: "How many selected repositories were below their floor at the last refresh or apply. " +
					"A repository counts if it cannot be read, has no limit, or has too weak a limit, even an account-wide one.",
				Computed: true,
			},
		}),
		Blocks: map[string]schema.Block{
			"include": includeBlock(),
			"exclude": excludeBlock(),
			"stricter": schema.ListNestedBlock{
				MarkdownDescription: "Raises the floor of the repositories that match any value in the block. It never adds repositories to the baseline. " +
					"Where several blocks match, the strictest wins.",
				NestedObject: schema.NestedBlockObject{Attributes: tier, Validators: []validator.Object{stricterValidator}},
			},
			"step_down": schema.SingleNestedBlock{
				MarkdownDescription: "Ends a lockdown with no gap. Repositories that match any value in the block return to their floor, " +
					"no matter who set the stricter limit. With state, the block acts once, when you add or change it. Without state, it acts in every run.",
				Attributes: selectorAttributes(),
			},
		},
	}
}

func (*baselineResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	var config baselineModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &config)...)
	if resp.Diagnostics.HasError() {
		return
	}
	spec, _ := config.spec(&resp.Diagnostics)
	warnIfMinutes(path.Root("renew_before"), config.RenewBefore, spec.RenewBefore, &resp.Diagnostics)
}

func (r *baselineResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state, config, plan baselineModel
	prior := state.decode(ctx, req.State, req.Private, diags)
	if diags.HasError() {
		return
	}
	if req.Plan.Raw.IsNull() {
		ownerScope.addWarnings(r.fleet.PreviewBaselineDestroy(ctx, *prior), diags)
		return
	}
	diags.Append(req.Config.Get(ctx, &config)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	owner, ownerKnown := resolveOwner(ownerScope.path(), config.Owner, r.owner, diags)
	spec, specKnown := plan.spec(diags)
	plan.checkOwners(owner, diags)
	ownerScope.report(nil, prior.CheckOwner(owner), writeAccess, diags)
	if diags.HasError() {
		return
	}

	// want is nil while an argument is unknown.
	want := &spec
	if !ownerKnown || !specKnown {
		want = nil
	}
	mayEdit := want == nil || prior.Edits(owner, spec)
	plan.planFrom(config.fleetModel, state.fleetModel, owner, mayEdit)
	warnings, err := r.fleet.PreviewBaseline(ctx, prior, owner, want)
	reportUnfinishedAsWarning(warnings, err, writeAccess, diags)

	// Any update counts the repositories again, so the count is known only if nothing else
	// changes.
	plan.BelowFloorCount = state.BelowFloorCount
	diags.Append(resp.Plan.Set(ctx, plan)...)
	if !sameValue(ctx, req.State.Schema.Type(), resp.Plan.Raw, req.State.Raw) {
		diags.Append(resp.Plan.SetAttribute(ctx, path.Root("below_floor_count"), types.Int64Unknown())...)
	}
}

func (r *baselineResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var plan baselineModel
	diags.Append(req.Plan.Get(ctx, &plan)...)
	spec, _ := plan.spec(diags)
	owner, ok := r.requireOwner(plan.ID, diags)
	if !ok || diags.HasError() {
		return
	}

	next, warnings, err := r.fleet.ApplyBaseline(ctx, nil, owner, spec)
	if next == nil {
		ownerScope.report(warnings, err, writeAccess, diags)
		return
	}
	// An error would taint the baseline. The next apply would then replace it, and lose the
	// private state that says which limits it has set.
	reportUnfinishedAsWarning(warnings, err, writeAccess, diags)
	diags.Append(plan.encode(ctx, *next, &resp.State, resp.Private)...)
}

func (r *baselineResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state baselineModel
	prior := state.decode(ctx, req.State, req.Private, diags)
	if diags.HasError() || !r.requireClient("the repositories of "+prior.Owner.String(), diags) {
		return
	}

	next, warnings, err := r.fleet.ReadBaseline(ctx, *prior)
	if next == nil {
		ownerScope.report(warnings, err, writeAccess, diags)
		return
	}
	// An error would stop the plan, and then the other repositories would not be renewed.
	reportUnfinishedAsWarning(warnings, err, writeAccess, diags)
	diags.Append(state.encode(ctx, *next, &resp.State, resp.Private)...)
}

func (r *baselineResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, plan baselineModel
	prior := state.decode(ctx, req.State, req.Private, diags)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	spec, _ := plan.spec(diags)
	owner, ok := r.requireOwner(plan.ID, diags)
	if !ok || diags.HasError() {
		return
	}

	next, warnings, err := r.fleet.ApplyBaseline(ctx, prior, owner, spec)
	ownerScope.report(warnings, err, writeAccess, diags)
	if next == nil {
		return
	}
	// If a change of owner or a step_down is unfinished, state keeps its old arguments, so that
	// the next plan offers it again.
	if !next.Owner.Equal(owner) {
		stepDown := plan.StepDown
		plan = state
		plan.StepDown = stepDown
	}
	if next.StepDownLeft {
		plan.StepDown = state.StepDown
	}
	diags.Append(plan.encode(ctx, *next, &resp.State, resp.Private)...)
}

func (r *baselineResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state baselineModel
	prior := state.decode(ctx, req.State, req.Private, diags)
	if diags.HasError() || !r.requireClient("the repositories of "+prior.Owner.String(), diags) {
		return
	}

	kept, warnings, err := r.fleet.DestroyBaseline(ctx, *prior)
	if !ownerScope.report(warnings, err, writeAccess, diags) {
		encodePrivate(ctx, privateOfBaseline(kept), resp.Private, diags)
	}
}

func (*baselineResource) ImportState(_ context.Context, _ resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	resp.Diagnostics.AddError("A baseline needs no import",
		"Apply it instead. A new baseline writes only where a repository is below its floor or due for renewal.")
}
