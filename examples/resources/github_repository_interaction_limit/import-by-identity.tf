import {
  provider = github-interactions
  to       = github_repository_interaction_limit.site
  identity = { owner = "acme", repository = "site" }
}
