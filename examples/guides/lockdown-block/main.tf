resource "github_interaction_limit_baseline" "public" {
  provider = github-interactions
  owner    = "acme"
  limit    = "existing_users"

  stricter {
    limit = "collaborators_only"
    names = ["*"]
    until = "2027-03-04T09:00:00Z"
  }
}
