package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// limitInForce holds the attributes by which the data sources describe a limit.
type limitInForce struct {
	Active    types.Bool        `tfsdk:"active"`
	Limit     types.String      `tfsdk:"limit"`
	Origin    types.String      `tfsdk:"origin"`
	ExpiresAt timetypes.RFC3339 `tfsdk:"expires_at"`
}

func newLimitInForce(seen limit.Observation) limitInForce {
	active := types.BoolValue(!seen.InForce.IsZero())
	if seen.Unavailable {
		active = types.BoolNull()
	}
	return limitInForce{
		Active:    active,
		Limit:     stringOrNull(seen.InForce.Level),
		Origin:    stringOrNull(seen.Origin),
		ExpiresAt: timeOrNull(seen.InForce.ExpiresAt),
	}
}

func (l *limitInForce) lookUp(ctx context.Context, run *reconcile.Run, target ghclient.Target) (ghclient.Target, []reconcile.Warning, error) {
	seen, target, warnings, err := run.LookUpLimit(ctx, target)
	*l = newLimitInForce(seen)
	return target, warnings, err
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
