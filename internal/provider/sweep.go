package provider

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/reconcile"
)

// reportSweep is [scope.report] for what package fleet returns.
func reportSweep(notices []reconcile.Notice, err error, need access, diags *diag.Diagnostics) bool {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		ownerScope.warn(notices, diags)
		for _, err := range joined.Unwrap() {
			reportSweep(nil, err, need, diags)
		}
		return false
	}
	if unfinished := new(fleet.UnfinishedError); errors.As(err, &unfinished) {
		err = (*reconcile.ExplainedError)(explainUnfinished(unfinished, need))
	}
	return ownerScope.report(notices, err, need, diags)
}

// warnOfUnfinished reports the repositories that a step left out, where an error
// would harm the others.
func warnOfUnfinished(err error, need access, diags *diag.Diagnostics) {
	if unfinished := new(fleet.UnfinishedError); errors.As(err, &unfinished) {
		ownerScope.warn([]reconcile.Notice{*explainUnfinished(unfinished, need)}, diags)
	} else {
		reportSweep(nil, err, need, diags)
	}
}

// explainUnfinished follows the names with the cause and the remedy that one
// repository's resource would give.
func explainUnfinished(e *fleet.UnfinishedError, need access) *reconcile.Notice {
	var cause diag.Diagnostics
	repositoryScope.report(nil, e.Cause, need, &cause)
	return &reconcile.Notice{Summary: e.Summary, Detail: e.Detail + "\n\n" + cause[0].Detail()}
}
