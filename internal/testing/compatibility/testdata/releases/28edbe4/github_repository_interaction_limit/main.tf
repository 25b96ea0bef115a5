resource "github_repository_interaction_limit" "defaults" {
  repository = "site"
  limit      = "existing_users"
  expiry     = "one_week"
}

resource "github_repository_interaction_limit" "window" {
  repository   = "docs"
  limit        = "contributors_only"
  expiry       = "three_days"
  renew_before = "6h"
}

resource "github_repository_interaction_limit" "floor" {
  repository       = "blog"
  limit            = "existing_users"
  expiry           = "six_months"
  renew_before     = "30d"
  keep_stricter    = true
  step_down_before = "3h"
}

resource "github_repository_interaction_limit" "imported" {
  repository = "imported"
  limit      = "contributors_only"
  expiry     = "one_month"
}
