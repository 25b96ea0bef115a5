package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// lookUpModel is the model of a data source that reads one setting of one target.
type lookUpModel interface {
	targetName
	// lookUp reads the setting into the model, and returns the target. For the token's user, the
	// result has the login that GitHub gave.
	lookUp(ctx context.Context, run *reconcile.Run, target ghclient.Target) (ghclient.Target, []reconcile.Warning, error)
}

// singleDataSource is embedded by each data source that reads one setting of one target.
type singleDataSource struct {
	dataSourceBase
	newModel func() lookUpModel
}

func newSingleDataSource[M any, P interface {
	*M
	lookUpModel
}](typeName string) singleDataSource {
	return singleDataSource{dataSourceBase{typeName: typeName}, func() lookUpModel { return P(new(M)) }}
}

func (d *singleDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	decodeConfig(ctx, req.Config, d.newModel(), &resp.Diagnostics)
}

// read looks the setting up. need is the access that GitHub requires for that.
func (d *singleDataSource) read(ctx context.Context, need access, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	data := d.newModel()
	diags.Append(req.Config.Get(ctx, data)...)
	target := data.resolve(d.owner, diags)
	if !d.requireTarget(target, diags) {
		return
	}

	target, warnings, err := data.lookUp(ctx, d.run, target)
	if data.scope().report(warnings, err, need, diags) {
		data.fillDefaults(target)
		diags.Append(resp.State.Set(ctx, data)...)
	}
}
