package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// repositoryCapDataSource is github_repository_pull_request_creation_cap.
type repositoryCapDataSource struct {
	singleDataSource
}

type repositoryCapData struct {
	repositoryName
	capAttributes
}

func newRepositoryCapDataSource() datasource.DataSource {
	return &repositoryCapDataSource{newSingleDataSource[repositoryCapData]("github_repository_pull_request_creation_cap")}
}

func (*repositoryCapDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads a public repository's pull request creation cap. No cap is not an error.",
		Attributes:          repositoryScope.dataSourceAttributes(capDataSchema()),
	}
}

func (d *repositoryCapDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	d.read(ctx, writeAccess, req, resp)
}
