package provider

import (
	"context"
	"maps"

	datasourceschema "github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// scope describes a kind of target: a repository, an organization or a user.
type scope struct {
	name limit.Origin
	// names are the attributes that name a target. Diagnostics point at the first.
	names []nameAttribute
	// computed are the attributes that tie a resource to its target.
	computed map[string]schema.Attribute

	// permission is the fine-grained permission to ask for, by its section and
	// name on GitHub's settings pages.
	permissionSection, permission string
	// accessHint is another reason for a refusal, if there is one.
	accessHint string
	// statuses documents the statuses that only this scope's limits can have.
	statuses string
}

// nameAttribute describes a naming attribute once, for the three schemas that
// have it.
type nameAttribute struct {
	name, description  string
	required, optional bool
	validators         []validator.String
}

func (s *scope) path() path.Path { return path.Root(s.names[0].name) }

func (s *scope) resourceAttributes(into map[string]schema.Attribute) map[string]schema.Attribute {
	for _, a := range s.names {
		into[a.name] = schema.StringAttribute{
			MarkdownDescription: a.description, Validators: a.validators,
			Required: a.required, Optional: a.optional, Computed: !a.required,
		}
	}
	maps.Copy(into, s.computed)
	return into
}

func (s *scope) dataSourceAttributes(into map[string]datasourceschema.Attribute) map[string]datasourceschema.Attribute {
	for _, a := range s.names {
		into[a.name] = datasourceschema.StringAttribute{
			MarkdownDescription: a.description, Validators: a.validators,
			Required: a.required, Optional: a.optional, Computed: !a.required,
		}
	}
	return into
}

func (s *scope) identitySchema() identityschema.Schema {
	attributes := map[string]identityschema.Attribute{}
	for i, a := range s.names {
		attributes[a.name] = identityschema.StringAttribute{Description: a.description, RequiredForImport: i == 0, OptionalForImport: i != 0}
	}
	return identityschema.Schema{Attributes: attributes}
}

// targetName is the part of a model that names a target. It is also an identity.
type targetName interface {
	scope() *scope
	// resolve returns the target, or nil if it is unknown or, with an error, invalid.
	resolve(defaultOwner types.String, diags *diag.Diagnostics) ghclient.Target
	// fillDefaults fills in what was left to default. A nil target is unknown.
	fillDefaults(target ghclient.Target)
}

// address is the part of a resource's model that ties it to a target.
type address interface {
	targetName
	// pin reads the target from a state or a plan, checking its name again.
	pin(diags *diag.Diagnostics) ghclient.Pin
	// bind fills in what is not yet fixed. What the pin lacks becomes unknown.
	bind(pin ghclient.Pin)
	// parseImport names the target that an import asks for.
	parseImport(ctx context.Context, req resource.ImportStateRequest, defaultOwner types.String, diags *diag.Diagnostics)
	// identity returns the identity of a bound address.
	identity(pin ghclient.Pin) targetName
}

// nameOf is empty for a target that is unknown, or whoever the token's user is.
func nameOf(target ghclient.Target) string {
	if target == nil {
		return ""
	}
	return target.String()
}

// resolveOwner returns the login in value, or else the provider's owner.
func resolveOwner(at path.Path, value, defaultOwner types.String, diags *diag.Diagnostics) (names.Login, bool) {
	if value.IsNull() {
		value = defaultOwner
	}
	if value.IsNull() {
		diags.AddAttributeError(at, "Missing "+at.String(),
			`Set "`+at.String()+`" here, "owner" in the provider block, or GITHUB_OWNER in the environment. `+
				"It is never guessed from the token.")
	}
	return parseAt(at, value, names.ParseLogin, diags)
}

// parseID reads a name from the "id" attribute, which a hand may have edited.
func parseID[T any](id types.String, parse func(string) (T, error), diags *diag.Diagnostics) T {
	parsed, err := parse(id.ValueString())
	if err != nil {
		diags.AddAttributeError(path.Root("id"), "Invalid id in state",
			err.Error()+" Remove the resource from state and import it again.")
	}
	return parsed
}

// importName reads an import's identity into identity, or its ID into id, which
// is the identity's required attribute.
func importName[T any](ctx context.Context, req resource.ImportStateRequest, identity targetName, id *types.String,
	parse func(string) (T, error), diags *diag.Diagnostics,
) {
	summary := "Invalid import ID"
	if req.ID == "" && req.Identity != nil && !req.Identity.Raw.IsNull() {
		diags.Append(req.Identity.Get(ctx, identity)...)
		summary = "Invalid import identity"
	} else {
		*id = types.StringValue(req.ID)
	}
	if _, err := parse(id.ValueString()); err != nil {
		diags.AddError(summary, err.Error())
	}
}
