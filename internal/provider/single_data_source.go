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
	// lookUp reads the setting into the model. It returns the target, with its name
	// if only GitHub could tell that.
	lookUp(ctx context.Context, run *reconcile.Run, target ghclient.Target) (ghclient.Target, []reconcile.Notice, error)
}

// readDataSource is the Read of such a data source. need is the access that
// GitHub requires for it.
func readDataSource(ctx context.Context, s *session, data lookUpModel, need access, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	diags.Append(req.Config.Get(ctx, data)...)
	target := data.resolve(s.owner, diags)
	if !s.ready(target, diags) {
		return
	}

	target, notices, err := data.lookUp(ctx, s.run, target)
	if data.scope().report(notices, err, need, diags) {
		data.fillDefaults(target)
		diags.Append(resp.State.Set(ctx, data)...)
	}
}
