resource "github_organization_pull_request_creation_cap" "acme" {
  provider               = github-interactions
  organization           = "acme"
  max_open_pull_requests = 10
}
