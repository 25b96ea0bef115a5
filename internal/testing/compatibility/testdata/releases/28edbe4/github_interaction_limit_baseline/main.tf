resource "github_interaction_limit_baseline" "public" {
  limit = "existing_users"

  exclude {
    names = ["retired"]
  }

  stricter {
    limit = "collaborators_only"
    names = ["docs"]
    from  = "2026-01-15T00:00:00Z"
    until = "2026-02-01T09:00:00+01:00"
  }

  step_down {
    names = ["blog"]
  }
}
