data "github_repository_interaction_limits" "acme" {
  provider = github-interactions
  owner    = "acme"
}

output "open_repositories" {
  value = [
    for name, repository in data.github_repository_interaction_limits.acme.repositories :
    name if !repository.active
  ]
}
