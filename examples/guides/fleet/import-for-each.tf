import {
  for_each = local.limits
  provider = github-interactions
  to       = github_repository_interaction_limit.fleet[each.key]
  id       = "acme/${each.key}"
}
