data "github_repository_interaction_limits" "audit" {
  provider = github-interactions

  lifecycle {
    postcondition {
      condition = alltrue([for repository in self.repositories : repository.active])
      error_message = format("No interaction limit on: %s.", join(", ", [
        for name, repository in self.repositories : name if !repository.active
      ]))
    }
  }
}
