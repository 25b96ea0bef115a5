resource "github_interaction_limit_baseline" "public" {
  limit            = "existing_users"
  step_down_before = "2h"

  include {
    names = ["*"]
  }

  exclude {
    names  = ["blog"]
    topics = ["open"]
    forks  = true
  }

  stricter {
    limit      = "contributors_only"
    names      = ["site"]
    properties = { tier = ["core"] }
  }
}
