package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// invalidLimits are edits of keptOn, each with the attribute that its error
// points at and what that says.
var invalidLimits = []struct {
	edit acctest.Values
	at   string
	says []string
}{
	{acctest.Values{"limit": "Collaborators_Only"}, "limit", []string{`"existing_users", "contributors_only", "collaborators_only"`, `mean "collaborators_only"?`}},
	{acctest.Values{"limit": ""}, "limit", []string{`"existing_users"`}},
	{acctest.Values{"expiry": "1 week"}, "expiry", []string{`"one_day", "three_days", "one_week", "one_month", "six_months"`, `mean "one_week"?`}},
	{acctest.Values{"renew_before": "2 days"}, "renew_before", []string{`"1d12h"`, `mean "2d"?`}},
	{acctest.Values{"renew_before": "7d"}, "renew_before", []string{"shorter than the expiry one_week", `Shorten "renew_before"`}},
	{acctest.Values{"expiry": "one_month", "renew_before": "28d"}, "renew_before", []string{"one_month", "as short as 28d"}},
	{acctest.Values{"expiry": nil}, "renew_before", []string{"shorter than the expiry one_day", "than the default"}},
	{acctest.Values{"renew": false}, "renew_before", []string{"renew = false", `Remove "renew_before"`}},
	{acctest.Values{"expiry": "two_weeks"}, "expiry", []string{`set "until"`}},
	{acctest.Values{"step_down_before": "1d"}, "step_down_before", []string{"12h or less"}},
	{acctest.Values{"step_down_before": "3"}, "step_down_before", []string{`mean "3h"?`}},
	{acctest.Values{"keep_stricter": false, "step_down_before": "3h"}, "step_down_before", []string{"keep_stricter = false"}},
	{acctest.Values{"renew": false, "renew_before": nil, "step_down_before": "3h"}, "step_down_before", []string{"renew = false"}},
	{acctest.Values{"keep_stricter": true, "renew": false, "renew_before": nil}, "keep_stricter", []string{"renew = false"}},
	{acctest.Values{"from": "2027-01-04"}, "from", []string{"a time and a zone", `mean "2027-01-04T00:00:00Z"?`}},
	{acctest.Values{"from": "2027-01-04T00:00:00Z", "renew": false, "renew_before": nil}, "from", []string{"renew = false"}},
	{acctest.Values{"until": "2027-01-04T00:00:00Z"}, "until", []string{`Remove "expiry"`}},
	{acctest.Values{"until": "2027-01-04T00:00:00Z", "expiry": nil, "renew": false, "renew_before": nil}, "until", []string{`Remove "renew"`}},
	{acctest.Values{"until": "2027-01-04T00:00:00Z", "expiry": nil, "from": "2027-01-04T01:00:00+01:00"}, "until", []string{`not later than "from"`}},
	{acctest.Values{"until": "2027-01-04T00:00:00Z", "expiry": nil, "renew_before": "181d"}, "renew_before", []string{"six_months"}},
	{acctest.Values{"repository": "site#"}, "repository", []string{`"site#"`, `"owner/name"`}},
	{acctest.Values{"repository": "../x"}, "repository", []string{`"../x"`}},
	{acctest.Values{"repository": "a/b/c"}, "repository", []string{`"a/b/c"`}},
	{acctest.Values{"repository": "https://github.com/acme/site/issues"}, "repository", []string{`mean "acme/site"?`}},
	{acctest.Values{"owner": "github.com/acme"}, "owner", []string{`mean "acme"?`}},
	{acctest.Values{"owner": ""}, "owner", []string{"GitHub login"}},
	{acctest.Values{"repository": "acme/site", "owner": "globex"}, "owner", []string{"Conflicting owners", "acme/site", "globex"}},
}

func TestInvalidLimitGetsOneErrorAsSoonAsItIsKnown(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryLimit)
	for _, c := range invalidLimits {
		if diags := f.Validates(keptOn.With(c.edit)).Diags; len(diags) != 1 || !diags.Errors().At(c.at).Say(c.says...) {
			t.Errorf("%v: want one error at %s that says %q, got %s", c.edit, c.at, c.says, diags)
		}
		f.TryLate(keptOn, c.edit).Failed(c.says...).Absent().Passes(f.Requested())
	}
}

func TestWindowThatLooksLikeMonthsWarns(t *testing.T) {
	run := acctest.NewInMemory(t, ghsim.Options{}).Driver().Unconfigured()
	for window, warns := range map[string]bool{"1m": true, "30m": false, "1h1m": false} {
		diags := run.Validate(t.Context(), acctest.RepositoryLimit, keptOn.With(acctest.Values{"renew_before": window}))
		if diags.HasError() || diags.Warnings().At("renew_before").Say("minutes, not months", `"30d"`) != warns {
			t.Errorf("%s: got %s, want a warning: %t", window, diags, warns)
		}
	}
}

func TestUnknownArgumentMakesUnknownOnlyWhatDependsOnIt(t *testing.T) {
	known := acctest.Values{"id": "acme/site", "owner": "acme", "status": "active", "expires_at": keptOnEnd}
	moving := unknownOutcome.With(acctest.Values{"id": acctest.Unknown, "repository_id": acctest.Unknown, "owner": acctest.Unknown})
	config := keptOn.With(acctest.Values{"owner": "acme", "renew": true})
	for argument, want := range map[string]acctest.Values{
		"repository":   moving.With(acctest.Values{"owner": "acme"}),
		"owner":        moving,
		"limit":        known.With(unknownOutcome),
		"expiry":       known.With(unknownOutcome),
		"renew":        known.With(unknownOutcome),
		"renew_before": known.With(unknownOutcome),
	} {
		t.Run(argument, func(t *testing.T) {
			h, ctx := acctest.NewInMemory(t, ghsim.Options{}), t.Context()
			state, _ := h.Driver().Run(ctx).Converge(ctx, acctest.RepositoryLimit, nil, config)
			h.Forget()

			plan, diags := h.Driver().Run(ctx).Plan(ctx, acctest.RepositoryLimit, state, config.With(acctest.Values{argument: acctest.Unknown}))
			if diags.HasError() {
				t.Fatal(diags)
			}
			acctest.HasAttributes(t, "the plan", plan.Planned, want)

			// At apply, the unknown value turns out to equal the one in state.
			plan.Config = config
			if _, diags := h.Driver().Run(ctx).Apply(ctx, plan); len(diags) > 0 {
				t.Error(diags)
			}
			acctest.Verify(t, h.Requested())
		})
	}
}

func TestMalformedNameInStateIsNeverSent(t *testing.T) {
	h, ctx := acctest.NewInMemory(t, ghsim.Options{}), t.Context()
	run := h.Driver().Run(ctx)
	good, _ := run.Converge(ctx, acctest.RepositoryLimit, nil, keptOn)
	h.Forget()

	for _, id := range []any{"acme/site#", "acme/..", "../site", "acme/site/topics", "site", "", nil} {
		state := &acctest.State{Type: acctest.RepositoryLimit, Values: good.Values.With(acctest.Values{"id": id}), Identity: good.Identity}
		_, read := run.Read(ctx, state)
		_, planned := run.Plan(ctx, acctest.RepositoryLimit, state, keptOn)
		_, deleted := run.Apply(ctx, &acctest.Plan{Type: acctest.RepositoryLimit, Action: acctest.Delete, Prior: state})
		for step, diags := range map[string]acctest.Diagnostics{"read": read, "plan": planned, "delete": deleted} {
			if !diags.Errors().At("id").Say("Invalid id in state", "import it again") {
				t.Errorf("a %s of %q gave %s", step, id, diags)
			}
		}
	}
	acctest.Verify(t, h.Requested())
}

func TestLimitWithNoOwnerAnywhereSaysWhereToSetOne(t *testing.T) {
	h, ctx := acctest.NewInMemory(t, ghsim.Options{}), t.Context()
	h.Setenv("GITHUB_OWNER", "")
	run := h.Driver().Run(ctx)

	_, planned := run.Plan(ctx, acctest.RepositoryLimit, nil, keptOn)
	_, imported := run.Import(ctx, acctest.RepositoryLimit, "site")
	_, read := run.ReadData(ctx, acctest.RepositoryLimit, acctest.Values{"repository": "site"})
	for step, diags := range map[string]acctest.Diagnostics{"plan": planned, "import": imported, "data source": read} {
		if !diags.Errors().Say("Missing owner", "provider block", "GITHUB_OWNER") {
			t.Errorf("the %s gave %s", step, diags)
		}
	}
	acctest.Verify(t, h.Requested())
}

// unknownOutcome is what a plan with a write cannot tell yet.
var unknownOutcome = acctest.Values{
	"expires_at": acctest.Unknown, "status": acctest.Unknown, "origin": acctest.Unknown, "effective_limit": acctest.Unknown,
}

func TestEmptyCellsOfACSVRowActAsUnset(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryLimit)
	empty := acctest.Values{"renew_before": "", "step_down_before": "", "from": "", "until": ""}
	row := keptOn.With(empty).With(acctest.Values{"expiry": "three_days"})
	f.Apply(row).Silent().Wrote(putSite).Has(empty.With(acctest.Values{"expires_at": "2026-01-18T12:00:00Z"})).Plans(row, acctest.NoOp)
	f.Apply(keptOn.With(acctest.Values{"expiry": "three_days", "renew_before": nil})).Silent().Wrote()
	f.Apply(row.With(acctest.Values{"expiry": nil, "renew": false})).Has(acctest.Values{"expiry": "one_day"})
}
