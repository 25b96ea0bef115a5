package provider

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

var userScope = &scope{
	kind:     limit.OriginUser,
	mainName: "login",
	names:    map[string]schema.StringAttribute{"login": {MarkdownDescription: "The login of the token's user.", Computed: true}},
	computed: map[string]schema.Attribute{
		"id": schema.StringAttribute{MarkdownDescription: "The user's login.", Computed: true},
	},
	permissionSection: "account",
	permission:        "Interaction limits",
}

type userName struct {
	Login types.String `tfsdk:"login"`
}

func (*userName) scope() *scope { return userScope }

// resolve returns a user with no login, since only GitHub knows who the token belongs to.
func (*userName) resolve(types.String, *diag.Diagnostics) ghclient.Target { return ghclient.User{} }

func (n *userName) fillDefaults(target ghclient.Target) { setNameIfUnset(&n.Login, nameOf(target)) }

type userAddress struct {
	userName
	ID types.String `tfsdk:"id"`
}

func (a *userAddress) ref(diags *diag.Diagnostics) ghclient.Ref {
	if a.ID.IsUnknown() {
		return ghclient.Ref{Target: ghclient.User{}}
	}
	return ghclient.Ref{Target: ghclient.User{Login: parseID(a.ID, names.ParseLogin, diags)}}
}

func (a *userAddress) setRef(ref ghclient.Ref) {
	a.fillDefaults(ref.Target)
	setNameIfUnset(&a.ID, nameOf(ref.Target))
}

func (a *userAddress) parseImport(types.String, *diag.Diagnostics) error {
	login, err := names.ParseLogin(cmp.Or(a.Login, a.ID).ValueString())
	a.ID = types.StringValue(login.String())
	a.Login = a.ID
	return err
}

func (a *userAddress) identity(ghclient.Ref) targetName { return &userName{a.ID} }
