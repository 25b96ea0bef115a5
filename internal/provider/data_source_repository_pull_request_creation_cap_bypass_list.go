package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// bypassListDataSource is github_repository_pull_request_creation_cap_bypass_list.
type bypassListDataSource struct {
	singleDataSource
}

type bypassListData struct {
	repositoryName
	Users types.Set `tfsdk:"users"`
}

func newBypassListDataSource() datasource.DataSource {
	return &bypassListDataSource{newSingleDataSource[bypassListData]("github_repository_pull_request_creation_cap_bypass_list")}
}

func (*bypassListDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads who is on the bypass list of a public repository's pull request creation cap.",
		Attributes: repositoryScope.dataSourceAttributes(map[string]schema.Attribute{
			"users": schema.SetAttribute{
				MarkdownDescription: "The logins on the list, as GitHub spells them.",
				ElementType:         types.StringType,
				Computed:            true,
			},
		}),
	}
}

func (d *bypassListDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	d.read(ctx, writeAccess, req, resp)
}

func (d *bypassListData) lookUp(ctx context.Context, run *reconcile.Run, target ghclient.Target) (ghclient.Target, []reconcile.Warning, error) {
	seen, warnings, err := run.LookUpBypassList(ctx, target)
	if seen != nil {
		d.Users = setOfMembers(seen.Logins())
	}
	return target, warnings, err
}
