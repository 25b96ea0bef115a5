resource "github_repository_contribution_policies" "closed" {
  provider      = github-interactions
  pull_requests = "collaborators_only"

  exclude {
    names = ["site"]
  }
}
