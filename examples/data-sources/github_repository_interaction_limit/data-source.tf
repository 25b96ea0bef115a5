data "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
}

output "site_limit_ends" {
  value = data.github_repository_interaction_limit.site.expires_at
}
