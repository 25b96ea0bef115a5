package provider_test

const (
	repositoryLimitType   = "github_repository_interaction_limit"
	organizationLimitType = "github_organization_interaction_limit"
	userLimitType         = "github_user_interaction_limit"
	auditType             = "github_repository_interaction_limits"
	repositoryCapType     = "github_repository_pull_request_creation_cap"
	organizationCapType   = "github_organization_pull_request_creation_cap"
	bypassListType        = "github_repository_pull_request_creation_cap_bypass_list"
)
