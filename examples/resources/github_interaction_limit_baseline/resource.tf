# Every public repository but the sandboxes and forks, with more for the core ones.
resource "github_interaction_limit_baseline" "public" {
  provider         = github-interactions
  limit            = "existing_users"
  step_down_before = "12h"

  exclude {
    names = ["sandbox-*"]
    forks = true
  }

  stricter {
    limit      = "contributors_only"
    names      = ["api"]
    properties = { tier = ["core"] }
  }
}
