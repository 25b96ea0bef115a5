variable "names" { default = "" }
variable "topics" { default = "" }

resource "github_interaction_limit_baseline" "public" {
  provider = github-interactions
  limit    = "existing_users"

  step_down {
    names  = regexall("[^,\\s]+", var.names)
    topics = regexall("[^,\\s]+", var.topics)
  }
}
