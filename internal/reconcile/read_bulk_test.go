package reconcile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sync/errgroup"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// fleetFates are what can become of a managed repository between two plans, with
// the status that a renewed limit must then have. Empty is none.
var fleetFates = []struct {
	status string
	befall func(sim *ghsim.Server, name string)
}{
	{"active", func(*ghsim.Server, string) {}},
	{"removed", func(sim *ghsim.Server, name string) { sim.RemoveLimit(name) }},
	{"active", func(sim *ghsim.Server, name string) { sim.SetLimit(name, ghsim.ExistingUsers, ghsim.OneWeek) }},
	{"stricter", func(sim *ghsim.Server, name string) { sim.SetLimit(name, "verified_users", ghsim.OneWeek) }},
	{"active", func(sim *ghsim.Server, name string) { sim.RenameRepository(name, fleetRename(name)) }},
	{"active", func(sim *ghsim.Server, name string) { sim.SetArchived(name, true) }},
	{"private", func(sim *ghsim.Server, name string) { sim.SetPrivate(name, true) }},
	{"", func(sim *ghsim.Server, name string) { sim.DeleteRepository(name) }},
	{"", func(sim *ghsim.Server, name string) {
		sim.RenameRepository(name, fleetRename(name))
		sim.AddRepository(name)
	}},
}

func fleetRename(name string) string { return strings.ReplaceAll(name, "/", "-") }

type fleetMember struct {
	config values
	state  *acctest.State
}

// fleetOutcome is all that Terraform gets to see of one instance in a plan.
type fleetOutcome struct {
	State       *acctest.State
	Action      acctest.Action
	Planned     values
	Diagnostics []string
}

// mixedFleet applies a fleet under two owners, and then lets every fate befall
// permanent limits, limits that expire and lockdowns. It returns a token that may
// not read the last repository.
func mixedFleet(t *testing.T, sim *ghsim.Server) ([]fleetMember, string) {
	t.Helper()
	token := sim.AddAdminToken("octocat")
	run := acctest.NewDriver(t, acctest.InMemory(sim, map[string]string{"GITHUB_TOKEN": token})).Run(t.Context())
	var fleet []fleetMember
	add := func(name string, terms values) {
		sim.AddRepository(name)
		config := terms.With(values{"repository": strings.ToUpper(name), "limit": "contributors_only"})
		state, diags := run.Converge(t.Context(), acctest.RepositoryLimit, nil, config)
		if len(diags) > 0 {
			t.Fatal(diags)
		}
		fleet = append(fleet, fleetMember{config, state})
	}

	for _, terms := range []values{{"expiry": "six_months"}, {"expiry": "one_day"}, {"expiry": "one_week", "renew": false}} {
		for _, owner := range []string{"acme", "octocat"} {
			for _, fate := range fleetFates {
				name := fmt.Sprintf("%s/r%d", owner, len(fleet))
				add(name, terms)
				fate.befall(sim, name)
			}
		}
	}
	// A null is taken for no limit only once the limit in state has ended.
	add("acme/unreadable", values{"expiry": "six_months"})
	sim.Advance(2 * day)
	return fleet, sim.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions(), Denied: []string{"acme/unreadable"}})
}

// planFleet refreshes and plans ten at a time, after ten reads that bring bulk
// reads into play for every member.
func planFleet(t *testing.T, sim *ghsim.Server, token string, bulk bool, fleet []fleetMember) []fleetOutcome {
	t.Helper()
	driver := acctest.NewDriver(t, acctest.InMemory(sim, map[string]string{"GITHUB_TOKEN": token}))
	driver.Provider = values{"bulk_reads": bulk}
	run := driver.Run(t.Context())
	for range 10 {
		run.Read(t.Context(), fleet[0].state)
	}

	outcomes := make([]fleetOutcome, len(fleet))
	var group errgroup.Group
	group.SetLimit(10)
	for i, member := range fleet {
		group.Go(func() error {
			state, diags := run.Read(t.Context(), member.state)
			plan, more := run.Plan(t.Context(), acctest.RepositoryLimit, state, member.config)
			if plan == nil {
				return fmt.Errorf("planning %v: %v", member.config, more)
			}
			outcomes[i] = fleetOutcome{State: state, Action: plan.Action, Planned: plan.Planned}
			for _, d := range slices.Concat(diags, more) {
				// An error's detail holds a request ID, which differs from run to run.
				if d.Severity == acctest.Error {
					d.Detail = ""
				}
				outcomes[i].Diagnostics = append(outcomes[i].Diagnostics, d.String())
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	synctest.Wait()
	return outcomes
}

func TestPlansAreIdenticalWithAndWithoutBulkReads(t *testing.T) {
	t.Parallel()
	fail := func(sim *ghsim.Server) {
		sim.AddFault(ghsim.Fault{Path: "/graphql", Skip: 2, Effect: ghsim.BadGateway()})
	}
	for name, c := range map[string]struct {
		prepare func(*ghsim.Server)
		saves   bool
	}{
		"NO_LIMIT":                 {func(*ghsim.Server) {}, true},
		"null":                     {func(sim *ghsim.Server) { sim.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true}) }, true},
		"under an owner's limit":   {func(sim *ghsim.Server) { sim.SetLimit("octocat", ghsim.ExistingUsers, ghsim.OneDay) }, true},
		"GraphQL fails in the run": {fail, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			synctest.Test(t, func(t *testing.T) {
				sim := ghsim.New(ghsim.Options{})
				fleet, token := mixedFleet(t, sim)
				c.prepare(sim)

				sim.ResetRequests()
				want := planFleet(t, sim, token, false, fleet)
				without := len(sim.Requests())
				sim.ResetRequests()
				got := planFleet(t, sim, token, true, fleet)

				if diff := cmp.Diff(want, got); diff != "" {
					t.Errorf("the plans differ (-REST +bulk):\n%s", diff)
				}
				if with := len(sim.Requests()); len(sim.GraphQLRequests()) == 0 || c.saves && with >= without {
					t.Errorf("bulk reads took %d requests, %d of them queries, against %d", with, len(sim.GraphQLRequests()), without)
				}
				checkFleetFates(t, want)
			})
		})
	}
}

// checkFleetFates keeps two plans that are equally wrong from passing.
func checkFleetFates(t *testing.T, outcomes []fleetOutcome) {
	t.Helper()
	for i, fate := range fleetFates {
		if status, _ := outcomes[i].State.Get("status").(string); status != fate.status {
			t.Errorf("acme/r%d has the status %q, want %q", i, status, fate.status)
		}
	}
	if status := outcomes[2*len(fleetFates)].State.Get("status"); status != "expired" {
		t.Errorf("a one-day limit has the status %q after two days", status)
	}
	if got := outcomes[len(outcomes)-1].Diagnostics; len(got) != 1 || !strings.Contains(got[0], "Token cannot administer") {
		t.Errorf("the unreadable repository gave %q", got)
	}
}

func TestLapsedFleetIsReadInBulkThoughGraphQLSaysNull(t *testing.T) {
	f := newLimit(t)
	f.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
	var states []*acctest.State
	for i := range 30 {
		name := fmt.Sprint("acme/r", i)
		f.AddRepository(name)
		states = append(states, f.Instance(f.Type).Apply(limitSetting.on(name)).State)
	}
	f.Advance(8 * day)

	run := f.Start()
	for _, state := range states {
		f.State, f.Diags = run.Read(t.Context(), state)
		f.Silent().Has(values{"status": "expired"})
	}
	if rest := len(f.Requests()) - len(f.GraphQLRequests()); rest != 20 {
		t.Errorf("%d REST requests, want two for each of the first ten", rest)
	}
}
