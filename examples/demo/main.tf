terraform {
  required_providers {
    github-interactions = {
      source = "terraform.local/local/github-interactions"
    }
  }
}

# The token comes from GITHUB_TOKEN. make demo also sets GITHUB_BASE_URL, so
# that every request goes to its simulator.
provider "github-interactions" {
  owner = "acme"
}

resource "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
  limit      = "contributors_only"
  expiry     = "one_week"
}
