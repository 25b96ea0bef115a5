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

  step_down {
    names  = regexall("[^,\\s]+", var.names)
    topics = regexall("[^,\\s]+", var.topics)
  }
}
