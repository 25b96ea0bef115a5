terraform {
  required_providers {
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

variable "step_down" {
  default = ""
}

resource "github_interaction_limit_baseline" "public" {
  provider         = github-interactions
  owner            = "acme"
  limit            = "existing_users"
  step_down_before = "12h"

  include {
    names = ["*"] # For one repository: ["site"]
  }

  step_down {
    names = regexall("[^,\\s]+", var.step_down)
  }
}

output "repository_count" {
  value = github_interaction_limit_baseline.public.repository_count
}

output "below_floor_count" {
  value = github_interaction_limit_baseline.public.below_floor_count
}
