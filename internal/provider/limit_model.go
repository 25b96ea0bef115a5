package provider

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
)

type (
	repositoryLimitModel struct {
		repositoryAddress
		limitBody
	}
	organizationLimitModel struct {
		organizationAddress
		limitBody
	}
	userLimitModel struct {
		userAddress
		limitBody
	}
)

type limitBody struct {
	Limit       types.String `tfsdk:"limit"`
	Expiry      types.String `tfsdk:"expiry"`
	Renew       types.Bool   `tfsdk:"renew"`
	RenewBefore types.String `tfsdk:"renew_before"`
	limitOutcome
}

// limitOutcome is what only a read or a write can tell.
type limitOutcome struct {
	ExpiresAt      timetypes.RFC3339 `tfsdk:"expires_at"`
	Status         types.String      `tfsdk:"status"`
	Origin         types.String      `tfsdk:"origin"`
	EffectiveLimit types.String      `tfsdk:"effective_limit"`
}

var unknownOutcome = limitOutcome{
	ExpiresAt:      timetypes.NewRFC3339Unknown(),
	Status:         types.StringUnknown(),
	Origin:         types.StringUnknown(),
	EffectiveLimit: types.StringUnknown(),
}

func newOutcome(status limit.Status, set limit.Lease, found limit.Observation) limitOutcome {
	return limitOutcome{
		ExpiresAt:      timeOrNull(set.ExpiresAt),
		Status:         stringOrNull(status),
		Origin:         stringOrNull(found.Origin),
		EffectiveLimit: stringOrNull(found.InForce.Level),
	}
}

func (b *limitBody) Body() *limitBody { return b }

func (b *limitBody) applyDefaults() {
	if b.Expiry.IsNull() {
		b.Expiry = stringOrNull(defaultExpiry)
	}
	if b.Renew.IsNull() {
		b.Renew = types.BoolValue(defaultRenew)
	}
}

// importedLimit is the body of a limit that Terraform did not set.
func importedLimit(found limit.Observation) limitBody {
	b := limitBody{Renew: types.BoolValue(defaultRenew)}
	status, own := limit.Assess(limit.Lease{}, found, b.policy())
	b.Limit, b.limitOutcome = stringOrNull(own.Level), newOutcome(status, own, found)
	if !own.IsZero() {
		b.Expiry = stringOrNull(limit.Covering(own.ExpiresAt.Sub(found.At)))
	}
	return b
}

func (b *limitBody) terms() limit.Terms {
	return limit.Terms{Level: limit.Level(b.Limit.ValueString()), Expiry: limit.Expiry(b.Expiry.ValueString())}
}

func (b *limitBody) policy() limit.Policy {
	// Validation has passed the window, and null gives none.
	window, _ := limit.ParseWindow(b.RenewBefore.ValueString())
	return limit.Policy{Renew: b.Renew.ValueBool(), RenewBefore: window}
}

func (b *limitBody) status() limit.Status { return limit.Status(b.Status.ValueString()) }

func (b *limitBody) lease() limit.Lease {
	// The attribute's type has checked the format, and null gives no end.
	end, _ := time.Parse(time.RFC3339, b.ExpiresAt.ValueString())
	return limit.Lease{Level: b.terms().Level, ExpiresAt: end}
}

func (b *limitBody) record(n notes) limit.Record {
	return limit.Record{
		Terms: b.terms(), Status: b.status(),
		ExpiryInferred: n.ExpiryInferred, Displaced: n.Displaced, Owed: n.Deferred || n.EndsSoon,
	}
}

// expects reports whether an observation tells nothing new but the time, and
// leaves nothing to restore.
func (b *limitBody) expects(found limit.Observation) bool {
	status, lease := limit.Assess(b.lease(), found, b.policy())
	outcome := newOutcome(status, lease, found)
	return lease.Equal(b.lease()) &&
		outcome.Origin.Equal(b.Origin) && outcome.EffectiveLimit.Equal(b.EffectiveLimit) &&
		(status == limit.Private) == (b.status() == limit.Private) &&
		(!status.Lapsed() || !b.policy().Renew)
}
