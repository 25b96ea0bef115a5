// Package provider is the Terraform side of the provider: schemas, plans and
// diagnostics. Each type has a file named for it, with its schema and model. Those
// that manage one target share the functions in single_resource.go.
package provider

import (
	"context"
	"fmt"
	"net/http"
	"os"

	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// Options are the settings that come from the process that runs the provider, and not from
// Terraform.
type Options struct {
	// Version goes into the User-Agent.
	Version string

	// Getenv, Transport and Clock default to the real environment, network and
	// time. Tests that run in parallel each bring their own.
	Getenv    func(name string) string
	Transport http.RoundTripper
	Clock     ghclient.Clock
}

type interactionsProvider struct {
	options Options
}

var _ interface {
	provider.ProviderWithActions
	provider.ProviderWithListResources
} = (*interactionsProvider)(nil)

func newProvider(options Options) *interactionsProvider {
	if options.Getenv == nil {
		options.Getenv = os.Getenv
	}
	return &interactionsProvider{options}
}

func (p *interactionsProvider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName = "github"
	resp.Version = p.options.Version
}

func (p *interactionsProvider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	var config providerModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &config)...)
	if resp.Diagnostics.HasError() {
		return
	}

	in := &inputs{getenv: p.options.Getenv, diags: &resp.Diagnostics}
	s := &session{owner: in.owner(config)}
	connection := in.connection(ctx, config)
	if resp.Diagnostics.HasError() {
		return
	}
	s.unknown = in.unknown
	if len(s.unknown) == 0 {
		connection.UserAgent = fmt.Sprintf("terraform-provider-github-interactions/%s Terraform/%s", p.options.Version, req.TerraformVersion)
		// The owner has been validated, so an error only means that it is null or unknown.
		connection.Owner, _ = names.ParseLogin(s.owner.ValueString())
		connection.Transport = p.options.Transport
		connection.Clock = p.options.Clock
		s.client = ghclient.New(ctx, connection)
	}
	s.run = reconcile.NewRun(s.client)
	s.fleet = fleet.NewRun(s.run)
	resp.ResourceData = s
	resp.DataSourceData = s
	resp.ListResourceData = s
	resp.ActionData = s
}

func (p *interactionsProvider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{
		newRepositoryLimitResource,
		newOrganizationLimitResource,
		newUserLimitResource,
		newBaselineResource,
		newRepositoryCapResource,
		newOrganizationCapResource,
		newBypassListResource,
		newBypassUserResource,
		newPolicyResource,
		newPoliciesResource,
	}
}

func (p *interactionsProvider) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		newRepositoryLimitDataSource,
		newOrganizationLimitDataSource,
		newUserLimitDataSource,
		newAuditDataSource,
		newRepositoryCapDataSource,
		newOrganizationCapDataSource,
		newBypassListDataSource,
	}
}

func (p *interactionsProvider) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{newLimitList}
}

func (p *interactionsProvider) Actions(context.Context) []func() action.Action {
	return []func() action.Action{newLockdownAction}
}
