terraform {
  required_providers {
    github              = { source = "integrations/github" }
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

provider "github-interactions" {
  owner = "acme"
}

resource "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
  limit      = "contributors_only"
  expiry     = "six_months"
}
