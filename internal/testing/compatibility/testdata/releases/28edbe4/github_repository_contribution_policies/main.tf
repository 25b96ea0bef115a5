resource "github_repository_contribution_policies" "public" {
  issues        = "all"
  pull_requests = "collaborators_only"

  include {
    names = ["*"]
  }

  exclude {
    names      = ["blog"]
    topics     = ["open"]
    properties = { tier = ["community"] }
    forks      = true
  }
}
