package provider

import (
	"context"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/attr/xattr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// decodeModel is a faster form of the framework's Get, for a model whose fields are all
// attribute values. Get compiles a regular expression for each field in each call
// (isValidFieldName, in its internal/reflect/helpers.go), which costs about a seventh of the
// provider's CPU time in a large plan.
func decodeModel(ctx context.Context, schemaType attr.Type, raw tftypes.Value, model targetName, diags *diag.Diagnostics) {
	decoded, err := schemaType.ValueFromTerraform(ctx, raw)
	if err != nil {
		diags.AddError("Value Conversion Error", asSentence(err.Error())+" This is a fault in the provider: please report it.")
		return
	}
	attributes := decoded.(types.Object).Attributes() //nolint:errcheck,forcetypeassert // Every schema is an object.
	fields := reflect.ValueOf(model).Elem()
	for _, field := range reflect.VisibleFields(fields.Type()) {
		name := field.Tag.Get("tfsdk")
		value, found := attributes[name]
		if !found {
			continue
		}
		fields.FieldByIndex(field.Index).Set(reflect.ValueOf(value))
		if custom, ok := value.(xattr.ValidateableAttribute); ok {
			var result xattr.ValidateAttributeResponse
			custom.ValidateAttribute(ctx, xattr.ValidateAttributeRequest{Path: path.Root(name)}, &result)
			diags.Append(result.Diagnostics...)
		}
	}
}
