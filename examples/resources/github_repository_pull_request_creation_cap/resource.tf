resource "github_repository_pull_request_creation_cap" "site" {
  provider               = github-interactions
  repository             = "site"
  max_open_pull_requests = 3
  include_drafts         = true
}
