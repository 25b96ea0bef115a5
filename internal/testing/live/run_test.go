package live

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestMissingOrMalformedVariableIsRefused(t *testing.T) {
	for name, test := range map[string]struct {
		token, repository, baseURL string
		want                       []string
	}{
		"nothing":        {want: []string{"set GITHUB_TOKEN", "set GITHUB_TEST_REPOSITORY"}},
		"a blank token":  {token: " \n", repository: scratchName, want: []string{"set GITHUB_TOKEN"}},
		"a quoted token": {token: `"secret"`, repository: scratchName, want: []string{"GITHUB_TOKEN", "in quotes"}},
		"no repository":  {token: "secret", want: []string{"set GITHUB_TEST_REPOSITORY"}},
		"no owner":       {token: "secret", repository: "scratch", want: []string{"must be owner/name"}},
		"a cut path":     {token: "secret", repository: "acme/scratch#", want: []string{"must be owner/name"}},
		"a bad URL":      {token: "secret", repository: scratchName, baseURL: "127.0.0.1", want: []string{"GITHUB_BASE_URL is not valid"}},
	} {
		t.Run(name, func(t *testing.T) {
			env := map[string]string{"GITHUB_TOKEN": test.token, "GITHUB_TEST_REPOSITORY": test.repository, "GITHUB_BASE_URL": test.baseURL}
			_, err := ReadSettings(func(name string) string { return env[name] })
			wantError(t, err, test.want...)
		})
	}
}

func TestUnfitRepositoryIsRefusedAfterOneRead(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		arrange func(*rehearsal)
		want    string
	}{
		"its own limit":     {func(r *rehearsal) { r.SetLimit(scratchName, ghsim.ExistingUsers, ghsim.OneDay) }, "already has a limit (existing_users until"},
		"its owner's limit": {func(r *rehearsal) { r.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay) }, "set by the organization"},
		"private":           {func(r *rehearsal) { r.SetPrivate(scratchName, true) }, "is private"},
		"renamed":           {func(r *rehearsal) { r.RenameRepository(scratchName, "site") }, "give its current name"},
		"missing":           {func(r *rehearsal) { r.DeleteRepository(scratchName) }, "returned 404"},
		"no permission":     {func(r *rehearsal) { r.settings.token = r.AddWorkflowToken() }, "Administration: write"},
	} {
		t.Run(name, func(t *testing.T) {
			r := rehearse(t, ghsim.Options{})
			test.arrange(r)
			wantError(t, Run(t.Context(), r.settings, "", "", &r.out), "refusing to start", test.want)
			if got := r.Requests(); len(got) != 1 || got[0].IsWrite() {
				t.Errorf("got the requests %v, want one read", got)
			}
		})
	}
}

func TestAccRun(t *testing.T) {
	t.Parallel()
	cli, provider := acctest.CLI(t), acctest.Binary(t)
	run := func(ctx context.Context, r *rehearsal) error {
		return r.restored(func() error { return Run(ctx, r.settings, cli, provider, &r.out) })
	}
	providerWrote := func(req ghsim.Request) bool {
		return req.IsWrite() && strings.Contains(req.Header.Get("User-Agent"), " Terraform/")
	}

	t.Run("passes, and reports its findings", func(t *testing.T) {
		r := rehearse(t, ghsim.Options{})
		start := r.Now()
		if err := run(t.Context(), r); err != nil {
			t.Fatal(err)
		}
		t.Logf("the waits came to %s", r.Now().Sub(start))
		var methods []string
		for _, write := range r.Writes() {
			if providerWrote(write) {
				methods = append(methods, write.Method)
			}
		}
		// The baseline's five writes are mutations.
		if want := []string{"PUT", "PUT", "PUT", "DELETE", "POST", "POST", "POST", "POST", "POST"}; !slices.Equal(methods, want) {
			t.Errorf("the provider wrote %v, want %v", methods, want)
		}
		if r.reported("The lifecycle passed.") == "" || r.reported("found:") == "" || !strings.Contains(r.conclusion(), "Nothing.") {
			t.Errorf("the output lacks the verdict or the findings:\n%s", &r.out)
		}
	})

	t.Run("passes with a token for that repository alone, and ends that are a second off", func(t *testing.T) {
		r := rehearse(t, ghsim.Options{})
		r.settings.token = r.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions(), Only: []string{scratchName}})
		r.moveEnds(time.Second, ghsim.Request.IsWrite)
		if err := run(t.Context(), r); err != nil {
			t.Fatal(err)
		}
	})

	t.Run("ends with what to change if a mutation's end is a minute off", func(t *testing.T) {
		r := rehearse(t, ghsim.Options{})
		r.moveEnds(time.Minute, ghsim.Request.IsGraphQL)
		wantError(t, run(t.Context(), r), "step 11 of the lifecycle")
		for _, want := range []string{"The end that a mutation returns: differs", "Limit.Equal", `The baseline failed at "Lower its floor`} {
			if !strings.Contains(r.conclusion(), want) {
				t.Errorf("want %q in the conclusion:\n%s", want, r.conclusion())
			}
		}
	})

	t.Run("lifts a limit that a failed apply left out of state", func(t *testing.T) {
		r := rehearse(t, ghsim.Options{})
		r.AddFault(ghsim.Fault{Match: providerWrote, Effect: ghsim.Fail(http.StatusUnprocessableEntity, "Out of order").AfterApplying()})
		wantError(t, run(t.Context(), r), "step 1 of the lifecycle", "422")
	})

	t.Run("cleans up when interrupted in an apply", func(t *testing.T) {
		r := rehearse(t, ghsim.Options{})
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		r.AfterRequest(func(req ghsim.Request) {
			if providerWrote(req) {
				interrupt()
			}
		})
		wantError(t, run(ctx, r), "stopped early")
	})
}
