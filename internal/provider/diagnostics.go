package provider

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// access is a level of a GitHub permission.
type access string

const (
	readAccess  access = "read"
	writeAccess access = "write"
)

// attempt is a request that failed, with what its remedy depends on.
type attempt struct {
	*reconcile.RequestError
	scope *scope
	// need is the access to advise if a permission is missing.
	need access
}

// warn turns notices into warnings.
func (s *scope) warn(notices []reconcile.Notice, diags *diag.Diagnostics) {
	for _, notice := range notices {
		diags.Append(s.point(notice.About, diag.NewWarningDiagnostic(notice.Summary, notice.Detail)))
	}
}

// point attaches a diagnostic to the argument that a notice is about.
func (s *scope) point(about string, d diag.Diagnostic) diag.Diagnostic {
	switch about {
	case "":
		return d
	case reconcile.AboutTarget:
		return diag.WithPath(s.path(), d)
	}
	return diag.WithPath(path.Root(about), d)
}

// report turns what package reconcile returned into diagnostics, and is true if
// there was no error. need is the access to advise if a permission is missing.
func (s *scope) report(notices []reconcile.Notice, err error, need access, diags *diag.Diagnostics) bool {
	s.warn(notices, diags)
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			s.report(nil, err, need, diags)
		}
		return false
	}
	explained, failed := new(reconcile.ExplainedError), new(reconcile.RequestError)
	switch {
	case err == nil:
	case errors.As(err, &explained):
		diags.Append(s.point(explained.About, diag.NewErrorDiagnostic(explained.Summary, explained.Detail)))
	case errors.As(err, &failed):
		diags.Append(attempt{failed, s, need}.diagnostic())
	default:
		diags.AddError(aboutService(ghclient.Details(err)))
	}
	return err == nil
}

// diagnostic names the target, the cause and the remedy.
func (a attempt) diagnostic() diag.Diagnostic {
	failure := ghclient.Details(a.Err)
	detail := a.describe(*failure)

	if summary, remedy := a.aboutTarget(failure); summary != "" {
		return diag.NewAttributeErrorDiagnostic(a.scope.path(), summary, detail+remedy)
	}
	summary, remedy := a.aboutCredentials(failure)
	if summary == "" {
		summary, remedy = aboutService(failure)
	}
	return diag.NewErrorDiagnostic(summary, detail+remedy)
}

// describe says what failed. Where only GitHub's message explains a refusal, it comes first.
func (a attempt) describe(e ghclient.Error) string {
	var first string
	if ghclient.IsAny(&e, ghclient.ErrAccessRule, ghclient.ErrForbidden) && !e.BlamesPermission && e.Message != "" {
		first, e.Message = strings.TrimSuffix(e.Message, ".")+".\n\n", ""
	}
	return fmt.Sprintf("%sCould not %s the %s of %s%s.\n\n", first, a.Verb, a.Noun, reconcile.Label(a.Target), ghclient.Evidence(&e))
}
