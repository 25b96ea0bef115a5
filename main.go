// The terraform-provider-github-interactions command is a Terraform provider
// for GitHub's interaction limits. Terraform starts it.
package main

import (
	"flag"
	"log"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-github-interactions/internal/provider"
)

const address = "terraform.local/local/github-interactions"

// version is set by the linker.
var version = "dev"

func main() {
	debug := flag.Bool("debug", false, "run under a debugger, and print how Terraform can attach")
	flag.Parse()

	var options []tf6server.ServeOpt
	if *debug {
		options = append(options, tf6server.WithManagedDebug())
	}
	err := tf6server.Serve(address, func() tfprotov6.ProviderServer {
		return provider.NewServer(provider.Options{Version: version})
	}, options...)
	if err != nil {
		log.Fatal(err)
	}
}
