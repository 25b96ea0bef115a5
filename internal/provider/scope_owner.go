package provider

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// ownerScope is the scope of the types that cover many repositories of one owner.
var ownerScope = &scope{
	mainName:          "owner",
	permissionSection: repositoryScope.permissionSection,
	permission:        repositoryScope.permission,
}

// ownerAttribute describes "owner". verb is what the type does with the repositories.
func ownerAttribute(verb string, computed bool) schema.Attribute {
	return schema.StringAttribute{
		MarkdownDescription: "The organization or user whose repositories to " + verb + ". Defaults to the provider's `owner`.",
		Optional:            true,
		Computed:            computed,
		Validators:          parsedBy(names.ParseLogin),
	}
}

// requireOwner returns the owner whose repositories to read. It adds an error and returns
// false if the owner is missing or unknown, or if requests cannot be made yet.
func (s *session) requireOwner(value types.String, diags *diag.Diagnostics) (names.Login, bool) {
	owner, ok := resolveOwner(ownerScope.path(), value, s.owner, diags)
	if !ok && !diags.HasError() {
		addNotYetKnown(diags, "the repositories", "owner")
	}
	return owner, ok && s.requireClient("the repositories of "+owner.String(), diags)
}

// describeUnreadable names the repositories that an audit had no access to. The detail is
// empty if there are none.
func describeUnreadable(owner names.Login, audit fleet.Audit, needs names.Needs) (summary, detail string) {
	var causes []string
	if len(audit.Refused) > 0 {
		first := ghclient.Details(audit.Refused[0].Err)
		cause := fmt.Sprintf("The credentials may not read the limits of %s. GitHub refused to show the first of them%s.",
			fleet.FullNamesOf(audit.Refused), ghclient.Evidence(first))
		if pointsToPermission(first) {
			cause += " " + scopedError{scope: ownerScope, need: readAccess}.permissionRemedy(first)
		}
		causes = append(causes, cause)
	}
	if len(audit.Undecided) > 0 {
		causes = append(causes, fmt.Sprintf("Cannot tell whether to select %s: GitHub did not show the %s of the first of them. "+
			"Give the credentials access to that, or select by name.",
			fleet.FullNamesOf(audit.Undecided), names.Some(needs.Unread(audit.Undecided[0].Traits))))
	}
	return fmt.Sprintf("Cannot read every repository of %s", owner), strings.Join(causes, "\n\n")
}

// reportUnfinishedAsWarning is [scope.report], except that a [fleet.UnfinishedError] becomes a
// warning. Use it where an error about some repositories would hold up the others.
func reportUnfinishedAsWarning(warnings []reconcile.Warning, err error, need access, diags *diag.Diagnostics) {
	var unfinished *fleet.UnfinishedError
	if errors.As(err, &unfinished) {
		warnings = append(warnings, reconcile.Warning{Summary: unfinished.Summary, Detail: explainUnfinished(unfinished, need)})
		err = nil
	}
	ownerScope.report(warnings, err, need, diags)
}

// explainUnfinished returns the error's detail, which names the repositories, followed by the
// cause and the remedy that a resource for one repository would give.
func explainUnfinished(e *fleet.UnfinishedError, need access) string {
	var cause diag.Diagnostics
	repositoryScope.report(nil, e.Cause, need, &cause)
	return e.Detail + "\n\n" + cause[0].Detail()
}
