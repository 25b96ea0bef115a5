locals {
  core      = ["api"] # These need more than existing_users.
  next_week = timeadd(plantimestamp(), "168h")
}

data "github_repository_interaction_limits" "acme" {
  provider = github-interactions
  owner    = "acme"

  exclude {
    names = ["sandbox-*"]
    forks = true
  }

  lifecycle {
    postcondition {
      condition = alltrue([for r in self.repositories : r.active])
      error_message = format("Open: %s.", join(", ", [
        for name, r in self.repositories : name if !r.active
      ]))
    }

    postcondition {
      condition = alltrue([
        for name, r in self.repositories : r.limit != "existing_users" if contains(local.core, name)
      ])
      error_message = format("Limited too weakly: %s.", join(", ", [
        for name, r in self.repositories : name if r.limit == "existing_users" && contains(local.core, name)
      ]))
    }

    # Skips collaborators_only: we use it only for lockdowns, which should end.
    postcondition {
      condition = alltrue([
        for r in self.repositories : timecmp(r.expires_at, local.next_week) > 0
        if r.active && r.limit != "collaborators_only"
      ])
      error_message = format("Ending within a week: %s.", join(", ", [
        for name, r in self.repositories : name
        if r.active && r.limit != "collaborators_only" ? timecmp(r.expires_at, local.next_week) <= 0 : false
      ]))
    }
  }
}
