//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// A keeper is one way to keep a limit on.
type keeper struct {
	name string
	// resourceType and config are the provider's one resource. The plain workflow has neither.
	resourceType string
	config       acctest.Values
	// stateless throws the state away after each run.
	stateless bool
	// stepDownBefore and hasHoliday repeat what config asks for.
	stepDownBefore time.Duration
	hasHoliday     bool
}

var (
	plainWorkflow = keeper{name: "one PUT at every run"}
	defaults      = keeper{
		name:         "defaults",
		resourceType: acctest.RepositoryLimit,
		config:       acctest.Values{"repository": yearRepository, "limit": string(floorLevel), "expiry": "six_months"},
	}
	defaultsOff = keeper{
		name:         "no window, no keep_stricter",
		resourceType: acctest.RepositoryLimit,
		config:       defaults.config.With(acctest.Values{"renew_before": "0s", "keep_stricter": false}),
	}
	statelessBaseline = keeper{
		name:         "baseline, no state",
		resourceType: acctest.Baseline,
		config: acctest.Values{"limit": string(floorLevel), "stricter": []acctest.Values{{
			"limit": string(strictLevel), "names": []string{"*"},
			"from": holidayFrom.Format(time.RFC3339), "until": holidayUntil.Format(time.RFC3339),
		}}},
		stateless:  true,
		hasHoliday: true,
	}
)

// steppingDown adds the longest step_down_before that is allowed, which is what the guides advise.
func (k keeper) steppingDown() keeper {
	k.name += ", 12h"
	k.stepDownBefore = 12 * time.Hour
	k.config = k.config.With(acctest.Values{"step_down_before": "12h"})
	return k
}

// start returns what one scheduled run does. It reaches the simulator in memory.
func (k keeper) start(github *ghsim.Server) func(context.Context) error {
	token := github.AddAdminToken("octocat")
	if k.resourceType == "" {
		return func(ctx context.Context) error { return putSixMonths(ctx, github, token) }
	}

	var (
		faults protocolFaults
		state  *acctest.State
	)
	driver := acctest.NewDriver(&faults, acctest.InMemory(github, map[string]string{"GITHUB_TOKEN": token, "GITHUB_OWNER": owner}))
	return func(ctx context.Context) error {
		next, diags := driver.Run(ctx).Converge(ctx, k.resourceType, state, k.config)
		if diags.HasError() {
			return errors.New(diags.Errors().String())
		}
		if !k.stateless {
			state = next
		}
		return faults.err
	}
}

func putSixMonths(ctx context.Context, github *ghsim.Server, token string) error {
	body := fmt.Sprintf(`{"limit": %q, "expiry": "six_months"}`, floorLevel)
	req, err := http.NewRequestWithContext(ctx, http.MethodPut, "http://simulator.invalid/repos/"+yearTarget+"/interaction-limits", strings.NewReader(body))
	if err != nil {
		return err
	}
	req.Header.Set("Authorization", "Bearer "+token)
	req.Header.Set("User-Agent", "bench")
	resp, err := github.Transport().RoundTrip(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return fmt.Errorf("the PUT got %s", resp.Status)
	}
	return nil
}

// protocolFaults collects what Terraform would call a bug in the provider.
type protocolFaults struct{ err error }

func (*protocolFaults) Helper() {}

func (f *protocolFaults) Errorf(format string, args ...any) {
	f.err = errors.Join(f.err, fmt.Errorf(format, args...))
}
