terraform {
  required_providers {
    github = { source = "terraform.local/local/github-interactions" }
  }
}

resource "github_repository_interaction_limit" "docs" {
  repository = "docs"
  limit      = "existing_users"
  expiry     = "six_months"
}
