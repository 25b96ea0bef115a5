//go:build unix

package main

import (
	"context"
	"errors"
	"net/http"
	"os"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/tfcli"
)

var capacity = ghsim.Capacity{
	Latency: 100 * time.Millisecond, RepositoryLatency: 9 * time.Millisecond, MutationLatency: 40 * time.Millisecond,
	ReadsPerMinute: 900, GraphQLTimePerMinute: time.Minute,
}

// A job is one command of Terraform's, and what leads up to it.
type job interface {
	// prepare brings GitHub and the workspace to where the job starts, and returns its command.
	prepare(ctx context.Context, github *ghsim.Server, w *tfcli.Workspace) ([]string, error)
	// check takes what the command gave, and is nil if it did its work. A command that is fast
	// but wrong is no measurement.
	check(github *ghsim.Server, output string, err error) error
}

type result struct {
	// requests includes those to GraphQL and those refused.
	requests, graphQL, refused int
	elapsed                    time.Duration
	// output is how many bytes Terraform printed.
	output int
	usage
}

// measure times a job on a new simulator, which is slow only for the command itself.
func (b bench) measure(ctx context.Context, j job) (r result, err error) {
	github := ghsim.New(ghsim.Options{FlowingClock: true})
	workspace, closeAll, err := b.open(github)
	if err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, closeAll()) }()

	command, err := j.prepare(ctx, github, workspace)
	if err = errors.Join(err, forgetUsage(workspace.Dir)); err != nil {
		return r, err
	}
	github.ResetRequests()
	github.SetCapacity(capacity)

	start := time.Now()
	output, err := workspace.Run(ctx, command...)
	r.elapsed, r.output, r.graphQL = time.Since(start), len(output), len(github.GraphQLRequests())
	if err = j.check(github, output, err); err != nil {
		return r, err
	}
	for _, request := range github.Requests() {
		if r.requests++; request.Status >= http.StatusBadRequest {
			r.refused++
		}
	}
	// Only terraform_data sends no request, and it starts no provider.
	if r.requests > 0 {
		r.usage, err = totalUsage(workspace.Dir)
	}
	return r, err
}

// initialize gives a workspace its configuration.
func initialize(ctx context.Context, w *tfcli.Workspace, configuration string) error {
	if err := w.WriteFile("main.tf", configuration); err != nil {
		return err
	}
	_, err := w.Run(ctx, "init")
	return err
}

// open serves the simulator, and returns a workspace that is aimed at it.
func (b bench) open(github *ghsim.Server) (workspace *tfcli.Workspace, closeAll func() error, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	listener, err := github.Listen("")
	if err != nil {
		return nil, nil, err
	}
	workspace, err = tfcli.New(b.cli, self, envProvider+"="+b.provider,
		"GITHUB_BASE_URL="+listener.URL, "GITHUB_TOKEN="+github.AddAdminToken("octocat"))
	if err != nil {
		listener.Close()
		return nil, nil, err
	}
	return workspace, func() error {
		listener.Close()
		return workspace.Close()
	}, nil
}
