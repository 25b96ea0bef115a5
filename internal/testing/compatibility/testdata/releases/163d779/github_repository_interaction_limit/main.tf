resource "github_repository_interaction_limit" "floor" {
  repository       = "site"
  limit            = "contributors_only"
  expiry           = "six_months"
  keep_stricter    = true
  step_down_before = "3h"
}

resource "github_repository_interaction_limit" "dated" {
  repository = "docs"
  limit      = "collaborators_only"
  until      = "2026-02-04T13:00:00+01:00"
}

resource "github_repository_interaction_limit" "scheduled" {
  repository = "blog"
  limit      = "collaborators_only"
  from       = "2026-10-01T00:00:00Z"
}

resource "github_repository_interaction_limit" "imported" {
  repository = "imported"
  limit      = "existing_users"
  expiry     = "one_month"
}
