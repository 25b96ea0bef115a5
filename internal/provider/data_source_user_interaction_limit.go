package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// userLimitDataSource is github_user_interaction_limit.
type userLimitDataSource struct {
	singleDataSource
}

type userLimitData struct {
	userName
	limitInForce
}

func newUserLimitDataSource() datasource.DataSource {
	return &userLimitDataSource{newSingleDataSource[userLimitData]("github_user_interaction_limit")}
}

func (*userLimitDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the interaction limit in force on the token's user. No limit is not an error.",
		Attributes:          userScope.dataSourceAttributes(limitInForceAttributes()),
	}
}

func (d *userLimitDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	d.read(ctx, readAccess, req, resp)
}
