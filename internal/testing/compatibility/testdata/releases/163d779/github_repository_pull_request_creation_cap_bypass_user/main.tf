resource "github_repository_pull_request_creation_cap_bypass_user" "site" {
  repository = "site"
  user       = "OctoCat"
}
