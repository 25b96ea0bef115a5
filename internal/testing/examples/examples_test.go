package examples

import (
	"cmp"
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

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const examplesRoot = "../../../examples"

// exampleOverrides keep an example on the simulator and off the network.
const exampleOverrides = `
terraform {
  backend "local" {}
}
provider "github-interactions" {
  base_url       = %q
  write_delay_ms = 0
}`

// exampleStandIn has the built-in provider stand in for integrations/github.
// Other examples get no "github", so a block that lacks "provider =" fails.
const exampleStandIn = `
terraform {
  required_providers {
    github = { source = "terraform.io/builtin/terraform" }
  }
}`

// exampleContext is what a page's excerpt takes for granted. Each block is
// added unless the example matches its pattern.
var exampleContext = map[*regexp.Regexp]string{
	regexp.MustCompile(`required_providers`): acctest.RequiredProvider("github-interactions"),
	regexp.MustCompile(`(?m)^provider "`):    `provider "github-interactions" { owner = "acme" }`,
	regexp.MustCompile(`(?m)^(resource|data|list|module|action) "`): `data "github_organization_interaction_limit" "any" {
  provider = github-interactions
}`,
}

// oldestCLIFor holds the first release to understand an import.
var oldestCLIFor = map[string]string{"import-for-each.tf": "1.7", "import-by-identity.tf": "1.12"}

// exampleDates has, for an example with dates, a time within them and a time after.
var exampleDates = map[string]struct{ within, after time.Time }{
	"guides/holiday":        {date(2026, time.December, 20), date(2027, time.January, 5)},
	"guides/holiday-block":  {date(2026, time.December, 20), date(2027, time.January, 5)},
	"guides/lockdown-block": {date(2027, time.March, 1), date(2027, time.March, 5)},
}

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func TestAccExamplesWorkAsPrinted(t *testing.T) {
	t.Parallel()
	for dir, files := range findExamples(t) {
		t.Run(dir, func(t *testing.T) {
			e := newExampleRunAt(t, cmp.Or(exampleDates[dir].within, time.Now()))
			if strings.HasPrefix(dir, "data-sources/") {
				e.limitAll(ghsim.ContributorsOnly, ghsim.OneMonth) // An audit must be able to pass.
			}
			if strings.HasPrefix(dir, "guides/migration") {
				e.migrates(dir, files)
				return
			}
			if strings.HasPrefix(dir, "actions/") || dir == "guides/lockdown-action" {
				e.locksDown(dir, files)
				return
			}
			if e.install(dir, files); strings.Contains(e.config, acctest.Baseline) {
				e.github.RemoveLimit("acme/site") // A baseline writes only below its floor.
			}
			if slices.ContainsFunc(files, func(name string) bool { return strings.HasSuffix(name, ".tf") }) {
				e.applies()
			}
			for _, name := range files {
				switch {
				case strings.HasPrefix(name, "import"):
					e.imports(name, acctest.ReadFile(t, examplesRoot, dir, name))
				case strings.HasSuffix(name, ".tfquery.hcl"):
					e.queries(name)
				case strings.HasSuffix(name, ".tftest.hcl"):
					e.passesItsTest()
				}
			}
			if strings.Contains(e.config, "condition") {
				e.noticesALiftedLimit()
			}
			if dates, dated := exampleDates[dir]; dated {
				e.endsBy(dates.after)
			}
		})
	}
}

func TestAccAuditExamplePassesOnTheBaselineExample(t *testing.T) {
	e := newExampleRun(t)
	e.limitAll(ghsim.NoLimit, ghsim.OneDay)
	e.github.AddRepository("acme/sandbox-a")
	e.github.AddRepository("acme/fork")
	e.github.SetFork("acme/fork", true)
	e.install("resources/github_interaction_limit_baseline", []string{"resource.tf"})
	e.applies()

	e.workspace.Write("resource.tf", acctest.ReadFile(t, examplesRoot, "data-sources/github_repository_interaction_limits/data-source.tf"))
	e.forgetState()
	e.run("plan")
	e.github.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	e.run("plan") // A lockdown is no finding.

	e.github.RemoveLimit("acme/site")
	e.github.SetLimit("acme/api", ghsim.ExistingUsers, ghsim.SixMonths)
	e.github.SetLimit("acme/docs", ghsim.ExistingUsers, ghsim.ThreeDays)
	_, err := e.workspace.Run(t.Context(), "plan", "-no-color")
	for _, finding := range []string{"Open: site.", "Limited too weakly: api.", "Ending within a week: docs."} {
		if !strings.Contains(fmt.Sprint(err), finding) {
			t.Errorf("the audit does not say %q:\n%v", finding, err)
		}
	}
}

func TestAccBypassRecipeFollowsTheTopic(t *testing.T) {
	e := newExampleRun(t)
	e.install("guides/bypass-many", []string{"main.tf"})
	e.applies()
	e.github.SetTopics("acme/api")
	e.github.SetTopics("acme/docs", "sdk")
	e.applies()
	acctest.Verify(t, e.github.HasBypassList("acme/docs", "hubot", "monalisa"),
		e.github.HasBypassList("acme/api"), e.github.HasBypassList("acme/site"))
}

func TestAccHolidayRecipeClosesEveryRepositoryBetweenItsDates(t *testing.T) {
	t.Parallel()
	dates := exampleDates["guides/holiday"]
	for name, keepsState := range map[string]bool{"with state": true, "without state": false} {
		t.Run(name, func(t *testing.T) {
			e := newExampleRunAt(t, dates.within.AddDate(0, 0, -7))
			e.limitAll(ghsim.NoLimit, ghsim.OneDay)
			e.install("guides/holiday", []string{"main.tf"})
			applyAt := func(now time.Time, want ghsim.Level) {
				e.github.Advance(now.Sub(e.github.Now()))
				e.run("apply", "-auto-approve")
				acctest.Verify(t, e.github.LimitsAre(want, nil))
				if !keepsState {
					e.forgetState()
				}
			}
			applyAt(e.github.Now(), ghsim.NoLimit)
			applyAt(dates.within, ghsim.CollaboratorsOnly)
			// Without state, it is this apply on the last day that makes the limits end soon after it.
			applyAt(date(2027, time.January, 3).Add(12*time.Hour), ghsim.CollaboratorsOnly)
			applyAt(dates.after, ghsim.NoLimit)
		})
	}
}

// This follows the lockdown guide's steps for OpenTofu.
func TestAccDatedLockdownEndsEarlyWithNoState(t *testing.T) {
	e := newExampleRunAt(t, exampleDates["guides/lockdown-block"].within)
	start := e.github.Now()
	e.install("guides/lockdown-block", []string{"main.tf"})
	apply := func(config string, want ghsim.Level) {
		e.workspace.Write("main.tf", config)
		e.run("apply", "-auto-approve")
		acctest.Verify(t, e.github.LimitsAre(want, nil))
		e.forgetState()
		e.github.Advance(3 * time.Hour)
	}
	apply(e.config, ghsim.CollaboratorsOnly)
	apply(e.config, ghsim.CollaboratorsOnly)

	untilNow := fmt.Sprintf("until = %q", e.github.Now().Format(time.RFC3339))
	apply(regexp.MustCompile(`until = ".*"`).ReplaceAllString(e.config, untilNow), ghsim.ExistingUsers)
	apply(regexp.MustCompile(`stricter \{[^}]*\}`).ReplaceAllString(e.config, ""), ghsim.ExistingUsers)
	if open := e.github.Unprotected("acme/site", start); open > 0 {
		t.Errorf("acme/site was open for %s", open)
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
		if ext := path.Ext(name); slices.Contains([]string{".tf", ".hcl", ".sh", ".txt"}, ext) && !strings.Contains(name, "/.") {
			examples[dir] = append(examples[dir], strings.TrimPrefix(name, dir+"/"))
		}
	}
	return examples
}

// exampleRun is one example in a workspace and a GitHub of its own, where acme's
// three repositories each have a limit, and api has the topic sdk.
type exampleRun struct {
	t         *testing.T
	github    *acctest.Harness
	workspace acctest.Workspace
	config    string
}

// newExampleRun starts in real time, since examples compare a limit's end with plantimestamp().
func newExampleRun(t *testing.T) *exampleRun {
	t.Helper()
	return newExampleRunAt(t, time.Now())
}

func newExampleRunAt(t *testing.T, start time.Time) *exampleRun {
	t.Helper()
	h := acctest.New(t, ghsim.Options{Start: start})
	h.AddRepository("acme/api")
	h.AddRepository("acme/docs")
	h.SetTopics("acme/api", "sdk")
	h.AddUser("hubot", "monalisa")
	h.Setenv("GITHUB_OWNER", "")

	app := h.AddApp(&acctest.AppKey().PublicKey, "acme")
	w := h.BinaryWorkspace("TF_VAR_app_id="+app.ClientID, "TF_VAR_app_private_key="+acctest.AppPEM())
	w.Write("test_override.tf", fmt.Sprintf(exampleOverrides, h.URL))
	e := &exampleRun{t: t, github: h, workspace: w}
	e.limitAll(ghsim.ExistingUsers, ghsim.OneMonth)
	return e
}

func (e *exampleRun) limitAll(level ghsim.Level, expiry ghsim.Expiry) {
	for _, r := range e.github.Repositories("acme") {
		e.github.SetLimit(r.FullName(), level, expiry)
	}
}

// install leaves out the imports, which are alternatives to each other.
func (e *exampleRun) install(dir string, files []string) {
	e.t.Helper()
	for _, name := range files {
		if !strings.HasPrefix(name, "import") {
			content := acctest.ReadFile(e.t, examplesRoot, dir, name)
			e.workspace.Write(name, content)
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
	if strings.Contains(e.config, `"integrations/github"`) {
		e.workspace.Write("stand_in_override.tf", exampleStandIn)
	}
	e.workspace.Write("context.tf", missing.String())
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
	if oldest, gated := oldestCLIFor[name]; gated && !acctest.CLIIsAtLeast(e.t, oldest) {
		return
	}
	e.forgetState()
	if command, isScript := strings.CutPrefix(content, "terraform "); isScript {
		e.run(strings.Fields(command)...)
		content = ""
	}
	// As the docs say, Terraform 1.5 takes an import block to need a "github".
	if !acctest.CLIIsAtLeast(e.t, "1.6") {
		e.workspace.Write("stand_in_override.tf", exampleStandIn)
	}
	e.workspace.Write("import.tf", content)
	e.adoptsWithoutWriting(name)
	e.workspace.Write("import.tf", "")
}

func (e *exampleRun) forgetState() {
	e.t.Helper()
	if err := os.Remove(filepath.Join(e.workspace.Dir, "terraform.tfstate")); err != nil {
		e.t.Fatal(err)
	}
}

// migrates starts from the state and the limit that a script has left.
func (e *exampleRun) migrates(dir string, files []string) {
	e.t.Helper()
	if !acctest.CLIIsAtLeast(e.t, "1.7") {
		e.t.Skip("a removed block needs Terraform 1.7")
	}
	e.install(dir, files)
	e.workspace.Write("main.tf", `resource "terraform_data" "site_limit" {}`)
	e.run("apply", "-auto-approve")
	e.limitAll(ghsim.ExistingUsers, ghsim.SixMonths)

	config := e.config
	if !strings.Contains(config, "removed {") {
		// The guide shows that block once, beside the baseline.
		_, removed, _ := strings.Cut(acctest.ReadFile(e.t, examplesRoot, "guides/migration-baseline/main.tf"), "\n\n")
		config += removed
	}
	e.workspace.Write("main.tf", config)
	e.github.ResetRequests()
	if output := e.run("apply", "-auto-approve"); !strings.Contains(output, " 0 to destroy") || len(e.github.Writes()) > 0 {
		e.t.Errorf("the apply sent %v, or its plan is not what the guide says:\n%s", e.github.Writes(), output)
	}
	e.run("plan", "-detailed-exitcode")
}

// endsBy checks that the example has closed acme/site, and that an apply after its dates
// leaves the baseline's floor there, or else no limit. A baseline needs no state for that.
func (e *exampleRun) endsBy(after time.Time) {
	e.t.Helper()
	acctest.Verify(e.t, e.github.HasLimit("acme/site", ghsim.CollaboratorsOnly))
	e.github.Advance(after.Sub(e.github.Now()))
	want := ghsim.NoLimit
	if strings.Contains(e.config, acctest.Baseline) {
		want = ghsim.ExistingUsers
		e.forgetState()
	}
	e.run("apply", "-auto-approve")
	acctest.Verify(e.t, e.github.HasLimit("acme/site", want))
}

// locksDown invokes the example's action.
func (e *exampleRun) locksDown(dir string, files []string) {
	e.t.Helper()
	if !acctest.HasActions(e.t) {
		e.t.Skip("actions need Terraform 1.14")
	}
	e.install(dir, files)
	e.run("apply", "-auto-approve", "-invoke=action.github_interaction_lockdown.incident")
	acctest.Verify(e.t, e.github.HasLimit("acme/site", ghsim.CollaboratorsOnly))
}

func (e *exampleRun) queries(name string) {
	e.t.Helper()
	acctest.SkipWithoutQuery(e.t)
	e.run("query", "-generate-config-out=generated.tf")
	if output := e.adoptsWithoutWriting(name); !strings.Contains(output, "3 imported") {
		e.t.Errorf("%s did not import the three limits:\n%s", name, output)
	}
}

// passesItsTest runs the example's own test, whose mock must stand in for GitHub.
func (e *exampleRun) passesItsTest() {
	e.t.Helper()
	if !acctest.CLIIsAtLeast(e.t, "1.8") {
		return // Older releases have no mocks.
	}
	e.github.ResetRequests()
	if output := e.run("test"); !strings.Contains(output, "Success!") || strings.Contains(output, " 0 passed") || len(e.github.Requests()) > 0 {
		e.t.Errorf("the test sent %v:\n%s", e.github.Requests(), output)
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
	output, err := e.workspace.Run(e.t.Context(), "plan", "-no-color", "-refresh-only")
	if output = fmt.Sprint(output, err); !strings.Contains(output, "postcondition failed") && !strings.Contains(output, "assertion failed") {
		e.t.Errorf("no condition failed:\n%s", output)
	}
}

func (e *exampleRun) run(args ...string) string {
	e.t.Helper()
	return e.workspace.Must(slices.Insert(args, 1, "-no-color")...)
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
