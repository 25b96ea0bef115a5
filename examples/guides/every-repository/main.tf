data "github_repository_interaction_limits" "all" {
  provider = github-interactions
}

locals {
  limits = {
    for name in keys(data.github_repository_interaction_limits.all.repositories) :
    name => "existing_users"
  }
}

resource "github_repository_interaction_limit" "all" {
  provider = github-interactions
  for_each = local.limits

  repository   = each.key
  limit        = each.value
  expiry       = "six_months"
  renew_before = "30d"
}
