resource "github_organization_interaction_limit" "exact" {
  limit         = "contributors_only"
  expiry        = "one_week"
  keep_stricter = false
}
