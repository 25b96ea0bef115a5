resource "github_repository_pull_request_creation_cap_bypass_list" "site" {
  provider   = github-interactions
  repository = "site"
  users      = regexall("\\S+", file("${path.module}/trusted.txt"))
}
