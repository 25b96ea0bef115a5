package fleet_test

import (
	"maps"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestBaselineThatIsCreatedKeepsWhatAnotherGivesUpInTheSameRun(t *testing.T) {
	t.Parallel()
	for _, first := range []acctest.Action{acctest.Create, acctest.Delete} {
		t.Run(string(first)+" first", func(t *testing.T) {
			f := newFleet(t, ghsim.Options{Behavior: ghsim.Behavior{ReadLag: 2 * time.Second}}, "docs").Apply(lowestFloor)
			f.Advance(aDay)
			run := f.Start()
			create, _ := run.Plan(t.Context(), f.Type, nil, excluding("docs"))
			destroy, diags := run.Plan(t.Context(), f.Type, f.State, nil)
			if !diags.Warnings().Say("will open 2 repositories of acme", "docs, site", `"moved"`) {
				t.Errorf("the plan of the destroy gave %s", diags)
			}
			plans := []*acctest.Plan{create, destroy}
			if first == acctest.Delete {
				slices.Reverse(plans)
			}
			for _, plan := range plans {
				_, f.Diags = run.Apply(t.Context(), plan)
				f.Succeeded()
			}
			f.Passes(f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ""}))
		})
	}
}

func TestStrictestWriteOfARunWinsInEitherOrder(t *testing.T) {
	t.Parallel()
	for single, wins := range map[string]ghsim.Level{"collaborators_only": ghsim.CollaboratorsOnly, "existing_users": ghsim.ContributorsOnly} {
		configs := map[string]acctest.Values{
			acctest.Baseline: {"limit": "contributors_only"}, acctest.RepositoryLimit: {"repository": "site", "limit": single},
		}
		for first := range configs {
			t.Run(single+"/"+first, func(t *testing.T) {
				f := newFleet(t, ghsim.Options{Behavior: ghsim.Behavior{ReadLag: 2 * time.Second}})
				run, order := f.Start(), slices.Sorted(maps.Keys(configs))
				if order[0] != first {
					slices.Reverse(order)
				}
				for _, typeName := range order {
					_, f.Diags = run.Converge(t.Context(), typeName, nil, configs[typeName])
					f.Succeeded()
				}
				f.Passes(f.HasLimit("acme/site", wins))
			})
		}
	}
}

func TestPlanWarnsWhereABaselineAndAnotherResourceAreInEachOthersWay(t *testing.T) {
	t.Parallel()
	single := func(level string) acctest.Values { return acctest.Values{"repository": "site", "limit": level} }
	onlySite := acctest.Values{"limit": "contributors_only", "include": byName("site")}
	for name, c := range map[string]struct {
		otherType                  string
		other, otherNext, baseline acctest.Values
		says                       string
	}{
		"a stricter one stays":        {acctest.RepositoryLimit, single("collaborators_only"), single("collaborators_only"), lowestFloor, ""},
		"a stricter one is destroyed": {acctest.RepositoryLimit, single("collaborators_only"), nil, lowestFloor, "until the next apply"},
		"a baseline is destroyed":     {acctest.Baseline, onlySite, nil, lowestFloor, "until the next apply"},
		"a stricter one is lowered":   {acctest.RepositoryLimit, single("collaborators_only"), single("existing_users"), onlySite, "until the next apply"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}).Apply(c.baseline)
			f.Advance(time.Hour)
			other := f.Instance(c.otherType).Apply(c.other)
			run := f.Start()
			_, f.Diags = run.Read(t.Context(), f.State)
			_, diags := run.Plan(t.Context(), other.Type, other.State, c.otherNext)
			if f.Silent(); c.says == "" && len(diags) > 0 || c.says != "" && !diags.Say("acme/site", c.says) {
				t.Errorf("got %s, want %q", diags, c.says)
			}
		})
	}
	t.Run("an imported one is left to itself", func(t *testing.T) {
		f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
		other := f.Instance(acctest.RepositoryLimit).Imports("site")
		run := f.Start()
		run.Plan(t.Context(), other.Type, other.State, single("existing_users").With(acctest.Values{"expiry": "six_months"}))
		_, f.Diags = run.Plan(t.Context(), f.Type, f.State, excluding("site"))
		f.Warned("another resource relies on", "acme/site")
	})
}

func TestPlanWarnsWhereALostTopicLowersWhatASingleResourceWants(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"stricter": []acctest.Values{{"limit": "contributors_only", "topics": []string{"sdk"}}}})
	single := acctest.Values{"repository": "site", "limit": "contributors_only", "expiry": "six_months"}
	f := newFleet(t, ghsim.Options{})
	f.SetTopics("acme/site", "sdk")
	other := f.Apply(config).Instance(acctest.RepositoryLimit).Apply(single)
	f.SetTopics("acme/site")
	run := f.Start()
	run.Plan(t.Context(), other.Type, other.State, single)
	_, f.Diags = run.Read(t.Context(), f.State)
	f.Warned("another resource relies on", "acme/site")
}

func TestSingleResourcesGiveWayToANewBaselineWithNoGapAndNoWarning(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	single := f.Instance(acctest.RepositoryLimit).Apply(acctest.Values{"repository": "site", "limit": "existing_users", "expiry": "six_months"})
	run := f.Start()
	create, _ := run.Plan(t.Context(), f.Type, nil, lowestFloor)
	destroy, diags := run.Plan(t.Context(), single.Type, single.State, nil)
	run.Apply(t.Context(), create)
	run.Apply(t.Context(), destroy)
	f.Diags = diags
	f.Silent().Wrote()
}

func TestOverlapOfTwoBaselinesIsOneWarning(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(30)...).Apply(lowestFloor)
	other := f.Instance(acctest.Baseline).Apply(acctest.Values{"limit": "contributors_only"})
	run := f.Start()
	run.Read(t.Context(), f.State)
	if _, diags := run.Plan(t.Context(), other.Type, other.State, nil); len(diags) != 2 || !diags.Say("until the next apply", "31 repositories in all") {
		t.Errorf("got %s", diags)
	}
}

func TestApplyThatReplacesAnOwnersLimitWithABaselineDoesSoOrFails(t *testing.T) {
	t.Parallel()
	for _, first := range []acctest.Action{acctest.Create, acctest.Delete} {
		t.Run(string(first)+" first", func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "docs")
			owners := f.Instance(acctest.OrganizationLimit).Apply(lowestFloor)
			run := f.Start()
			create, _ := run.Plan(t.Context(), f.Type, nil, excluding("docs"))
			destroy, _ := run.Plan(t.Context(), owners.Type, owners.State, nil)
			plans := []*acctest.Plan{create, destroy}
			if first == acctest.Delete {
				slices.Reverse(plans)
			}
			for _, plan := range plans {
				var state *acctest.State
				if state, f.Diags = run.Apply(t.Context(), plan); plan == create {
					f.State = state
				}
			}
			if first == acctest.Create {
				f.FailedOnce("Apply again").Apply(excluding("docs"))
			}
			f.Succeeded().Passes(f.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ""}))
			f.Destroy().Silent().Passes(f.HasLimit("acme/site", ""))
		})
	}
}

func TestBaselineWaitsForALiftUnderWayAndOwnsWhatItThenSets(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		sim := ghsim.New(ghsim.Options{})
		sim.AddRepository("acme/site")
		driver := acctest.NewDriver(t, acctest.InMemory(sim, map[string]string{"GITHUB_TOKEN": sim.AddAdminToken("octocat"), "GITHUB_OWNER": "acme"}))
		owners, _ := driver.Run(t.Context()).Converge(t.Context(), acctest.OrganizationLimit, nil, lowestFloor)

		var (
			run      = driver.Run(t.Context())
			creating sync.WaitGroup
			baseline *acctest.State
		)
		sim.BeforeRequest(func(r ghsim.Request) {
			if r.Method == http.MethodDelete {
				creating.Go(func() { baseline, _ = run.Converge(t.Context(), acctest.Baseline, nil, lowestFloor) })
				synctest.Wait()
			}
		})
		_, diags := run.Destroy(t.Context(), owners)
		creating.Wait()
		sim.BeforeRequest(nil)
		if got := sim.OwnLimit("acme/site").Level; diags.HasError() || got != ghsim.ExistingUsers {
			t.Fatalf("acme/site has %q after the apply, which said: %s", got, diags)
		}
		_, diags = driver.Run(t.Context()).Destroy(t.Context(), baseline)
		if got := sim.OwnLimit("acme/site").Level; got != ghsim.NoLimit {
			t.Errorf("acme/site has %q after the baseline's destroy, which said: %s", got, diags)
		}
	})
}
