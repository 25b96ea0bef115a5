// The terraform-provider-github-interactions command is a Terraform provider
// for GitHub's interaction limits. Terraform starts it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-github-interactions/internal/provider"
)

const address = "terraform.local/local/github-interactions"

// The linker sets these. A release leaves revision empty, since its version already names one
// commit.
var (
	version  = "dev"
	revision string
)

// heapBallast is the size of a block that is allocated and never used, so that the garbage
// collector runs less often. The collector paces itself by the live heap
// (go.dev/doc/gc-guide), which is small here, while the framework makes about a megabyte of
// garbage for each resource. Unlike a higher GOGC, a ballast costs the same few megabytes
// however many repositories there are.
const heapBallast = 4 << 20

func main() {
	debug := flag.Bool("debug", false, "run under a debugger, and print how Terraform can attach")
	flag.Parse()

	build := version
	if revision != "" {
		build += "+" + revision
	}
	// Terraform copies a plugin's standard error into its log, at the level in brackets.
	fmt.Fprintln(os.Stderr, "[INFO] terraform-provider-github-interactions", build)

	var options []tf6server.ServeOpt
	if *debug {
		options = append(options, tf6server.WithManagedDebug())
	} else if err := silenceUnreadLogs(); err != nil {
		log.Fatal(err)
	}
	ballast := make([]byte, heapBallast)
	err := tf6server.Serve(address, func() tfprotov6.ProviderServer {
		return provider.NewServer(provider.Options{Version: build})
	}, options...)
	runtime.KeepAlive(ballast)
	if err != nil {
		log.Fatal(err)
	}
}

// silenceUnreadLogs turns off the plugin libraries' logs unless logs were asked
// for. Their default level is trace (terraform-plugin-log, tfsdklog/sdk.go), so they
// write hundreds of lines for each resource, which Terraform parses and throws away.
func silenceUnreadLogs() error {
	asksForLogs := func(variable string) bool { return strings.HasPrefix(variable, "TF_LOG") }
	if slices.ContainsFunc(os.Environ(), asksForLogs) {
		return nil
	}
	return errors.Join(os.Setenv("TF_LOG_SDK", "off"), os.Setenv("TF_LOG_SDK_FRAMEWORK", "off"), os.Setenv("TF_LOG_SDK_PROTO", "off"))
}
