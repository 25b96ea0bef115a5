package provider

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/names"
)

func isKnown(value attr.Value) bool { return !value.IsNull() && !value.IsUnknown() }

// elementsOf returns the elements of a set of strings. A null or unknown set has none.
func elementsOf(value attr.Value) []types.String {
	set, ok := value.(interface{ Elements() []attr.Value })
	if !ok {
		return nil
	}
	var texts []types.String
	for _, element := range set.Elements() {
		text, _ := element.(types.String)
		texts = append(texts, text)
	}
	return texts
}

func isEmptyEntry(entry types.String) bool {
	return isKnown(entry) && names.IsBlank(entry.ValueString())
}

func stringOrNull[T ~string](text T) types.String {
	if text == "" {
		return types.StringNull()
	}
	return types.StringValue(string(text))
}

// int64Of truncates a known number. One that does not fit gives the nearest int64.
func int64Of(number types.Number) int64 {
	n, _ := number.ValueBigFloat().Int64()
	return n
}

func timeOrNull(t time.Time) timetypes.RFC3339 {
	if t.IsZero() {
		return timetypes.NewRFC3339Null()
	}
	return timetypes.NewRFC3339TimeValue(t)
}

// setNameIfUnset sets a name attribute that is null or unknown. One that has a value keeps its
// spelling. If name is empty, the attribute becomes unknown.
func setNameIfUnset(value *types.String, name string) {
	if isKnown(*value) {
		return
	}
	*value = types.StringValue(name)
	if name == "" {
		*value = types.StringUnknown()
	}
}
