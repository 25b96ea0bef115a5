package provider

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

type baselineModel struct {
	fleetModel
	Limit          types.String `tfsdk:"limit"`
	RenewBefore    types.String `tfsdk:"renew_before"`
	StepDownBefore types.String `tfsdk:"step_down_before"`
	Stricter       types.List   `tfsdk:"stricter"`
	StepDown       types.Object `tfsdk:"step_down"`

	BelowFloorCount types.Int64 `tfsdk:"below_floor_count"`
}

// spec decodes and checks the arguments. It runs in validation, and again once all are known.
// It returns false if an argument is unknown or invalid, and adds an error for an invalid one.
func (m *baselineModel) spec(diags *diag.Diagnostics) (limit.Baseline, bool) {
	window, windowOK := parseOptionalAt(path.Root("renew_before"), m.RenewBefore, limit.ParseBaselineWindow, diags)
	stepDownBefore, stepDownBeforeOK := parseOptionalAt(path.Root("step_down_before"), m.StepDownBefore, limit.ParseStepDown, diags)
	level, levelOK := parseAt(path.Root("limit"), m.Limit, limit.ParseLevel, diags)
	selection, selectionOK := m.selection(diags)
	stepDown, stepDownOK := selectorValidator{}.parse(path.Root("step_down"), m.StepDown, diags)
	spec := limit.Baseline{
		Floors:         limit.Floors{Level: level, Selection: selection},
		RenewBefore:    cmp.Or(window, limit.BaselineWindow),
		StepDownBefore: stepDownBefore,
		StepDown:       stepDown,
	}

	ok := windowOK && stepDownBeforeOK && levelOK && selectionOK && stepDownOK && !m.Stricter.IsUnknown()
	for i, element := range m.Stricter.Elements() {
		block, _ := element.(types.Object)
		tier, tierOK := parseTier(path.Root("stricter").AtListIndex(i), block, diags)
		spec.Stricter = append(spec.Stricter, tier)
		ok = ok && tierOK
	}
	return spec, ok
}

// parseTier decodes a stricter block.
func parseTier(at path.Path, block types.Object, diags *diag.Diagnostics) (limit.Tier, bool) {
	text := func(name string) types.String {
		value, _ := block.Attributes()[name].(types.String)
		return value
	}
	level, levelOK := parseAt(at.AtName("limit"), text("limit"), limit.ParseLevel, diags)
	from, fromOK := parseOptionalAt(at.AtName("from"), text("from"), limit.ParseDate, diags)
	until, untilOK := parseOptionalAt(at.AtName("until"), text("until"), limit.ParseDate, diags)
	dates := limit.Dates{From: from.UTC(), Until: until.UTC()}
	checkDates(at.AtName("until"), dates, text("from"), text("until"), diags)
	selector, selectorOK := stricterValidator.parse(at, block, diags)
	return limit.Tier{Level: level, Selector: selector, Dates: dates}, levelOK && selectorOK && fromOK && untilOK
}

// decode reads a state into m. It returns nil if there is none, as in the plan
// of a create.
func (m *baselineModel) decode(ctx context.Context, state tfsdk.State, private privateStore, diags *diag.Diagnostics) *fleet.Baseline {
	if state.Raw.IsNull() {
		return nil
	}
	diags.Append(state.Get(ctx, m)...)
	spec, _ := m.spec(diags)
	stored := decodePrivate[baselinePrivate](ctx, private, diags)
	return &fleet.Baseline{
		Owner:          parseID(m.ID, names.ParseLogin, diags),
		Spec:           spec,
		Count:          int(m.RepositoryCount.ValueInt64()),
		BelowFloor:     int(m.BelowFloorCount.ValueInt64()),
		Due:            m.due(),
		OwnerHidden:    stored.OwnerHidden,
		OnlyEndsBlocks: stored.OnlyEndsBlocks,
		PrivateState:   fleet.PrivateState{Written: stored.Written, MayHaveWritten: stored.MayHaveWritten, BelowUnderOwner: stored.BelowUnderOwner},
	}
}

// encode stores m's arguments with the result of a read or an apply. It returns diagnostics of
// its own so that it also works after an error, when state must say how far an update got.
func (m *baselineModel) encode(ctx context.Context, next fleet.Baseline, state *tfsdk.State, private privateStore) diag.Diagnostics {
	m.RepositoryCount = types.Int64Value(int64(next.Count))
	m.Due = dueValue(next.Due)
	m.BelowFloorCount = types.Int64Value(int64(next.BelowFloor))
	diags := state.Set(ctx, m)
	encodePrivate(ctx, privateOfBaseline(next), private, &diags)
	return diags
}

func privateOfBaseline(b fleet.Baseline) baselinePrivate {
	return baselinePrivate{
		Written: b.Written, MayHaveWritten: b.MayHaveWritten, BelowUnderOwner: b.BelowUnderOwner,
		OwnerHidden: b.OwnerHidden, OnlyEndsBlocks: b.OnlyEndsBlocks,
	}
}
