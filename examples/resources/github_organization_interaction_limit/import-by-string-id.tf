import {
  provider = github-interactions
  to       = github_organization_interaction_limit.acme
  id       = "acme"
}
