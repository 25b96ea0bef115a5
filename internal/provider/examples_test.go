package provider_test

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghsim"
	"terraform-provider-github-interactions/internal/tfcli"
)

const examplesRoot = "../../examples"

// exampleOverrides keep an example on the simulator and off the network. The
// built-in provider stands in for integrations/github, so a resource that lacks
// "provider =" fails as it would for a user.
const exampleOverrides = `
terraform {
  backend "local" {}
  required_providers {
    github = { source = "terraform.io/builtin/terraform" }
  }
}
provider "github-interactions" {
  base_url       = %q
  write_delay_ms = 0
}`

// exampleContext is what a page's excerpt takes for granted. Each block is
// added unless the example matches its pattern.
var exampleContext = map[*regexp.Regexp]string{
	regexp.MustCompile(`required_providers`): `terraform {
  required_providers {
    github-interactions = { source = "` + tfcli.Source + `" }
  }
}`,
	regexp.MustCompile(`(?m)^provider "`): `provider "github-interactions" { owner = "acme" }`,
	regexp.MustCompile(`(?m)^(resource|data|list|module) "`): `data "github_organization_interaction_limit" "any" {
  provider = github-interactions
}`,
}

// exampleMinorVersions holds the first 1.x release to understand a file.
var exampleMinorVersions = map[string]int{
	"import-for-each.tf":        7,
	"import-by-identity.tf":     12,
	"list-resource.tfquery.hcl": 14,
}

func TestAccExamplesWorkAsPrinted(t *testing.T) {
	t.Parallel()
	cli := os.Getenv("TF_ACC_TERRAFORM_PATH")
	if os.Getenv("TF_ACC") == "" || cli == "" {
		t.Skip("needs TF_ACC and TF_ACC_TERRAFORM_PATH, which make test sets")
	}
	binary, err := tfcli.Build(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		t.Fatal(err)
	}

	for dir, files := range findExamples(t) {
		t.Run(dir, func(t *testing.T) {
			t.Parallel()
			e := newExampleRun(t, cli, binary, key)
			e.install(dir, files)
			if slices.ContainsFunc(files, func(name string) bool { return strings.HasSuffix(name, ".tf") }) {
				e.applies()
			}
			for _, name := range files {
				switch {
				case strings.HasPrefix(name, "import"):
					e.imports(name, readDocument(t, examplesRoot, dir, name))
				case strings.HasSuffix(name, ".tfquery.hcl"):
					e.queries(name)
				}
			}
			if strings.Contains(e.config, "condition") {
				e.noticesALiftedLimit()
			}
		})
	}
}

func TestDocumentsShowOnlyConfigurationThatIsTested(t *testing.T) {
	t.Parallel()
	fenced := regexp.MustCompile("(?s)```(?:hcl|terraform)\n(.*?)```")

	shown := fenced.FindAllStringSubmatch(readDocument(t, "../../README.md"), -1)
	if want := readDocument(t, examplesRoot, "provider/provider.tf"); len(shown) != 1 || shown[0][1] != want {
		t.Errorf("the README must show one configuration, that of examples/provider/provider.tf; it shows %q", shown)
	}
	for _, name := range filesBelow(t, "../../templates") {
		if fenced.MatchString(readDocument(t, "../../templates", name)) {
			t.Errorf("templates/%s holds configuration: move it to examples/ and include it with tffile", name)
		}
	}
}

// findExamples gives the files of each folder, with those of its child modules.
func findExamples(t *testing.T) map[string][]string {
	t.Helper()
	examples := map[string][]string{}
	for _, name := range filesBelow(t, examplesRoot) {
		dir, _, inModule := strings.Cut(name, "/modules/")
		if !inModule {
			dir = path.Dir(name)
		}
		// Anything else is a workflow, or was left by a run in that folder.
		if ext := path.Ext(name); (ext == ".tf" || ext == ".hcl" || ext == ".sh") && !strings.Contains(name, "/.") {
			examples[dir] = append(examples[dir], strings.TrimPrefix(name, dir+"/"))
		}
	}
	return examples
}

func filesBelow(t *testing.T, root string) (names []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	if err != nil || len(names) == 0 {
		t.Fatalf("found %d files below %s (error %v)", len(names), root, err)
	}
	return names
}

func readDocument(t *testing.T, elements ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// exampleRun is one example in a workspace and a GitHub of its own, where acme's
// three repositories each have a limit.
type exampleRun struct {
	t         *testing.T
	github    *ghsim.Server
	workspace *tfcli.Workspace
	config    string
	version   string
}

func newExampleRun(t *testing.T, cli, binary string, key *rsa.PrivateKey) *exampleRun {
	t.Helper()
	// Examples compare a limit's end with plantimestamp(), which is real time.
	github := ghsim.New(ghsim.Options{Start: time.Now()})
	for _, name := range []string{"acme/api", "acme/docs", "acme/site"} {
		github.AddRepository(name)
		github.SetLimit(name, ghsim.ExistingUsers, ghsim.OneMonth)
	}
	github.AddUser("hubot", "monalisa")
	listener, err := github.Listen("")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(listener.Close)

	workspace, err := tfcli.New(cli, binary,
		"GITHUB_BASE_URL="+listener.URL,
		"GITHUB_TOKEN="+github.AddAdminToken("octocat"),
		"TF_VAR_app_id="+github.AddApp(&key.PublicKey, "acme").ClientID,
		"TF_VAR_app_private_key="+string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})))
	if err != nil {
		t.Fatal(err)
	}
	e := &exampleRun{t: t, github: github, workspace: workspace}
	t.Cleanup(func() { e.must(workspace.Close()) })
	e.write("test_override.tf", fmt.Sprintf(exampleOverrides, listener.URL))
	return e
}

// install leaves out the imports, which are alternatives to each other.
func (e *exampleRun) install(dir string, files []string) {
	e.t.Helper()
	for _, name := range files {
		if !strings.HasPrefix(name, "import") {
			content := readDocument(e.t, examplesRoot, dir, name)
			e.write(name, content)
			if path.Dir(name) == "." {
				e.config += content
			}
		}
	}
	var missing strings.Builder
	for pattern, block := range exampleContext {
		if !pattern.MatchString(e.config) {
			missing.WriteString(block + "\n")
		}
	}
	e.write("context.tf", missing.String())
	e.run("init")
}

func (e *exampleRun) applies() {
	e.t.Helper()
	if output := e.run("apply", "-auto-approve"); strings.Contains(output, "assertion failed") {
		e.t.Errorf("a check failed:\n%s", output)
	}
	if len(e.github.Requests()) == 0 {
		e.t.Error("the example made no request")
	}
	if strings.Contains(e.config, `resource "`) {
		if len(e.github.Writes()) == 0 {
			e.t.Error("the example's resources wrote nothing")
		}
		e.run("plan", "-detailed-exitcode")
	}
}

// imports forgets what was applied, and takes it over again.
func (e *exampleRun) imports(name, content string) {
	e.t.Helper()
	if !e.understands(name) {
		return
	}
	e.must(os.Remove(filepath.Join(e.workspace.Dir, "terraform.tfstate")))
	if command, isScript := strings.CutPrefix(content, "terraform "); isScript {
		e.run(strings.Fields(command)...)
		content = ""
	}
	e.write("import.tf", content)
	e.adoptsWithoutWriting(name)
	e.write("import.tf", "")
}

func (e *exampleRun) queries(name string) {
	e.t.Helper()
	if !e.understands(name) || !strings.HasPrefix(e.version, "Terraform") {
		e.t.Skip("this CLI has no query command")
	}
	e.run("query", "-generate-config-out=generated.tf")
	if output := e.adoptsWithoutWriting(name); !strings.Contains(output, "3 imported") {
		e.t.Errorf("%s did not import the three limits:\n%s", name, output)
	}
}

func (e *exampleRun) adoptsWithoutWriting(name string) string {
	e.t.Helper()
	e.github.ResetRequests()
	output := e.run("apply", "-auto-approve")
	if writes := e.github.Writes(); len(writes) > 0 || !strings.Contains(output, " 0 added") {
		e.t.Errorf("the apply after %s sent %v:\n%s", name, writes, output)
	}
	return output
}

// noticesALiftedLimit proves that the example's condition can fail.
func (e *exampleRun) noticesALiftedLimit() {
	e.t.Helper()
	e.github.RemoveLimit("acme/site")
	output, err := e.workspace.Run(e.t.Context(), "plan", "-no-color")
	if output = fmt.Sprint(output, err); !strings.Contains(output, "postcondition failed") && !strings.Contains(output, "assertion failed") {
		e.t.Errorf("no condition failed:\n%s", output)
	}
}

func (e *exampleRun) understands(name string) bool {
	e.t.Helper()
	if exampleMinorVersions[name] == 0 {
		return true
	}
	if e.version == "" {
		e.version = e.run("version")
	}
	var minor int
	_, err := fmt.Sscanf(e.version, "%s v1.%d", new(string), &minor)
	e.must(err)
	return minor >= exampleMinorVersions[name]
}

func (e *exampleRun) run(args ...string) string {
	e.t.Helper()
	output, err := e.workspace.Run(e.t.Context(), slices.Insert(args, 1, "-no-color")...)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, output)
	}
	return output
}

func (e *exampleRun) write(name, content string) {
	e.t.Helper()
	e.must(os.MkdirAll(filepath.Join(e.workspace.Dir, path.Dir(name)), 0o700))
	e.must(e.workspace.WriteFile(name, content))
}

func (e *exampleRun) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}
