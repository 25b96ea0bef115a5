package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// repositoryCapDataSource is github_repository_pull_request_creation_cap.
type repositoryCapDataSource struct {
	dataSourceSession
}

type repositoryCapData struct {
	repositoryName
	capAttributes
}

var _ interface {
	datasource.DataSourceWithConfigure
	datasource.DataSourceWithValidateConfig
} = (*repositoryCapDataSource)(nil)

func (*repositoryCapDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = "github_repository_pull_request_creation_cap"
}

func (*repositoryCapDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads a public repository's pull request creation cap. No cap is not an error.",
		Attributes:          repositoryScope.dataSourceAttributes(capDataSchema()),
	}
}

func (*repositoryCapDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	decodeConfig(ctx, req.Config, new(repositoryCapData), &resp.Diagnostics)
}

func (d *repositoryCapDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readDataSource(ctx, d.session, new(repositoryCapData), writeAccess, req, resp)
}
