package provider

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

var organizationScope = &scope{
	kind:     limit.OriginOrganization,
	mainName: "organization",
	names: map[string]schema.StringAttribute{"organization": {
		MarkdownDescription: "The organization's login. Defaults to the provider's `owner`.",
		Optional:            true,
		Computed:            true,
		Validators:          parsedBy(names.ParseLogin),
	}},
	computed: map[string]schema.Attribute{
		"id": schema.StringAttribute{MarkdownDescription: "The organization's login.", Computed: true},
	},
	permissionSection: "organization",
	permission:        "Administration",
}

type organizationName struct {
	Organization types.String `tfsdk:"organization"`
}

func (*organizationName) scope() *scope { return organizationScope }

func (n *organizationName) resolve(defaultOwner types.String, diags *diag.Diagnostics) ghclient.Target {
	login, ok := resolveOwner(path.Root("organization"), n.Organization, defaultOwner, diags)
	if !ok {
		return nil
	}
	return ghclient.Organization{Login: login}
}

func (n *organizationName) fillDefaults(target ghclient.Target) {
	setNameIfUnset(&n.Organization, nameOf(target))
}

type organizationAddress struct {
	organizationName
	ID types.String `tfsdk:"id"`
}

func (a *organizationAddress) ref(diags *diag.Diagnostics) ghclient.Ref {
	return ghclient.Ref{Target: ghclient.Organization{Login: parseID(a.ID, names.ParseLogin, diags)}}
}

func (a *organizationAddress) setRef(ref ghclient.Ref) {
	a.fillDefaults(ref.Target)
	setNameIfUnset(&a.ID, nameOf(ref.Target))
}

func (a *organizationAddress) parseImport(types.String, *diag.Diagnostics) error {
	login, err := names.ParseLogin(cmp.Or(a.Organization, a.ID).ValueString())
	a.ID = types.StringValue(login.String())
	a.Organization = a.ID
	return err
}

func (a *organizationAddress) identity(ghclient.Ref) targetName { return &organizationName{a.ID} }
