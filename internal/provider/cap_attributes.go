package provider

import (
	"context"
	"fmt"
	"math/big"

	datasourceschema "github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// capAttributes are the attributes that a repository's and an organization's cap share.
type capAttributes struct {
	Max           types.Number `tfsdk:"max_open_pull_requests"`
	IncludeDrafts types.Bool   `tfsdk:"include_drafts"`
	Enabled       types.Bool   `tfsdk:"enabled"`
}

const defaultEnabled = true

// capSchema describes capAttributes.
func capSchema() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"max_open_pull_requests": schema.NumberAttribute{
			MarkdownDescription: fmt.Sprintf("The most pull requests that one author may have open in a repository, from %d to %d. "+
				"Required unless `enabled` is `false`. If unset, GitHub's number is left alone.", limit.MinCap, limit.MaxCap),
			Optional:   true,
			Computed:   true,
			Validators: wholeBetween(limit.MinCap, limit.MaxCap),
		},
		"include_drafts": schema.BoolAttribute{
			MarkdownDescription: "Whether draft pull requests count. When unset it is left alone, and shows what GitHub reports, if anything.",
			Optional:            true,
			Computed:            true,
		},
		"enabled": schema.BoolAttribute{
			MarkdownDescription: fmt.Sprintf("Whether the cap is enforced. Defaults to `%t`.", defaultEnabled),
			Optional:            true,
			Computed:            true,
		},
	}
}

// capDataSchema describes capAttributes in a data source.
func capDataSchema() map[string]datasourceschema.Attribute {
	return map[string]datasourceschema.Attribute{
		"enabled": datasourceschema.BoolAttribute{MarkdownDescription: "Whether the cap is enforced.", Computed: true},
		"max_open_pull_requests": datasourceschema.NumberAttribute{
			MarkdownDescription: "The most pull requests that one author may have open in a repository, while `enabled` is `true`.",
			Computed:            true,
		},
		"include_drafts": datasourceschema.BoolAttribute{
			MarkdownDescription: "Whether draft pull requests count, or null if GitHub does not say.",
			Computed:            true,
		},
	}
}

func (a *capAttributes) validate(diags *diag.Diagnostics) {
	enabled := a.Enabled.IsNull() || a.Enabled.ValueBool()
	if enabled && a.Max.IsNull() {
		diags.AddAttributeError(path.Root("max_open_pull_requests"), "Missing max_open_pull_requests", fmt.Sprintf(
			"A cap needs a number from %d to %d. It may be left out only with enabled = false.", limit.MinCap, limit.MaxCap))
	}
}

// spec decodes the attributes. An optional one that is null or unknown gives nil, which means
// that GitHub's value is left alone.
func (a *capAttributes) spec() limit.Cap {
	c := limit.Cap{Enabled: a.Enabled.ValueBool()}
	if isKnown(a.Max) {
		c.Max = new(int64Of(a.Max))
	}
	if isKnown(a.IncludeDrafts) {
		c.IncludeDrafts = a.IncludeDrafts.ValueBoolPointer()
	}
	return c
}

func (a *capAttributes) planDefaults() {
	if a.Enabled.IsNull() {
		a.Enabled = types.BoolValue(defaultEnabled)
	}
}

// plannedSpec returns nil while any argument is unknown.
func (a *capAttributes) plannedSpec() *limit.Cap {
	if a.Enabled.IsUnknown() || a.Max.IsUnknown() || a.IncludeDrafts.IsUnknown() {
		return nil
	}
	spec := a.spec()
	return &spec
}

// planComputed plans the attributes that the configuration leaves out. Each keeps its value
// from state, or is unknown if the apply writes, since GitHub's response will then give it.
func (a *capAttributes) planComputed(writes bool, state capAttributes) {
	if writes {
		state.Max = types.NumberUnknown()
		state.IncludeDrafts = types.BoolUnknown()
	}
	if a.Max.IsNull() {
		a.Max = state.Max
	}
	if a.IncludeDrafts.IsNull() {
		a.IncludeDrafts = state.IncludeDrafts
	}
}

func (a *capAttributes) decodeSetting(ctx context.Context, store privateStore, diags *diag.Diagnostics) reconcile.CapState {
	private := decodePrivate[capPrivate](ctx, store, diags)
	return reconcile.CapState{Cap: a.spec(), Personal: private.Personal}
}

func (a *capAttributes) encodeSetting(state reconcile.CapState, target targetPrivate) privateState {
	a.setCap(state.Cap)
	return capPrivate{targetPrivate: target, Personal: state.Personal}
}

func (a *capAttributes) lookUp(ctx context.Context, run *reconcile.Run, target ghclient.Target) (ghclient.Target, []reconcile.Warning, error) {
	seen, warnings, err := run.LookUpCap(ctx, target)
	if seen != nil {
		a.setCap(*seen)
	}
	return target, warnings, err
}

func (a *capAttributes) setCap(current limit.Cap) {
	a.Enabled = types.BoolValue(current.Enabled)
	a.IncludeDrafts = types.BoolPointerValue(current.IncludeDrafts)
	a.Max = types.NumberNull()
	if current.Max != nil {
		a.Max = types.NumberValue(new(big.Float).SetInt64(*current.Max))
	}
}
