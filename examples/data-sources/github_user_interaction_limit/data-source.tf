data "github_user_interaction_limit" "me" {
  provider = github-interactions
}

output "my_repositories_are_limited" {
  value = data.github_user_interaction_limit.me.active
}
