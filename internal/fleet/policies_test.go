package fleet_test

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

const (
	opened = "all"
	closed = "collaborators_only"
)

// policyOf configures a single policy on site.
func policyOf(issues, pullRequests any) acctest.Values {
	return acctest.Values{"repository": "site", "issues": issues, "pull_requests": pullRequests}
}

var (
	noPullRequests = acctest.Values{"pull_requests": closed}
	allClosed      = acctest.Values{"issues": closed, "pull_requests": closed}
)

// newPolicies gives acme these repositories beside site.
func newPolicies(t *testing.T, repositories ...string) *acctest.Instance {
	t.Helper()
	return newFleet(t, ghsim.Options{}, repositories...).Instance(acctest.Policies)
}

func TestPoliciesShowOneLineForEachRepositoryThatDiffers(t *testing.T) {
	f := newPolicies(t, "docs", "web", "sandbox", "old", "secret", "blocked")
	f.SetArchived("acme/old", true)
	f.SetPrivate("acme/secret", true)
	f.SetBlocked("acme/blocked", ghsim.Takedown)
	f.SetPolicy("acme/web", ghsim.Policy{Issues: closed})
	config := allClosed.With(acctest.Values{"exclude": byName("sand*")})

	f.Apply(config).Warned("will change on 3 repositories of acme", "pull_requests (1): web", "both (2): docs, site").
		Has(acctest.Values{"id": "acme", "owner": "acme", "repository_count": int64(3)}).Has(dueIs(nil)).
		Passes(f.PullRequestsClosedBut("blocked", "old", "sandbox", "secret"), f.HasPolicy("acme/site", closed, closed))
	f.Plans(config, acctest.NoOp).Silent()

	f.SetPolicy("acme/docs", ghsim.Policy{Issues: opened})
	f.SetPolicy("acme/web", ghsim.Policy{PullRequests: opened})
	f.AddRepository("acme/new")
	f.Plans(config, acctest.Update).Silent().Has(dueIs(acctest.Values{"docs": "issues", "web": "pull_requests", "new": "both"}))
	f.TryUnrefreshed(config).Silent().Has(dueIs(nil)).Has(acctest.Values{"repository_count": int64(4)}).
		Passes(f.Mutated("docs", "new", "web"))
	f.Plans(config, acctest.NoOp)
}

func TestPoliciesSendOnlyTheFieldsThatAreSet(t *testing.T) {
	f := newPolicies(t)
	f.SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.Apply(noPullRequests).Passes(f.HasPolicy("acme/site", closed, closed))
	if got, want := f.Mutations()[0].Inputs, []string{"pullRequestCreationPolicy", "repositoryId"}; !slices.Equal(got, want) {
		t.Errorf("the input has %q, want %q", got, want)
	}
	f.Apply(acctest.Values{"issues": opened}).Passes(f.HasPolicy("acme/site", opened, closed))
}

func TestPoliciesUndoNothingThatTheyWrote(t *testing.T) {
	f := newPolicies(t, "docs", "web").Apply(noPullRequests)
	f.AddOrganization("globex")
	f.AddRepository("globex/shop")
	if len(f.State.Private) > 0 {
		t.Errorf("the private state is %s", f.State.Private)
	}

	config := noPullRequests.With(acctest.Values{"exclude": byName("web")})
	f.SetPrivate("acme/docs", true)
	f.Apply(config).Silent().Wrote().Has(acctest.Values{"repository_count": int64(1)})
	f.Apply(noPullRequests.With(acctest.Values{"owner": "globex"})).Has(acctest.Values{"id": "globex"})
	_, f.Diags = f.Start().Destroy(t.Context(), f.State)
	f.Succeeded().Warned("globex keep their contribution policies", "changes no repository", `"all"`).
		Passes(f.Requested(), f.PullRequestsClosedBut(), f.HasPolicy("globex/shop", opened, closed))
	f.Imports("acme").FailedOnce("does not support import")
}

func TestPoliciesWarnOfASelectionThatIsProbablyAMistake(t *testing.T) {
	f := newPolicies(t)
	config := noPullRequests.With(acctest.Values{"exclude": byName(".*-trial")})
	f.Apply(config).Warned(`"exclude"`, "nothing matches", ".*-trial").Warned("globs").Plans(config, acctest.NoOp).Silent()

	config = noPullRequests.With(acctest.Values{"include": acctest.Values{"topics": []string{"mirror"}}})
	f.Apply(config).Warned("select no repository of acme").Plans(config, acctest.NoOp).Warned("select no repository of acme")
}

func TestPoliciesThatChangeNothingHaveNoPreview(t *testing.T) {
	f := newPolicies(t)
	f.Apply(acctest.Values{"issues": opened}).Silent().Wrote()
}

func TestNullPolicyIsUnreadableAndNeverOpen(t *testing.T) {
	t.Parallel()
	for _, want := range []string{opened, closed} {
		t.Run(want, func(t *testing.T) {
			f := newPolicies(t, "docs", "web")
			config := acctest.Values{"pull_requests": want}
			f.Apply(config)
			f.SetUnreadable("acme/docs", ghsim.PolicyPart)
			f.AddGraphFault(ghsim.GraphFault{Repository: "acme/web", Field: "pullRequestCreationPolicy"})
			unreadable := dueIs(acctest.Values{"docs": "unreadable", "web": "unreadable"})
			f.Plans(config, acctest.Update).Warned("Cannot read 2 repositories", "docs, web", `never taken for "all"`).Has(unreadable)
			f.TryUnrefreshed(config).FailedOnce("Could not change 2 repositories", `never taken for "all"`).Has(unreadable).Wrote()
		})
	}
}

func TestOneRepositorysTroubleStopsNoOtherPolicy(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]ghsim.GraphFault{
		"its read fails":      {},
		"its write fails":     {Mutation: true},
		"its write is denied": {Mutation: true, Type: "FORBIDDEN"},
	} {
		for _, bulk := range []bool{true, false} {
			t.Run(fmt.Sprint(name, ", bulk ", bulk), func(t *testing.T) {
				f := newPolicies(t, numbered(25)...)
				f.Provider = acctest.Values{"bulk_reads": bulk, "bulk_writes": bulk}
				fault := fault
				fault.Repository = "acme/r003"
				f.AddGraphFault(fault)
				f.Try(allClosed).FailedOnce("Could not change 1 repository of acme", "r003", "Changed: 25", "contribution policy of acme/r003").
					Absent().Passes(f.PullRequestsClosedBut("r003"))
				f.ClearFaults()
				f.Apply(allClosed).Passes(f.Mutated("r003"))
			})
		}
	}
}

func TestNineRepositoriesWhoseQueriesFailAreNoOutage(t *testing.T) {
	f := newPolicies(t, numbered(12)...)
	f.Provider = acctest.Values{"bulk_writes": false}
	for _, name := range numbered(9) {
		r, _ := f.Repository("acme/" + name)
		about := func(request ghsim.Request) bool {
			return request.IsGraphQL() && (strings.Contains(request.Body, r.NodeID) || strings.Contains(request.Body, name))
		}
		f.AddFault(ghsim.Fault{Match: about, Effect: ghsim.SomethingWentWrong()})
	}
	run := f.Start()
	for _, config := range []acctest.Values{noPullRequests, {"issues": closed}} {
		_, f.Diags = run.Converge(t.Context(), f.Type, nil, config)
		f.FailedOnce("Could not change 9 repositories")
	}
	f.Passes(f.PullRequestsClosedBut(numbered(9)...), f.HasPolicy("acme/site", closed, closed))
}

func TestPolicyThatFailsOnceInAListingIsAskedForAgain(t *testing.T) {
	f := newPolicies(t).Apply(allClosed)
	f.AddGraphFault(ghsim.GraphFault{Repository: "acme/site", Field: "issueCreationPolicy", Count: 2})
	f.Plans(allClosed, acctest.NoOp).Silent()
}

func TestPoliciesFailIfGitHubDoesNotConfirmAWrite(t *testing.T) {
	f := newPolicies(t).Apply(acctest.Values{"pull_requests": opened})
	site, _ := f.Repository("acme/site")
	response := fmt.Sprintf(`{"data":{"r0":{"repository":{"databaseId":%d,"pullRequestCreationPolicy":"ALL"}}}}`, site.ID)
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.Respond(http.StatusOK, nil, response)})
	f.Try(noPullRequests).FailedOnce("site", "does not confirm the change").Has(dueIs(acctest.Values{"site": "pull_requests"}))
}

func TestPoliciesAreReadAndWrittenThroughGraphQL(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		provider acctest.Values
		writes   int
		// plan is the GraphQL and the REST requests of an empty plan.
		plan [2]int
	}{
		"in bulk":             {writes: 2, plan: [2]int{2, 0}},
		"bulk_writes = false": {provider: acctest.Values{"bulk_writes": false}, writes: 25, plan: [2]int{2, 0}},
		"bulk_reads = false":  {provider: acctest.Values{"bulk_reads": false}, writes: 2, plan: [2]int{25, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newPolicies(t, numbered(24)...)
			f.Provider = c.provider
			f.Apply(allClosed).Wrote(slices.Repeat([]string{"POST /graphql"}, c.writes)...).Passes(f.PullRequestsClosedBut())
			f.Plans(allClosed, acctest.NoOp).Silent().Passes(costs(f.Harness, c.plan[0], c.plan[1]))
			f.SetPolicy("acme/site", ghsim.Policy{Issues: opened})
			f.Apply(allClosed).Silent().Passes(f.Mutated("site"), f.HasPolicy("acme/site", closed, closed))
		})
	}
}

func TestPoliciesReadEachBatchJustBeforeItIsWritten(t *testing.T) {
	f := newPolicies(t, numbered(22)...)
	f.AfterWrite(1, func() {
		f.SetTopics("acme/r020", "open")
		f.SetArchived("acme/r021", true)
	})
	f.Apply(noPullRequests.With(acctest.Values{"exclude": acctest.Values{"topics": []string{"open"}}})).
		Passes(f.PullRequestsClosedBut("r020", "r021"), f.Mutated(append(numbered(20), "site")...))
}

func TestSavedPlanOfPoliciesOpensOnlyWhatItShowed(t *testing.T) {
	config := acctest.Values{"issues": opened, "pull_requests": opened}
	f := newPolicies(t, "deleted", "docs").Apply(config)
	f.SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.SetPolicy("acme/deleted", ghsim.Policy{Issues: closed})
	f.Refresh()

	f.SetPolicy("acme/site", ghsim.Policy{PullRequests: closed})
	f.SetPolicy("acme/docs", ghsim.Policy{PullRequests: closed})
	f.DeleteRepository("acme/deleted")
	f.TryUnrefreshed(config).Succeeded().Warned("Skipped 1 repository", "deleted").
		Passes(f.PullRequestsClosedBut(), f.HasPolicy("acme/site", opened, closed))
}

func TestPoliciesFailAPlanUntilARenamedOwnerIsCorrected(t *testing.T) {
	f := newPolicies(t).Apply(noPullRequests)
	f.RenameOwner("acme", "apex")
	f.Try(noPullRequests).Warned("Cannot list the repositories of acme", "renamed").FailedOnce("repositories of acme")
	f.Apply(noPullRequests.With(acctest.Values{"owner": "apex"})).Has(acctest.Values{"id": "apex"}).Wrote()
}

func TestSinglePolicyThatPoliciesReplaceLeavesNothingOpen(t *testing.T) {
	t.Parallel()
	for name, destroyFirst := range map[string]bool{"it is destroyed first": true, "it is destroyed last": false} {
		t.Run(name, func(t *testing.T) {
			f := newPolicies(t)
			single := f.Instance(acctest.Policy).Apply(policyOf(closed, closed))
			f.SetBehavior(ghsim.Behavior{ReadLag: time.Minute})

			run := f.Start()
			destroy, diags := run.Plan(t.Context(), single.Type, single.State, nil)
			create, more := run.Plan(t.Context(), f.Type, nil, noPullRequests)
			f.Diags = slices.Concat(diags, more)
			plans := []*acctest.Plan{create, destroy}
			if destroyFirst {
				slices.Reverse(plans)
			}
			for _, plan := range plans {
				_, more = run.Apply(t.Context(), plan)
				f.Diags = append(f.Diags, more...)
			}
			f.Silent().Passes(f.HasPolicy("acme/site", opened, closed))
			opens := func(m ghsim.Mutation) bool { return m.Policy.PullRequests == opened }
			if !destroyFirst && slices.ContainsFunc(f.Mutations(), opens) {
				t.Errorf("the destroy opened what was claimed: %+v", f.Mutations())
			}
		})
	}
}

func TestPlanWarnsOfASinglePolicyThatDisagreesWithPolicies(t *testing.T) {
	t.Parallel()
	const clash = "Two resources manage one contribution policy"
	for name, c := range map[string]struct {
		// single is nil for a destroy.
		single, policies acctest.Values
		says             string
	}{
		"they agree":                {policyOf(nil, closed), noPullRequests, ""},
		"on another field":          {policyOf(opened, nil), noPullRequests, ""},
		"they disagree":             {policyOf(nil, opened), noPullRequests, clash},
		"both are edited alike":     {policyOf(nil, opened), acctest.Values{"pull_requests": opened}, ""},
		"an edit disagrees":         {policyOf(nil, closed), acctest.Values{"pull_requests": opened}, clash},
		"an edit leaves it out":     {policyOf(nil, opened), noPullRequests.With(acctest.Values{"exclude": byName("site")}), ""},
		"it is destroyed by itself": {nil, noPullRequests, "may be opened"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newPolicies(t, "docs").Apply(noPullRequests)
			single := f.Instance(acctest.Policy).Apply(policyOf(nil, closed))
			run := f.Start()
			state, _ := run.Read(t.Context(), f.State)
			_, diags := run.Plan(t.Context(), f.Type, state, c.policies)
			_, more := run.Plan(t.Context(), single.Type, single.State, c.single)
			diags = append(diags, more...)
			for _, summary := range []string{clash, "may be opened"} {
				if diags.Say(summary, "acme/site") != (summary == c.says) {
					t.Errorf("want %q, got:\n%s", c.says, diags)
				}
			}
		})
	}
}

func TestPlanCountsTheRepositoriesWhereTwoPoliciesDisagree(t *testing.T) {
	f := newPolicies(t, "docs")
	run := f.Start()
	run.Plan(t.Context(), f.Type, nil, allClosed)
	_, f.Diags = run.Plan(t.Context(), f.Type, nil, acctest.Values{"issues": opened, "pull_requests": opened})
	f.Warned("Two resources manage one contribution policy", "2 repositories in all")
}

func TestListingOfPoliciesDoesNotServeABaseline(t *testing.T) {
	f := newPolicies(t)
	f.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.SixMonths)
	run := f.Start()
	run.Plan(t.Context(), f.Type, nil, allClosed)
	_, f.Diags = run.Plan(t.Context(), acctest.Baseline, nil, lowestFloor)
	f.Silent()
}

func TestEditOfPoliciesOpensOnlyWhatItsPlanShowedOrItAsksFor(t *testing.T) {
	config := acctest.Values{"issues": opened, "pull_requests": closed, "exclude": acctest.Values{"topics": []string{"staff"}}}
	f := newPolicies(t, "docs", "staff", "web")
	f.SetTopics("acme/staff", "staff")
	f.SetPolicy("acme/staff", ghsim.Policy{Issues: closed})
	f.Apply(config).SetPolicy("acme/docs", ghsim.Policy{Issues: closed})
	f.SetPolicy("acme/web", ghsim.Policy{PullRequests: opened})
	f.Plans(config, acctest.Update).WarnedOnly("will weaken the protection of 1 repository").Warned("opened to everyone", "docs.")

	config["exclude"] = nil
	applySaved(t, f, config, func() { f.SetPolicy("acme/site", ghsim.Policy{Issues: closed, PullRequests: opened}) }).
		Warned("weakened the protection of 2 repositories", "docs, staff.").Passes(f.HasPolicy("acme/site", closed, closed))
	f.Apply(config).Warned("will weaken", "site.").Passes(f.Mutated("site"))
	f.Apply(acctest.Values{"pull_requests": opened}).Warned("will weaken the protection of 4 repositories")
}
