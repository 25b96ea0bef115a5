import {
  provider = github-interactions
  to       = github_user_interaction_limit.me
  id       = "octocat"
}
