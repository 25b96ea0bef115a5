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
	singleResource
}

type organizationLimitModel struct {
	organizationAddress
	limitAttributes
}

func newOrganizationLimitResource() resource.Resource {
	return &organizationLimitResource{newSingleResource[organizationLimitModel]("github_organization_interaction_limit")}
}

func (*organizationLimitResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: limitDescription("an organization"),
		Attributes:          organizationScope.resourceAttributes(limitSchema(organizationScope)),
	}
}

func (r *organizationLimitResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[organizationLimitModel](ctx, r.session, r.run.PlanLimitDestroy, req, resp)
	if c == nil {
		return
	}
	c.plan.planDefaults()
	planned, warnings := r.run.PlanLimit(c.prior, c.target, limit.OriginOrganization, c.plan.plannedSpec())
	c.plan.planComputed(planned.Writes, c.state.limitComputed)
	c.finish(ctx, planned.Ref, warnings, resp)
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
