resource "github_interaction_limit_baseline" "public" {
  provider = github-interactions
  limit    = "existing_users"
}

check "every_repository_is_limited" {
  assert {
    condition     = github_interaction_limit_baseline.public.below_floor_count == 0
    error_message = "Some repositories are below their floor."
  }
}
