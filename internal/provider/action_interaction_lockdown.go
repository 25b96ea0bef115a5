package provider

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/action/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const defaultLockdownLevel = limit.CollaboratorsOnly

// lockdownAction is github_interaction_lockdown. It calls fleet/lockdown.go.
type lockdownAction struct {
	*session
}

type lockdownModel struct {
	Owner  types.String `tfsdk:"owner"`
	Limit  types.String `tfsdk:"limit"`
	Expiry types.String `tfsdk:"expiry"`
	selectionModel
}

var _ action.ActionWithConfigure = (*lockdownAction)(nil)

func newLockdownAction() action.Action { return &lockdownAction{} }

func (*lockdownAction) Metadata(_ context.Context, _ action.MetadataRequest, resp *action.MetadataResponse) {
	resp.TypeName = "github_interaction_lockdown"
}

func (a *lockdownAction) Configure(_ context.Context, req action.ConfigureRequest, _ *action.ConfigureResponse) {
	a.session = sessionOf(req.ProviderData)
}

func (*lockdownAction) Schema(_ context.Context, _ action.SchemaRequest, resp *action.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Sets one interaction limit on many public repositories at once, with no change to the configuration. " +
			"It never weakens a limit. The lockdown ends by itself.",
		Attributes: map[string]schema.Attribute{
			"owner": ownerAttribute("lock down", false),
			"limit": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("Who may still comment, and open issues and pull requests. From weakest to strictest: %s. "+
					"Defaults to `%s`.", names.Join(limit.Levels(), "`"), defaultLockdownLevel),
				Optional:   true,
				Validators: parsedBy(limit.ParseLevel),
			},
			"expiry": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("How long the lockdown lasts: %s. Defaults to `%s`.",
					names.Join(limit.Expiries(), "`"), defaultExpiry),
				Optional:   true,
				Validators: parsedBy(limit.ParseLockdownExpiry),
			},
		},
		Blocks: map[string]schema.Block{"include": includeBlock(), "exclude": excludeBlock()},
	}
}

func (a *lockdownAction) Invoke(ctx context.Context, req action.InvokeRequest, resp *action.InvokeResponse) {
	diags := &resp.Diagnostics
	var config lockdownModel
	// An action with no config block has a null configuration.
	if !req.Config.Raw.IsNull() {
		diags.Append(req.Config.Get(ctx, &config)...)
	}
	// Validation skipped the values that were unknown at the time, so check them all again.
	config.selection(diags)
	level, _ := parseAt(path.Root("limit"), config.Limit, limit.ParseLevel, diags)
	expiry, _ := parseAt(path.Root("expiry"), config.Expiry, limit.ParseLockdownExpiry, diags)
	owner, ok := a.requireOwner(config.Owner, diags)
	if !ok || diags.HasError() {
		return
	}

	// An entry that names another owner's repository fails the action, but the repositories that
	// the other entries select are locked down first.
	selection, _ := config.selectionUnder(owner, diags)
	if !config.Include.IsNull() && selection.Include.IsZero() {
		// Every entry of "include" was left out, and an empty selector would select every repository.
		return
	}

	terms := limit.Terms{Level: cmp.Or(level, defaultLockdownLevel), Expiry: cmp.Or(expiry, defaultExpiry)}
	warnings, err := a.fleet.LockDown(ctx, fleet.Lockdown{Owner: owner, Selection: selection, Terms: terms}, func(message string) {
		// Terraform 1.15.5 crashes if progress arrives after an interrupt. Without this check,
		// TestAccInterruptedLockdownFailsAndNamesTheRest shows the crash.
		if ctx.Err() == nil {
			resp.SendProgress(action.InvokeProgressEvent{Message: message})
		}
	})
	ownerScope.report(warnings, err, writeAccess, diags)
}
