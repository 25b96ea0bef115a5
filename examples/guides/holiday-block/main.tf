resource "github_interaction_limit_baseline" "public" {
  provider = github-interactions
  limit    = "existing_users"

  stricter {
    limit = "collaborators_only"
    names = ["*"] # Or some names, topics or properties.
    from  = "2026-12-19T00:00:00+01:00"
    until = "2027-01-04T09:00:00+01:00"
  }
}
