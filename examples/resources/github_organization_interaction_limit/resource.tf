resource "github_organization_interaction_limit" "acme" {
  provider     = github-interactions
  organization = "acme"
  limit        = "existing_users"
  expiry       = "six_months"
}
