package provider

import (
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
)

// validate checks the arguments against each other. An unknown value passes, as
// it does in [parsedBy].
func (a *limitAttributes) validate(diags *diag.Diagnostics) {
	oneTime := a.Renew.Equal(types.BoolValue(false))
	rules := []struct {
		conflicts bool
		// other and name are the two arguments. The error points at name.
		other, name string
		detail      string
	}{
		{
			oneTime && isSet(a.RenewBefore), "renew", "renew_before",
			`With renew = false the limit is never renewed. Remove "renew_before" to let it end, or "renew" to keep it on.`,
		},
		{
			oneTime && a.KeepStricter.ValueBool(), "renew", "keep_stricter",
			`With renew = false the limit is set once, so it would not be set again after a stricter limit ends. Remove "keep_stricter" or "renew".`,
		},
		{
			oneTime && isSet(a.StepDownBefore), "renew", "step_down_before",
			`With renew = false the limit is set once, so no later apply would replace a stricter limit. Remove "step_down_before" or "renew".`,
		},
		{
			a.KeepStricter.Equal(types.BoolValue(false)) && isSet(a.StepDownBefore), "keep_stricter", "step_down_before",
			`"step_down_before" says when to replace a stricter limit that was kept, but keep_stricter = false keeps none. Remove one of them.`,
		},
		{
			oneTime && isSet(a.From), "renew", "from",
			`With renew = false no later apply would start the limit. Remove "renew", and set "until" to end it.`,
		},
		{
			oneTime && isSet(a.Until), "renew", "until",
			`A limit with "until" is renewed as needed, and ends on that date. Remove "renew".`,
		},
		{
			isKnown(a.Expiry) && isSet(a.Until), "expiry", "until",
			`With "until", the provider chooses each expiry so that the limit reaches that date. Remove "expiry".`,
		},
	}
	for _, rule := range rules {
		if rule.conflicts {
			diags.AddAttributeError(path.Root(rule.name), fmt.Sprintf("Conflicting %s and %s", rule.other, rule.name), rule.detail)
		}
	}
	checkDates(path.Root("until"), a.dates(), a.From, a.Until, diags)
	if !oneTime {
		a.validateRenewBefore(diags)
	}
}

// checkDates refuses dates that are out of order, and quotes them as they were written.
func checkDates(at path.Path, dates limit.Dates, from, until types.String, diags *diag.Diagnostics) {
	if dates.EndedBy(dates.From) {
		addInvalid(diags, at, fmt.Errorf(`%s is not later than "from", which is %s. Correct one of them`, until, from))
	}
}

// validateRenewBefore checks that "renew_before" is shorter than the limit lasts.
func (a *limitAttributes) validateRenewBefore(diags *diag.Diagnostics) {
	at := path.Root("renew_before")
	window := parseValidated(a.RenewBefore, limit.ParseRenewBefore)
	if window == 0 {
		return
	}
	warnIfMinutes(at, a.RenewBefore, window, diags)

	expiry := limit.Expiry(a.Expiry.ValueString())
	remedy := `Shorten "renew_before", or set a longer "expiry"`
	switch {
	case isSet(a.Until), a.Until.IsUnknown():
		expiry = limit.SixMonths
		remedy = `Shorten "renew_before"`
	case a.Expiry.IsNull():
		expiry = defaultExpiry
		remedy += " than the default"
	}
	if expiry.Shortest() == 0 {
		// The expiry is unknown, or is invalid and gets an error from its own validator.
		return
	}
	if err := expiry.CheckWindow(window); err != nil {
		addInvalid(diags, at, fmt.Errorf("%w %s", err, remedy))
	}
}

// warnIfMinutes warns of a value from "1m" to "6m". Beside "one_month" and "six_months" it
// looks like months, but it means minutes.
func warnIfMinutes(at path.Path, text types.String, window time.Duration, diags *diag.Diagnostics) {
	if strings.HasSuffix(text.ValueString(), "m") && window <= 6*time.Minute {
		diags.AddAttributeWarning(at, "renew_before is in minutes", fmt.Sprintf(
			`%s is minutes, not months, so the limit will almost surely lapse before an apply renews it. For a month, write "30d".`, text))
	}
}
