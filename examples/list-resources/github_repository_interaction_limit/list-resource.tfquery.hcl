list "github_repository_interaction_limit" "acme" {
  provider = github-interactions
  limit    = 5000

  config {
    owner = "acme"
  }
}
