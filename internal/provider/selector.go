package provider

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/names"
)

// A selector is a block, and not an object attribute, because Terraform discards an object's
// unknown keys ("Conversion of Complex Types", in its docs on type constraints), so a misspelt
// key would go unreported. Data sources and actions use these blocks too: the framework
// accepts a resource's blocks and attributes in any kind of schema.

func includeBlock() schema.SingleNestedBlock {
	return schema.SingleNestedBlock{
		MarkdownDescription: "Selects only the repositories that match any value in the block. Without this block, all are selected.",
		Attributes:          selectorAttributes(),
		Validators:          []validator.Object{includeValidator},
	}
}

func excludeBlock() schema.SingleNestedBlock {
	return schema.SingleNestedBlock{
		MarkdownDescription: "Leaves out the repositories that match any value in the block, even if they match `include`.",
		Attributes:          selectorAttributes(),
		Validators:          []validator.Object{selectorValidator{}},
	}
}

// selectorAttributes are a selector's entries. A block that has them needs a
// selectorValidator, and may have other attributes beside them.
func selectorAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"names": schema.SetAttribute{
			MarkdownDescription: "Repository names, or patterns such as `sdk-*`.",
			CustomType:          newStringSetType(),
			Optional:            true,
		},
		"topics": schema.SetAttribute{
			MarkdownDescription: "Repository topics.",
			CustomType:          newStringSetType(),
			Optional:            true,
		},
		"properties": schema.MapAttribute{
			MarkdownDescription: "Custom properties, named as on GitHub, with the values that match: `{ tier = [\"core\"] }`.",
			ElementType:         newStringSetType(),
			Optional:            true,
		},
		"forks": schema.BoolAttribute{
			MarkdownDescription: "`true` matches every fork.",
			Optional:            true,
		},
	}
}

// selectionModel is embedded by the model of a type that has "include" and "exclude".
type selectionModel struct {
	Include types.Object `tfsdk:"include"`
	Exclude types.Object `tfsdk:"exclude"`
}

// selection decodes both blocks. It returns false if any part is unknown or invalid, and adds
// an error for an invalid one.
func (m selectionModel) selection(diags *diag.Diagnostics) (names.Selection, bool) {
	return m.selectionUnder(names.Login{}, diags)
}

// selectorValidator validates a block with the function that later parses it.
type selectorValidator struct {
	// needsEntry makes a block with no entry an error.
	needsEntry bool
	// emptyListsCount accepts an empty list as an entry, so that a variable can supply the list.
	emptyListsCount bool
	// owner is whose repositories the block selects. It is zero while that is not known.
	owner names.Login
}

var (
	includeValidator  = selectorValidator{needsEntry: true}
	stricterValidator = selectorValidator{needsEntry: true, emptyListsCount: true}
)

func (selectorValidator) Description(context.Context) string { return "entries must be well formed" }

func (v selectorValidator) MarkdownDescription(ctx context.Context) string { return v.Description(ctx) }

func (v selectorValidator) ValidateObject(_ context.Context, req validator.ObjectRequest, resp *validator.ObjectResponse) {
	v.parse(req.Path, req.ConfigValue, &resp.Diagnostics)
}

// parse returns the zero selector for a block that is absent. It returns false if any part is
// unknown or invalid, and adds an error for an invalid one.
func (v selectorValidator) parse(at path.Path, block types.Object, diags *diag.Diagnostics) (names.Selector, bool) {
	if !isKnown(block) {
		return names.Selector{}, block.IsNull()
	}
	entries := block.Attributes()
	globs, globsOK := parseNames(at.AtName("names"), entries["names"], v.parseGlob, diags)
	topics, topicsOK := parseNames(at.AtName("topics"), entries["topics"], names.ParseTopic, diags)
	properties, propertiesOK := parseProperties(at.AtName("properties"), entries["properties"], diags)
	forks := entries["forks"]

	selector := names.Selector{Names: globs, Topics: topics, Properties: properties, Forks: forks.Equal(types.BoolValue(true))}.Normalized()
	ok := globsOK && topicsOK && propertiesOK && !forks.IsUnknown()
	hasList := !entries["names"].IsNull() || !entries["topics"].IsNull() || !entries["properties"].IsNull()
	listCountsAsEntry := v.emptyListsCount && hasList
	lacksEntry := v.needsEntry && selector.IsZero() && !listCountsAsEntry
	if ok && lacksEntry {
		addInvalid(diags, at, errors.New("the block has no entry, so it would match no repository. Give it names, topics, "+
			"properties or forks = true, or remove it. To leave forks out, put forks = true in exclude"))
		return selector, false
	}
	return selector, ok
}

// parseProperties drops a property that has no values, since it matches nothing.
func parseProperties(at path.Path, value attr.Value, diags *diag.Diagnostics) (map[names.Property][]string, bool) {
	configured, _ := value.(types.Map)
	properties := map[names.Property][]string{}
	ok := !value.IsUnknown()
	for name, set := range configured.Elements() {
		property, nameOK := parseAt(at.AtMapKey(name), types.StringValue(name), names.ParseProperty, diags)
		values, valuesOK := parseEach(at.AtMapKey(name), elementsOf(set), names.ParsePropertyValue, diags)
		if len(values) > 0 {
			properties[property] = append(properties[property], values...)
		}
		ok = ok && nameOK && valuesOK && !set.IsUnknown()
	}
	return properties, ok
}
