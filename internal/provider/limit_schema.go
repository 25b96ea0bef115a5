package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	defaultExpiry = limit.OneDay
	defaultRenew  = true
)

// stepDownAdvice ends the description of "step_down_before", for a single limit and for a baseline.
const stepDownAdvice = "That avoids a gap when the stricter limit ends. " +
	"The maximum is `\"12h\"`. It is reliable only if you apply at least that often."

var (
	originDescription = "Where the limit now in force is set: " + names.Join(limit.Origins(), "`") + ". Null if there is none."
	levelDescription  = "The limit now in force. Null if there is none."
)

// limitDescription returns the description of a limit resource. subject is a phrase such as
// "an organization".
func limitDescription(subject string) string {
	return "Manages the interaction limit of " + subject + ", and renews it before it expires."
}

// planDefaults fills in the defaults of "renew" and "expiry". A default in the schema would
// not work for "expiry", which must stay null if "until" is set.
func (a *limitAttributes) planDefaults() {
	if a.Renew.IsNull() {
		a.Renew = types.BoolValue(defaultRenew)
	}
	if !a.Expiry.IsNull() || isSet(a.Until) {
		return
	}
	if a.Until.IsUnknown() {
		a.Expiry = types.StringUnknown()
	} else {
		a.Expiry = types.StringValue(string(defaultExpiry))
	}
}

// limitSchema describes limitAttributes.
func limitSchema(s *scope) map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"limit": schema.StringAttribute{
			MarkdownDescription: "Who may still comment, and open issues and pull requests. From weakest to strictest: " +
				names.Join(limit.Levels(), "`") + ".",
			Required:   true,
			Validators: parsedBy(limit.ParseLevel),
		},
		"expiry": schema.StringAttribute{
			MarkdownDescription: fmt.Sprintf("How long the limit lasts each time that it is set: %s. Defaults to `%s`.",
				names.Join(limit.Expiries(), "`"), defaultExpiry),
			Optional:   true,
			Computed:   true,
			Validators: parsedBy(limit.ParseExpiry),
		},
		"renew": schema.BoolAttribute{
			MarkdownDescription: "Defaults to `true`. With `false`, the limit is set once and left to end. In that case, leave out " +
				"`renew_before`, `keep_stricter`, `step_down_before`, `from` and `until`.",
			Optional: true,
			Computed: true,
		},
		"renew_before": schema.StringAttribute{
			MarkdownDescription: "An apply renews the limit when it has less than this time left, such as `\"30d\"` or `\"12h\"`. " +
				"It must be shorter than `expiry`, and defaults to half of `expiry`. " +
				"If you set `until`, `renew_before` must be under six months, and defaults to three months. " +
				"With `\"0s\"`, the limit is renewed only after it has ended.",
			Optional:   true,
			Validators: parsedBy(optional(limit.ParseRenewBefore)),
		},
		"keep_stricter": schema.BoolAttribute{
			MarkdownDescription: "By default, a stricter limit that someone else set stays until it ends. " +
				"With `false`, the next apply replaces it with `limit`.",
			Optional: true,
		},
		"step_down_before": schema.StringAttribute{
			MarkdownDescription: "When someone's stricter limit has less than this time left, an apply replaces it with `limit`. " + stepDownAdvice,
			Optional:            true,
			Validators:          parsedBy(optional(limit.ParseStepDown)),
		},
		"from": schema.StringAttribute{
			MarkdownDescription: "When the limit should start, as an RFC 3339 time such as `\"2026-12-20T00:00:00Z\"`. The first apply after this time sets the limit.",
			Optional:            true,
			Validators:          parsedBy(optional(limit.ParseDate)),
		},
		"until": schema.StringAttribute{
			MarkdownDescription: "When the limit should end, as an RFC 3339 time. The first apply after this time lifts the limit. " +
				"Do not also set `expiry`.",
			Optional:   true,
			Validators: parsedBy(optional(limit.ParseDate)),
		},
		"expires_at": schema.StringAttribute{
			MarkdownDescription: fmt.Sprintf("When the %s's own limit ends or ended, in RFC 3339 format. Null if it has had none.", s.kind),
			CustomType:          timetypes.RFC3339Type{},
			Computed:            true,
		},
		"status": schema.StringAttribute{
			MarkdownDescription: fmt.Sprintf("What became of the limit: `%s`, `%s` (due for renewal), `%s`, `%s` (lifted before its end), "+
				"`%s` (someone else's stricter limit is kept)%s. With dates, also `%s` (before `from`), `%s` (due to start), "+
				"`%s` (due to be shortened or lifted) or `%s`.", limit.Active, limit.Expiring, limit.Expired, limit.Removed, limit.Stricter,
				s.statuses, limit.Scheduled, limit.Pending, limit.Overrunning, limit.Ended),
			Computed: true,
		},
		"origin":          schema.StringAttribute{MarkdownDescription: originDescription, Computed: true},
		"effective_limit": schema.StringAttribute{MarkdownDescription: levelDescription, Computed: true},
	}
}
