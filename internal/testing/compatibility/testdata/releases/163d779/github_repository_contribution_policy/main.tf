resource "github_repository_contribution_policy" "site" {
  repository    = "site"
  pull_requests = "collaborators_only"
}

resource "github_repository_contribution_policy" "imported" {
  repository    = "imported"
  issues        = "collaborators_only"
  pull_requests = "all"
}
