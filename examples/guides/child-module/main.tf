module "limits" {
  source = "./modules/limits"
}
