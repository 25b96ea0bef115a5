//go:build linux

package examples

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/tfcli"
)

const (
	repositoryRoot = "../../.."
	installAction  = ".github/actions/install"
)

func TestAccInstallActionBuildsEachCommitOnceAndInitFindsIt(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	skipWithout(t, "bash", "make", "sha256sum")
	cache := t.TempDir()

	home, built := runInstallAction(t, exportTree(t), cache)
	first := versionInstalledIn(t, h, home)
	if !built {
		t.Error("the first run built nothing")
	}

	// Another runner downloads the same commit to another path.
	tree := exportTree(t)
	home, built = runInstallAction(t, tree, cache)
	if cached := versionInstalledIn(t, h, home); built || cached != first {
		t.Errorf("the second run installed %s (built again: %t), want %s from the cache", cached, built, first)
	}

	if err := os.WriteFile(filepath.Join(tree, "internal", "NEW"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	home, _ = runInstallAction(t, tree, cache)
	if versionInstalledIn(t, h, home) == first {
		t.Errorf("two commits are both called %s", first)
	}
}

func TestAccMakeInstallNamesTheCommitOfAClone(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	skipWithout(t, "bash", "make", "git")
	tree, home := exportTree(t), t.TempDir()
	run := func(name string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Dir, cmd.Env = tree, buildEnv(t, home)
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, output)
		}
		return string(output)
	}
	run("git", "init")
	run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--allow-empty", "--message=test")
	run("make", "install")

	want := "0.0.1+" + run("git", "rev-parse", "HEAD")[:12]
	if got := versionInstalledIn(t, h, home); got != want {
		t.Errorf("the provider calls itself %s, want %s", got, want)
	}
}

func TestWorkflowsBuildWithTheNewestPatchOfTheModulesGo(t *testing.T) {
	t.Parallel()
	minor := regexp.MustCompile(`(?m)^go (\d+\.\d+)`).FindStringSubmatch(acctest.ReadFile(t, repositoryRoot, "go.mod"))[1]
	newestPatch := regexp.MustCompile(`go-version: "` + minor + `"\s+check-latest: true`)
	for _, name := range filesBelow(t, repositoryRoot+"/.github") {
		file := acctest.ReadFile(t, repositoryRoot, ".github", name)
		if strings.Count(file, "uses: actions/setup-go@") != len(newestPatch.FindAllString(file, -1)) {
			t.Errorf(".github/%s must give setup-go go-version %q and check-latest", name, minor)
		}
	}
}

// exportTree copies the source as a runner gets it, with no .git. The path needs quoting in a shell.
func exportTree(t *testing.T) string {
	t.Helper()
	tree := filepath.Join(t.TempDir(), "it's a tree")
	for _, dir := range []string{".github", "internal", "scripts"} {
		copyFolder(t, filepath.Join(repositoryRoot, dir), filepath.Join(tree, dir))
	}
	for _, name := range []string{"Makefile", "go.mod", "go.sum", "main.go"} {
		if err := os.WriteFile(filepath.Join(tree, name), []byte(acctest.ReadFile(t, repositoryRoot, name)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return tree
}

func copyFolder(t *testing.T, from, to string) {
	t.Helper()
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
}

// buildEnv has another home folder, but this machine's Go caches, so that a build needs no network.
func buildEnv(t *testing.T, home string) []string {
	t.Helper()
	env := []string{"HOME=" + home, "PATH=" + os.Getenv("PATH"), "GOPROXY=off", "GOTOOLCHAIN=local"}
	for _, name := range []string{"GOCACHE", "GOMODCACHE"} {
		value, err := exec.CommandContext(t.Context(), "go", "env", name).Output()
		if err != nil {
			t.Fatal(err)
		}
		env = append(env, name+"="+strings.TrimSpace(string(value)))
	}
	return env
}

// runInstallAction runs the action in tree on a new runner, and returns that runner's home
// folder. The folder cache stands in for actions/cache, and this machine's Go for setup-go.
func runInstallAction(t *testing.T, tree, cache string) (home string, built bool) {
	t.Helper()
	var action struct{ Runs struct{ Steps []step } }
	if err := yaml.Unmarshal([]byte(acctest.ReadFile(t, tree, installAction, "action.yml")), &action); err != nil {
		t.Fatal(err)
	}
	home = t.TempDir()
	outputs := filepath.Join(t.TempDir(), "outputs")
	r := &runner{t: t, dir: t.TempDir(), bin: t.TempDir(), context: map[string]string{}}
	r.env = append(buildEnv(t, home), "GITHUB_ACTION_PATH="+filepath.Join(tree, installAction), "GITHUB_OUTPUT="+outputs)

	for _, s := range action.Runs.Steps {
		if output, isConditional := strings.CutSuffix(s.If, " != 'true'"); isConditional && r.value(output, nil) == "true" {
			continue
		}
		path := strings.Replace(s.With["path"], "~", home, 1)
		entry := filepath.Join(cache, r.expand(s.With["key"], nil))
		switch name, _, _ := strings.Cut(s.Uses, "@"); name {
		case "actions/cache/restore":
			r.context["steps."+s.ID+".outputs.cache-hit"] = ""
			if _, err := os.Stat(entry); err == nil {
				copyFolder(t, entry, path)
				r.context["steps."+s.ID+".outputs.cache-hit"] = "true"
			}
		case "actions/cache/save":
			copyFolder(t, path, entry)
		case "actions/setup-go":
			built = true
		default:
			if printed, err := r.command(s, nil).CombinedOutput(); err != nil {
				t.Fatalf("%s: %v\n%s", s.Name, err, printed)
			}
			for line := range strings.Lines(acctest.ReadFile(t, outputs)) {
				key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
				r.context["steps."+s.ID+".outputs."+key] = value
			}
		}
	}
	return home, built
}

// versionInstalledIn applies the first guide's configuration with the provider that init finds in
// home. It returns the version in the User-Agent, which the provider's log must have too.
func versionInstalledIn(t *testing.T, h *acctest.Harness, home string) string {
	t.Helper()
	// Without the provider there, init would look for a registry on the network.
	if _, err := os.Stat(filepath.Join(home, ".terraform.d/plugins", tfcli.Source)); err != nil {
		t.Fatal(err)
	}
	h.RemoveLimit("acme/site")
	h.ResetRequests()
	w := h.WorkspaceOf(os.DevNull, "HOME="+home, "TF_LOG_PROVIDER=info")
	w.Write("main.tf", acctest.ReadFile(t, examplesRoot, "guides/scheduled-renewal/main.tf"))

	var printed []byte
	for _, args := range [][]string{{"init"}, {"apply", "-auto-approve"}} {
		cmd := w.Command(t.Context(), args...)
		// A runner has no CLI configuration.
		cmd.Env = slices.DeleteFunc(cmd.Env, func(variable string) bool { return strings.HasPrefix(variable, "TF_CLI_CONFIG_FILE=") })
		var err error
		if printed, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, printed)
		}
	}
	acctest.Verify(t, h.HasLimit("acme/site", ghsim.ExistingUsers))

	product, _, _ := strings.Cut(h.Requests()[0].Header.Get("User-Agent"), " ")
	name, version, _ := strings.Cut(product, "/")
	if !strings.Contains(string(printed), name+" "+version) {
		t.Errorf("the log lacks %s:\n%s", version, printed)
	}
	return version
}
