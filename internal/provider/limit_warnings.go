package provider

import (
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

func describeLease(lease limit.Lease) string {
	return fmt.Sprintf("%s until %s", lease.Level, lease.ExpiresAt.Format(time.RFC3339))
}

func warnOfReach(op *operation, summary, caution string) {
	if caution != "" {
		op.diags.AddWarning(summary, fmt.Sprintf(caution, label(op.target)))
	}
}

// warnOfStatus speaks of the statuses that leave a plan empty, though the limit
// is not the one configured.
func warnOfStatus(op *operation, b *limitBody, found limit.Observation) {
	if b.status() == limit.Private {
		warnOfPrivacy(op, limitKind)
	}
	if b.status() != limit.Overridden {
		return
	}

	// Terraform folds warnings with one summary, so a fleet gets one of each.
	owner, want := op.target.Owner(), b.terms().Level
	summary := fmt.Sprintf("The limit of %s overrides a repository's own", owner)
	detail := fmt.Sprintf("%s is under its owner's limit: %s (set by the %s).", op.target, describeLease(found.InForce), found.Origin)
	if want != "" && !found.InForce.Level.Covers(want) {
		kind, relation := "A weaker", "is"
		if !found.InForce.Level.Known() {
			kind, relation = "An unfamiliar", "may be"
		}
		summary = fmt.Sprintf("%s limit of %s overrides a repository's own", kind, owner)
		detail += fmt.Sprintf(" That %s weaker than the configured %s: raise or lift the owner's limit to close the gap.", relation, want)
	}
	if b.policy().Renew {
		detail += " Apply again as soon as the owner's limit ends, to set the repository's own."
	} else {
		detail += " With renew = false the repository's own limit is not set again: use -replace if it is still needed when the owner's ends."
	}
	op.diags.AddAttributeWarning(path.Root("limit"), summary, detail)
}

func warnOfImport(op *operation, b *limitBody) {
	if b.Limit.IsNull() {
		op.diags.AddWarning(fmt.Sprintf("%s has no limit of its own", op.target), fmt.Sprintf(
			"It is imported with the status %q. Unless renew = false, the first apply that can will set the configured limit.", b.status()))
	}
}

func warnOfStall(op *operation, lease limit.Lease) {
	op.diags.AddWarning(fmt.Sprintf("Setting the limit of %s did not move its end", op.target), fmt.Sprintf(
		"GitHub accepted the write, but the limit is still %s. To restart it, apply with -replace, which lifts it for a moment.",
		describeLease(lease)))
}

func warnOfForeignLimit(op *operation, found limit.Observation) {
	op.diags.AddWarning(fmt.Sprintf("Another limit remains on %s", op.target), fmt.Sprintf(
		"The limit in force, %s, is not the one that this resource set, so it was left alone. "+
			"Lift it in GitHub's moderation settings if it is not wanted.", describeLease(found.InForce)))
}

func blockedByOwner(op *operation, conflict error, want limit.Terms, found limit.Observation) error {
	remedy := fmt.Sprintf("It does not cover %[1]s. Raise the owner's limit to %[1]s, lift it, or apply again after it ends.", want.Level)
	if found.InForce.Level.Covers(want.Level) {
		remedy = "With renew = false no later apply would start this lockdown. Lift the owner's limit, apply again after it ends, " +
			"or set renew = true."
	}
	return &explainedError{
		at:      path.Root("limit"),
		summary: fmt.Sprintf("The limit of %s blocks a limit on %s", op.target.Owner(), op.target),
		detail: fmt.Sprintf("GitHub refuses a repository's limit while its owner has one%s. The owner's limit is %s (set by the %s).\n\n%s",
			evidence(ghclient.Details(conflict)), describeLease(found.InForce), found.Origin, remedy),
	}
}
