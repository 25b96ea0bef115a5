// The terraform-provider-github-interactions command is a Terraform provider
// for GitHub's interaction limits. Terraform starts it.
package main

import (
	"errors"
	"flag"
	"log"
	"os"
	"slices"
	"strings"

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
	} else if err := silenceUnreadLogs(); err != nil {
		log.Fatal(err)
	}
	err := tf6server.Serve(address, func() tfprotov6.ProviderServer {
		return provider.NewServer(provider.Options{Version: version})
	}, options...)
	if err != nil {
		log.Fatal(err)
	}
}

// silenceUnreadLogs turns off the plugin libraries' trace logs unless logs were
// asked for. By default they write hundreds of lines for each resource, which
// Terraform then parses and throws away.
func silenceUnreadLogs() error {
	if slices.ContainsFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "TF_LOG") }) {
		return nil
	}
	return errors.Join(os.Setenv("TF_LOG_SDK", "off"), os.Setenv("TF_LOG_SDK_FRAMEWORK", "off"), os.Setenv("TF_LOG_SDK_PROTO", "off"))
}
