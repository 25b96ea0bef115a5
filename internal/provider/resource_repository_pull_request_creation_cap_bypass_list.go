package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/setvalidator"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// bypassListResource is github_repository_pull_request_creation_cap_bypass_list.
type bypassListResource struct {
	singleResource
}

type bypassListModel struct {
	repositoryAddress
	Users types.Set `tfsdk:"users"`
}

func newBypassListResource() resource.Resource {
	return &bypassListResource{newSingleResource[bypassListModel]("github_repository_pull_request_creation_cap_bypass_list")}
}

func (*bypassListResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages the bypass list of a public repository, whose users no pull request creation cap binds. " +
			"The list is authoritative: anyone else on it is removed. Destroying it empties it.",
		Attributes: repositoryScope.resourceAttributes(map[string]schema.Attribute{
			"users": schema.SetAttribute{
				MarkdownDescription: fmt.Sprintf("At most %d logins, in any letter case and without `@`.", limit.MaxBypassUsers),
				ElementType:         types.StringType,
				Required:            true,
				Validators: []validator.Set{
					setvalidator.SizeAtMost(limit.MaxBypassUsers),
					setvalidator.NoNullValues(),
					setvalidator.ValueStringsAre(parsedBy(names.ParseMember)...),
				},
			},
		}),
	}
}

func (r *bypassListResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if c := beginPlan[bypassListModel](ctx, r.session, r.run.PlanBypassListDestroy, req, resp); c != nil {
		planned, notices := r.run.PlanBypassList(c.prior, c.to, c.plan.plannedSpec())
		c.finish(ctx, planned.Pin, notices, resp)
	}
}

func (r *bypassListResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(bypassListModel), r.run.ApplyBypassList, req, resp)
}

func (r *bypassListResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(bypassListModel), r.run.ReadBypassList, req, resp)
}

func (r *bypassListResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(bypassListModel), r.run.ApplyBypassList, req, resp)
}

func (r *bypassListResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(bypassListModel), r.run.DestroyBypassList, req, resp)
}

func (m *bypassListModel) validate(diags *diag.Diagnostics) {
	if first, second, found := m.spec().Twins(); found {
		diags.AddAttributeError(path.Root("users"), "Duplicate login",
			fmt.Sprintf("%q and %q are the same account, since GitHub ignores letter case. Keep one.", first, second))
	}
}

// spec decodes the users that are known.
func (m *bypassListModel) spec() names.Members {
	var members names.Members
	for _, element := range m.Users.Elements() {
		if login, ok := element.(types.String); ok && isKnown(login) {
			members = append(members, names.Member(login.ValueString()))
		}
	}
	return members
}

// plannedSpec is nil while any user is unknown.
func (m *bypassListModel) plannedSpec() *names.Members {
	members := m.spec()
	if m.Users.IsUnknown() || len(members) < len(m.Users.Elements()) {
		return nil
	}
	return &members
}

func (m *bypassListModel) value(private privateState) limit.Exempt {
	return limit.Exempt{Users: m.spec(), IDs: private.UserIDs}
}

func (m *bypassListModel) take(exempt limit.Exempt) privateState {
	m.Users = setOfMembers(exempt.Users)
	return privateState{UserIDs: exempt.IDs}
}

func setOfMembers(members names.Members) types.Set {
	elements := make([]attr.Value, len(members))
	for i, member := range members {
		elements[i] = types.StringValue(string(member))
	}
	return types.SetValueMust(types.StringType, elements)
}
