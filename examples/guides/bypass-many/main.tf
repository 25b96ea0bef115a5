data "github_repository_interaction_limits" "sdks" {
  provider = github-interactions

  include {
    topics = ["sdk"]
  }
}

resource "github_repository_pull_request_creation_cap_bypass_list" "sdks" {
  provider   = github-interactions
  for_each   = data.github_repository_interaction_limits.sdks.repositories
  repository = each.key
  users      = ["hubot", "monalisa"]
}
