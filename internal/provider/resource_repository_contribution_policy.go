package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// policyResource is github_repository_contribution_policy.
type policyResource struct {
	singleResource
}

type policyModel struct {
	repositoryAddress
	policyAttributes
}

// policyAttributes are the two arguments of a policy, which the resources for one repository
// and for many share.
type policyAttributes struct {
	Issues       types.String `tfsdk:"issues"`
	PullRequests types.String `tfsdk:"pull_requests"`
}

func newPolicyResource() resource.Resource {
	return &policyResource{newSingleResource[policyModel]("github_repository_contribution_policy")}
}

func (*policyResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Sets who may open issues and pull requests in a repository. Destroying it opens them to everyone again.",
		Attributes: repositoryScope.resourceAttributes(map[string]schema.Attribute{
			"issues":        creatorsAttribute("issues"),
			"pull_requests": creatorsAttribute("pull requests"),
		}),
	}
}

func (r *policyResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[policyModel](ctx, r.session, r.run.PlanPolicyDestroy, req, resp)
	if c == nil {
		return
	}
	planned, warnings := r.run.PlanPolicy(c.prior, c.target, c.plan.spec())
	c.finish(ctx, planned.Ref, warnings, resp)
}

func (r *policyResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(policyModel), r.run.ApplyPolicy, req, resp)
}

func (r *policyResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(policyModel), r.run.ReadPolicy, req, resp)
}

func (r *policyResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(policyModel), r.run.ApplyPolicy, req, resp)
}

func (r *policyResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(policyModel), r.run.DestroyPolicy, req, resp)
}

func creatorsAttribute(what string) schema.Attribute {
	return schema.StringAttribute{
		MarkdownDescription: fmt.Sprintf("Who may open %s: one of %s. When unset it is left alone.", what, names.Join(limit.AllCreators(), "`")),
		Optional:            true,
		Validators:          parsedBy(limit.ParseCreators),
	}
}

func (m *policyAttributes) validate(diags *diag.Diagnostics) {
	if m.Issues.IsNull() && m.PullRequests.IsNull() {
		diags.AddError("Missing issues or pull_requests", `Set "issues", "pull_requests" or both, to one of `+names.Join(limit.AllCreators(), `"`)+".")
	}
}

// unknownCreators stands for an unknown argument in a plan. It differs from every value
// that GitHub can hold, so the plan allows for a write.
const unknownCreators limit.Creators = "(unknown)"

// spec decodes the arguments that are set or unknown.
func (m *policyAttributes) spec() limit.Policy {
	policy := limit.Policy{}
	for field, value := range map[limit.Field]types.String{limit.Issues: m.Issues, limit.PullRequests: m.PullRequests} {
		if value.IsUnknown() {
			policy[field] = unknownCreators
		} else if !value.IsNull() {
			policy[field] = limit.Creators(value.ValueString())
		}
	}
	return policy
}

func (m *policyModel) decodeSetting(ctx context.Context, store privateStore, diags *diag.Diagnostics) reconcile.PolicyState {
	private := decodePrivate[policyPrivate](ctx, store, diags)
	return reconcile.PolicyState{Actual: m.spec(), Applied: private.Applied}
}

func (m *policyModel) encodeSetting(state reconcile.PolicyState, target targetPrivate) privateState {
	m.Issues = stringOrNull(state.Actual[limit.Issues])
	m.PullRequests = stringOrNull(state.Actual[limit.PullRequests])
	return policyPrivate{targetPrivate: target, Applied: state.Applied}
}
