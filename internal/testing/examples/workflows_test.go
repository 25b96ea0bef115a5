//go:build unix

package examples

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// runner installs the workflow's main.tf, and runs the workflow beside it. Credentials reach
// the provider only through the workflow's own env.
func (e *exampleRun) runner(dir, workflow string) *runner {
	e.t.Helper()
	skipWithout(e.t, "jq")
	e.install(dir, []string{"main.tf"})
	cli := e.workspace.Command(e.t.Context())
	r := newRunner(e.t, dir+"/"+workflow, "terraform", cli.Path)
	r.dir = cli.Dir
	r.env = slices.DeleteFunc(cli.Env, func(variable string) bool { return strings.HasPrefix(variable, "GITHUB_TOKEN=") })
	r.context["secrets.LIMITS_TOKEN"] = e.github.Token
	return r
}

func TestAccRenewalWorkflowNeedsNoState(t *testing.T) {
	e := newExampleRun(t)
	e.limitAll(ghsim.NoLimit, ghsim.OneDay)
	r := e.runner("guides/scheduled-renewal", "renew.yml")
	r.passes(nil)
	start := e.github.Now()

	e.forgetState()
	e.github.ResetRequests()
	if output := r.passes(nil); len(e.github.Writes()) > 0 || strings.Contains(output, "Warning") {
		t.Errorf("with nothing due, a run sent %v:\n%s", e.github.Writes(), output)
	}

	e.forgetState()
	e.github.Advance(170 * 24 * time.Hour)
	e.github.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	e.github.Advance(13 * time.Hour)
	r.passes(nil)
	e.github.Advance(30 * 24 * time.Hour)
	for _, repository := range e.github.Repositories("acme") {
		if open := e.github.Unprotected(repository.FullName(), start); open > 0 {
			t.Errorf("%s was open for %s", repository.FullName(), open)
		}
	}
}

func TestAccRenewalWorkflowFailsIfAnythingIsLeftUndone(t *testing.T) {
	t.Parallel()
	for name, arrange := range map[string]func(*acctest.Harness){
		"an unreadable repository": func(h *acctest.Harness) {
			h.SetUnreadable("acme/docs", ghsim.LimitPart)
		},
		"a limit that holds but cannot be renewed": func(h *acctest.Harness) {
			h.AddGraphFault(ghsim.GraphFault{Repository: "acme/docs", Mutation: true})
			h.AddFault(ghsim.Fault{Repository: "acme/docs", Method: http.MethodPut, Effect: ghsim.Fail(http.StatusUnprocessableEntity, "Validation Failed")})
		},
		"an owner's limit below the floor": func(h *acctest.Harness) {
			h.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneWeek)
		},
		"no repository selected": func(h *acctest.Harness) {
			for _, r := range h.Repositories("acme") {
				h.SetArchived(r.FullName(), true)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := newExampleRun(t)
			e.limitAll(ghsim.ContributorsOnly, ghsim.OneWeek)
			r := e.runner("guides/scheduled-renewal", "renew.yml")
			// No limit is weaker than the example's own floor.
			e.workspace.Write("main.tf", strings.Replace(e.config, "existing_users", "contributors_only", 1))
			arrange(e.github)
			if output, failed := r.run(nil); !slices.Equal(failed, []string{"Check that nothing is left undone"}) {
				t.Errorf("the run failed in %q:\n%s", failed, output)
			}
		})
	}
}

func TestAccStepDownWorkflowEndsTheLockdownsThatAreTyped(t *testing.T) {
	t.Parallel()
	for name, keepsState := range map[string]bool{"with state": true, "without state": false} {
		t.Run(name, func(t *testing.T) {
			e := newExampleRun(t)
			e.github.AddRepository("acme/sdk-go")
			e.limitAll(ghsim.ExistingUsers, ghsim.OneMonth)
			r := e.runner("guides/step-down", "step-down.yml")
			start := e.github.Now()
			// The same inputs must work again for the next lockdown. With state, step_down acts only when
			// it changes, so that takes the workflow's first apply, which has no names.
			for range 2 {
				e.limitAll(ghsim.CollaboratorsOnly, ghsim.OneWeek)
				r.passes(map[string]string{"names": " Site, sdk-* ", "topics": "SDK"})
				acctest.Verify(t, e.github.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ghsim.CollaboratorsOnly}))
				if !keepsState {
					e.forgetState()
				}
				e.github.Advance(time.Hour)
			}
			if open := e.github.Unprotected("acme/site", start); open > 0 {
				t.Errorf("acme/site was open for %s", open)
			}
		})
	}
}

// The workflow's first apply makes the second an update. A create would only warn of "sdk".
func TestAccStepDownWorkflowFailsOnInputThatEndsNothing(t *testing.T) {
	t.Parallel()
	for names, says := range map[string]string{" , ": "Give names or topics.", "site, sdk": "sdk"} {
		t.Run(names, func(t *testing.T) {
			e := newExampleRun(t)
			e.limitAll(ghsim.CollaboratorsOnly, ghsim.OneWeek)
			output, failed := e.runner("guides/step-down", "step-down.yml").run(map[string]string{"names": names})
			if !slices.Equal(failed, []string{"Step down"}) || !strings.Contains(output, says) {
				t.Errorf("the run failed in %q:\n%s", failed, output)
			}
		})
	}
}

func TestAccStepDownWorkflowFailsIfTheBaselineWasNotEditedForIt(t *testing.T) {
	e := newExampleRun(t)
	output, failed := e.runner("guides/scheduled-renewal", "../step-down/step-down.yml").run(map[string]string{"names": "site"})
	if !slices.Equal(failed, []string{"Step down"}) || !strings.Contains(output, "undeclared variable") {
		t.Errorf("the run failed in %q:\n%s", failed, output)
	}
}

func TestAccRenewalWorkflowFreesItsLockWhenItIsCancelled(t *testing.T) {
	e := newExampleRun(t)
	e.limitAll(ghsim.NoLimit, ghsim.OneDay)
	r := e.runner("guides/scheduled-renewal", "renew.yml")
	writing := make(chan struct{})
	arrived := sync.OnceFunc(func() { close(writing) })
	e.github.AddFault(ghsim.Fault{Count: 1, Effect: ghsim.TooManyRequests(30 * time.Second), Match: func(request ghsim.Request) bool {
		if request.IsWrite() {
			arrived()
		}
		return request.IsWrite()
	}})

	var output strings.Builder
	apply := r.command(r.steps[slices.IndexFunc(r.steps, func(s step) bool { return s.Name == "Apply" })], nil)
	apply.Stdout, apply.Stderr = &output, &output
	if err := apply.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- apply.Wait() }()
	select {
	case <-writing:
	case err := <-ended:
		t.Fatalf("the step ended before a write (%v):\n%s", err, &output)
	}
	lock := filepath.Join(e.workspace.Dir, ".terraform.tfstate.lock.info")
	if _, err := os.Stat(lock); err != nil {
		t.Errorf("the apply holds no lock: %v", err)
	}
	// A runner signals only the step's own process.
	if err := apply.Process.Signal(os.Interrupt); err != nil {
		t.Error(err)
	}

	if err := <-ended; err == nil || !strings.Contains(output.String(), "Interrupt received") {
		t.Errorf("the step must fail after an interrupt, and gave %v:\n%s", err, &output)
	}
	if _, err := os.Stat(lock); err == nil {
		t.Error("the lock is still held")
	}
}

func TestAccLockdownWorkflowTakesItsInputsAsTheyAreTyped(t *testing.T) {
	if !acctest.HasActions(t) {
		t.Skip("actions need Terraform 1.14")
	}
	e := newExampleRun(t)
	r := e.runner("guides/lockdown-action", "lockdown.yml")

	r.passes(map[string]string{"names": " Si*,, site ", "topics": "SDK", "limit": "contributors_only", "expiry": "three_days"})
	acctest.Verify(t, e.github.HasLimits(map[string]ghsim.Level{
		"acme/site": ghsim.ContributorsOnly, "acme/api": ghsim.ContributorsOnly, "acme/docs": ghsim.ExistingUsers,
	}))

	r.passes(nil)
	acctest.Verify(t, e.github.HasLimits(map[string]ghsim.Level{
		"acme/site": ghsim.CollaboratorsOnly, "acme/api": ghsim.CollaboratorsOnly, "acme/docs": ghsim.CollaboratorsOnly,
	}))
}

// runsAPI follows HashiCorp's reference for creating and reading a run, whose
// status goes from "planning" to last.
func runsAPI(last string) http.Handler {
	var reads atomic.Int64
	mux := http.NewServeMux()
	mux.HandleFunc("POST /runs", func(w http.ResponseWriter, r *http.Request) {
		var request struct {
			Data struct {
				Type       string
				Attributes struct {
					AutoApply bool `json:"auto-apply"`
				}
				Relationships struct {
					Workspace struct{ Data struct{ Type, ID string } }
				}
			}
		}
		err := json.NewDecoder(r.Body).Decode(&request)
		run, workspace := request.Data, request.Data.Relationships.Workspace.Data
		if err != nil || r.Header.Get("Content-Type") != "application/vnd.api+json" ||
			run.Type != "runs" || !run.Attributes.AutoApply || workspace.Type != "workspaces" || workspace.ID != "ws-1" {
			w.WriteHeader(http.StatusUnprocessableEntity)
			return
		}
		w.WriteHeader(http.StatusCreated)
		fmt.Fprint(w, `{"data":{"id":"run-1","type":"runs","attributes":{"status":"pending"}}}`)
	})
	mux.HandleFunc("GET /runs/run-1", func(w http.ResponseWriter, _ *http.Request) {
		status := last
		if reads.Add(1) == 1 {
			status = "planning"
		}
		fmt.Fprintf(w, `{"data":{"id":"run-1","type":"runs","attributes":{"status":%q}}}`, status)
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer right" {
			http.NotFound(w, r)
			return
		}
		mux.ServeHTTP(w, r)
	})
}

func TestScheduledRunInHCPTerraformEndsAsTheRunDoes(t *testing.T) {
	t.Parallel()
	skipWithout(t, "bash", "curl", "jq")
	for _, c := range []struct {
		token, status, says string
		passes              bool
	}{
		{"right", "applied", "run-1 is applied", true},
		{"right", "planned_and_finished", "run-1 is planned_and_finished", true},
		{"right", "errored", "run-1 is errored", false},
		{"wrong", "applied", "404", false},
	} {
		server := httptest.NewServer(runsAPI(c.status))
		r := newRunner(t, "guides/hcp-scheduled-run/start-run.yml", "sleep", "true")
		r.context["secrets.HCP_TERRAFORM_TOKEN"], r.context["vars.HCP_TERRAFORM_WORKSPACE_ID"] = c.token, "ws-1"
		r.steps[0].Env["API"] = server.URL
		output, failed := r.run(nil)
		server.Close()
		if (failed == nil) != c.passes || !strings.Contains(output, c.says) {
			t.Errorf("%+v failed in %q:\n%s", c, failed, output)
		}
	}
}
