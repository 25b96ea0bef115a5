package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// organizationCapDataSource is github_organization_pull_request_creation_cap.
type organizationCapDataSource struct {
	dataSourceSession
}

type organizationCapData struct {
	organizationName
	capAttributes
}

var _ datasource.DataSourceWithConfigure = (*organizationCapDataSource)(nil)

func (*organizationCapDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = "github_organization_pull_request_creation_cap"
}

func (*organizationCapDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads an organization's pull request creation cap. No cap is not an error.",
		Attributes:          organizationScope.dataSourceAttributes(capDataSchema()),
	}
}

func (d *organizationCapDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readDataSource(ctx, d.session, new(organizationCapData), writeAccess, req, resp)
}
