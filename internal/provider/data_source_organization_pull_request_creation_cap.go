package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// organizationCapDataSource is github_organization_pull_request_creation_cap.
type organizationCapDataSource struct {
	singleDataSource
}

type organizationCapData struct {
	organizationName
	capAttributes
}

func newOrganizationCapDataSource() datasource.DataSource {
	return &organizationCapDataSource{newSingleDataSource[organizationCapData]("github_organization_pull_request_creation_cap")}
}

func (*organizationCapDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads an organization's pull request creation cap. No cap is not an error.",
		Attributes:          organizationScope.dataSourceAttributes(capDataSchema()),
	}
}

func (d *organizationCapDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	d.read(ctx, writeAccess, req, resp)
}
