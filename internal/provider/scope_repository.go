package provider

import (
	"cmp"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

var repositoryScope = &scope{
	kind:     limit.OriginRepository,
	mainName: "repository",
	names: map[string]schema.StringAttribute{
		"repository": {
			MarkdownDescription: "The repository, as `name` or `owner/name`.",
			Required:            true,
			Validators:          parsedBy(names.ParseRepository),
		},
		"owner": {
			MarkdownDescription: "The repository's owner. Defaults to the owner in `repository`, then to the provider's.",
			Optional:            true,
			Computed:            true,
			Validators:          parsedBy(names.ParseLogin),
		},
	},
	computed: map[string]schema.Attribute{
		"id": schema.StringAttribute{
			MarkdownDescription: "`owner/name`, as written when the resource was created.",
			Computed:            true,
		},
		"repository_id": schema.Int64Attribute{
			MarkdownDescription: "GitHub's numeric ID for the repository.",
			Computed:            true,
		},
	},
	permissionSection: "repository",
	permission:        "Administration",
	accessHint:        " If it is limited to selected repositories, add this one.",
	statuses: fmt.Sprintf(", `%s` (an account-wide limit is in force), `%s`, `%s` (the repository is blocked, inaccessible or archived)",
		limit.Overridden, limit.Private, limit.Unavailable),
}

type repositoryName struct {
	Repository types.String `tfsdk:"repository"`
	Owner      types.String `tfsdk:"owner"`
}

func (*repositoryName) scope() *scope { return repositoryScope }

func (n *repositoryName) resolve(defaultOwner types.String, diags *diag.Diagnostics) ghclient.Target {
	repo, ok := parseAt(path.Root("repository"), n.Repository, names.ParseRepository, diags)
	if !ok {
		return nil
	}
	if !repo.Owner().IsZero() {
		defaultOwner = types.StringValue(repo.Owner().String())
	}
	owner, ok := resolveOwner(path.Root("owner"), n.Owner, defaultOwner, diags)
	if !ok {
		return nil
	}
	if !repo.Owner().IsZero() && !repo.Owner().Equal(owner) {
		diags.AddAttributeError(path.Root("owner"), "Conflicting owners",
			fmt.Sprintf(`"repository" is %q, but "owner" is %q. Name the owner in one place only.`, repo, owner))
		return nil
	}
	return ghclient.Repository{Repository: repo.Under(owner)}
}

func (n *repositoryName) fillDefaults(target ghclient.Target) {
	var owner names.Login
	if target != nil {
		owner = target.Owner()
	}
	setNameIfUnset(&n.Owner, owner.String())
}

// splitName returns a repository's name and its owner as separate attributes.
func splitName(target ghclient.Target) repositoryName {
	repo, _ := target.(ghclient.Repository)
	return repositoryName{Repository: types.StringValue(repo.Name()), Owner: types.StringValue(repo.Owner().String())}
}

type repositoryAddress struct {
	repositoryName
	ID           types.String `tfsdk:"id"`
	RepositoryID types.Int64  `tfsdk:"repository_id"`
}

func (a *repositoryAddress) ref(diags *diag.Diagnostics) ghclient.Ref {
	repo := parseID(a.ID, names.ParseFullName, diags)
	return ghclient.Ref{Target: ghclient.Repository{Repository: repo}, ID: a.RepositoryID.ValueInt64()}
}

func (a *repositoryAddress) setRef(ref ghclient.Ref) {
	a.fillDefaults(ref.Target)
	setNameIfUnset(&a.ID, nameOf(ref.Target))
	a.RepositoryID = types.Int64Value(ref.ID)
	if ref.ID == 0 {
		a.RepositoryID = types.Int64Unknown()
	}
}

// parseImport splits the name, so that it matches a configuration that says
// repository = "name", whether its owner is given or left to the provider.
func (a *repositoryAddress) parseImport(defaultOwner types.String, diags *diag.Diagnostics) error {
	a.Repository = cmp.Or(a.Repository, a.ID)
	if _, err := names.ParseRepository(a.Repository.ValueString()); err != nil {
		return err
	}
	if target := a.resolve(defaultOwner, diags); target != nil {
		a.repositoryName = splitName(target)
		a.ID = types.StringValue(target.String())
	} else if !diags.HasError() {
		addNotYetKnown(diags, a.Repository.ValueString(), "owner")
	}
	return nil
}

func (*repositoryAddress) identity(ref ghclient.Ref) targetName {
	name := splitName(ref.Target)
	return &name
}
