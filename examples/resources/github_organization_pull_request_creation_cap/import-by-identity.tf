import {
  provider = github-interactions
  to       = github_organization_pull_request_creation_cap.acme
  identity = { organization = "acme" }
}
