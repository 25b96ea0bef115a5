package acctest

// The names of the provider's types. A data source or a list may share one.
const (
	RepositoryLimit   = "github_repository_interaction_limit"
	OrganizationLimit = "github_organization_interaction_limit"
	UserLimit         = "github_user_interaction_limit"
	Baseline          = "github_interaction_limit_baseline"
	Lockdown          = "github_interaction_lockdown"
	Audit             = "github_repository_interaction_limits"
	RepositoryCap     = "github_repository_pull_request_creation_cap"
	OrganizationCap   = "github_organization_pull_request_creation_cap"
	BypassList        = "github_repository_pull_request_creation_cap_bypass_list" //nolint:gosec // The "pass" in "bypass" is no password.
	BypassUser        = "github_repository_pull_request_creation_cap_bypass_user" //nolint:gosec // Likewise.
	Policy            = "github_repository_contribution_policy"
	Policies          = "github_repository_contribution_policies"
)
