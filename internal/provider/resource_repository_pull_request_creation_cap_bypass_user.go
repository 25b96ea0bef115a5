package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// bypassUserResource is github_repository_pull_request_creation_cap_bypass_user.
type bypassUserResource struct {
	singleResource
}

type bypassUserModel struct {
	repositoryAddress
	User types.String `tfsdk:"user"`
}

type bypassUserIdentity struct {
	repositoryName
	User types.String `tfsdk:"user"`
}

const userDescription = "The user's login."

func newBypassUserResource() resource.Resource {
	return &bypassUserResource{newSingleResource[bypassUserModel]("github_repository_pull_request_creation_cap_bypass_user")}
}

func (*bypassUserResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Exempts one user from a public repository's pull request creation cap, and leaves the rest of its " +
			"bypass list alone. Destroying it removes that user.",
		Attributes: repositoryScope.resourceAttributes(map[string]schema.Attribute{
			"user": schema.StringAttribute{MarkdownDescription: userDescription, Required: true, Validators: parsedBy(names.ParseMember)},
		}),
	}
	resp.Schema.Attributes["id"] = schema.StringAttribute{MarkdownDescription: "`owner/name:login`.", Computed: true}
}

func (*bypassUserResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = repositoryScope.identitySchema()
	resp.IdentitySchema.Attributes["user"] = identityschema.StringAttribute{Description: userDescription, RequiredForImport: true}
}

func (r *bypassUserResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	c := beginPlan[bypassUserModel](ctx, r.session, r.run.PlanBypassUserDestroy, req, resp)
	if c == nil {
		return
	}
	planned, warnings := r.run.PlanBypassUser(c.prior, c.target, c.plan.spec())
	c.finish(ctx, planned.Ref, warnings, resp)
}

func (r *bypassUserResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	createResource(ctx, r.session, new(bypassUserModel), r.run.ApplyBypassUser, req, resp)
}

func (r *bypassUserResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	readResource(ctx, r.session, new(bypassUserModel), r.run.ReadBypassUser, req, resp)
}

func (r *bypassUserResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	updateResource(ctx, r.session, new(bypassUserModel), r.run.ApplyBypassUser, req, resp)
}

func (r *bypassUserResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	deleteResource(ctx, r.session, new(bypassUserModel), r.run.DestroyBypassUser, req, resp)
}

// spec returns "" while the user is unknown.
func (m *bypassUserModel) spec() names.Member { return memberOf(m.User) }

// validate has nothing to check, since the user is the only argument of the setting.
func (*bypassUserModel) validate(*diag.Diagnostics) {}

func (m *bypassUserModel) decodeSetting(ctx context.Context, store privateStore, diags *diag.Diagnostics) limit.Exempt {
	private := decodePrivate[bypassPrivate](ctx, store, diags)
	return limit.Exempt{Users: names.Members{m.spec()}, IDs: private.UserIDs}
}

// encodeSetting leaves the model alone, since a read never changes the user.
func (*bypassUserModel) encodeSetting(exempt limit.Exempt, target targetPrivate) privateState {
	return bypassPrivate{targetPrivate: target, UserIDs: exempt.IDs}
}

// The methods below extend those of repositoryAddress, since this resource's ID and identity
// also hold the login.

func (m *bypassUserModel) ref(diags *diag.Diagnostics) ghclient.Ref {
	repository := m.repositoryAddress
	name, _, _ := strings.Cut(m.ID.ValueString(), ":")
	repository.ID = types.StringValue(name)
	return repository.ref(diags)
}

func (m *bypassUserModel) setRef(ref ghclient.Ref) {
	hadID := isKnown(m.ID)
	m.repositoryAddress.setRef(ref)
	if !hadID {
		m.appendLoginToID()
	}
}

// appendLoginToID adds the login to an ID that names the repository alone.
func (m *bypassUserModel) appendLoginToID() {
	if !isKnown(m.ID) || !isKnown(m.User) {
		m.ID = types.StringUnknown()
		return
	}
	m.ID = types.StringValue(m.ID.ValueString() + ":" + string(m.spec()))
}

func (m *bypassUserModel) parseImport(defaultOwner types.String, diags *diag.Diagnostics) error {
	if m.User.IsNull() {
		repository, user, err := names.ParseEntry(m.ID.ValueString())
		if err != nil {
			return err
		}
		m.Repository = types.StringValue(repository.String())
		m.User = types.StringValue(string(user))
	} else if _, err := names.ParseMember(m.User.ValueString()); err != nil {
		return err
	}
	m.User = types.StringValue(string(m.spec()))
	err := m.repositoryAddress.parseImport(defaultOwner, diags)
	m.appendLoginToID()
	return err
}

func (m *bypassUserModel) identity(ref ghclient.Ref) targetName {
	return &bypassUserIdentity{splitName(ref.Target), types.StringValue(string(m.spec()))}
}
