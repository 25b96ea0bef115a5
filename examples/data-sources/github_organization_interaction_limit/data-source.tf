data "github_organization_interaction_limit" "acme" {
  provider     = github-interactions
  organization = "acme"
}

output "acme_is_limited" {
  value = data.github_organization_interaction_limit.acme.active
}
