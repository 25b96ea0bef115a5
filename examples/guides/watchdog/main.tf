data "github_repository_interaction_limit" "site" {
  provider   = github-interactions
  repository = "site"
}

locals {
  site         = data.github_repository_interaction_limit.site
  in_two_weeks = timeadd(plantimestamp(), "336h")
}

check "site_stays_limited" {
  assert {
    condition     = local.site.active ? timecmp(local.site.expires_at, local.in_two_weeks) > 0 : false
    error_message = "The limit on site is off, or ends within two weeks."
  }
}
