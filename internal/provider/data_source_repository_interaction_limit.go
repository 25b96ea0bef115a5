package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// repositoryLimitDataSource is github_repository_interaction_limit.
type repositoryLimitDataSource struct {
	singleDataSource
}

type repositoryLimitData struct {
	repositoryName
	limitInForce
}

func newRepositoryLimitDataSource() datasource.DataSource {
	return &repositoryLimitDataSource{newSingleDataSource[repositoryLimitData]("github_repository_interaction_limit")}
}

func (*repositoryLimitDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the interaction limit in force on a public repository. No limit is not an error.",
		Attributes:          repositoryScope.dataSourceAttributes(limitInForceAttributes()),
	}
}

func (d *repositoryLimitDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	d.read(ctx, readAccess, req, resp)
}
