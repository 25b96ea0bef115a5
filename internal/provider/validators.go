package provider

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// parsedBy validates with the same function that later parses the value. An unknown
// value passes, since Terraform validates a resource again once all are known
// (hashicorp/terraform, docs/resource-instance-change-lifecycle.md).
func parsedBy[T any](parse func(string) (T, error)) []validator.String {
	return []validator.String{parser[T](parse)}
}

type parser[T any] func(string) (T, error)

func (parser[T]) Description(context.Context) string { return "value must be well formed" }

func (p parser[T]) MarkdownDescription(ctx context.Context) string { return p.Description(ctx) }

func (p parser[T]) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	parseAt(req.Path, req.ConfigValue, p, &resp.Diagnostics)
}

// parseAt parses an attribute's value. It returns false if the value is null, unknown or
// invalid, and adds an error for an invalid one.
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

// parseNames parses a set of names, logins or topics, and skips its empty entries. The set may
// be null. It returns false if anything is unknown or invalid, and adds an error for an
// invalid entry.
func parseNames[T any](at path.Path, set attr.Value, parse func(string) (T, error), diags *diag.Diagnostics) ([]T, bool) {
	parseLine := func(text string) (T, error) {
		parsed, err := parse(text)
		if err != nil && strings.ContainsAny(strings.TrimSpace(text), "\r\n") {
			err = errors.New(`one of its entries has several lines. To split a file at any kind of line end, ` +
				`use regexall("[^\r\n]+", file(...))`)
		}
		return parsed, err
	}
	all, ok := parseEach(at, slices.DeleteFunc(elementsOf(set), isEmptyEntry), parseLine, diags)
	return all, ok && !set.IsUnknown()
}

// parseEach returns the elements of a set that parse, and reports whether all of them did.
func parseEach[T any](at path.Path, elements []types.String, parse func(string) (T, error), diags *diag.Diagnostics) ([]T, bool) {
	var all []T
	for _, element := range elements {
		if element.IsNull() {
			addInvalid(diags, at, errors.New("one of its entries is null"))
		}
		if parsed, ok := parseAt(at.AtSetValue(element), element, parse, diags); ok {
			all = append(all, parsed)
		}
	}
	return all, len(all) == len(elements)
}

func addInvalid(diags *diag.Diagnostics, at path.Path, err error) {
	// The path of a set's element includes its value, which is too long for the summary.
	name, _, _ := strings.Cut(at.String(), "[")
	diags.AddAttributeError(at, "Invalid "+name, asSentence(err.Error()))
}

// wholeBetween validates that a Number attribute is a whole number in a range. An Int64
// attribute is not used, because it refuses a fraction before any validator runs
// (ValueFromTerraform, in the framework's basetypes/int64_type.go), with an error that blames
// the provider.
func wholeBetween(least, most int64) []validator.Number {
	return []validator.Number{wholeRange{least, most}}
}

type wholeRange struct {
	least, most int64
}

func (r wholeRange) Description(context.Context) string {
	return fmt.Sprintf("it must be a whole number between %d and %d", r.least, r.most)
}

func (r wholeRange) MarkdownDescription(ctx context.Context) string { return r.Description(ctx) }

func (r wholeRange) ValidateNumber(ctx context.Context, req validator.NumberRequest, resp *validator.NumberResponse) {
	if !isKnown(req.ConfigValue) {
		return
	}
	n := int64Of(req.ConfigValue)
	isWhole := req.ConfigValue.ValueBigFloat().IsInt()
	if !isWhole || n < r.least || n > r.most {
		addInvalid(&resp.Diagnostics, req.Path, fmt.Errorf("%s, got: %s", r.Description(ctx), req.ConfigValue))
	}
}
