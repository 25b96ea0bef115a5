package provider_test

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"os"
	"reflect"
	"strconv"
	"sync"
	"testing"

	"terraform-provider-github-interactions/internal/acctest"
	"terraform-provider-github-interactions/internal/ghsim"
	"terraform-provider-github-interactions/internal/tfcli"
)

// deployment is a provider whose block and environment a test changes between
// runs, with a GitHub in memory that answers for every host. It starts with a
// token in the environment and the repository acme/site.
type deployment struct {
	*ghsim.Server
	*acctest.Driver
	t     *testing.T
	env   map[string]string
	token string
	clock *acctest.Clock
}

func newDeployment(t *testing.T, options ghsim.Options) *deployment {
	t.Helper()
	t.Parallel()
	sim := ghsim.New(options)
	sim.AddRepository("acme/site")
	d := &deployment{Server: sim, t: t, token: sim.AddAdminToken("octocat"), clock: &acctest.Clock{}}
	d.env = map[string]string{"GITHUB_TOKEN": d.token, "GITHUB_OWNER": "acme"}
	process := acctest.InMemory(sim, d.env)
	process.Clock = d.clock
	d.Driver = acctest.NewDriver(t, process)
	return d
}

var deployedLimit = acctest.Values{"repository": "site", "limit": "contributors_only"}

// converge runs the provider once, and stops at the first error.
func (d *deployment) converge(prior *acctest.State, config acctest.Values) (*acctest.State, acctest.Diagnostics) {
	d.t.Helper()
	run, diags := d.Configure(d.t.Context(), d.Provider)
	if diags.HasError() {
		return prior, diags
	}
	return run.Converge(d.t.Context(), siteType, prior, config)
}

// create sets the limit of the repository site, which must succeed.
func (d *deployment) create() *acctest.State {
	d.t.Helper()
	state, diags := d.converge(nil, deployedLimit)
	if len(diags) > 0 {
		d.t.Fatalf("creating the limit: %s", diags)
	}
	return state
}

func (d *deployment) wantError(diags acctest.Diagnostics, phrases ...string) {
	d.t.Helper()
	if len(diags.Errors()) != 1 || !diags.Errors().Say(phrases...) {
		d.t.Errorf("want one error that says %q, got:\n%s", phrases, diags)
	}
}

func (d *deployment) wantKept(before, after *acctest.State) {
	d.t.Helper()
	if after == nil || !reflect.DeepEqual(after.Values, before.Values) {
		d.t.Errorf("state went from %v to %v", before, after)
	}
}

func (d *deployment) wantNoRequest() {
	d.t.Helper()
	if requests := d.Requests(); len(requests) > 0 {
		d.t.Errorf("unwanted requests: %v", requests)
	}
}

func (d *deployment) lastRequest() ghsim.Request {
	d.t.Helper()
	requests := d.Requests()
	if len(requests) == 0 {
		d.t.Fatal("no request was made")
	}
	return requests[len(requests)-1]
}

// deployedKey is shared because a key is slow to make.
var deployedKey = sync.OnceValue(func() *rsa.PrivateKey {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return key
})

func deployedPEM() string {
	return string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(deployedKey())}))
}

// useApp installs an App on the owners, and names it in the provider block.
func (d *deployment) useApp(owners ...string) ghsim.App {
	app := d.AddApp(&deployedKey().PublicKey, owners...)
	d.Provider = acctest.Values{"app_auth": acctest.Values{"id": strconv.FormatInt(app.ID, 10), "pem_file": deployedPEM()}}
	return app
}

// deployBinary builds the provider, and initializes a workspace in which the
// real CLI runs it with this environment against the harness's simulator.
func deployBinary(t *testing.T, h *acctest.Harness, config string, env ...string) *tfcli.Workspace {
	t.Helper()
	cli := os.Getenv("TF_ACC_TERRAFORM_PATH")
	if os.Getenv("TF_ACC") == "" || cli == "" {
		t.Skip("needs TF_ACC and TF_ACC_TERRAFORM_PATH, which make test sets")
	}
	binary, err := tfcli.Build(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	w, err := tfcli.New(cli, binary, append(env, "GITHUB_BASE_URL="+h.URL, "GITHUB_OWNER=acme", "GITHUB_TOKEN="+h.Token)...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := w.Close(); err != nil {
			t.Error(err)
		}
	})
	if err := w.WriteFile("main.tf", `
terraform {
  required_providers {
    github = { source = "`+tfcli.Source+`" }
  }
}`+config); err != nil {
		t.Fatal(err)
	}
	if _, err := w.Run(t.Context(), "init"); err != nil {
		t.Fatal(err)
	}
	return w
}
