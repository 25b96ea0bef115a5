resource "github_organization_interaction_limit" "lockdown" {
  provider     = github-interactions
  organization = "acme"
  limit        = "collaborators_only"
  expiry       = "three_days"
  renew        = false
}
