package provider

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	defaultMaxRetries       = 5
	defaultWriteDelayMS     = 1000
	defaultMaxRateLimitWait = 15 * time.Minute

	mostRetries         = 100
	longestWriteDelayMS = 600_000
)

var _ provider.ProviderWithValidateConfig = (*interactionsProvider)(nil)

type providerModel struct {
	Token            types.String `tfsdk:"token"`
	AppAuth          types.Object `tfsdk:"app_auth"`
	Owner            types.String `tfsdk:"owner"`
	BaseURL          types.String `tfsdk:"base_url"`
	MaxRetries       types.Number `tfsdk:"max_retries"`
	WriteDelayMS     types.Number `tfsdk:"write_delay_ms"`
	MaxRateLimitWait types.String `tfsdk:"max_rate_limit_wait"`
	BulkReads        types.Bool   `tfsdk:"bulk_reads"`
	BulkWrites       types.Bool   `tfsdk:"bulk_writes"`
}

type appAuthModel struct {
	ID             types.String `tfsdk:"id"`
	InstallationID types.String `tfsdk:"installation_id"`
	PEMFile        types.String `tfsdk:"pem_file"`
}

func (p *interactionsProvider) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages GitHub's interaction limits, pull request creation caps, bypass lists and contribution policies.",
		Attributes: map[string]schema.Attribute{
			"token": schema.StringAttribute{
				MarkdownDescription: "A personal access token or an App's token. White space around it is ignored. " +
					"Defaults to `GITHUB_TOKEN`, then `GH_TOKEN`. With `\"\"`, those variables are ignored. " +
					"Do not give both a token and `app_auth`.",
				Optional:  true,
				Sensitive: true,
			},
			"owner": schema.StringAttribute{
				MarkdownDescription: "The organization or user to use when a resource does not name one. " +
					"Defaults to `GITHUB_OWNER`, and is never guessed from the token.",
				Optional:   true,
				Validators: parsedBy(names.ParseLogin),
			},
			"base_url": schema.StringAttribute{
				MarkdownDescription: "The API's address, for a gateway or a simulator. `http` is for loopback only. " +
					"Defaults to `GITHUB_BASE_URL`, then to github.com's API.",
				Optional:   true,
				Validators: parsedBy(ghclient.ParseBaseURL),
			},
			"max_retries": schema.NumberAttribute{
				MarkdownDescription: fmt.Sprintf("How many times to retry a request after a 5xx or a broken connection, from 0 to %d. "+
					"Defaults to `%d`.", mostRetries, defaultMaxRetries),
				Optional:   true,
				Validators: wholeBetween(0, mostRetries),
			},
			"write_delay_ms": schema.NumberAttribute{
				MarkdownDescription: fmt.Sprintf("The least time between two writes, in milliseconds, from 0 to %d. "+
					"Defaults to `%d`, as GitHub asks.", longestWriteDelayMS, defaultWriteDelayMS),
				Optional:   true,
				Validators: wholeBetween(0, longestWriteDelayMS),
			},
			"max_rate_limit_wait": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("The longest that one request waits for a rate limit to pass, such as `\"90s\"` or `\"1h\"`. "+
					"If the wait would be longer, the request fails. Defaults to `%q`.", limit.FormatDuration(defaultMaxRateLimitWait)),
				Optional:   true,
				Validators: parsedBy(limit.ParseDuration),
			},
			"bulk_reads": schema.BoolAttribute{
				MarkdownDescription: "Whether to read repositories' limits in bulk through GraphQL. Small runs always use REST. " +
					"Plans are the same either way. Defaults to `true`.",
				Optional: true,
			},
			"bulk_writes": schema.BoolAttribute{
				MarkdownDescription: "Whether a baseline or a lockdown writes up to 20 repositories' limits in one GraphQL request. " +
					"With `false`, each write is a REST request, with the same result. Defaults to `true`.",
				Optional: true,
			},
		},
		Blocks: map[string]schema.Block{
			"app_auth": schema.SingleNestedBlock{
				MarkdownDescription: "Authenticates as a GitHub App's installation. " +
					"You can leave this block out, and set `GITHUB_APP_ID` and `GITHUB_APP_PEM_FILE` instead.",
				Attributes: map[string]schema.Attribute{
					"id": schema.StringAttribute{
						MarkdownDescription: "The App ID or the client ID. Defaults to `GITHUB_APP_ID`.",
						Optional:            true,
					},
					"installation_id": schema.StringAttribute{
						MarkdownDescription: "The installation's ID. Defaults to `GITHUB_APP_INSTALLATION_ID`. " +
							"If it is unset or empty, it is looked up for each owner.",
						Optional: true,
					},
					"pem_file": schema.StringAttribute{
						MarkdownDescription: "The private key's text, not its path, with real or `\\n`-escaped line breaks. " +
							"Defaults to `GITHUB_APP_PEM_FILE`.",
						Optional:  true,
						Sensitive: true,
					},
				},
			},
		},
	}
}

func (p *interactionsProvider) ValidateConfig(ctx context.Context, req provider.ValidateConfigRequest, resp *provider.ValidateConfigResponse) {
	var config providerModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &config)...)
	if isKnown(config.Token) && !isBlank(config.Token) && isKnown(config.AppAuth) {
		resp.Diagnostics.AddAttributeError(path.Root("token"), "Conflicting token and app_auth",
			`Remove one of them, or make "token" null or empty to use the App.`)
	}
}
