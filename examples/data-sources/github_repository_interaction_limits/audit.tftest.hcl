mock_provider "github-interactions" {}

run "a_weak_limit_fails_the_audit" {
  command = plan

  override_data {
    target = data.github_repository_interaction_limits.acme
    values = {
      repositories = {
        api = {
          active                       = true
          limit                        = "existing_users"
          origin                       = "repository"
          expires_at                   = "2099-01-01T00:00:00Z"
          repository_id                = 1
          archived                     = false
          fork                         = false
          issue_creation_policy        = "all"
          pull_request_creation_policy = "all"
        }
      }
    }
  }

  expect_failures = [data.github_repository_interaction_limits.acme]
}
