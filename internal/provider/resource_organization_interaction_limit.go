package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-github-interactions/internal/limit"
)

// organizationLimitResource is github_organization_interaction_limit.
// It has the lifecycle of a repository's limit.
type organizationLimitResource struct {
	resourceSession
}

type organizationLimitModel struct {
	organizationAddress
	limitAttributes
}

var _ singleResource = (*organizationLimitResource)(nil)

func (*organizationLimitResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = "github_organization_interaction_limit"
	resp.ResourceBehavior = movable
}

func (*organizationLimitResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: limitDescription("an organization"),
		Attributes:          organizationScope.resourceAttributes(limitSchema(organizationScope)),
	}
}

func (*organizationLimitResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = organizationScope.identitySchema()
}

func (*organizationLimitResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	if config := new(organizationLimitModel); decodeConfig(ctx, req.Config, config, &resp.Diagnostics) {
		config.validate(&resp.Diagnostics)
	}
}

func (r *organizationLimitResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if c := beginPlan[organizationLimitModel](ctx, r.session, r.run.PlanLimitDestroy, req, resp); c != nil {
		c.plan.planDefaults()
		planned, notices := r.run.PlanLimit(c.prior, c.to, limit.OriginOrganization, c.plan.plannedSpec())
		c.plan.planOutcome(planned.Writes, c.state.limitOutcome)
		c.finish(ctx, planned.Pin, notices, resp)
	}
}

func (r *organizationLimitResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(organizationLimitModel), r.run.ApplyLimit, req, resp)
}

func (r *organizationLimitResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(organizationLimitModel), r.run.ReadLimit, req, resp)
}

func (r *organizationLimitResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(organizationLimitModel), r.run.ApplyLimit, req, resp)
}

func (r *organizationLimitResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(organizationLimitModel), r.run.DestroyLimit, req, resp)
}

func (r *organizationLimitResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	importResource(ctx, r.session, new(organizationLimitModel), req, resp)
}
