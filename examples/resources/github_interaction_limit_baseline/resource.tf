# Limits every public repository except sandboxes and forks. Some get a stricter limit.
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
