package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
)

// repositoryCapResource is github_repository_pull_request_creation_cap.
type repositoryCapResource struct {
	singleResource
}

type repositoryCapModel struct {
	repositoryAddress
	capAttributes
}

func newRepositoryCapResource() resource.Resource {
	return &repositoryCapResource{newSingleResource[repositoryCapModel]("github_repository_pull_request_creation_cap")}
}

func (*repositoryCapResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Caps how many pull requests one author may have open in a public repository. " +
			"A cap does not expire. Destroying it disables it.",
		Attributes: repositoryScope.resourceAttributes(capSchema()),
	}
}

func (r *repositoryCapResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[repositoryCapModel](ctx, r.session, r.run.PlanCapDestroy, req, resp)
	if c == nil {
		return
	}
	c.plan.planDefaults()
	planned, warnings := r.run.PlanCap(c.prior, c.target, c.plan.plannedSpec())
	c.plan.planComputed(planned.Writes, c.state.capAttributes)
	c.finish(ctx, planned.Ref, warnings, resp)
}

func (r *repositoryCapResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(repositoryCapModel), r.run.ApplyCap, req, resp)
}

func (r *repositoryCapResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(repositoryCapModel), r.run.ReadCap, req, resp)
}

func (r *repositoryCapResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(repositoryCapModel), r.run.ApplyCap, req, resp)
}

func (r *repositoryCapResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(repositoryCapModel), r.run.DestroyCap, req, resp)
}
