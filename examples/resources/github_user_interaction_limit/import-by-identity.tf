import {
  to       = github_user_interaction_limit.me
  identity = { login = "octocat" }
}
