//go:build unix

package examples

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"terraform-provider-github-interactions/internal/testing/acctest"
)

// runner runs the shell steps of a workflow's one job, as GitHub Actions would. It fails the
// test on any expression that it does not know.
type runner struct {
	t     *testing.T
	steps []step
	dir   string
	env   []string
	// context holds the secrets, the variables and the inputs' defaults, as in "inputs.names".
	context map[string]string
	// bin comes first on PATH.
	bin string
}

type step struct {
	ID, Name, If, Run, Uses string
	Env, With               map[string]string
}

var expression = regexp.MustCompile(`\$\{\{ (.+?) \}\}`)

// newRunner has program stand in for command.
func newRunner(t *testing.T, workflow, command, program string) *runner {
	t.Helper()
	skipWithout(t, "bash")
	var file struct {
		On struct {
			Dispatch struct {
				Inputs map[string]struct{ Default string }
			} `yaml:"workflow_dispatch"`
		}
		Jobs map[string]struct{ Steps []step }
	}
	if err := yaml.Unmarshal([]byte(acctest.ReadFile(t, examplesRoot, workflow)), &file); err != nil || len(file.Jobs) != 1 {
		t.Fatalf("%s has %d jobs (error %v)", workflow, len(file.Jobs), err)
	}
	r := &runner{t: t, context: map[string]string{}, bin: t.TempDir()}
	for name, input := range file.On.Dispatch.Inputs {
		r.context["inputs."+name] = input.Default
	}
	for _, job := range file.Jobs {
		r.steps = slices.DeleteFunc(job.Steps, func(s step) bool { return s.Run == "" })
	}
	if err := os.WriteFile(filepath.Join(r.bin, command), fmt.Appendf(nil, "#!/bin/sh\nexec %q \"$@\"\n", program), 0o700); err != nil {
		t.Fatal(err)
	}
	return r
}

func skipWithout(t *testing.T, commands ...string) {
	t.Helper()
	for _, command := range commands {
		if _, err := exec.LookPath(command); err != nil {
			t.Skipf("the workflow needs %s, which GitHub's runners have", command)
		}
	}
}

// run returns the job's output, and the names of the steps that failed.
func (r *runner) run(inputs map[string]string) (output string, failed []string) {
	r.t.Helper()
	for _, s := range r.steps {
		// Any other condition also needs the earlier steps to have succeeded.
		if s.If != "${{ !cancelled() }}" && (failed != nil || s.If != "" && r.value(s.If, inputs) == "") {
			continue
		}
		printed, err := r.command(s, inputs).CombinedOutput()
		output += string(printed)
		if err != nil {
			failed = append(failed, cmp.Or(s.Name, s.Run))
		}
	}
	return output, failed
}

func (r *runner) passes(inputs map[string]string) (output string) {
	r.t.Helper()
	output, failed := r.run(inputs)
	if failed != nil {
		r.t.Fatalf("the run failed in %q:\n%s", failed, output)
	}
	return output
}

func (r *runner) command(s step, inputs map[string]string) *exec.Cmd {
	r.t.Helper()
	if strings.Contains(s.Run, "${{") {
		r.t.Fatalf("the shell would run the value of an expression in %q: pass it through env", s.Run)
	}
	// A runner gives bash a file. With -c, bash would exec a last command even if the step does not.
	script := filepath.Join(r.bin, "step.sh")
	if err := os.WriteFile(script, []byte(s.Run), 0o600); err != nil {
		r.t.Fatal(err)
	}
	cmd := exec.CommandContext(r.t.Context(), "bash", "-eo", "pipefail", script)
	cmd.Dir = r.dir
	cmd.Env = slices.Concat(r.env, []string{"PATH=" + r.bin + ":" + os.Getenv("PATH")})
	for name, value := range s.Env {
		cmd.Env = append(cmd.Env, name+"="+r.expand(value, inputs))
	}
	return cmd
}

// expand replaces each expression in text with its value.
func (r *runner) expand(text string, inputs map[string]string) string {
	r.t.Helper()
	return expression.ReplaceAllStringFunc(text, func(match string) string {
		return r.value(expression.FindStringSubmatch(match)[1], inputs)
	})
}

func (r *runner) value(name string, inputs map[string]string) string {
	r.t.Helper()
	value, known := r.context[name]
	if !known {
		r.t.Fatalf("the workflow uses %s, which is not defined", name)
	}
	return cmp.Or(inputs[strings.TrimPrefix(name, "inputs.")], value)
}
