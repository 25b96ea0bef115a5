import {
  to = github_user_interaction_limit.me
  id = "octocat"
}
