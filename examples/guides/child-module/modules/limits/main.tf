terraform {
  required_providers {
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

resource "github_repository_interaction_limit" "docs" {
  provider   = github-interactions
  repository = "docs"
  limit      = "existing_users"
  expiry     = "six_months"
}
