package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// The optional durations and dates treat "" as unset, because that is how an empty cell
// of a CSV file arrives. The functions in this file apply that rule.

// isSet reports whether an optional argument is known to have a value.
func isSet(value types.String) bool { return value.ValueString() != "" }

// optional returns a parser that also accepts "", and gives the zero value for it.
func optional[T any](parse func(string) (T, error)) func(string) (T, error) {
	return func(text string) (T, error) {
		if text == "" {
			var zero T
			return zero, nil
		}
		return parse(text)
	}
}

// parseOptionalAt is [parseAt] for an optional argument. Null and "" give the zero value and true.
func parseOptionalAt[T any](at path.Path, value types.String, parse func(string) (T, error), diags *diag.Diagnostics) (T, bool) {
	if value.IsNull() {
		value = types.StringValue("")
	}
	return parseAt(at, value, optional(parse), diags)
}

// parseValidated parses an optional argument whose validator reports any error. It gives
// the zero value if the argument is unset or unknown.
func parseValidated[T any](value types.String, parse func(string) (T, error)) T {
	parsed, _ := optional(parse)(value.ValueString())
	return parsed
}
