package provider

import (
	"maps"

	datasourceschema "github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// scope describes a kind of target: a repository, an organization or a user.
type scope struct {
	kind limit.Origin
	// names are the attributes that name a target. mainName is the one that diagnostics point at.
	names    map[string]schema.StringAttribute
	mainName string
	// computed are the attributes by which a resource remembers its target.
	computed map[string]schema.Attribute

	// permissionSection and permission name the fine-grained permission to ask for.
	permissionSection, permission string
	// accessHint is a sentence that follows the advice to grant that permission.
	accessHint string
	// statuses extends the description of "status" with the values that only this scope's limits
	// can have.
	statuses string
}

func (s *scope) path() path.Path { return path.Root(s.mainName) }

func (s *scope) resourceAttributes(into map[string]schema.Attribute) map[string]schema.Attribute {
	for name, attribute := range s.names {
		into[name] = attribute
	}
	maps.Copy(into, s.computed)
	return into
}

func (s *scope) dataSourceAttributes(into map[string]datasourceschema.Attribute) map[string]datasourceschema.Attribute {
	for name, attribute := range s.names {
		into[name] = attribute
	}
	return into
}

func (s *scope) identitySchema() identityschema.Schema {
	attributes := map[string]identityschema.Attribute{}
	for name, attribute := range s.names {
		attributes[name] = identityschema.StringAttribute{
			Description: attribute.MarkdownDescription, RequiredForImport: name == s.mainName, OptionalForImport: name != s.mainName,
		}
	}
	return identityschema.Schema{Attributes: attributes}
}

// targetName is the part of a model that names a target, as a configuration or an
// identity does. Each scope has one, such as [repositoryName].
type targetName interface {
	scope() *scope
	// resolve returns the target that the attributes name. It returns nil if that is not known
	// yet, and after an error.
	resolve(defaultOwner types.String, diags *diag.Diagnostics) ghclient.Target
	// fillDefaults sets the attributes that the configuration left out. With a nil
	// target they become unknown.
	fillDefaults(target ghclient.Target)
}

// address is a [targetName] with the computed attributes by which a resource
// remembers its target, such as [repositoryAddress].
type address interface {
	targetName
	// ref reads the target from those attributes.
	ref(diags *diag.Diagnostics) ghclient.Ref
	// setRef writes the target into those attributes. A name that is already set keeps its
	// spelling, and whatever ref lacks becomes unknown.
	setRef(ref ghclient.Ref)
	// identity returns the model of the resource's identity.
	identity(ref ghclient.Ref) targetName
	// parseImport completes a model that holds only an import's ID, in "id", or the attributes of
	// its identity. It returns an error if that ID or identity is malformed.
	parseImport(defaultOwner types.String, diags *diag.Diagnostics) error
}

// nameOf returns "" for an unknown target, and for a user whose login has not been read.
func nameOf(target ghclient.Target) string {
	if target == nil {
		return ""
	}
	return target.String()
}

// resolveOwner returns the login in value, or else defaultOwner. It returns false if the owner
// is not known yet, and after an error.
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

// parseID reads a name from the "id" attribute, which someone may have edited in state.
func parseID[T any](id types.String, parse func(string) (T, error), diags *diag.Diagnostics) T {
	parsed, err := parse(id.ValueString())
	if err != nil {
		diags.AddAttributeError(path.Root("id"), "Invalid id in state",
			err.Error()+" Remove the resource from state and import it again.")
	}
	return parsed
}
