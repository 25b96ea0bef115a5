package provider_test

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const aDay = 24 * time.Hour

var lowestFloor = acctest.Values{"limit": "existing_users"}

func byName(globs ...string) acctest.Values { return acctest.Values{"names": globs} }

func excluding(globs ...string) acctest.Values {
	return lowestFloor.With(acctest.Values{"exclude": byName(globs...)})
}

// newFleet gives acme these repositories beside site.
func newFleet(t *testing.T, options ghsim.Options, repositories ...string) *acctest.Instance {
	t.Helper()
	h := acctest.NewInMemory(t, options)
	for _, name := range repositories {
		h.AddRepository("acme/" + name)
	}
	return h.Instance(acctest.Baseline)
}

func numbered(count int) []string {
	all := make([]string, count)
	for i := range all {
		all[i] = fmt.Sprintf("r%03d", i)
	}
	return all
}

// limitsAre checks the named repositories of acme, and that every other has rest.
func limitsAre(h *acctest.Harness, rest ghsim.Level, named map[string]ghsim.Level) acctest.Check {
	want := map[string]ghsim.Level{}
	for _, r := range h.Repositories("acme") {
		want[r.FullName()] = rest
	}
	for name, level := range named {
		want["acme/"+name] = level
	}
	return h.HasLimits(want)
}

// mutated checks which repositories the last command wrote to in bulk.
func mutated(h *acctest.Harness, want ...string) acctest.Check {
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

func belowFloor(count int64) acctest.Values { return acctest.Values{"below_floor_count": count} }

func dueIs(due acctest.Values) acctest.Values { return acctest.Values{"due": due.With(nil)} }

func TestBaselineShowsOneLineForEachRepositoryThatWillChange(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "lifted", "weakened", "demoted", "dropped", "clicked", "renamed", "fork", "old")
	f.SetFork("acme/fork", true)
	f.SetArchived("acme/old", true)
	f.SetProperty("acme/demoted", "tier", "core")
	f.SetProperty("acme/fork", "tier", "core")
	config := acctest.Values{
		"limit":    "contributors_only",
		"exclude":  acctest.Values{"topics": []string{"open"}, "forks": true},
		"stricter": []acctest.Values{{"limit": "collaborators_only", "properties": acctest.Values{"tier": []string{"core"}}}},
	}
	f.Apply(config).Warned("keep 7 repositories of acme limited", "set (7): clicked, demoted").
		Has(acctest.Values{"id": "acme", "owner": "acme", "renew_before": "30d", "repository_count": int64(7)}).Has(dueIs(nil)).
		Passes(limitsAre(f.Harness, ghsim.ContributorsOnly, map[string]ghsim.Level{"demoted": ghsim.CollaboratorsOnly, "fork": "", "old": ""}))
	f.Plans(config, acctest.NoOp).Silent()

	f.Advance(10 * aDay)
	f.RemoveLimit("acme/lifted")
	f.SetLimit("acme/weakened", ghsim.ExistingUsers, ghsim.SixMonths)
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.SetLimit("acme/clicked", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.SetProperty("acme/demoted", "tier", "")
	f.SetTopics("acme/dropped", "open")
	f.RenameRepository("acme/renamed", "web")
	f.AddRepository("acme/new")
	f.Plans(config, acctest.Update).Warned("will open 1 repository of acme", "dropped").Has(dueIs(acctest.Values{
		"lifted": "set", "new": "set", "weakened": "raise", "site": "renew", "demoted": "lower", "dropped": "lift",
	}))
	f.TryUnrefreshed(config).Succeeded().Has(dueIs(nil)).Passes(mutated(f.Harness, "demoted", "lifted", "new", "site", "weakened", "dropped"))

	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneMonth)
	f.Destroy().Warned("leaves a limit on 2 repositories", "clicked, site", "lift them on GitHub").
		Passes(limitsAre(f.Harness, "", map[string]ghsim.Level{"clicked": ghsim.CollaboratorsOnly, "site": ghsim.ContributorsOnly}))
}

func TestBaselineStepsDownFromAStricterLimitWithNoGap(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"step_down_before": "2h"})
	f := newFleet(t, ghsim.Options{}).Apply(config)
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.Advance(21 * time.Hour)
	f.Plans(config, acctest.NoOp)
	f.Advance(time.Hour)
	f.Apply(config).Silent().Passes(mutated(f.Harness, "site"), f.HasLimit("acme/site", ghsim.ExistingUsers))
}

func TestSavedPlanOfABaselineDoesOnlyWhatItShowedAndIsStillNeeded(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"exclude": acctest.Values{"topics": []string{"open"}}})
	f := newFleet(t, ghsim.Options{}, "clicked", "deleted", "dropped", "renamed", "returned").Apply(config)
	f.Advance(160 * aDay)
	f.SetTopics("acme/returned", "open")
	f.Refresh()

	f.SetLimit("acme/clicked", ghsim.CollaboratorsOnly, ghsim.OneDay)
	f.DeleteRepository("acme/deleted")
	f.SetTopics("acme/dropped", "open")
	f.RenameRepository("acme/renamed", "web")
	f.SetTopics("acme/returned")
	f.RemoveLimit("acme/site")
	f.AddRepository("acme/new")
	f.TryUnrefreshed(config).Succeeded().Warned("Skipped 1 repository", "deleted").Passes(mutated(f.Harness, "web", "site"))
}

func TestSavedPlanOfABaselineWarnsIfTheOwnerWasRenamedSince(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs").Apply(lowestFloor)
	f.Advance(200 * aDay)
	f.Refresh().RenameOwner("acme", "apex")
	f.TryUnrefreshed(lowestFloor).Warned("Skipped 2 repositories", "docs, site", "may be open", `correct "owner"`)
}

func TestBaselineEndsTheSameUnderEveryReadingOfBulkWrites(t *testing.T) {
	t.Parallel()
	lostAnswer := ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.DropConnection().AfterApplying()}
	for name, c := range map[string]struct {
		options  ghsim.Options
		provider acctest.Values
		faults   []ghsim.Fault
		// rest is how many of the create's writes, and of the destroy's, go through REST.
		rest [2]int
	}{
		"they work":          {},
		"no limit is null":   {options: ghsim.Options{Behavior: ghsim.Behavior{GraphQLNoLimitIsNull: true}}},
		"they stop partway":  {options: ghsim.Options{Behavior: ghsim.Behavior{MutationsStopAfter: 3}}},
		"they are too heavy": {options: ghsim.Options{Capacity: ghsim.Capacity{MaxMutations: 7}}},
		"they time out":      {options: ghsim.Options{Behavior: ghsim.Behavior{HeavyTimesOutAs: 504}, Capacity: ghsim.Capacity{MaxMutations: 7}}},
		"they are refused":   {options: ghsim.Options{Behavior: ghsim.Behavior{LimitMutationRefused: true}}, rest: [2]int{25, 25}},
		"an answer is lost":  {faults: []ghsim.Fault{lostAnswer}},
		"GraphQL is down":    {faults: []ghsim.Fault{{Path: "/graphql", Effect: ghsim.Fail(http.StatusServiceUnavailable, "")}}, rest: [2]int{25, 25}},
		"bulk_reads = false": {provider: acctest.Values{"bulk_reads": false}},
		"bulk_writes = false, and an answer is lost": {
			provider: acctest.Values{"bulk_writes": false}, faults: []ghsim.Fault{lostAnswer}, rest: [2]int{26, 25},
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, c.options, numbered(25)...)
			f.Provider = c.provider
			f.AddFault(c.faults...)
			f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
			clicked := map[string]ghsim.Level{"site": ghsim.CollaboratorsOnly}
			throughREST := func() int { return len(slices.DeleteFunc(f.Writes(), ghsim.Request.IsGraphQL)) }

			f.Apply(lowestFloor).Has(dueIs(nil)).Passes(limitsAre(f.Harness, ghsim.ExistingUsers, clicked))
			created := throughREST()
			f.Destroy().Passes(limitsAre(f.Harness, "", clicked))
			if got := [2]int{created, throughREST()}; got != c.rest {
				t.Errorf("%v writes went through REST, want %v", got, c.rest)
			}
		})
	}
}

func TestRefusedRepositoriesStopNoOther(t *testing.T) {
	t.Parallel()
	for name, behavior := range map[string]ghsim.Behavior{"in bulk": {}, "through REST": {LimitMutationRefused: true}} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{Behavior: behavior}, numbered(40)...)
			open, due := map[string]ghsim.Level{}, acctest.Values{}
			for _, name := range numbered(25) {
				f.SetUnreadable("acme/"+name, ghsim.LimitPart)
				open[name], due[name] = "", "set"
			}
			says := []string{"Could not change 25 repositories of acme", "r009 and 15 more", "acme/r000", "403", "Administration: write"}
			f.Apply(lowestFloor).Warned(says...).Has(dueIs(due)).Passes(limitsAre(f.Harness, ghsim.ExistingUsers, open))

			f.AddRepository("acme/r999")
			if behavior.LimitMutationRefused {
				f.SetBehavior(ghsim.Behavior{})
			}
			f.Try(lowestFloor).FailedOnce(says...).Has(dueIs(due)).Passes(f.HasLimit("acme/r999", ghsim.ExistingUsers))
			if rest := len(f.Requests()) - len(f.GraphQLRequests()); rest > 10 {
				t.Errorf("%d refusals were put to REST, want ten at most", rest)
			}
		})
	}
}

func TestOutageStopsASweepAfterTenWrites(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(29)...).Apply(lowestFloor)
	f.Provider = acctest.Values{"bulk_writes": false, "max_retries": 0}
	f.Advance(200 * aDay)
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.Fail(http.StatusInternalServerError, "Server Error")})
	if f.Try(lowestFloor).FailedOnce("30 repositories", "500").Has(belowFloor(30)); len(f.Writes()) != 10 {
		t.Errorf("the apply sent %d writes into an outage, want 10", len(f.Writes()))
	}
}

func TestCreateOfABaselineFailsOnlyIfNothingEndsAtItsFloor(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	f.Setenv("GITHUB_TOKEN", f.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.Permissions{RepositoryAdministration: ghsim.Read}}))
	f.Try(lowestFloor).FailedOnce("2 repositories", "docs, site", "Could not change the interaction limit", "Administration: write").Absent()
	f.SetLimit("acme/docs", ghsim.ExistingUsers, ghsim.OneWeek)
	f.Apply(lowestFloor).Warned("2 repositories", "docs, site").Has(dueIs(acctest.Values{"docs": "renew", "site": "set"}))
}

func TestUnreadableRepositoryIsNeitherSetNorLifted(t *testing.T) {
	t.Parallel()
	config := lowestFloor.With(acctest.Values{"include": acctest.Values{"topics": []string{"sdk"}, "properties": acctest.Values{"tier": []string{"core"}}}})
	for cause, part := range map[string]ghsim.Part{"topics": ghsim.TopicsPart, "custom property tier": ghsim.PropertiesPart, "403": ghsim.LimitPart} {
		t.Run(cause, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "docs")
			f.SetTopics("acme/site", "sdk")
			f.SetProperty("acme/site", "tier", "core")
			f.SetTopics("acme/docs", "sdk")
			f.Apply(config)
			f.Advance(160 * aDay)
			if part != ghsim.LimitPart {
				f.SetTopics("acme/docs")
			}
			f.SetUnreadable("acme/docs", part)
			f.Try(config).Warned("Cannot read 1 repository of acme", "docs", cause).FailedOnce("1 repository", "docs", cause).
				Has(dueIs(acctest.Values{"docs": "unreadable"})).Passes(mutated(f.Harness, "site"))

			f.SetUnreadable("acme/docs")
			f.SetTopics("acme/docs")
			f.Apply(config).Passes(f.HasLimit("acme/docs", ""))
		})
	}
}

func TestLiftWhoseAnswerWasLostIsNoErrorWhileReadsLag(t *testing.T) {
	behavior := ghsim.Behavior{ReadLag: 5 * time.Second}
	f := newFleet(t, ghsim.Options{Behavior: behavior}).Apply(lowestFloor)
	f.Provider, f.Clock.OnSleep = acctest.Values{"bulk_writes": false}, f.Advance
	f.Advance(aDay)
	f.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
	f.Destroy().Silent().Passes(f.HasLimit("acme/site", ""))
}

func TestBlockedRepositoryIsLeftOut(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs")
	f.SetBlocked("acme/docs", ghsim.Takedown)
	f.Apply(lowestFloor).Plans(lowestFloor, acctest.NoOp).Silent().Has(acctest.Values{"repository_count": int64(1)})
}

func TestLapsedFleetIsPlannedInBulkWhereNoLimitIsNull(t *testing.T) {
	f := newFleet(t, ghsim.Options{Behavior: ghsim.Behavior{GraphQLNoLimitIsNull: true}}, numbered(30)...).Apply(lowestFloor)
	f.Advance(200 * aDay)
	f.Plans(lowestFloor, acctest.Update).Passes(f.Requested("POST /graphql", "POST /graphql"))
}

func TestEditOfABaselinePreviewsWhatItWillDo(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "sandbox").Apply(excluding("docs"))
	f.Apply(excluding("SAND*")).Warned("keep 2 repositories of acme limited, and open 1", "set (1): docs", "lift (1): sandbox").
		Passes(mutated(f.Harness, "docs", "sandbox"))
	f.Apply(excluding("sand*").With(acctest.Values{"owner": "ACME", "renew_before": "60d"})).Silent().Wrote().Has(acctest.Values{"id": "acme"})

	f.Apply(excluding("*")).Warned("selects no repository").Wrote().Plans(excluding("*"), acctest.NoOp).Warned("selects no repository")

	run := f.Start()
	plan, diags := run.Plan(t.Context(), f.Type, f.State, lowestFloor.With(acctest.Values{"include": acctest.Values{"names": acctest.Unknown}}))
	if !diags.Warnings().Say("Cannot tell what the baseline will change") || len(f.Requests()) > 0 {
		t.Errorf("an unknown selection gave %s, after the requests %v", diags, f.Requests())
	}
	plan.Config["include"] = byName("docs")
	f.State, f.Diags = run.Apply(t.Context(), plan)
	f.Succeeded().Passes(limitsAre(f.Harness, "", map[string]ghsim.Level{"docs": ghsim.ExistingUsers}))
}

func TestBaselineHoldsBackUnderTheOwnersLimit(t *testing.T) {
	config := acctest.Values{"limit": "contributors_only"}
	f := newFleet(t, ghsim.Options{}, numbered(30)...)
	f.BeforeRequest(func(ghsim.Request) {
		if len(f.Writes()) == 2 {
			f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
		}
	})
	f.Apply(config).Warned("A weaker limit of acme overrides the baseline").Has(dueIs(nil))
	if f.Plans(config, acctest.NoOp).Warned("overrides the baseline"); len(f.Diags) != 1 {
		t.Errorf("want one warning, got:\n%s", f.Diags)
	}
	f.BeforeRequest(nil)
	f.Advance(aDay)
	f.Apply(config).Silent().Passes(limitsAre(f.Harness, ghsim.ContributorsOnly, nil))

	f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	f.Destroy().Wrote().Warned("not lifted from 31 repositories", "owner's limit")
}

func TestNewOwnerIsLimitedBeforeTheOldIsLifted(t *testing.T) {
	f := newFleet(t, ghsim.Options{}).Apply(lowestFloor)
	f.AddRepository("apex/web")
	moved := lowestFloor.With(acctest.Values{"owner": "apex"})

	_, f.Diags = f.Start().Plan(t.Context(), f.Type, f.State, excluding("*").With(acctest.Values{"owner": "apex"}))
	if f.Warned("selects no repository of apex"); f.Diags.Say("will open") {
		t.Errorf("a move that lifts nothing says: %s", f.Diags)
	}

	f.SetUnreadable("apex/web", ghsim.LimitPart)
	f.Try(moved).Failed("of apex").Has(acctest.Values{"id": "acme"}).Wrote()
	f.SetUnreadable("apex/web")
	f.SetUnreadable("acme/site", ghsim.LimitPart)
	f.Try(moved).Failed("of acme").Warned("half done").Has(acctest.Values{"id": "acme"}).Passes(mutated(f.Harness, "apex/web"))
	f.SetUnreadable("acme/site")
	f.Apply(moved).Warned("will open 1 repository of acme", "site").Has(acctest.Values{"id": "apex"}).Passes(f.HasLimit("acme/site", ""))

	f.RenameOwner("apex", "zenith")
	renamed := lowestFloor.With(acctest.Values{"owner": "zenith"})
	f.Try(lowestFloor.With(acctest.Values{"owner": "apex"})).FailedOnce("Cannot see apex", "Administration", `correct "owner"`)
	f.Apply(renamed).Wrote().Destroy().Passes(f.HasLimit("zenith/web", ""))
}

func TestBaselineThatIsCreatedKeepsWhatAnotherLetsGoInTheSameRun(t *testing.T) {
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
			f.Passes(limitsAre(f.Harness, ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ""}))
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

func TestLiftAfterAPropertyWasRenamedWarns(t *testing.T) {
	config := lowestFloor.With(acctest.Values{"include": acctest.Values{"names": []string{"site"}, "properties": acctest.Values{"tier": []string{"core"}}}})
	f := newFleet(t, ghsim.Options{}, "docs")
	f.SetProperty("acme/docs", "tier", "core")
	f.Apply(config).SetProperty("acme/docs", "tier", "")
	f.Plans(config, acctest.Update).Warned("matches no repository", `tier = "core"`)
}

func TestSelectionThatCannotBeReadIsNotCalledMisspelt(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	f.SetUnreadable("acme/site", ghsim.TopicsPart)
	_, f.Diags = f.Start().Plan(t.Context(), f.Type, nil, lowestFloor.With(acctest.Values{"include": acctest.Values{"topics": []string{"sdk"}}}))
	if f.Warned("unreadable (1): site"); f.Diags.Say("misspelt") {
		t.Errorf("got %s", f.Diags)
	}
}

func TestEntryThatMatchesNothingWarns(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "old")
	f.SetArchived("acme/old", true)
	f.SetProperty("acme/site", "tier", "core")
	include := acctest.Values{"include": acctest.Values{
		"names": []string{"site", "dcos", "old"}, "topics": []string{"skd"}, "properties": acctest.Values{"tier": []string{"core", "standrd"}},
	}}
	says := `matches the name "dcos", the name "old", the property tier = "standrd", the topic "skd"`
	f.Apply(lowestFloor.With(include)).Warned(says)
	lockDown(t, f, include).Warned(says)
	_, f.Diags = f.Start().ReadData(t.Context(), "github_repository_interaction_limits", include)
	f.Warned(says)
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
			f.Succeeded().Passes(limitsAre(f.Harness, ghsim.ExistingUsers, map[string]ghsim.Level{"docs": ""}))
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

func TestInterruptedBaselineStoresTheRequestInFlight(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(30)...)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	f.BeforeRequest(func(r ghsim.Request) {
		if r.IsWrite() {
			interrupt()
		}
	})
	f.State, f.Diags = f.Start().Converge(ctx, f.Type, nil, lowestFloor)
	f.Succeeded().Warned("11 repositories", "Changed: 20", "stopped").Passes(mutated(f.Harness, numbered(20)...))
	f.Destroy().Passes(limitsAre(f.Harness, "", nil))
}

func TestFailedDestroyOfABaselineKeepsWhatIsLeft(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "old").Apply(lowestFloor)
	f.SetArchived("acme/old", true)
	f.SetUnreadable("acme/docs", ghsim.LimitPart)
	f.TryUnrefreshed(nil).FailedOnce("1 repository", "docs").Passes(mutated(f.Harness, "site"))
	f.SetUnreadable("acme/docs")
	f.Destroy().Warned("not lifted from 1 repository", "archived").Passes(mutated(f.Harness, "docs"))
}

func TestImportOfABaselineSaysToApply(t *testing.T) {
	newFleet(t, ghsim.Options{}).Imports("acme").FailedOnce("needs no import", "Apply it").Absent()
}

func TestInvalidBaselineFailsValidation(t *testing.T) {
	t.Parallel()
	tier := func(values acctest.Values) acctest.Values {
		return acctest.Values{"stricter": []acctest.Values{values}}
	}
	run := acctest.NewDriver(t, acctest.InMemory(ghsim.New(ghsim.Options{}), nil)).Unconfigured()
	for _, c := range []struct {
		change     acctest.Values
		path, says string
	}{
		{acctest.Values{"limit": "Existing_Users"}, "limit", `"existing_users"`},
		{acctest.Values{"renew_before": "181d"}, "renew_before", "every apply would renew"},
		{acctest.Values{"step_down_before": "1d"}, "step_down_before", "12h or less"},
		{acctest.Values{"include": acctest.Values{}}, "include", "no entry"},
		{acctest.Values{"exclude": byName("sdk-[")}, "exclude.names[sdk-[]", "sdk-["},
		{tier(acctest.Values{"limit": "contributors_only"}), "stricter[0]", "no entry"},
		{tier(acctest.Values{"limit": "contributors_only", "until": "2027-01-04T09:00:00Z"}), "stricter[0]", "no entry"},
		{tier(acctest.Values{"limit": "contributors_only", "forks": true, "from": "2026-12-19"}), "stricter[0].from", `"2026-12-19T00:00:00Z"`},
		{tier(acctest.Values{"limit": "contributors_only", "forks": true, "until": "4 Jan 2027"}), "stricter[0].until", `"2027-01-04T00:00:00Z"`},
		{
			tier(acctest.Values{"limit": "contributors_only", "forks": true, "from": "2027-01-04T09:00:00Z", "until": "2027-01-04T10:00:00+01:00"}),
			"stricter[0].until", "not later",
		},
		{acctest.Values{"step_down": byName("acme/site")}, "step_down.names[acme/site]", `Did you mean "site"?`},
		{tier(acctest.Values{"limit": "existing_users", "forks": true}), "stricter[0].limit", "not stricter"},
		{tier(acctest.Values{"limit": "contributors", "forks": true}), "stricter[0].limit", `"contributors_only"`},
	} {
		if diags := run.Validate(t.Context(), acctest.Baseline, lowestFloor.With(c.change)); len(diags) != 1 || !diags.Errors().At(c.path).Say(c.says) {
			t.Errorf("%v: want one error at %s that says %q, got:\n%s", c.change, c.path, c.says, diags)
		}
	}
	unknown := tier(acctest.Values{"limit": acctest.Unknown, "topics": acctest.Unknown}).With(acctest.Values{"limit": acctest.Unknown})
	if diags := run.Validate(t.Context(), acctest.Baseline, unknown); len(diags) > 0 {
		t.Errorf("unknown values gave %s", diags)
	}
}

func TestAccBaseline(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/sdk")
	h.AddRepository("acme/sandbox")
	w := h.Workspace().Init("github")
	w.Write("main.tf", `
resource "terraform_data" "tiers" {
  input = { contributors_only = ["sdk"] }
}

resource "github_interaction_limit_baseline" "public" {
  limit = "existing_users"

  exclude {
    names = ["sand*"]
  }

  dynamic "stricter" {
    for_each = terraform_data.tiers.output
    content {
      limit = stricter.key
      names = stricter.value
    }
  }
}`)
	floors := limitsAre(h, ghsim.ExistingUsers, map[string]ghsim.Level{"sdk": ghsim.ContributorsOnly, "sandbox": ""})
	w.Must("apply", "-auto-approve")
	acctest.Verify(t, floors, h.Warned("Cannot tell what the baseline will change"))
	w.Must("plan", "-detailed-exitcode")

	h.Advance(160 * aDay)
	var changed []string
	for line := range strings.Lines(w.Must("plan", "-no-color", "-out=saved")) {
		if fields := strings.Fields(line); strings.HasPrefix(line, "   ") && slices.Contains([]string{"-", "+", "~"}, fields[0]) {
			changed = append(changed, strings.Join(fields, " "))
		}
	}
	if diff := cmp.Diff([]string{"~ below_floor_count = 0 -> (known after apply)", "~ due = {", `- "sdk" = "renew" -> null`, `- "site" = "renew" -> null`}, changed); diff != "" {
		t.Errorf("the plan (-want +got):\n%s", diff)
	}
	h.Forget()
	w.Must("apply", "saved")
	acctest.Verify(t, mutated(h, "sdk", "site"), h.Silent())

	h.Forget()
	w.Must("apply", "-auto-approve", "-replace=github_interaction_limit_baseline.public")
	acctest.Verify(t, floors, mutated(h, "sdk", "site", "sdk", "site"))
	w.Must("destroy", "-auto-approve")
	acctest.Verify(t, limitsAre(h, "", nil), h.Warned("will open 2 repositories"))
}
