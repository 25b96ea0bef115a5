package provider

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

const defaultEnabled = true

type (
	repositoryCapModel struct {
		repositoryAddress
		capBody
	}
	organizationCapModel struct {
		organizationAddress
		capBody
	}
)

type capBody struct {
	Max           types.Number `tfsdk:"max_open_pull_requests"`
	IncludeDrafts types.Bool   `tfsdk:"include_drafts"`
	Enabled       types.Bool   `tfsdk:"enabled"`
}

func (b *capBody) Body() *capBody { return b }

func (b *capBody) cap() ghclient.Cap {
	c := ghclient.Cap{Enabled: b.Enabled.ValueBool()}
	if isKnown(b.Max) {
		most := wholeOf(b.Max)
		c.Max = &most
	}
	if isKnown(b.IncludeDrafts) {
		c.IncludeDrafts = b.IncludeDrafts.ValueBoolPointer()
	}
	return c
}

// take keeps what it knew of any field that GitHub did not report.
func (b *capBody) take(c ghclient.Cap) {
	b.Enabled = types.BoolValue(c.Enabled)
	if c.Max != nil {
		b.Max = types.NumberValue(new(big.Float).SetInt64(*c.Max))
	}
	if c.IncludeDrafts != nil || b.IncludeDrafts.IsUnknown() {
		b.IncludeDrafts = types.BoolPointerValue(c.IncludeDrafts)
	}
}

// capSetting is a repository's or an organization's pull request creation cap.
type capSetting struct{}

func (capSetting) Kind() settingKind {
	return settingKind{suffix: "pull_request_creation_cap", noun: "pull request creation cap", lifted: "disabled"}
}

func (capSetting) Schema(s *scope) schema.Schema {
	return schema.Schema{
		MarkdownDescription: fmt.Sprintf("Caps how many pull requests one author may have open in %s. "+
			"A cap does not expire. Destroying it disables it.", s.subject),
		Attributes: map[string]schema.Attribute{
			"max_open_pull_requests": schema.NumberAttribute{
				MarkdownDescription: fmt.Sprintf("The most pull requests that one author may have open, from %d to %d.", limit.MinCap, limit.MaxCap),
				Required:            true,
				Validators:          wholeBetween(limit.MinCap, limit.MaxCap),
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
				Default:             booldefault.StaticBool(defaultEnabled),
			},
		},
	}
}

func (capSetting) Validate(*capBody, *diag.Diagnostics) {}

func (capSetting) PlanLift(*operation, *capBody) {}

func (s capSetting) Plan(_ *operation, next, prior *capBody) bool {
	if next.Enabled.IsNull() {
		next.Enabled = types.BoolValue(defaultEnabled)
	}
	leftAlone := next.IncludeDrafts.IsNull()
	if leftAlone && prior != nil {
		next.IncludeDrafts = prior.IncludeDrafts
	}
	writes := prior == nil || s.Pending(next, prior)
	if leftAlone && writes {
		next.IncludeDrafts = types.BoolUnknown()
	}
	return writes
}

func (capSetting) Pending(next, prior *capBody) bool {
	return !next.Enabled.Equal(prior.Enabled) || !next.Max.Equal(prior.Max) || !next.IncludeDrafts.Equal(prior.IncludeDrafts)
}

func (capSetting) Refresh(ctx context.Context, op *operation, pin ghclient.Pin, b *capBody) (ghclient.Tracked, error) {
	found, tracked, err := op.client.Cap(ctx, pin, op.was.WrittenAt, func(found ghclient.Cap) bool {
		return op.trustsState() && b.cap().Agrees(found)
	})
	if err == nil {
		b.take(found)
	}
	return tracked, err
}

func (s capSetting) Write(ctx context.Context, op *operation, target ghclient.Found, next, prior *capBody) error {
	if prior != nil {
		unchanged := *next
		if unchanged.IncludeDrafts.IsUnknown() {
			unchanged.IncludeDrafts = prior.IncludeDrafts
		}
		// Only the name is new, and it has proved to be the same repository.
		if !s.Pending(&unchanged, prior) && !op.was.Gone {
			*next = unchanged
			return nil
		}
	}
	set, at, err := op.client.SetCap(ctx, target, next.cap())
	if err == nil {
		next.take(set)
		op.notes.WrittenAt = at
	}
	return err
}

func (capSetting) Lift(ctx context.Context, op *operation, target ghclient.Found, _ *capBody) error {
	_, _, err := op.client.SetCap(ctx, target, ghclient.Cap{Enabled: false})
	return err
}
