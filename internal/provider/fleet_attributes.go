package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// fleetModel is embedded by the model of a resource that covers many repositories.
type fleetModel struct {
	Owner types.String `tfsdk:"owner"`
	selectionModel

	ID              types.String `tfsdk:"id"`
	RepositoryCount types.Int64  `tfsdk:"repository_count"`
	Due             types.Map    `tfsdk:"due"`
}

// fleetAttributes adds the attributes of fleetModel to a resource's own. changes lists the
// values that "due" can hold.
func fleetAttributes(changes []limit.Change, own map[string]schema.Attribute) map[string]schema.Attribute {
	own["owner"] = ownerAttribute("select", true)
	own["id"] = schema.StringAttribute{MarkdownDescription: "The owner's login.", Computed: true}
	own["repository_count"] = schema.Int64Attribute{MarkdownDescription: "How many repositories are selected.", Computed: true}
	own["due"] = schema.MapAttribute{
		MarkdownDescription: "The name of each repository that needs a change, with one of " + names.Join(changes, "`") + ". An apply makes the changes.",
		ElementType:         types.StringType,
		Computed:            true,
	}
	return own
}

// planFrom fills in the computed attributes of a plan. state is all null in a create, and
// owner is zero if it is not known yet. mayEdit is true if the arguments differ from state or
// are unknown, so that the apply may select other repositories.
func (m *fleetModel) planFrom(config, state fleetModel, owner names.Login, mayEdit bool) {
	m.Owner = config.Owner
	m.ID = types.StringNull()
	m.RepositoryCount = state.RepositoryCount
	m.Due = dueValue(nil)
	ownerInState, err := names.ParseLogin(state.ID.ValueString())
	if err != nil {
		// A create has no owner in state, and only its apply can tell what is left to do.
		m.Due = types.MapUnknown(types.StringType)
	} else if ownerInState.Equal(owner) {
		// The ID keeps the letter case that the owner was first given in.
		owner = ownerInState
	}
	setNameIfUnset(&m.Owner, owner.String())
	setNameIfUnset(&m.ID, owner.String())
	if mayEdit {
		m.RepositoryCount = types.Int64Unknown()
	}
}

func (m *fleetModel) due() map[string]limit.Change {
	due := map[string]limit.Change{}
	for name, element := range m.Due.Elements() {
		change, _ := element.(types.String)
		due[name] = limit.Change(change.ValueString())
	}
	return due
}

func dueValue(due map[string]limit.Change) types.Map {
	elements := make(map[string]attr.Value, len(due))
	for name, change := range due {
		elements[name] = types.StringValue(string(change))
	}
	return types.MapValueMust(types.StringType, elements)
}
