resource "github_organization_interaction_limit" "lockdown" {
  limit  = "collaborators_only"
  expiry = "three_days"
  renew  = false
}
