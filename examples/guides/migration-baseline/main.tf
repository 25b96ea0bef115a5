resource "github_interaction_limit_baseline" "public" {
  provider = github-interactions
  limit    = "existing_users"
}

# Forget what ran the script, and destroy nothing.
removed {
  from = terraform_data.site_limit

  lifecycle {
    destroy = false
  }
}
