package provider

import (
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
)

const auditOwnerDescription = "The organization or user whose repositories to read. Defaults to the provider's `owner`."

// ownerScope is an owner's repositories, as the audit and the list read them.
var ownerScope = &scope{
	names:             []nameAttribute{{name: "owner"}},
	permissionSection: repositoryScope.permissionSection,
	permission:        repositoryScope.permission,
}

// readyOwner resolves whose repositories to read, and is false if they cannot be.
func (s *session) readyOwner(value types.String, diags *diag.Diagnostics) (names.Login, bool) {
	owner, ok := resolveOwner(ownerScope.path(), value, s.owner, diags)
	if !ok && !diags.HasError() {
		addNotYetKnown(diags, "the repositories", "owner")
	}
	return owner, ok && s.connected("the repositories of "+owner.String(), diags)
}

// describeUnreadable names what an audit had no access to. The detail is empty if there is nothing.
func describeUnreadable(owner names.Login, audit fleet.Audit, needs names.Needs) (summary, detail string) {
	var causes []string
	if len(audit.Refused) > 0 {
		first := ghclient.Details(audit.Refused[0].Err)
		cause := fmt.Sprintf("The credentials may not read the limits of %s. GitHub refused the first%s.",
			fleet.FullNamesOf(audit.Refused), ghclient.Evidence(first))
		if pointsToPermission(first) {
			cause += " " + attempt{scope: ownerScope, need: readAccess}.grant(first)
		}
		causes = append(causes, cause)
	}
	if len(audit.Undecided) > 0 {
		causes = append(causes, fmt.Sprintf("Cannot tell whether to select %s: GitHub did not show the %s of the first. "+
			"Give the credentials access to that, or select by name.",
			fleet.FullNamesOf(audit.Undecided), names.Some(needs.Unread(audit.Undecided[0].Traits))))
	}
	return fmt.Sprintf("Cannot read every repository of %s", owner), strings.Join(causes, "\n\n")
}
