terraform {
  backend "s3" {
    bucket       = "YOUR-STATE-BUCKET"
    key          = "interaction-limits.tfstate"
    region       = "us-east-1"
    use_lockfile = true
  }
}
