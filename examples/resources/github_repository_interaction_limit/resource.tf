resource "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
  limit      = "contributors_only"
  expiry     = "six_months" # Any apply in its last 90 days renews it.
}
