terraform {
  required_providers {
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

resource "github_interaction_limit_baseline" "public" {
  provider         = github-interactions
  owner            = "acme"
  limit            = "existing_users"
  step_down_before = "12h"

  include {
    names = ["*"] # Or only some: ["site", "sdk-*"]
  }
}

output "baseline" {
  value = github_interaction_limit_baseline.public
}
