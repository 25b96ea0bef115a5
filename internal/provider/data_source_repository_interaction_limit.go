package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// repositoryLimitDataSource is github_repository_interaction_limit.
type repositoryLimitDataSource struct {
	dataSourceSession
}

type repositoryLimitData struct {
	repositoryName
	limitInForce
}

var _ interface {
	datasource.DataSourceWithConfigure
	datasource.DataSourceWithValidateConfig
} = (*repositoryLimitDataSource)(nil)

func (*repositoryLimitDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = "github_repository_interaction_limit"
}

func (*repositoryLimitDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the interaction limit in force on a public repository. No limit is not an error.",
		Attributes:          repositoryScope.dataSourceAttributes(limitInForceAttributes()),
	}
}

func (*repositoryLimitDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	decodeConfig(ctx, req.Config, new(repositoryLimitData), &resp.Diagnostics)
}

func (d *repositoryLimitDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readDataSource(ctx, d.session, new(repositoryLimitData), readAccess, req, resp)
}
