package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// organizationLimitDataSource is github_organization_interaction_limit.
type organizationLimitDataSource struct {
	singleDataSource
}

type organizationLimitData struct {
	organizationName
	limitInForce
}

func newOrganizationLimitDataSource() datasource.DataSource {
	return &organizationLimitDataSource{newSingleDataSource[organizationLimitData]("github_organization_interaction_limit")}
}

func (*organizationLimitDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the interaction limit in force on an organization. No limit is not an error.",
		Attributes:          organizationScope.dataSourceAttributes(limitInForceAttributes()),
	}
}

func (d *organizationLimitDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	d.read(ctx, readAccess, req, resp)
}
