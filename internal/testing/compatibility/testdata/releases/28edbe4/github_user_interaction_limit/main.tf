resource "github_user_interaction_limit" "floor" {
  limit         = "existing_users"
  expiry        = "six_months"
  keep_stricter = true
}
