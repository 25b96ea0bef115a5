locals {
  limits = {
    api  = "collaborators_only"
    docs = "existing_users"
    site = "contributors_only"
  }
}

resource "github_repository_interaction_limit" "fleet" {
  provider = github-interactions
  for_each = local.limits

  repository = each.key
  limit      = each.value
  expiry     = "six_months"
}
