package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
)

// organizationCapResource is github_organization_pull_request_creation_cap.
type organizationCapResource struct {
	singleResource
}

type organizationCapModel struct {
	organizationAddress
	capAttributes
}

func newOrganizationCapResource() resource.Resource {
	return &organizationCapResource{newSingleResource[organizationCapModel]("github_organization_pull_request_creation_cap")}
}

func (*organizationCapResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Caps how many pull requests one author may have open in each of an organization's public repositories. " +
			"A cap does not expire. Destroying it disables it.",
		Attributes: organizationScope.resourceAttributes(capSchema()),
	}
}

func (r *organizationCapResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[organizationCapModel](ctx, r.session, r.run.PlanCapDestroy, req, resp)
	if c == nil {
		return
	}
	c.plan.planDefaults()
	planned, warnings := r.run.PlanCap(c.prior, c.target, c.plan.plannedSpec())
	c.plan.planComputed(planned.Writes, c.state.capAttributes)
	c.finish(ctx, planned.Ref, warnings, resp)
}

func (r *organizationCapResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(organizationCapModel), r.run.ApplyCap, req, resp)
}

func (r *organizationCapResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(organizationCapModel), r.run.ReadCap, req, resp)
}

func (r *organizationCapResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(organizationCapModel), r.run.ApplyCap, req, resp)
}

func (r *organizationCapResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(organizationCapModel), r.run.DestroyCap, req, resp)
}
