package acctest

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Check is a check of the world outside Terraform. It serves as a plan check,
// as a state check and, through OnDestroy, as a check after the final destroy.
type Check func() error

// CheckPlan implements plancheck.PlanCheck.
func (c Check) CheckPlan(_ context.Context, _ plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	resp.Error = c()
}

// CheckState implements statecheck.StateCheck.
func (c Check) CheckState(_ context.Context, _ statecheck.CheckStateRequest, resp *statecheck.CheckStateResponse) {
	resp.Error = c()
}

// OnDestroy joins checks for a TestCase's CheckDestroy.
func OnDestroy(checks ...Check) resource.TestCheckFunc {
	return func(*terraform.State) error {
		for _, check := range checks {
			if err := check(); err != nil {
				return err
			}
		}
		return nil
	}
}

// Do changes the world at the point of a check, such as between plan and apply.
func Do(change func()) Check {
	return func() error {
		change()
		return nil
	}
}

// HasLimit checks a target's own limit in the simulator.
func (h *Harness) HasLimit(target string, want ghsim.Level) Check {
	return func() error {
		if got := h.OwnLimit(target).Level; got != want {
			return fmt.Errorf("%s has the limit %q, want %q", target, got, want)
		}
		return nil
	}
}

// HasLimits is HasLimit for several targets.
func (h *Harness) HasLimits(want map[string]ghsim.Level) Check {
	return func() (err error) {
		for target, level := range want {
			err = errors.Join(err, h.HasLimit(target, level)())
		}
		return err
	}
}

// LimitsAre checks the named repositories of acme, and that every other has rest.
func (h *Harness) LimitsAre(rest ghsim.Level, named map[string]ghsim.Level) Check {
	want := map[string]ghsim.Level{}
	for _, r := range h.Repositories("acme") {
		want[r.FullName()] = rest
	}
	for name, level := range named {
		want["acme/"+name] = level
	}
	return h.HasLimits(want)
}

// HasCap checks a target's pull request creation cap in the simulator.
func (h *Harness) HasCap(target string, want ghsim.Cap) Check {
	return func() error {
		if got := h.Cap(target); got != want {
			return fmt.Errorf("%s has the cap %+v, want %+v", target, got, want)
		}
		return nil
	}
}

// HasBypassList checks a repository's bypass list in the simulator, in sorted order.
func (h *Harness) HasBypassList(repository string, want ...string) Check {
	return func() error {
		if got := h.BypassList(repository); !slices.Equal(got, want) {
			return fmt.Errorf("%s has the bypass list %q, want %q", repository, got, want)
		}
		return nil
	}
}

// HasPolicy checks a repository's contribution policy in the simulator.
func (h *Harness) HasPolicy(repository string, issues, pullRequests ghsim.Creators) Check {
	return func() error {
		if got, want := h.Policy(repository), (ghsim.Policy{Issues: issues, PullRequests: pullRequests}); got != want {
			return fmt.Errorf("%s has the policy %+v, want %+v", repository, got, want)
		}
		return nil
	}
}

// PullRequestsClosedBut checks that every repository of acme has its pull requests closed, but for these.
func (h *Harness) PullRequestsClosedBut(open ...string) Check {
	return func() error {
		var got []string
		for _, r := range h.Repositories("acme") {
			if r.Policy.PullRequests != ghsim.Collaborators {
				got = append(got, r.Name)
			}
		}
		if slices.Sort(got); !slices.Equal(got, open) {
			return fmt.Errorf("pull requests are open on %q, want %q", got, open)
		}
		return nil
	}
}

// Mutated checks which repositories of acme the step wrote to through GraphQL, in order.
func (h *Harness) Mutated(want ...string) Check {
	return func() error {
		var got []string
		for _, m := range h.Mutations() {
			got = append(got, strings.TrimPrefix(m.Repository, "acme/"))
		}
		if !slices.Equal(got, want) {
			return fmt.Errorf("wrote to %q, want %q", got, want)
		}
		return nil
	}
}

// Wrote checks the step's writes, in order, each as "METHOD /path".
func (h *Harness) Wrote(want ...string) Check {
	return func() error { return sameRequests("writes", h.Writes(), want) }
}

// Requested checks all of the step's requests so far, in order.
func (h *Harness) Requested(want ...string) Check {
	return func() error { return sameRequests("requests", h.Requests(), want) }
}

func sameRequests(what string, requests []ghsim.Request, want []string) error {
	got := make([]string, len(requests))
	for i, request := range requests {
		got[i] = request.String()
	}
	if !slices.Equal(got, want) {
		return fmt.Errorf("the %s were %q, want %q", what, got, want)
	}
	return nil
}

// Warned checks that one warning of the step holds these phrases, in order.
func (h *Harness) Warned(phrases ...string) Check {
	return func() error {
		if warnings := h.Warnings(); !slices.ContainsFunc(warnings, Says(phrases...).MatchString) {
			return fmt.Errorf("no warning says %q; the warnings were %q", phrases, warnings)
		}
		return nil
	}
}

// Silent checks that the step has given no warning.
func (h *Harness) Silent() Check {
	return func() error {
		if warnings := h.Warnings(); len(warnings) > 0 {
			return fmt.Errorf("unwanted warnings: %q", warnings)
		}
		return nil
	}
}

// Says matches these phrases in order, however the CLI has wrapped its lines.
func Says(phrases ...string) *regexp.Regexp {
	patterns := make([]string, len(phrases))
	for i, phrase := range phrases {
		patterns[i] = strings.Join(strings.Fields(regexp.QuoteMeta(phrase)), `\s+`)
	}
	return regexp.MustCompile(`(?s)` + strings.Join(patterns, `.*`))
}

// Plans checks the action planned for a resource, and anything more, before apply.
func Plans(address string, action plancheck.ResourceActionType, more ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: append([]plancheck.PlanCheck{plancheck.ExpectResourceAction(address, action)}, more...)}
}

// Is checks a string attribute in state. An empty want stands for null.
func Is(address, attribute, want string) statecheck.StateCheck {
	if want == "" {
		return statecheck.ExpectKnownValue(address, tfjsonpath.New(attribute), knownvalue.Null())
	}
	return statecheck.ExpectKnownValue(address, tfjsonpath.New(attribute), knownvalue.StringExact(want))
}

// Refreshed checks a string attribute as the plan's refresh left it. An empty
// want stands for null.
func Refreshed(address, attribute, want string) plancheck.PlanCheck {
	return refreshed{Is(address, attribute, want)}
}

type refreshed struct {
	check statecheck.StateCheck
}

func (r refreshed) CheckPlan(ctx context.Context, req plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	var result statecheck.CheckStateResponse
	r.check.CheckState(ctx, statecheck.CheckStateRequest{State: req.Plan.PriorState}, &result)
	resp.Error = result.Error
}
