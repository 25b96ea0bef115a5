package provider

import (
	"reflect"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// These tests take their arguments from the schema, so a new argument fails them
// until it is in the model, in the spec and among the values that can be unknown.
// Each test's two configurations must give every argument different values.

func TestEveryArgumentOfALimitReachesItsSpec(t *testing.T) {
	t.Parallel()
	const before = `{"limit": "existing_users", "expiry": "one_week", "renew": true, "renew_before": "1d", "keep_stricter": true,
		"step_down_before": "1h", "from": "2027-01-01T00:00:00Z", "until": "2027-02-01T00:00:00Z"}`
	const after = `{"limit": "contributors_only", "expiry": "one_month", "renew": false, "renew_before": "2d", "keep_stricter": false,
		"step_down_before": "2h", "from": "2027-01-02T00:00:00Z", "until": "2027-02-02T00:00:00Z"}`

	forEachArgument(t, schema.Schema{Attributes: limitSchema(repositoryScope)}, before, after, func(t *testing.T, original, edited, unknown limitAttributes) {
		t.Helper()
		if reflect.DeepEqual(original.spec(), edited.spec()) {
			t.Error("an edit leaves the spec as it was: decode the argument in limitAttributes.spec")
		}
		if unknown.plannedSpec() != nil {
			t.Error("an unknown value is planned as if it were unset: list the argument in limitAttributes.plannedSpec")
		}
	})
}

func TestEveryArgumentOfABaselineReachesItsSpec(t *testing.T) {
	t.Parallel()
	const entriesBefore = `"names": ["a"], "topics": ["a"], "properties": {"tier": ["a"]}, "forks": false`
	const entriesAfter = `"names": ["b"], "topics": ["b"], "properties": {"tier": ["b"]}, "forks": true`
	const before = `{"limit": "existing_users", "renew_before": "1d", "step_down_before": "1h",
		"include": {` + entriesBefore + `}, "exclude": {` + entriesBefore + `}, "step_down": {` + entriesBefore + `},
		"stricter": [{"limit": "contributors_only", "from": "2027-01-01T00:00:00Z", "until": "2027-02-01T00:00:00Z", ` + entriesBefore + `}]}`
	const after = `{"limit": "contributors_only", "renew_before": "2d", "step_down_before": "2h",
		"include": {` + entriesAfter + `}, "exclude": {` + entriesAfter + `}, "step_down": {` + entriesAfter + `},
		"stricter": [{"limit": "collaborators_only", "from": "2027-01-02T00:00:00Z", "until": "2027-02-02T00:00:00Z", ` + entriesAfter + `}]}`
	var described resource.SchemaResponse
	new(baselineResource).Schema(t.Context(), resource.SchemaRequest{}, &described)

	forEachArgument(t, described.Schema, before, after, func(t *testing.T, original, edited, unknown baselineModel) {
		t.Helper()
		prior, want := fleet.Baseline{Spec: validBaseline(t, original)}, validBaseline(t, edited)
		if reflect.DeepEqual(prior.Spec, want) {
			t.Error("an edit leaves the spec as it was: decode the argument in baselineModel.spec")
		} else if !prior.Edits(names.Login{}, want) {
			t.Error("an edit is not planned as one: compare the argument in fleet.Baseline.Edits")
		}
		if _, known := unknown.spec(new(diag.Diagnostics)); known {
			t.Error("an unknown value is planned as if it were unset: make baselineModel.spec return false for it")
		}
	})
}

func validBaseline(t *testing.T, model baselineModel) limit.Baseline {
	t.Helper()
	var diags diag.Diagnostics
	spec, ok := model.spec(&diags)
	if !ok {
		t.Fatalf("the test's configuration is not valid: %v", diags)
	}
	return spec
}

// forEachArgument runs check for each argument and block of a schema, at any depth. check gets three
// models of the configuration before: as it is, with that argument taken from after, and with it unknown.
func forEachArgument[M any](t *testing.T, s schema.Schema, before, after string, check func(t *testing.T, original, edited, unknown M)) {
	t.Helper()
	original, other := parseConfig(t, s, before), parseConfig(t, s, after)
	err := tftypes.Walk(original, func(at *tftypes.AttributePath, value tftypes.Value) (bool, error) {
		name, isNamed := at.LastStep().(tftypes.AttributeName)
		if !isNamed {
			return true, nil
		}
		attribute, err := s.AttributeAtTerraformPath(t.Context(), at)
		isOutput := err == nil && !attribute.IsRequired() && !attribute.IsOptional()
		// The owner says where a spec applies, and is no part of it.
		if isOutput || name == "owner" {
			return false, nil
		}
		t.Run(at.String(), func(t *testing.T) {
			found, _, _ := tftypes.WalkAttributePath(other, at)
			edited, ok := found.(tftypes.Value)
			if !ok || edited.Equal(value) {
				t.Fatal("give the argument different values in this test's two configurations")
			}
			unknown := tftypes.NewValue(value.Type(), tftypes.UnknownValue)
			check(t, modelWith[M](t, s, original, at, value), modelWith[M](t, s, original, at, edited), modelWith[M](t, s, original, at, unknown))
		})
		return true, nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func parseConfig(t *testing.T, s schema.Schema, config string) tftypes.Value {
	t.Helper()
	raw, err := tfprotov6.RawState{JSON: []byte(config)}.Unmarshal(s.Type().TerraformType(t.Context()))
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

// modelWith decodes a configuration in which one value is replaced.
func modelWith[M any](t *testing.T, s schema.Schema, config tftypes.Value, at *tftypes.AttributePath, replacement tftypes.Value) M {
	t.Helper()
	raw, err := tftypes.Transform(config, func(here *tftypes.AttributePath, value tftypes.Value) (tftypes.Value, error) {
		if here.Equal(at) {
			return replacement, nil
		}
		return value, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	var model M
	diags := tfsdk.Config{Schema: s, Raw: raw}.Get(t.Context(), &model)
	if diags.HasError() {
		t.Fatalf("give the model a field for each attribute: %v", diags)
	}
	return model
}
