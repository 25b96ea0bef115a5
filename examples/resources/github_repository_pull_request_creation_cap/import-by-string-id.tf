import {
  provider = github-interactions
  to       = github_repository_pull_request_creation_cap.site
  id       = "acme/site"
}
