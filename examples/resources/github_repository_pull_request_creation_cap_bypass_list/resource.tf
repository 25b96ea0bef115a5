resource "github_repository_pull_request_creation_cap_bypass_list" "site" {
  provider   = github-interactions
  repository = "site"
  users      = ["hubot", "monalisa"]
}
