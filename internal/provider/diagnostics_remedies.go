package provider

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// explainTarget explains a failure whose cause is the target. For any other, summary is empty.
func (r scopedError) explainTarget(e *ghclient.Error) (summary, remedy string) {
	name := reconcile.Label(r.Target)
	switch {
	case errors.Is(e, ghclient.ErrNotFound):
		remedy = "GitHub returns 404 both for what does not exist and for what the credentials may not see. " +
			"Check the name, and that the credentials have access to it and are authorized for any SAML single sign-on. " +
			r.permissionRemedy(e) + r.renameAdvice()
		if e.Elsewhere {
			remedy += ` Check "base_url" too: GitHub Enterprise Server lacks interaction limits.`
		}
		return "Cannot see " + name, remedy
	case errors.Is(e, ghclient.ErrNotOrganization):
		return name + " is a user, not an organization", "For a user's limit, use github_user_interaction_limit with that user's token. " +
			"A user has no pull request creation cap: set one on each repository."
	case errors.Is(e, ghclient.ErrGone):
		return "Repository " + name + " not found", "GitHub shows the owner but not this repository. Check the name, or remove it " +
			"from the configuration if it was deleted. If it exists, it is private and hidden from these credentials. " +
			"To set a contribution policy there, give them access to it. " + incompleteAppAdvice(e) + missingScopeAdvice(e) + "Limits and caps are for public repositories only."
	case errors.Is(e, ghclient.ErrReplaced):
		return name + " is now another repository", "The repository in state was renamed, transferred or deleted after it was read. " +
			"Another repository now has its name, and was left alone. Plan again."
	case errors.Is(e, ghclient.ErrPrivate):
		return "Repository " + name + " is private",
			"GitHub offers this for public repositories only. Make the repository public, or remove it from the configuration."
	case errors.Is(e, ghclient.ErrNotOffered):
		return "GitHub does not offer this setting for " + name, "The setting is only for public repositories and their owners, and " +
			"some accounts may not have it. Check that the setting appears in GitHub's web interface, or remove it from the configuration."
	case errors.Is(e, ghclient.ErrArchived):
		remedy = "An archived repository is read-only, and needs no protection. Remove it from the configuration, or unarchive it."
		if pointsToPermission(e) {
			remedy += " " + r.permissionRemedy(e)
		}
		return "Repository " + name + " is archived", remedy
	case errors.Is(e, ghclient.ErrOutOfReach):
		return name + " has moved beyond these credentials", fmt.Sprintf("It now belongs to %s. Put its new name in the configuration "+
			"and use credentials that can administer it, or remove it from the configuration.", cmp.Or(e.Login, "another owner, or has another name"))
	case errors.Is(e, ghclient.ErrBlocked):
		return "GitHub has blocked " + name, "Nobody can read or change a blocked repository, whatever their permissions. " +
			"Remove it from the configuration until GitHub restores it."
	}
	return "", ""
}

// renameAdvice says what to do if the owner was renamed. It is empty unless the target is
// already in state.
func (r scopedError) renameAdvice() string {
	if !r.InState {
		return ""
	}
	return fmt.Sprintf(` State is unchanged. %s may have been renamed: if so, correct the provider's "owner". If that does not help, `+
		`drop the resource with "terraform state rm", and import it under the new name.`, r.Target.Owner())
}

// explainCredentials explains a failure whose cause is the credentials. For any other, summary is empty.
func (r scopedError) explainCredentials(e *ghclient.Error) (summary, remedy string) {
	switch {
	case errors.Is(e, ghclient.ErrBadToken):
		return "GitHub refused the token", incompleteAppAdvice(e) + "The token is mistyped, expired or revoked, or was made for another host. " +
			`Put a valid one in "token", GITHUB_TOKEN or GH_TOKEN, which are tried in that order.`
	case errors.Is(e, ghclient.ErrBadApp):
		return "GitHub refused the App's credentials", `Check that "id" and "pem_file" belong to the same App, that the key has not been ` +
			"deleted, and that this machine's clock is right to within a minute."
	case errors.Is(e, ghclient.ErrNotInstalled) && strings.Contains(e.Message, "suspended"):
		return "GitHub App installation is suspended", "Whoever suspended the installation must unsuspend it. The account's owner " +
			"does that in the installation's settings, and the App's owner through GitHub's API."
	case errors.Is(e, ghclient.ErrNotInstalled) && e.Login == "":
		return "GitHub App installation not found", `No active installation of this App has that "installation_id". ` +
			"Correct it, or leave it out to have it looked up for each owner."
	case errors.Is(e, ghclient.ErrNotInstalled):
		return "GitHub App is not installed on " + e.Login, "Install the App on " + e.Login + " from the App's settings page, " +
			"and give it access to the repositories." + r.renameAdvice()
	case errors.Is(e, ghclient.ErrNeedsUser):
		return "A user's limit needs that user's token", "These credentials belong to a GitHub App installation or to a workflow, so they have " +
			"no user. Use a provider configuration with the user's personal access token, which needs " + r.permission() + "."
	case errors.Is(e, ghclient.ErrWrongUser):
		return "Token belongs to another user", fmt.Sprintf("This resource manages the limit of %[1]s, but the token belongs to %[2]s, whose "+
			`limit was left alone. Use a token of %[1]s. If the account was renamed, drop the resource with "terraform state rm" and `+
			"import %[2]s.", r.Target, e.Login)
	case errors.Is(e, ghclient.ErrSSO):
		return "Token is not authorized for single sign-on",
			incompleteAppAdvice(e) + "The organization uses SAML single sign-on. Authorize the token here, then try again:\n\n  " + e.AuthorizeURL
	case errors.Is(e, ghclient.ErrAccessRule):
		return "The owner's policy refuses these credentials", incompleteAppAdvice(e) + "For an IP allow list, run from an address on the " +
			"list, or have this one added. For a policy on tokens, use a kind of token that it allows, or a GitHub App."
	case errors.Is(e, ghclient.ErrForbidden) && !pointsToPermission(e):
		return "GitHub refused access to " + reconcile.Label(r.Target),
			incompleteAppAdvice(e) + "If GitHub's message does not show the cause, give the request ID to GitHub Support."
	case errors.Is(e, ghclient.ErrForbidden):
		remedy = r.permissionRemedy(e)
		isClassicToken := e.Token.HasAcceptedScope || len(e.Token.MissingScopes) > 0
		if !isClassicToken {
			remedy += r.scope.accessHint
		}
		if strings.Contains(e.Message, "by integration") {
			remedy += fmt.Sprintf(` An App must be installed on %s, and an "installation_id" serves one owner only. The GITHUB_TOKEN of `+
				"a workflow cannot have that permission: use a GitHub App or a personal access token.", r.Target.Owner())
		}
		return "Token cannot administer " + reconcile.Label(r.Target), remedy
	}
	return "", ""
}

// explainService explains a failure whose cause is neither the target nor the credentials.
func explainService(e *ghclient.Error) (summary, remedy string) {
	switch {
	case errors.Is(e, ghclient.ErrRateLimited):
		return "GitHub rate limit reached", fmt.Sprintf(`The rate limit resets at %s, which is a longer wait than "max_rate_limit_wait" allows. `+
			"Run again after that time, or raise that argument. What this run has finished is kept.", e.ResetAt.Format(time.RFC3339))
	case errors.Is(e, ghclient.ErrEnterpriseServer):
		return "GitHub Enterprise Server lacks interaction limits", `Interaction limits are for public repositories on github.com. Check "base_url" and ` +
			"GITHUB_BASE_URL. State is unchanged."
	case errors.Is(e, ghclient.ErrAPIVersion):
		return "This release of the provider is too old", "GitHub no longer serves the version of its API that this release asks for. " +
			"Upgrade the provider. State is unchanged."
	case errors.Is(e, ghclient.ErrServerFailing):
		return "GitHub is failing", `A request failed on every attempt that "max_retries" allows. Check GitHub's status page, and run again.`
	case errors.Is(e, ghclient.ErrUntrusted):
		return "Cannot reach GitHub", `Check "base_url". If a proxy inspects TLS, add the certificate of its authority to the system's store. ` +
			"On Linux, you can instead set SSL_CERT_FILE to a file that holds that certificate."
	case errors.Is(e, ghclient.ErrUnreachable):
		return "Cannot reach GitHub", `Check the network, any proxy, and "base_url". Then run again.`
	case errors.Is(e, ghclient.ErrOverridden):
		return "GitHub reports a conflict", "A conflict usually means that the owner has a limit, but GitHub shows none. " +
			"The owner's limit may have just ended, so run again."
	case errors.Is(e, ghclient.ErrRejected):
		return "GitHub rejected the request", "Correct the value that GitHub names, and run again."
	case errors.Is(e, ghclient.ErrRedirect):
		return "Redirect not followed", "The provider follows only the redirect of a renamed repository, and only on the same host. " +
			`Set "base_url" to the API's own address.`
	case errors.Is(e, ghclient.ErrTooLarge):
		return "Response is too large", "The response is over 10 MiB, far more than GitHub sends. " +
			`Check that "base_url" and any proxy lead to GitHub's API.`
	case errors.Is(e, ghclient.ErrUnexpected):
		return "Unexpected response from GitHub", `The response is not what GitHub documents, so the provider did not rely on it. Check that ` +
			`"base_url" and any proxy lead to GitHub's API. If they do, report this with the request ID.`
	case ghclient.IsAny(e, context.Canceled, context.DeadlineExceeded):
		return "Interrupted", "The run was stopped. The next plan shows what is left to do."
	}
	return "Unexpected failure", asSentence(e.Kind.Error()) + " This is a fault in the provider: please report it."
}

func (r scopedError) permission() string {
	return fmt.Sprintf(`the %s permission "%s: %s"`, r.scope.permissionSection, r.scope.permission, r.need)
}

// permissionRemedy says what the credentials need. A classic token needs a scope, or else a
// user with the right role. Any other token or App needs a fine-grained permission, which is
// also quoted as GitHub named it.
func (r scopedError) permissionRemedy(e *ghclient.Error) string {
	text := incompleteAppAdvice(e)
	if len(e.Token.MissingScopes) > 0 {
		return text + strings.TrimSpace(missingScopeAdvice(e))
	}
	if e.Token.HasAcceptedScope {
		return text + "A classic token can do only what its user may do. Check that the user is an administrator there, " +
			"or use the token of someone who is."
	}
	text += "Give the token or App " + r.permission()
	if e.Permissions != "" {
		accepted := strings.NewReplacer(" ", "", ",", " and ", ";", ", or ").Replace(e.Permissions)
		text += " (GitHub accepts " + accepted + ")"
	}
	return text + "."
}

// missingScopeAdvice names the scope that a classic token lacks, and ends in a space. It is
// empty if no scope is missing.
func missingScopeAdvice(e *ghclient.Error) string {
	if len(e.Token.MissingScopes) == 0 {
		return ""
	}
	return `Give the classic token the scope "` + strings.Join(e.Token.MissingScopes, `" or "`) + `". `
}

// incompleteAppAdvice returns a paragraph if a token was used because the App's environment
// variables were incomplete. Otherwise it is empty.
func incompleteAppAdvice(e *ghclient.Error) string {
	if e.Token.MissingForApp == "" {
		return ""
	}
	return "The GitHub App's " + e.Token.MissingForApp + ", so the token in the environment was used in the App's place. " +
		"To act as the App, set what is missing.\n\n"
}

// pointsToPermission reports whether a missing permission or scope may explain a failure.
// GitHub returns 404 for what the credentials may not see (its REST docs), and gives the
// reason for a 403 in its message (UMEP-dev/SUEWS#1727).
func pointsToPermission(e *ghclient.Error) bool {
	return e.BlamesPermission || errors.Is(e, ghclient.ErrNotFound) || len(e.Token.MissingScopes) > 0
}
