terraform {
  required_providers {
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

# Add these two variables.
variable "names" { default = "" }
variable "topics" { default = "" }

resource "github_interaction_limit_baseline" "public" {
  provider         = github-interactions
  owner            = "acme"
  limit            = "existing_users"
  step_down_before = "12h"

  include {
    names = ["*"]
  }

  # Add this block. In scheduled runs the variables are empty, so it does nothing.
  step_down {
    names  = regexall("[^,\\s]+", var.names)
    topics = regexall("[^,\\s]+", var.topics)
  }
}

output "baseline" {
  value = github_interaction_limit_baseline.public
}
