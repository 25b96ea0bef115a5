package provider

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-framework/types/basetypes"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// stringSetType is a set of strings that stays fast when it is long. The framework's own set
// compares every element with every other, several times in each plan
// (hashicorp/terraform-plugin-framework#1314 and #1322). To Terraform it is a plain set.
type stringSetType struct {
	basetypes.SetType
}

func newStringSetType() stringSetType {
	return stringSetType{basetypes.SetType{ElemType: types.StringType}}
}

func (stringSetType) Equal(other attr.Type) bool {
	_, same := other.(stringSetType)
	return same
}

// Validate leaves out the framework's search for duplicates, which Terraform never sends.
func (stringSetType) Validate(context.Context, tftypes.Value, path.Path) diag.Diagnostics { return nil }

func (t stringSetType) ValueFromTerraform(ctx context.Context, raw tftypes.Value) (attr.Value, error) {
	value, err := t.SetType.ValueFromTerraform(ctx, raw)
	set, _ := value.(types.Set)
	return stringSet{set}, err
}

func (stringSetType) ValueFromSet(_ context.Context, set types.Set) (basetypes.SetValuable, diag.Diagnostics) {
	return stringSet{set}, nil
}

func (stringSetType) ValueType(context.Context) attr.Value { return stringSet{} }

// stringSet is a value of [stringSetType].
type stringSet struct {
	basetypes.SetValue
}

var _ basetypes.SetValuableWithSemanticEquals = stringSet{}

func (stringSet) Type(context.Context) attr.Type { return newStringSetType() }

func (s stringSet) Equal(value attr.Value) bool {
	other, ok := value.(stringSet)
	return ok && s.IsNull() == other.IsNull() && s.IsUnknown() == other.IsUnknown() && maps.Equal(s.counts(), other.counts())
}

// SetSemanticEquals is plain equality. It exists because the framework compares every pair of
// elements unless this method returns true.
func (s stringSet) SetSemanticEquals(_ context.Context, other basetypes.SetValuable) (bool, diag.Diagnostics) {
	return s.Equal(other), nil
}

// counts says how often each element occurs. Only an unknown one can occur twice.
func (s stringSet) counts() map[types.String]int {
	counts := map[types.String]int{}
	for _, element := range elementsOf(s) {
		counts[element]++
	}
	return counts
}

// sameValue reports whether two values of a schema are equal. [tftypes.Value.Equal] would
// search a set once for each of its elements, which is slow for a long one.
func sameValue(ctx context.Context, schemaType attr.Type, a, b tftypes.Value) bool {
	first, firstErr := schemaType.ValueFromTerraform(ctx, a)
	second, secondErr := schemaType.ValueFromTerraform(ctx, b)
	return firstErr == nil && secondErr == nil && first.Equal(second)
}
