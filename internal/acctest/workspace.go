package acctest

import (
	"context"
	"encoding/json"
	"os"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-version"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-github-interactions/internal/tfcli"
)

// Workspace runs the real CLI with flags that terraform-plugin-testing does not
// offer. The provider is served from this process, under the race detector, and
// the test is skipped on a CLI older than oldest.
type Workspace struct {
	*tfcli.Workspace
	harness *Harness
}

// Workspace returns an initialized folder that knows the provider by the local
// name github-interactions.
func (h *Harness) Workspace(oldest string) Workspace {
	h.t.Helper()
	cli := os.Getenv("TF_ACC_TERRAFORM_PATH")
	if os.Getenv("TF_ACC") == "" || cli == "" {
		h.t.Skip("acceptance tests need TF_ACC and TF_ACC_TERRAFORM_PATH, which make test sets")
	}
	// Terraform installs no provider that it is told to attach to, so any file will do.
	workspace, err := tfcli.New(cli, os.DevNull, "TF_REATTACH_PROVIDERS="+h.serve())
	h.must(err)
	h.t.Cleanup(func() { h.must(workspace.Close()) })

	w := Workspace{workspace, h}
	var about struct {
		Version *version.Version `json:"terraform_version"`
	}
	h.must(json.Unmarshal([]byte(w.Must("version", "-json")), &about))
	if about.Version.LessThan(version.Must(version.NewVersion(oldest))) {
		h.t.Skipf("needs Terraform %s", oldest)
	}
	w.Write("versions.tf", `terraform {
  required_providers {
    github-interactions = { source = "`+tfcli.Source+`" }
  }
}`)
	w.Must("init")
	return w
}

// Write writes a file of the configuration.
func (w Workspace) Write(name, content string) {
	w.harness.t.Helper()
	w.harness.must(w.WriteFile(name, content))
}

// Must runs the CLI, which must succeed, and returns its output.
func (w Workspace) Must(args ...string) string {
	w.harness.t.Helper()
	output, err := w.Run(w.harness.t.Context(), args...)
	if err != nil {
		w.harness.t.Fatalf("%v\n%s", err, output)
	}
	return output
}

func (h *Harness) must(err error) {
	h.t.Helper()
	if err != nil {
		h.t.Fatal(err)
	}
}

// serve serves the provider until the test ends, and says how to attach to it.
func (h *Harness) serve() string {
	server, err := h.newServer()
	h.must(err)
	ctx, stop := context.WithCancel(context.Background())
	started, failed, stopped := make(chan *plugin.ReattachConfig), make(chan error, 1), make(chan struct{})
	go func() {
		failed <- tf6server.Serve(tfcli.Source, func() tfprotov6.ProviderServer { return server },
			tf6server.WithDebug(ctx, started, stopped), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
			tf6server.WithLoggingSink(h.t), tf6server.WithoutLogStderrOverride())
	}()
	h.t.Cleanup(func() {
		stop()
		<-stopped
	})

	select {
	case err := <-failed:
		h.t.Fatalf("serving the provider: %v", err)
		return ""
	case config := <-started:
		encoded, err := json.Marshal(map[string]any{tfcli.Source: map[string]any{
			"Protocol": config.Protocol, "ProtocolVersion": config.ProtocolVersion, "Pid": config.Pid, "Test": true,
			"Addr": map[string]string{"Network": config.Addr.Network(), "String": config.Addr.String()},
		}})
		h.must(err)
		return string(encoded)
	}
}
