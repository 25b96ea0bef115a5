resource "github_user_interaction_limit" "me" {
  provider = github-interactions
  limit    = "existing_users"
  expiry   = "six_months"
}
