# Stays on: any apply in its last 30 days starts another six months.
resource "github_repository_interaction_limit" "site" {
  provider     = github-interactions
  repository   = "site"
  limit        = "contributors_only"
  expiry       = "six_months"
  renew_before = "30d"
}
