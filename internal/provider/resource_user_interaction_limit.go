package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// userLimitResource is github_user_interaction_limit.
// It has the lifecycle of a repository's limit.
type userLimitResource struct {
	singleResource
}

type userLimitModel struct {
	userAddress
	limitAttributes
}

func newUserLimitResource() resource.Resource {
	return &userLimitResource{newSingleResource[userLimitModel]("github_user_interaction_limit")}
}

func (*userLimitResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: limitDescription("the token's user"),
		Attributes:          userScope.resourceAttributes(limitSchema(userScope)),
	}
}

func (r *userLimitResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[userLimitModel](ctx, r.session, r.run.PlanLimitDestroy, req, resp)
	if c == nil {
		return
	}
	c.plan.planDefaults()
	planned, warnings := r.run.PlanLimit(c.prior, c.target, limit.OriginUser, c.plan.plannedSpec())
	c.plan.planComputed(planned.Writes, c.state.limitComputed)
	c.finish(ctx, planned.Ref, warnings, resp)
}

func (r *userLimitResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(userLimitModel), r.run.ApplyLimit, req, resp)
}

func (r *userLimitResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	state := new(userLimitModel)
	read := func(ctx context.Context, prior *reconcile.Limit) (*reconcile.Limit, []reconcile.Warning, error) {
		// The user may have been renamed, so the login is filled in again from the read.
		state.userAddress = userAddress{}
		return r.run.ReadLimit(ctx, prior)
	}
	readResource(ctx, r.session, state, read, req, resp)
}

func (r *userLimitResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(userLimitModel), r.run.ApplyLimit, req, resp)
}

func (r *userLimitResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(userLimitModel), r.run.DestroyLimit, req, resp)
}
