terraform {
  required_providers {
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

resource "github_repository_interaction_limit" "site" {
  provider         = github-interactions
  owner            = "acme"
  repository       = "site"
  limit            = "existing_users"
  expiry           = "six_months"
  step_down_before = "12h"
}
