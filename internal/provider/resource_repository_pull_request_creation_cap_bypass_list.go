package provider

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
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
		MarkdownDescription: "Manages the users who are exempt from a public repository's pull request creation cap. " +
			"The list is authoritative: anyone else on it is removed. Destroying the resource empties it.",
		Attributes: repositoryScope.resourceAttributes(map[string]schema.Attribute{
			"users": schema.SetAttribute{
				MarkdownDescription: fmt.Sprintf("At most %d logins.", limit.MaxBypassUsers),
				ElementType:         types.StringType,
				Required:            true,
			},
		}),
	}
}

func (r *bypassListResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[bypassListModel](ctx, r.session, r.run.PlanBypassListDestroy, req, resp)
	if c == nil {
		return
	}
	planned, warnings := r.run.PlanBypassList(c.prior, c.target, c.plan.plannedSpec())
	c.finish(ctx, planned.Ref, warnings, resp)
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
	at := path.Root("users")
	parseNames(at, m.Users, names.ParseMember, diags)
	if count := len(m.spec()); count > limit.MaxBypassUsers {
		addInvalid(diags, at, fmt.Errorf("a bypass list holds at most %d users, got: %d", limit.MaxBypassUsers, count))
	}
}

// spec decodes the users that are known, each once.
func (m *bypassListModel) spec() names.Members {
	var members names.Members
	for _, entry := range elementsOf(m.Users) {
		member := memberOf(entry)
		if member != "" && !members.Has(member) {
			members = append(members, member)
		}
	}
	return members
}

// memberOf returns the plain login of an entry, or "" if the entry is empty or unknown. An
// entry that does not parse is returned unchanged, because state also holds logins that came
// from GitHub.
func memberOf(entry types.String) names.Member {
	if names.IsBlank(entry.ValueString()) {
		return ""
	}
	if member, err := names.ParseMember(entry.ValueString()); err == nil {
		return member
	}
	return names.Member(entry.ValueString())
}

// plannedSpec returns nil while any user is unknown.
func (m *bypassListModel) plannedSpec() *names.Members {
	if m.Users.IsUnknown() || slices.ContainsFunc(elementsOf(m.Users), types.String.IsUnknown) {
		return nil
	}
	members := m.spec()
	return &members
}

func (m *bypassListModel) decodeSetting(ctx context.Context, store privateStore, diags *diag.Diagnostics) limit.Exempt {
	private := decodePrivate[bypassPrivate](ctx, store, diags)
	return limit.Exempt{Users: m.spec(), IDs: private.UserIDs}
}

// encodeSetting keeps the empty entries, and the configured spelling of each user who is still
// on the list, so that neither shows as a diff.
func (m *bypassListModel) encodeSetting(exempt limit.Exempt, target targetPrivate) privateState {
	var entries []attr.Value
	for _, entry := range elementsOf(m.Users) {
		if isEmptyEntry(entry) || exempt.Users.Has(memberOf(entry)) {
			entries = append(entries, entry)
		}
	}
	added := setOfMembers(exempt.Users.Without(m.spec()))
	m.Users = types.SetValueMust(types.StringType, append(entries, added.Elements()...))
	return bypassPrivate{targetPrivate: target, UserIDs: exempt.IDs}
}

func setOfMembers(members names.Members) types.Set {
	elements := make([]attr.Value, len(members))
	for i, member := range members {
		elements[i] = types.StringValue(string(member))
	}
	return types.SetValueMust(types.StringType, elements)
}
