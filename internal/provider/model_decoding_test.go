package provider

import (
	"reflect"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

func TestDecodeModelAgreesWithTheFramework(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		state   string
		refused bool
	}{
		"nulls":         {state: `{}`},
		"values":        {state: `{"repository": "site", "repository_id": 7, "renew": false, "expires_at": "2027-01-04T09:00:00Z"}`},
		"malformed end": {state: `{"expires_at": "tomorrow"}`, refused: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var described resource.SchemaResponse
			new(repositoryLimitResource).Schema(t.Context(), resource.SchemaRequest{}, &described)
			schema := described.Schema
			raw, err := tfprotov6.RawState{JSON: []byte(test.state)}.Unmarshal(schema.Type().TerraformType(t.Context()))
			if err != nil {
				t.Fatal(err)
			}

			var got, want repositoryLimitModel
			var diags diag.Diagnostics
			decodeModel(t.Context(), schema.Type(), raw, &got, &diags)
			wantDiags := tfsdk.State{Schema: schema, Raw: raw}.Get(t.Context(), &want)

			if diags.HasError() != test.refused || !diags.Equal(wantDiags) {
				t.Errorf("the diagnostics are %v, and the framework's %v", diags, wantDiags)
			}
			if !test.refused && !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}
