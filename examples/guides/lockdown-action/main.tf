terraform {
  required_version = ">= 1.14"

  required_providers {
    github-interactions = { source = "terraform.local/local/github-interactions" }
  }
}

variable "names" { default = "" }
variable "topics" { default = "" }
variable "limit" { default = "collaborators_only" }
variable "expiry" { default = "one_day" }

locals {
  names  = regexall("[^,\\s]+", var.names)
  topics = regexall("[^,\\s]+", var.topics)
}

action "github_interaction_lockdown" "incident" {
  provider = github-interactions

  config {
    owner  = "acme"
    limit  = var.limit
    expiry = var.expiry

    include {
      names  = length(local.names) + length(local.topics) > 0 ? local.names : ["*"]
      topics = local.topics
    }
  }
}
