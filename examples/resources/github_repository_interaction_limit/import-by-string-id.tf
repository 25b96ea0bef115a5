import {
  provider = github-interactions
  to       = github_repository_interaction_limit.site
  id       = "acme/site"
}
