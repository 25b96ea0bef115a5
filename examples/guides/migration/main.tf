import {
  provider = github-interactions
  to       = github_repository_interaction_limit.site
  id       = "acme/site"
}

resource "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
  limit      = "existing_users"
  expiry     = "six_months"
}
