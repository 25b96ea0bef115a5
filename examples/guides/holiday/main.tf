data "github_repository_interaction_limits" "all" {
  provider = github-interactions
}

resource "github_repository_interaction_limit" "holiday" {
  provider   = github-interactions
  for_each   = data.github_repository_interaction_limits.all.repositories
  repository = each.key
  limit      = "collaborators_only"
  from       = "2026-12-19T00:00:00+01:00"
  until      = "2027-01-04T09:00:00+01:00"
}
