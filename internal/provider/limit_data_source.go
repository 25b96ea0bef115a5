package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

type (
	repositoryLimitData struct {
		repositoryName
		limitInForce
	}
	organizationLimitData struct {
		organizationName
		limitInForce
	}
	userLimitData struct {
		userName
		limitInForce
	}
)

type limitData interface {
	naming
	inForce() *limitInForce
}

type limitInForce struct {
	Active    types.Bool        `tfsdk:"active"`
	Limit     types.String      `tfsdk:"limit"`
	Origin    types.String      `tfsdk:"origin"`
	ExpiresAt timetypes.RFC3339 `tfsdk:"expires_at"`
}

func (l *limitInForce) inForce() *limitInForce { return l }

func newLimitInForce(found limit.Observation) limitInForce {
	return limitInForce{
		Active:    types.BoolValue(!found.InForce.IsZero()),
		Limit:     stringOrNull(found.InForce.Level),
		Origin:    stringOrNull(found.Origin),
		ExpiresAt: timeOrNull(found.InForce.ExpiresAt),
	}
}

func limitInForceAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"active": schema.BoolAttribute{MarkdownDescription: "Whether a limit is in force.", Computed: true},
		"limit":  schema.StringAttribute{MarkdownDescription: levelDescription, Computed: true},
		"origin": schema.StringAttribute{MarkdownDescription: originDescription, Computed: true},
		"expires_at": schema.StringAttribute{
			MarkdownDescription: "When the limit now in force ends, in RFC 3339 format. Null if there is none.",
			CustomType:          timetypes.RFC3339Type{},
			Computed:            true,
		},
	}
}

type limitDataSource struct {
	configured
	scope    *scope
	newModel func() limitData
}

var _ interface {
	datasource.DataSourceWithConfigure
	datasource.DataSourceWithValidateConfig
} = (*limitDataSource)(nil)

func newLimitDataSource[M any, P interface {
	*M
	limitData
}](s *scope) func() datasource.DataSource {
	return func() datasource.DataSource {
		return &limitDataSource{scope: s, newModel: func() limitData { return P(new(M)) }}
	}
}

func (d *limitDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = d.scope.typeName(limitKind.suffix)
}

func (d *limitDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the interaction limit in force on " + d.scope.subject + ". No limit is not an error.",
		Attributes:          d.scope.dataSourceAttributes(limitInForceAttributes()),
	}
}

func (d *limitDataSource) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	d.attach(req.ProviderData)
}

func (d *limitDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	config := d.newModel()
	if resp.Diagnostics.Append(req.Config.Get(ctx, config)...); !resp.Diagnostics.HasError() {
		config.resolve(types.StringUnknown(), &resp.Diagnostics)
	}
}

func (d *limitDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	data := d.newModel()
	diags.Append(req.Config.Get(ctx, data)...)
	target := data.resolve(d.owner, diags)
	if target == nil && !diags.HasError() {
		addNotYetKnown(diags, "the "+limitKind.noun, "owner")
	}
	if diags.HasError() || !d.connected(label(target), diags) {
		return
	}

	// Only a check gives a name to a target that has none.
	named := target.String() != ""
	found, tracked, err := d.client.Limit(ctx, ghclient.Pin{Target: target}, func(limit.Observation) bool { return named })
	if err != nil {
		attempt{verb: "read", noun: limitKind.noun, need: readAccess, scope: d.scope, target: target}.report(err, diags)
		return
	}
	if named {
		warnOfRename(d.scope, target, tracked, diags)
	} else {
		target = tracked.RenamedTo
	}
	data.complete(target)
	*data.inForce() = newLimitInForce(found)
	diags.Append(resp.State.Set(ctx, data)...)
}
