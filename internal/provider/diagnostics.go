package provider

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// access is a level of a GitHub permission.
type access string

const (
	readAccess  access = "read"
	writeAccess access = "write"
)

// scopedError is a failed request, with the context that is needed to choose its remedy.
type scopedError struct {
	*reconcile.RequestError
	scope *scope
	// need is the access that the remedy asks for if a permission is missing.
	need access
}

// addWarnings adds a diagnostic for each warning from package reconcile or fleet.
func (s *scope) addWarnings(warnings []reconcile.Warning, diags *diag.Diagnostics) {
	for _, warning := range warnings {
		diags.Append(s.withPath(warning.About, diag.NewWarningDiagnostic(warning.Summary, warning.Detail)))
	}
}

// withPath points a diagnostic at the argument that about names, if it names one.
func (s *scope) withPath(about string, d diag.Diagnostic) diag.Diagnostic {
	switch about {
	case "":
		return d
	case reconcile.AboutTarget:
		return diag.WithPath(s.path(), d)
	}
	return diag.WithPath(path.Root(about), d)
}

// report turns what package reconcile or fleet returned into diagnostics, and returns true if
// err is nil. need is the access that a remedy asks for if a permission is missing.
func (s *scope) report(warnings []reconcile.Warning, err error, need access, diags *diag.Diagnostics) bool {
	s.addWarnings(warnings, diags)
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			s.report(nil, err, need, diags)
		}
		return false
	}
	var (
		unfinished *fleet.UnfinishedError
		explained  *reconcile.ExplainedError
		failed     *reconcile.RequestError
	)
	switch {
	case err == nil:
	case errors.As(err, &unfinished):
		diags.AddError(unfinished.Summary, explainUnfinished(unfinished, need))
	case errors.As(err, &explained):
		diags.Append(s.withPath(explained.About, diag.NewErrorDiagnostic(explained.Summary, explained.Detail)))
	case errors.As(err, &failed):
		diags.Append(scopedError{RequestError: failed, scope: s, need: need}.diagnostic())
	default:
		diags.AddError(explainService(ghclient.Details(err)))
	}
	return err == nil
}

// diagnostic names the target, the cause and the remedy.
func (r scopedError) diagnostic() diag.Diagnostic {
	failure := ghclient.Details(r.Err)
	detail := r.describe(*failure)

	if summary, remedy := r.explainTarget(failure); summary != "" {
		return diag.NewAttributeErrorDiagnostic(r.scope.path(), summary, detail+remedy)
	}
	summary, remedy := r.explainCredentials(failure)
	if summary == "" {
		summary, remedy = explainService(failure)
	}
	return diag.NewErrorDiagnostic(summary, detail+remedy)
}

// describe says which request failed. If only GitHub's own message explains the API error,
// that message comes first.
func (r scopedError) describe(e ghclient.Error) string {
	var lead string
	onlyMessageExplains := ghclient.IsAny(&e, ghclient.ErrAccessRule, ghclient.ErrForbidden) && !e.BlamesPermission
	if onlyMessageExplains && e.Message != "" {
		lead = strings.TrimSuffix(e.Message, ".") + ".\n\n"
		// The evidence below would repeat the message.
		e.Message = ""
	}
	return fmt.Sprintf("%sCould not %s the %s of %s%s.\n\n", lead, r.Verb, r.Noun, reconcile.Label(r.Target), ghclient.Evidence(&e))
}

// asSentence gives an error's text a capital letter and a full stop.
func asSentence(text string) string {
	if text == "" {
		return ""
	}
	if !strings.HasSuffix(text, ".") && !strings.HasSuffix(text, "?") {
		text += "."
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
