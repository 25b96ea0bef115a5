package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// parsedBy validates with the same function that later parses the value.
// Terraform validates again during apply, which covers values unknown before.
func parsedBy[T any](parse func(string) (T, error)) []validator.String {
	return []validator.String{parser[T](parse)}
}

type parser[T any] func(string) (T, error)

func (parser[T]) Description(context.Context) string { return "value must be well formed" }

func (p parser[T]) MarkdownDescription(ctx context.Context) string { return p.Description(ctx) }

func (p parser[T]) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	parseAt(req.Path, req.ConfigValue, p, &resp.Diagnostics)
}

// parseAt is false for a value that is null, unknown or, with an error, invalid.
func parseAt[T any](at path.Path, value types.String, parse func(string) (T, error), diags *diag.Diagnostics) (T, bool) {
	if !isKnown(value) {
		var zero T
		return zero, false
	}
	parsed, err := parse(value.ValueString())
	if err != nil {
		addInvalid(diags, at, err)
	}
	return parsed, err == nil
}

func addInvalid(diags *diag.Diagnostics, at path.Path, err error) {
	// The path of a set's element holds its value, which the detail deals with.
	name, _, _ := strings.Cut(at.String(), "[")
	diags.AddAttributeError(at, "Invalid "+name, sentence(err.Error()))
}

// sentence turns an error's text into one.
func sentence(text string) string {
	if text == "" {
		return ""
	}
	if !strings.HasSuffix(text, ".") && !strings.HasSuffix(text, "?") {
		text += "."
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
