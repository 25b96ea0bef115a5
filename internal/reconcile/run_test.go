package reconcile_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// These tests follow resources from Terraform's protocol down to the simulated GitHub.
// They show the order of requests, the warnings and what state holds. Which write is
// due is a rule of package limit, whose tables show it. This file has what they share.

type values = acctest.Values

const (
	day = 24 * time.Hour

	findSite   = "GET /repos/acme/site"
	getSite    = "GET /repos/acme/site/interaction-limits"
	putSite    = "PUT /repos/acme/site/interaction-limits"
	deleteSite = "DELETE /repos/acme/site/interaction-limits"
	deleteAcme = "DELETE /orgs/acme/interaction-limits"

	// The simulator's clock starts at noon on 15 January 2026.
	inThreeDays = "2026-01-18T12:00:00Z"
	inFiveDays  = "2026-01-20T12:00:00Z"
	inAWeek     = "2026-01-22T12:00:00Z"
	lastYear    = "2025-02-04T12:00:00Z"
)

// The ways to limit acme/site.
var (
	keptOn   = values{"repository": "site", "limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}
	floor    = keptOn.With(values{"step_down_before": "3h"})
	exact    = keptOn.With(values{"keep_stricter": false})
	oneTime  = values{"repository": "site", "limit": "contributors_only", "expiry": "three_days", "renew": false}
	holiday  = values{"repository": "site", "limit": "contributors_only", "from": inFiveDays, "until": "2026-02-04T12:00:00Z"}
	underWay = holiday.With(values{"from": nil})
)

func newLimit(t *testing.T) *acctest.Instance {
	t.Helper()
	return acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryLimit)
}

func siteHas(f *acctest.Instance, level ghsim.Level) acctest.Check {
	return f.HasLimit("acme/site", level)
}

func lockSite(f *acctest.Instance) { f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay) }

// reuseName renames acme/site to acme/web, and gives its name to a new repository.
func reuseName(f *acctest.Instance) {
	f.RenameRepository("acme/site", "web")
	f.AddRepository("acme/site")
}

func transferOutOfReach(f *acctest.Instance) {
	f.SetBarrier("globex", ghsim.Stranger)
	f.TransferRepository("acme/site", "globex")
}

func failWrites(f *acctest.Instance, effect ghsim.Effect) {
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: effect})
}

// setting is a type of resource, as the tests of what all types share see it.
type setting struct {
	typeName string
	// here is its target, and there one to move to.
	here, there string
	// endpoint is empty for GraphQL. setWith and liftWith are the methods of a create and a destroy.
	endpoint, setWith, liftWith string
	// config names no target, and edit changes it in a way that needs a write.
	config, edit values
	// isSet tells whether a target has what config asks for.
	isSet func(f *acctest.Instance, target string) bool
}

var (
	limitSetting = setting{
		typeName: acctest.RepositoryLimit, here: "acme/site", there: "globex/web",
		endpoint: "/interaction-limits", setWith: http.MethodPut, liftWith: http.MethodDelete,
		config: values{"limit": "contributors_only", "expiry": "one_week"}, edit: values{"limit": "collaborators_only"},
		isSet: func(f *acctest.Instance, target string) bool {
			return f.OwnLimit(target).Level == ghsim.ContributorsOnly
		},
	}
	capSetting = setting{
		typeName: acctest.RepositoryCap, here: "acme/site", there: "globex/web",
		endpoint: "/interaction-limits/pulls/creation-cap", setWith: http.MethodPatch, liftWith: http.MethodPatch,
		config: values{"max_open_pull_requests": 5}, edit: values{"max_open_pull_requests": 6},
		isSet: func(f *acctest.Instance, target string) bool {
			return f.Cap(target) == ghsim.Cap{Enabled: true, MaxOpenPullRequests: 5}
		},
	}
	listSetting   = bypassSetting(acctest.BypassList, values{"users": []string{"octocat"}}, values{"users": []string{"hubot"}})
	userSetting   = bypassSetting(acctest.BypassUser, values{"user": "octocat"}, values{"user": "hubot"})
	policySetting = setting{
		typeName: acctest.Policy, here: "acme/site", there: "globex/web",
		config: values{"issues": "collaborators_only"}, edit: values{"issues": "all"},
		isSet: func(f *acctest.Instance, target string) bool { return f.Policy(target).Issues == ghsim.Collaborators },
	}

	repositorySettings   = []setting{limitSetting, capSetting, listSetting, userSetting, policySetting}
	organizationSettings = []setting{limitSetting.ofOrganization(acctest.OrganizationLimit), capSetting.ofOrganization(acctest.OrganizationCap)}
	allSettings          = slices.Concat(repositorySettings, organizationSettings)
)

func bypassSetting(typeName string, config, edit values) setting {
	return setting{
		typeName: typeName, here: "acme/site", there: "globex/web",
		endpoint: "/interaction-limits/pulls/bypass-list", setWith: http.MethodPut, liftWith: http.MethodDelete, config: config, edit: edit,
		isSet: func(f *acctest.Instance, target string) bool { return slices.Contains(f.BypassList(target), "octocat") },
	}
}

func (s setting) ofOrganization(typeName string) setting {
	s.typeName, s.here, s.there = typeName, "acme", "globex"
	return s
}

// argument is the one that names the target.
func (s setting) argument() string {
	if strings.Contains(s.here, "/") {
		return "repository"
	}
	return "organization"
}

func (s setting) on(target string) values { return s.config.With(values{s.argument(): target}) }

func (s setting) request(method, target string) string {
	switch {
	case s.endpoint == "":
		return "POST /graphql"
	case s.argument() == "repository":
		return method + " /repos/" + target + s.endpoint
	}
	return method + " /orgs/" + target + s.endpoint
}

func (s setting) set(target string) string  { return s.request(s.setWith, target) }
func (s setting) lift(target string) string { return s.request(s.liftWith, target) }

func (s setting) setOn(f *acctest.Instance, target string, want bool) acctest.Check {
	return func() error {
		if got := s.isSet(f, target); got != want {
			return fmt.Errorf("%s is set on %s: %t, want %t", s.typeName, target, got, want)
		}
		return nil
	}
}

func forEach(t *testing.T, settings []setting, test func(*testing.T, *acctest.Instance, setting)) {
	t.Helper()
	t.Parallel()
	for _, s := range settings {
		t.Run(strings.TrimPrefix(s.typeName, "github_"), func(t *testing.T) {
			f := newLimit(t).Instance(s.typeName)
			f.AddRepository("globex/web")
			f.AddUser("hubot")
			test(t, f, s)
		})
	}
}

// change is what one run does to an instance. A nil config destroys it.
type change struct {
	of     *acctest.Instance
	config values
}

// together is one terraform apply of several instances, taken in this order. What it
// returns holds the diagnostics of them all.
func together(t *testing.T, changes ...change) *acctest.Instance {
	t.Helper()
	all := changes[0].of.Instance("")
	run := all.Start()
	var plans []*acctest.Plan
	for _, c := range changes {
		state, read := run.Read(t.Context(), c.of.State)
		plan, planned := run.Plan(t.Context(), c.of.Type, state, c.config)
		plans, all.Diags = append(plans, plan), slices.Concat(all.Diags, read, planned)
	}
	all.Succeeded()
	for i, c := range changes {
		c.of.State, c.of.Diags = run.Apply(t.Context(), plans[i])
		all.Diags = append(all.Diags, c.of.Diags...)
	}
	return all
}

// inBothOrders runs a test twice. Its apply is [together], and then that in reverse.
func inBothOrders(t *testing.T, test func(f *acctest.Instance, apply func(...change) *acctest.Instance)) {
	t.Helper()
	t.Parallel()
	for name, reversed := range map[string]bool{"in order": false, "reversed": true} {
		t.Run(name, func(t *testing.T) {
			test(newLimit(t), func(changes ...change) *acctest.Instance {
				if reversed {
					slices.Reverse(changes)
				}
				return together(t, changes...)
			})
		})
	}
}
