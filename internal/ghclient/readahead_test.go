package ghclient_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// benchCapacity is the benchmark's GitHub. Batching depends on timing, which the
// bubble reproduces without waiting.
var benchCapacity = ghsim.Capacity{Latency: 100 * time.Millisecond, RepositoryLatency: 9 * time.Millisecond, ReadsPerMinute: 900}

// withFleet runs a test with bulk reads on, and acme's only repositories limited.
// It gives their names in the kind of order that Terraform asks in.
func withFleet(t *testing.T, size int, test func(*link, []string)) {
	t.Helper()
	t.Parallel()
	withLink(t, func(l *link) {
		l.DeleteRepository("acme/site")
		names := make([]string, size)
		for i := range names {
			names[i] = fmt.Sprintf("acme/Repo-%05d", i)
			l.AddRepository(names[i])
			l.SetLimit(names[i], ghsim.ContributorsOnly, ghsim.SixMonths)
		}
		rand.New(rand.NewPCG(1, 1)).Shuffle(size, func(i, j int) { names[i], names[j] = names[j], names[i] })
		l.SetCapacity(benchCapacity)
		l.reconnect(func(c *ghclient.Config) { c.BulkReads, c.BulkWrites = true, true })

		test(l, names)
		time.Sleep(time.Hour) // Pages that were on their way must land in the bubble.
	})
}

// refresh reads as a plan does, ten at a time, and checks each response against
// the simulator. State is taken to expect a limit.
func (l *link) refresh(names []string) {
	l.t.Helper()
	var group errgroup.Group
	group.SetLimit(10)
	for _, name := range names {
		group.Go(func() error {
			truth, _ := l.Repository(name)
			ref := refOf(strings.ToLower(name))
			ref.ID = truth.ID
			observed, resolved, err := l.client.Limit(l.t.Context(), ref)
			if err == nil && observed.InForce.IsZero() && resolved == nil {
				_, err = l.client.Locate(l.t.Context(), ref)
			}
			if err == nil && !sameLimit(observed, truth.LimitInForce) {
				err = fmt.Errorf("%s read as %+v, want %+v", name, observed, truth.LimitInForce)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		l.t.Error(err)
	}
}

func sameLimit(observed limit.Observation, truth ghsim.Limit) bool {
	return string(observed.InForce.Level) == string(truth.Level) && string(observed.Origin) == string(truth.Origin) &&
		observed.InForce.ExpiresAt.Equal(truth.ExpiresAt.Truncate(time.Second))
}

func (l *link) wantCost(rest, mostGraphQL int) {
	l.t.Helper()
	graphQL := len(l.GraphQLRequests())
	if got := len(l.Requests()) - graphQL; got != rest || graphQL > mostGraphQL {
		l.t.Errorf("made %d REST and %d GraphQL requests, want %d and at most %d", got, graphQL, rest, mostGraphQL)
	}
}

func TestPlanOfAFleetCostsTensOfRequests(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ managed, total, rest, mostGraphQL int }{
		{5, 5, 5, 0},
		{10, 2000, 10, 0},
		{15, 2000, 10, 1},
		{200, 200, 10, 10},
		{2000, 2000, 10, 55},
		{250, 2000, 10, 35},
		{200, 10000, 10, 30},
	} {
		t.Run(fmt.Sprintf("%d of %d", c.managed, c.total), func(t *testing.T) {
			withFleet(t, c.total, func(l *link, names []string) {
				l.refresh(names[:c.managed])
				time.Sleep(time.Minute) // Pages must stop when the reads do.
				l.wantCost(c.rest, c.mostGraphQL)
			})
		})
	}
}

func TestFewRepositoriesOfManyOwnersCostNoMoreInBulk(t *testing.T) {
	t.Parallel()
	for _, each := range []int{4, 12} {
		withLink(t, func(l *link) {
			var owners, managed []string
			for o := range 50 {
				owners = append(owners, fmt.Sprint("org", o))
				for i := range 120 {
					name := fmt.Sprintf("org%d/repo%d", o, i)
					if l.AddRepository(name); i < each {
						l.SetLimit(name, ghsim.ExistingUsers, ghsim.OneWeek)
						managed = append(managed, name)
					}
				}
			}
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(managed), func(i, j int) { managed[i], managed[j] = managed[j], managed[i] })
			app := l.useApp(owners...)
			cost := func(bulk bool) int {
				l.config.BulkReads = bulk
				l.connectAsApp(app.ClientID, 0)
				l.ResetRequests()
				l.refresh(managed)
				time.Sleep(time.Minute)
				return len(l.Requests())
			}
			if with, without := cost(true), cost(false); with > without {
				t.Errorf("%d of each owner cost %d requests with bulk reads, and %d without", each, with, without)
			}
		})
	}
}

func TestWithoutBulkReadsEachRepositoryCostsARequest(t *testing.T) {
	withFleet(t, 50, func(l *link, names []string) {
		l.reconnect(func(c *ghclient.Config) { c.BulkReads = false })
		l.refresh(names)
		l.wantCost(50, 0)
	})
}

func TestLapsedFleetCostsAtMostOneRESTReadEach(t *testing.T) {
	t.Parallel()
	// The first ten each take a read and a check of the ID, which GraphQL then saves.
	for null, rest := range map[bool]int{false: 20, true: 310} {
		t.Run(fmt.Sprint("null ", null), func(t *testing.T) {
			withFleet(t, 300, func(l *link, names []string) {
				l.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: null})
				l.Advance(200 * 24 * time.Hour)
				l.refresh(names)
				l.wantCost(rest, 15)
			})
		})
	}
}

func graphQLBody(body string) ghsim.Effect { return ghsim.Respond(http.StatusOK, nil, body) }

var graphQLFailures = map[string]func(*link) ghsim.Effect{
	"502":             func(*link) ghsim.Effect { return ghsim.BadGateway() },
	"dropped":         func(*link) ghsim.Effect { return ghsim.DropConnection() },
	"hung":            func(*link) ghsim.Effect { return ghsim.Hang() },
	"forbidden":       func(*link) ghsim.Effect { return ghsim.Fail(http.StatusForbidden, "Resource not accessible") },
	"quota":           func(l *link) ghsim.Effect { return ghsim.QuotaExhausted(l.Now().Add(time.Hour)) },
	"secondary limit": func(*link) ghsim.Effect { return ghsim.SecondaryRateLimit(0) },
	"hour's pause":    func(*link) ghsim.Effect { return ghsim.TooManyRequests(time.Hour) },
	"not JSON":        func(*link) ghsim.Effect { return graphQLBody("<html>") },
	"no data":         func(*link) ghsim.Effect { return graphQLBody(`{"data":null}`) },
	"empty data":      func(*link) ghsim.Effect { return graphQLBody(`{"data":{}}`) },
	"new error":       func(*link) ghsim.Effect { return graphQLBody(`{"data":{},"errors":[{"type":"NEW","path":["r0"]}]}`) },
	"always too heavy": func(*link) ghsim.Effect {
		return graphQLBody(`{"data":{},"errors":[{"type":"RESOURCE_LIMITS_EXCEEDED"}]}`)
	},
	"endless pages": func(*link) ghsim.Effect {
		return graphQLBody(`{"data":{"repositoryOwner":{"repositories":{"totalCount":999,"nodes":[],` +
			`"pageInfo":{"hasNextPage":true,"endCursor":"a","hasPreviousPage":true,"startCursor":"a"}}}}}`)
	},
}

// withFailingGraphQL runs a test for each failure, from several points in the run.
func withFailingGraphQL(t *testing.T, size int, points []int, test func(*link, []string)) {
	t.Helper()
	t.Parallel()
	for name, effect := range graphQLFailures {
		for _, skip := range points {
			t.Run(fmt.Sprintf("%s after %d", name, skip), func(t *testing.T) {
				withFleet(t, size, func(l *link, names []string) {
					l.AddFault(ghsim.Fault{Path: "/graphql", Skip: skip, Effect: effect(l)})
					test(l, names)
					if got := len(l.GraphQLRequests()); got <= skip {
						l.t.Errorf("only %d queries were made, so none failed", got)
					}
				})
			})
		}
	}
}

func TestGraphQLFailingAtAnyPointChangesOnlyTheCost(t *testing.T) {
	withFailingGraphQL(t, 250, []int{0, 1, 2, 3, 6}, func(l *link, names []string) { l.refresh(names) })
}

func TestGraphQLIsNotTriedAgainOnceItHasFailed(t *testing.T) {
	t.Parallel()
	for _, otherSpelling := range []bool{false, true} {
		t.Run(fmt.Sprint("RATE_LIMITED ", otherSpelling), func(t *testing.T) {
			withFleet(t, 100, func(l *link, names []string) {
				l.SetBehavior(ghsim.Behavior{GraphQLRateLimitedType: otherSpelling})
				l.SetRemaining(l.token, ghsim.GraphQL, 0, l.Now().Add(time.Hour))
				l.refresh(names)
				l.wantCost(100, 1)
			})
		})
	}
}

func TestTooHeavyQueryAsksForLessAndThenFallsBack(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ most, rest, mostGraphQL int }{{60, 10, 30}, {7, 10, 140}, {2, 400, 2}} {
		t.Run(fmt.Sprint(c.most, " a query"), func(t *testing.T) {
			withFleet(t, 400, func(l *link, names []string) {
				capacity := benchCapacity
				capacity.MaxQueryRepositories = c.most
				l.SetCapacity(capacity)
				l.refresh(names)
				l.wantCost(c.rest, c.mostGraphQL)
			})
		})
	}
}

func TestNamesTravelOnlyAsVariables(t *testing.T) {
	withFleet(t, 300, func(l *link, names []string) {
		l.refresh(names)
		for _, request := range l.GraphQLRequests() {
			text, variables, _ := strings.Cut(strings.ToLower(request.Body), `"variables"`)
			if strings.Contains(text, "acme") || strings.Contains(text, "repo-") || !strings.Contains(variables, "acme") {
				l.t.Errorf("a name is outside the variables of %s", request.Body)
			}
		}
		l.wantCost(10, 15)
	})
}

func TestNothingReadAheadSurvivesAWrite(t *testing.T) {
	t.Parallel()
	organization := ghclient.Ref{Target: ghclient.Organization{Login: mustParse(names.ParseLogin("ACME"))}}
	for name, c := range map[string]struct {
		write func(l *link, name string)
		rest  int
	}{
		"set": {func(l *link, name string) { l.mustSet(l.locate(name)) }, 1},
		"lift": {func(l *link, name string) {
			if err := l.client.LiftLimit(l.t.Context(), l.locate(name)); err != nil {
				l.t.Error(err)
			}
		}, 2},
		"in bulk": {func(l *link, name string) {
			repos := mustParse(l.listing("acme", names.Needs{}))
			at := slices.IndexFunc(repos, func(repo *ghclient.Listed) bool { return repo.Repository.String() == name })
			l.writeInBulk(repos[at:at+1], weekTerms)
		}, 1},
		"response lost": {func(l *link, name string) {
			l.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.DropConnection().AfterApplying()})
			l.wantKind(l.set(l.t.Context(), l.locate(name)), ghclient.ErrUnreachable)
		}, 1},
		"owner's": {func(l *link, _ string) {
			// GitHub's spelling, which the write goes by, is not the one that was read.
			l.AddFault(ghsim.Fault{Path: "/orgs/acme", Effect: ghsim.Respond(http.StatusOK, nil, `{"id":1,"login":"Acme"}`)})
			l.mustSet(mustParse(l.client.Locate(l.t.Context(), organization)))
		}, 100},
	} {
		t.Run(name, func(t *testing.T) {
			withFleet(t, 100, func(l *link, names []string) {
				l.refresh(names)
				c.write(l, names[50])
				l.ResetRequests()
				l.refresh(names)
				l.wantCost(c.rest, 0)
			})
		})
	}
}

func TestBlockedRepositoryIsNeverServedFromWhatWasReadAhead(t *testing.T) {
	withFleet(t, 30, func(l *link, names []string) {
		l.SetBlocked(names[29], ghsim.Takedown)
		l.refresh(names[:29])
		l.wantKind(l.read(l.t.Context(), names[29]), ghclient.ErrBlocked)
	})
}

func TestPageOnItsWayDuringAWriteIsNotServed(t *testing.T) {
	withFleet(t, 100, func(l *link, names []string) {
		written := make(chan struct{})
		l.AfterRequest(func(r ghsim.Request) {
			if strings.Contains(r.Body, "query Page") {
				<-written
			}
		})
		l.refresh(names[:30])
		if got := len(l.GraphQLRequests()); got != 4 {
			l.t.Errorf("made %d queries, want two batches and two pages", got)
		}
		l.mustSet(l.locate(names[99]))
		close(written)
		time.Sleep(2 * time.Second)

		l.ResetRequests()
		l.refresh(names[30:])
		l.wantCost(1, 0)
	})
}

func TestWhatWasReadAheadGoesStaleInALongRun(t *testing.T) {
	withFleet(t, 100, func(l *link, names []string) {
		l.refresh(names)
		l.SetLimit(names[50], ghsim.ExistingUsers, ghsim.OneDay)
		time.Sleep(5 * time.Minute)
		l.refresh(names)
	})
}

func TestReadThatWaitsForABatchStopsAtOnce(t *testing.T) {
	withFleet(t, 100, func(l *link, names []string) {
		l.refresh(names[:10])
		l.AddFault(ghsim.Fault{Path: "/graphql", Effect: ghsim.Hang()})
		ctx, cancel := context.WithCancel(l.t.Context())
		var (
			reader sync.WaitGroup
			err    error
		)
		reader.Go(func() { err = l.read(ctx, names[10]) })
		time.Sleep(time.Second)

		cancel()
		synctest.Wait()
		l.wantKind(err, context.Canceled)
		reader.Wait()
	})
}

func TestTroubleInGraphQLCostsAPlanOfSingleResourcesLittle(t *testing.T) {
	t.Parallel()
	internal := func(field string) func(*link, string) {
		return func(l *link, name string) { l.AddGraphFault(ghsim.GraphFault{Repository: name, Field: field}) }
	}
	for name, c := range map[string]struct {
		arrange func(l *link, name string)
		rest    int
	}{
		"one is INTERNAL": {internal(""), 11},
		"its limit is":    {internal("interactionAbility"), 11},
		"something went wrong": {func(l *link, _ string) {
			l.AddFault(ghsim.Fault{Path: "/graphql", Skip: 2, Count: 1, Effect: ghsim.SomethingWentWrong()})
		}, 10},
	} {
		t.Run(name, func(t *testing.T) {
			withFleet(t, 300, func(l *link, names []string) {
				c.arrange(l, names[12])
				l.refresh(names)
				l.wantCost(c.rest, 25)
			})
		})
	}
}
