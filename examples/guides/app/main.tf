variable "app_id" {
  type = string
}

variable "app_private_key" {
  type      = string
  sensitive = true
}

provider "github-interactions" {
  owner = "acme"

  app_auth {
    id       = var.app_id
    pem_file = var.app_private_key
  }
}
