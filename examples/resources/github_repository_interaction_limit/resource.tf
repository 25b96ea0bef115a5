resource "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
  limit      = "contributors_only"
  expiry     = "six_months" # An apply renews it when under 90 days are left.
}
