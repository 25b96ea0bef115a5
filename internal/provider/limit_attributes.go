package provider

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
)

// limitAttributes are the attributes that a repository's, an organization's and
// a user's limit share.
type limitAttributes struct {
	Limit          types.String `tfsdk:"limit"`
	Expiry         types.String `tfsdk:"expiry"`
	Renew          types.Bool   `tfsdk:"renew"`
	RenewBefore    types.String `tfsdk:"renew_before"`
	KeepStricter   types.Bool   `tfsdk:"keep_stricter"`
	StepDownBefore types.String `tfsdk:"step_down_before"`
	From           types.String `tfsdk:"from"`
	Until          types.String `tfsdk:"until"`
	limitComputed
}

// limitComputed holds the attributes whose values come from GitHub, in a read or a write.
type limitComputed struct {
	ExpiresAt      timetypes.RFC3339 `tfsdk:"expires_at"`
	Status         types.String      `tfsdk:"status"`
	Origin         types.String      `tfsdk:"origin"`
	EffectiveLimit types.String      `tfsdk:"effective_limit"`
}

// spec decodes the arguments. The defaults of "renew_before" and "keep_stricter" are applied
// here and stay out of state, so that a release can change them without causing a diff.
func (a *limitAttributes) spec() limit.Spec {
	spec := limit.Spec{
		Terms:          limit.Terms{Level: limit.Level(a.Limit.ValueString()), Expiry: limit.Expiry(a.Expiry.ValueString())},
		Dates:          a.dates(),
		Renew:          a.Renew.ValueBool(),
		StepDownBefore: parseValidated(a.StepDownBefore, limit.ParseStepDown),
	}
	if a.Limit.IsNull() {
		// "limit" is null only after an import that found no limit. The defaults are skipped, since
		// without a level there is nothing to renew or to compare a stricter limit with.
		return spec
	}
	var renewBefore *time.Duration
	if isSet(a.RenewBefore) {
		renewBefore = new(parseValidated(a.RenewBefore, limit.ParseRenewBefore))
	}
	return spec.WithDefaults(renewBefore, a.KeepStricter.ValueBoolPointer())
}

func (a *limitAttributes) dates() limit.Dates {
	return limit.Dates{From: parseValidated(a.From, limit.ParseDate), Until: parseValidated(a.Until, limit.ParseDate)}
}

// plannedSpec returns nil while any argument is unknown, since a change to any of them can
// need a write.
func (a *limitAttributes) plannedSpec() *limit.Spec {
	arguments := []attr.Value{a.Limit, a.Expiry, a.Renew, a.RenewBefore, a.KeepStricter, a.StepDownBefore, a.From, a.Until}
	if slices.ContainsFunc(arguments, attr.Value.IsUnknown) {
		return nil
	}
	return new(a.spec())
}

// planComputed plans the computed attributes. They are unknown if the apply may write, which
// makes Terraform plan an update. Otherwise they keep their values from state.
func (a *limitAttributes) planComputed(writes bool, state limitComputed) {
	if !writes {
		a.limitComputed = state
		return
	}
	a.limitComputed = limitComputed{
		ExpiresAt:      timetypes.NewRFC3339Unknown(),
		Status:         types.StringUnknown(),
		Origin:         types.StringUnknown(),
		EffectiveLimit: types.StringUnknown(),
	}
}

func (a *limitAttributes) decodeSetting(ctx context.Context, store privateStore, diags *diag.Diagnostics) limit.State {
	private := decodePrivate[limitPrivate](ctx, store, diags)
	configured := cmp.Or(private.Configured[0], private.Written.Level)
	// The attribute's type has checked the format, so only null fails to parse, and gives the zero
	// time.
	end, _ := time.Parse(time.RFC3339, a.ExpiresAt.ValueString())
	spec := a.spec()
	shown := limit.Limit{Level: spec.Level, ExpiresAt: end}
	// A read puts a level that was set by hand into "limit", so prefer the level in private state.
	spec.Level = cmp.Or(configured, shown.Level)
	return limit.State{
		Spec:         spec,
		InAttributes: shown,
		Status:       limit.Status(a.Status.ValueString()),
		InForce:      limit.Level(a.EffectiveLimit.ValueString()),
		Origin:       limit.Origin(a.Origin.ValueString()),
		PrivateState: limit.PrivateState{
			Written: private.Written, WritePending: private.WritePending, MayHaveWritten: private.WritePending,
			Imported: private.Imported, ExpiryInferred: private.ExpiryInferred, ToLift: private.ToLift,
			PrivateWithheld: configured == "",
		},
	}
}

// encodeSetting writes only the arguments that a read or an import can change. The others keep
// the spelling that the configuration gave them.
func (a *limitAttributes) encodeSetting(state limit.State, target targetPrivate) privateState {
	a.Limit = stringOrNull(state.InAttributes.Level)
	a.Expiry = stringOrNull(state.Expiry)
	a.Renew = types.BoolValue(state.Renew)
	a.limitComputed = limitComputed{
		ExpiresAt:      timeOrNull(state.InAttributes.ExpiresAt),
		Status:         stringOrNull(state.Status),
		Origin:         stringOrNull(state.Origin),
		EffectiveLimit: stringOrNull(state.InForce),
	}
	private := limitPrivate{
		targetPrivate: target, Written: state.Written, WritePending: state.WritePending,
		Imported: state.Imported, ExpiryInferred: state.ExpiryInferred, ToLift: state.ToLift,
	}
	// Without private state the level came from "limit", which may hold someone else's.
	if state.Level != state.Written.Level && !state.PrivateWithheld {
		private.Configured[0] = state.Level
	}
	return private
}
