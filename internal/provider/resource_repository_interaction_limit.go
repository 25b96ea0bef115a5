package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-github-interactions/internal/limit"
)

// repositoryLimitResource is github_repository_interaction_limit.
//
// A renewal takes three steps, each one call to reconcile/limit.go:
//
//  1. Read records a status, which limit/refresh.go works out on GitHub's clock.
//  2. ModifyPlan plans an update if that is "expiring", "expired" or "removed".
//  3. Update sets the limit again, with one PUT.
type repositoryLimitResource struct {
	singleResource
}

type repositoryLimitModel struct {
	repositoryAddress
	limitAttributes
}

func newRepositoryLimitResource() resource.Resource {
	return &repositoryLimitResource{newSingleResource[repositoryLimitModel]("github_repository_interaction_limit")}
}

func (*repositoryLimitResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: limitDescription("a public repository"),
		Attributes:          repositoryScope.resourceAttributes(limitSchema(repositoryScope)),
	}
}

// ModifyPlan marks the computed attributes unknown if a write is due, so that Terraform plans an update.
func (r *repositoryLimitResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[repositoryLimitModel](ctx, r.session, r.run.PlanLimitDestroy, req, resp)
	if c == nil {
		return
	}
	c.plan.planDefaults()
	planned, warnings := r.run.PlanLimit(c.prior, c.target, limit.OriginRepository, c.plan.plannedSpec())
	c.plan.planComputed(planned.Writes, c.state.limitComputed)
	c.finish(ctx, planned.Ref, warnings, resp)
}

func (r *repositoryLimitResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(repositoryLimitModel), r.run.ApplyLimit, req, resp)
}

// Read records a status. A limit that has ended stays in state, so that the plan shows why it writes.
func (r *repositoryLimitResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(repositoryLimitModel), r.run.ReadLimit, req, resp)
}

// Update renews the limit, changes it, or moves it to another repository. None of these
// replaces the resource, since that would leave the repository without a limit for a moment.
func (r *repositoryLimitResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(repositoryLimitModel), r.run.ApplyLimit, req, resp)
}

func (r *repositoryLimitResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(repositoryLimitModel), r.run.DestroyLimit, req, resp)
}
