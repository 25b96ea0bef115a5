import {
  for_each = local.limits
  to       = github_repository_interaction_limit.fleet[each.key]
  id       = "acme/${each.key}"
}
