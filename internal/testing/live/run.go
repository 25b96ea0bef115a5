// Package live checks the provider, and what it assumes of GitHub, on a scratch
// repository of the real GitHub. "make testacc" runs it.
//
// It writes to that repository alone: to its interaction limit, its pull request
// cap, its bypass list and its contribution policy, which it then puts back as
// they were. GitHub cannot unset a cap, so the repository's counts as set later
// than its organization's from then on. A process that is killed cannot clean up,
// and may leave the baseline's limit, which lasts six months.
package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
)

// Settings say what to run against, and how.
type Settings struct {
	baseURL    ghclient.BaseURL
	token      string
	repository names.Repository

	// writeDelay is the second that GitHub asks for between writes, and sleep
	// is how it passes.
	writeDelay time.Duration
	sleep      func(time.Duration)
	// transport carries the requests of the probes. Nil is the network.
	transport http.RoundTripper
}

// ReadSettings takes the settings from the environment. It makes no request.
func ReadSettings(getenv func(string) string) (Settings, error) {
	env := func(name string) string { return ghclient.Trim(getenv(name)) }
	s := Settings{token: env("GITHUB_TOKEN"), writeDelay: time.Second, sleep: time.Sleep}

	var problems []error
	_, err := ghclient.NewToken(s.token)
	if err != nil {
		problems = append(problems, fmt.Errorf(`set GITHUB_TOKEN to a token with "Administration: write" on the scratch repository: %w`, err))
	}
	if name := env("GITHUB_TEST_REPOSITORY"); name == "" {
		problems = append(problems, errors.New("set GITHUB_TEST_REPOSITORY to the owner/name of a public scratch repository"))
	} else if s.repository, err = names.ParseFullName(name); err != nil {
		problems = append(problems, fmt.Errorf("GITHUB_TEST_REPOSITORY must be owner/name: %w", err))
	}
	if url := env("GITHUB_BASE_URL"); url != "" {
		if s.baseURL, err = ghclient.ParseBaseURL(url); err != nil {
			problems = append(problems, fmt.Errorf("GITHUB_BASE_URL is not valid: %w", err))
		}
	}
	return s, errors.Join(problems...)
}

// Run probes GitHub, takes a limit and a baseline through their lives with the CLI
// and the provider's binary, and reports to out. It refuses a repository that is
// already limited. However it ends, even with ctx, it cleans up before it returns.
func Run(ctx context.Context, s Settings, cli, provider string, out io.Writer) error {
	var conclusion string
	err := withScratch(ctx, s, out, func(r *scratch) error {
		// The probes come first, since they may explain a failure of the lifecycle.
		findings, probeErr := r.probe(ctx)
		lifecycleErr := r.runLifecycle(ctx, cli, provider)
		r.report(findings)
		if ctx.Err() == nil {
			conclusion = whatToChange(findings, r.failedStep, lifecycleErr)
		}
		return errors.Join(probeErr, lifecycleErr)
	})
	_, _ = io.WriteString(out, conclusion)
	return err
}
