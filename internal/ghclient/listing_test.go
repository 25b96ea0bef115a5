package ghclient_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// list lists an owner, and asks about no repository by itself.
func (l *link) list(owner string, needs names.Needs) ([]*ghclient.Listed, error) {
	listed, err := l.client.ListRepositories(l.t.Context(), mustParse(names.ParseLogin(owner)), needs)
	repos := make([]*ghclient.Listed, len(listed))
	for i := range listed {
		repos[i] = &listed[i]
	}
	return repos, err
}

// listing lists an owner and reads all that is missing.
func (l *link) listing(owner string, needs names.Needs) ([]*ghclient.Listed, error) {
	repos, err := l.list(owner, needs)
	return repos, cmp.Or(err, l.client.Complete(l.t.Context(), repos, needs))
}

// reread reads again, and then all that is missing.
func (l *link) reread(repos []*ghclient.Listed, needs names.Needs) error {
	return errors.Join(l.client.Reread(l.t.Context(), repos, needs), l.client.Complete(l.t.Context(), repos, needs))
}

// survey returns the names listed, and checks each limit against the simulator.
func (l *link) survey(owner string) ([]string, error) {
	l.t.Helper()
	repos, err := l.listing(owner, names.Needs{})
	if err != nil {
		return nil, err
	}
	var listed []string
	for _, repo := range slices.DeleteFunc(repos, func(repo *ghclient.Listed) bool { return repo.Gone }) {
		listed = append(listed, repo.Repository.String())
		truth, exists := l.RepositoryByID(repo.ID)
		readCorrectly := repo.Reading == ghclient.ReadKnown && sameLimit(repo.Limit, truth.LimitInForce)
		if exists && !truth.Private && !readCorrectly {
			l.t.Errorf("listed %+v, want %+v", repo, truth.LimitInForce)
		}
	}
	return listed, nil
}

// describe puts what is known of a repository in a few words.
func describe(repo *ghclient.Listed) string {
	words := []string{repo.Repository.Name()}
	for _, c := range []struct {
		holds bool
		word  string
	}{
		{repo.Archived, "archived"},
		{repo.Traits.Fork, "fork"},
		{repo.Traits.TopicsRead, fmt.Sprint("topics", repo.Traits.Topics)},
		{len(repo.Traits.Properties) > 0, fmt.Sprint(repo.Traits.Properties)},
		{repo.Reading == ghclient.ReadAsNull, "null"},
		{repo.Reading == ghclient.NotRead, "unread"},
		{repo.Reading == ghclient.ReadKnown, cmp.Or(string(repo.Limit.InForce.Level), "open")},
		{repo.Reading == ghclient.ReadFailed && repo.Err != nil, "refused"},
	} {
		if c.holds {
			words = append(words, c.word)
		}
	}
	switch {
	case repo.Gone:
		return words[0] + " gone"
	case repo.Blocked:
		return words[0] + " blocked"
	}
	return strings.Join(words, " ")
}

func (l *link) wantListed(repos []*ghclient.Listed, err error, want ...string) {
	l.t.Helper()
	var got []string
	for _, repo := range repos {
		got = append(got, describe(repo))
	}
	if err != nil || !slices.Equal(got, want) {
		l.t.Errorf("got the error %v and\n%s\nwant\n%s", err, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// eitherWay runs a test with bulk reads and without, where acme has these
// repositories, each with a limit.
func eitherWay(t *testing.T, repositories []string, test func(*link)) {
	t.Helper()
	for _, bulk := range []bool{true, false} {
		t.Run(fmt.Sprint("bulk ", bulk), func(t *testing.T) {
			withFleet(t, 0, func(l *link, _ []string) {
				l.reconnect(func(c *ghclient.Config) { c.BulkReads = bulk })
				for _, name := range repositories {
					l.AddRepository("acme/" + name)
					l.SetLimit("acme/"+name, ghsim.ExistingUsers, ghsim.OneWeek)
				}
				test(l)
			})
		})
	}
}

var topicsAndTier = names.Needs{Topics: true, Properties: []names.Property{"tier"}}

func (l *link) wantSurvey(owner string, want []string) {
	l.t.Helper()
	got, err := l.survey(owner)
	if err != nil || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		l.t.Errorf("surveyed %d repositories with the error %v, want all %d in order", len(got), err, len(want))
	}
}

func TestListingCostsARequestForEachHundredRepositories(t *testing.T) {
	t.Parallel()
	for size, mostGraphQL := range map[int]int{0: 2, 1: 2, 100: 2, 101: 2, 199: 2, 200: 3, 201: 3, 300: 4, 2000: 21} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			withFleet(t, size, func(l *link, listed []string) {
				l.wantSurvey("ACME", listed)
				l.wantCost(0, mostGraphQL)
			})
		})
	}
}

func TestListingAsksRESTOnceForEachNull(t *testing.T) {
	withFleet(t, 150, func(l *link, listed []string) {
		l.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
		for _, name := range listed[:7] {
			l.RemoveLimit(name)
		}
		l.wantSurvey("acme", listed)
		l.wantCost(7, 2)
	})
}

func TestListingIsWholeWhateverBecomesOfGraphQL(t *testing.T) {
	withFailingGraphQL(t, 210, []int{0, 1, 2}, func(l *link, listed []string) { l.wantSurvey("acme", listed) })
}

// Counting would end the walk early: the deleted ones were seen, but are no
// longer in the total.
func TestListingMissesNoneWhileOthersAreDeleted(t *testing.T) {
	withFleet(t, 405, func(l *link, listed []string) {
		var once sync.Once
		l.BeforeRequest(func(r ghsim.Request) {
			if strings.Contains(r.Body, `"after":"`) || strings.Contains(r.Body, `"before":"`) {
				once.Do(func() {
					for i := range 10 {
						l.DeleteRepository(fmt.Sprintf("acme/Repo-%05d", i))
					}
				})
			}
		})
		l.wantSurvey("acme", listed)
	})
}

func TestPageThatTimesOutIsAskedForAgainSmaller(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusBadGateway, http.StatusGatewayTimeout} {
		t.Run(fmt.Sprint(status), func(t *testing.T) {
			withFleet(t, 300, func(l *link, listed []string) {
				large := func(r ghsim.Request) bool { return strings.Contains(r.Body, `st":100`) }
				l.AddFault(ghsim.Fault{Match: large, Effect: ghsim.Fail(status, "We couldn't respond to your request in time.")})
				l.wantSurvey("acme", listed)
				l.wantCost(0, 13)
			})
		})
	}
}

func TestListingCoversAUsersPublicRepositories(t *testing.T) {
	t.Parallel()
	for _, bulk := range []bool{true, false} {
		t.Run(fmt.Sprint("bulk ", bulk), func(t *testing.T) {
			withFleet(t, 1, func(l *link, _ []string) {
				l.reconnect(func(c *ghclient.Config) { c.BulkReads = bulk })
				for _, name := range []string{"octocat/open", "octocat/private", "octocat/archived"} {
					l.AddRepository(name)
				}
				l.SetPrivate("octocat/private", true)
				l.SetArchived("octocat/archived", true)
				l.SetLimit("octocat", ghsim.ExistingUsers, ghsim.OneDay)
				l.wantSurvey("octocat", []string{"octocat/archived", "octocat/open"})
			})
		})
	}
}

func TestListingThatCannotSeeEverythingFails(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		owner   string
		prepare func(*link)
		want    error
	}{
		"no such owner": {"nobody", func(*link) {}, ghclient.ErrNotFound},
		"SAML": {"acme", func(l *link) {
			l.useToken(l.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions(), NeedsSAML: []string{"acme"}}))
		}, ghclient.ErrSSO},
		"SAML as 404": {"acme", func(l *link) {
			l.SetBehavior(ghsim.Behavior{SAMLIs404: true})
			l.useToken(l.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions(), NeedsSAML: []string{"acme"}}))
		}, ghclient.ErrNotFound},
		"an outage": {"acme", func(l *link) {
			l.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
			l.Advance(200 * 24 * time.Hour)
			l.AddFault(ghsim.Fault{Method: http.MethodGet, Effect: ghsim.BadGateway()})
		}, ghclient.ErrServerFailing},
	} {
		t.Run(name, func(t *testing.T) {
			withFleet(t, 12, func(l *link, _ []string) {
				c.prepare(l)
				_, err := l.survey(c.owner)
				l.wantKind(err, c.want)
			})
		})
	}
}

func TestListingDoesNotWaitForGraphQLsQuota(t *testing.T) {
	withFleet(t, 3, func(l *link, listed []string) {
		exhausted := http.Header{"X-Ratelimit-Remaining": {"0"}, "X-Ratelimit-Reset": {fmt.Sprint(l.Now().Add(14 * time.Minute).Unix())}}
		l.failNext(ghsim.BadGateway(), ghsim.Respond(http.StatusForbidden, exhausted, `{"message":"API rate limit exceeded"}`))
		start := time.Now()
		l.wantSurvey("acme", listed)
		if took := time.Since(start); took > time.Minute {
			l.t.Errorf("the survey took %s of the bubble's time", took)
		}
	})
}

func TestListingGivesTheSameTraitsEitherWay(t *testing.T) {
	t.Parallel()
	eitherWay(t, []string{"bare", "list", "no-limit", "no-properties", "no-topics", "rich"}, func(l *link) {
		l.SetFork("acme/rich", true)
		l.SetArchived("acme/rich", true)
		l.SetTopics("acme/rich", "go", "sdk")
		l.SetProperty("acme/rich", "tier", "core")
		l.SetProperty("acme/rich", "team", "web")
		l.SetMultiSelectProperty("acme/list", "tier", "core", "lab")
		l.SetUnreadable("acme/no-limit", ghsim.LimitPart)
		l.SetUnreadable("acme/no-properties", ghsim.PropertiesPart)
		l.SetUnreadable("acme/no-topics", ghsim.TopicsPart)
		want := []string{
			"bare topics[] map[tier:[]] existing_users",
			"list topics[] map[tier:[core lab]] existing_users",
			"no-limit topics[] map[tier:[]] refused",
			"no-properties topics[] existing_users",
			"no-topics map[tier:[]] existing_users",
			"rich archived fork topics[go sdk] map[tier:[core]] existing_users",
		}
		repos, err := l.listing("acme", topicsAndTier)
		l.wantListed(repos, err, want...)
		err = l.reread(repos, topicsAndTier)
		l.wantListed(repos, err, want...)

		l.AddRepository("octocat/blog")
		repos, err = l.listing("octocat", topicsAndTier)
		l.wantListed(repos, err, "blog topics[] map[tier:[]] open")
	})
}

func TestListingAsksForTraitsOnlyWhenTheyAreNeeded(t *testing.T) {
	withFleet(t, 1, func(l *link, _ []string) {
		for _, needs := range []names.Needs{{}, {Topics: true}, {Properties: []names.Property{"tier"}}} {
			l.ResetRequests()
			mustParse(l.listing("acme", needs))
			l.wantCost(0, 2)
			body := l.Requests()[0].Body
			if strings.Contains(body, "Topics") != needs.Topics || strings.Contains(body, "Property") != (needs.Properties != nil) {
				t.Errorf("%+v asked %s", needs, body)
			}
		}
	})
}

func TestNullIsReportedAndAskedOfRESTOnlyIfWanted(t *testing.T) {
	withFleet(t, 3, func(l *link, _ []string) {
		l.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
		l.Advance(200 * 24 * time.Hour)
		repos, err := l.list("acme", names.Needs{})
		l.wantListed(repos, err, "Repo-00000 null", "Repo-00001 null", "Repo-00002 null")
		if at := repos[0].Limit.At; l.Now().Sub(at) > 2*time.Second {
			t.Errorf("a null was read at %s, and it is %s", at, l.Now())
		}

		err = l.client.Complete(l.t.Context(), repos[1:2], names.Needs{})
		l.wantListed(repos, err, "Repo-00000 null", "Repo-00001 open", "Repo-00002 null")
		l.wantCost(1, 2)
	})
}

func TestLimitThatGraphQLGivesOddlyIsNeitherNullNorKnown(t *testing.T) {
	t.Parallel()
	const end, path = `"expiresAt":"2027-01-01T00:00:00Z"}`, `["repositoryOwner","repositories","nodes",0,"interactionAbility"]`
	for name, c := range map[string]struct{ ability, errors string }{
		"a new level":           {`{"limit":"NOBODY","origin":"REPOSITORY",` + end, ""},
		"no end":                {`{"limit":"EXISTING_USERS","origin":"REPOSITORY"}`, ""},
		"an error with no path": {"null", `{"type":"INTERNAL"}`},
		"an error":              {"null", `{"type":"FORBIDDEN","path":` + path + `}`},
	} {
		t.Run(name, func(t *testing.T) {
			withFleet(t, 1, func(l *link, _ []string) {
				l.AddFault(ghsim.Fault{Path: "/graphql", Effect: graphQLBody(`{"data":{"repositoryOwner":{"repositories":{"totalCount":1,` +
					`"nodes":[{"databaseId":1,"nameWithOwner":"acme/odd","interactionAbility":` + c.ability + `}]}}},"errors":[` + c.errors + `]}`)})
				repos, err := l.list("acme", names.Needs{})
				l.wantListed(repos, err, "odd unread")
			})
		})
	}
}

func TestBlockedRepositoryIsListedAsSuch(t *testing.T) {
	t.Parallel()
	eitherWay(t, []string{"site", "takedown", "terms"}, func(l *link) {
		l.SetBlocked("acme/takedown", ghsim.Takedown)
		l.SetBlocked("acme/terms", ghsim.TermsOfService)
		repos, err := l.listing("acme", names.Needs{})
		l.wantListed(repos, err, "site existing_users", "takedown blocked", "terms blocked")
	})
}

func TestRereadGivesWhatHasBecomeOfEachRepository(t *testing.T) {
	t.Parallel()
	eitherWay(t, []string{"archived", "blocked", "deleted", "lifted", "private", "renamed", "transferred"}, func(l *link) {
		repos := mustParse(l.listing("acme", names.Needs{}))
		l.SetArchived("acme/archived", true)
		l.SetBlocked("acme/blocked", ghsim.Takedown)
		l.DeleteRepository("acme/deleted")
		l.RemoveLimit("acme/lifted")
		l.SetPrivate("acme/private", true)
		l.RenameRepository("acme/renamed", "web")
		l.TransferRepository("acme/transferred", "octocat")

		err := l.reread(repos, names.Needs{})
		l.wantListed(repos, err, "archived archived existing_users", "blocked blocked", "deleted gone", "lifted open",
			"private gone", "web existing_users", "transferred gone")
	})
}

func TestSecondRereadStillGoesByTheOwnerThatWasListed(t *testing.T) {
	t.Parallel()
	eitherWay(t, []string{"given", "kept"}, func(l *link) {
		repos := mustParse(l.listing("acme", names.Needs{}))
		l.TransferRepository("acme/given", "octocat")
		for range 2 {
			l.wantListed(repos, l.reread(repos, names.Needs{}), "given gone", "kept existing_users")
		}
	})
}

func TestRereadNeverTakesANewcomerForTheRepositoryThatHadItsName(t *testing.T) {
	t.Parallel()
	eitherWay(t, []string{"site"}, func(l *link) {
		repos := mustParse(l.listing("acme", names.Needs{}))
		l.DeleteRepository("acme/site")
		l.AddRepository("acme/site")
		l.wantListed(repos, l.reread(repos, names.Needs{}), "site refused")
		l.wantKind(repos[0].Err, ghclient.ErrReplaced)
	})
}

func TestRereadCostsARequestForEachHundred(t *testing.T) {
	withFleet(t, 200, func(l *link, _ []string) {
		repos := mustParse(l.listing("acme", names.Needs{}))
		l.ResetRequests()
		if err := l.client.Reread(l.t.Context(), repos, topicsAndTier); err != nil {
			t.Error(err)
		}
		l.wantCost(0, 2)
	})
}

func TestFaultOfARereadInAStepRepeatsTheStepAndLeavesGraphQLOn(t *testing.T) {
	withFleet(t, 1, func(l *link, _ []string) {
		repos := mustParse(l.listing("acme", names.Needs{}))
		l.ResetRequests()
		l.failNext(ghsim.DropConnection(), ghsim.DropConnection())
		err := l.client.WithWriteLock(l.t.Context(), func(ctx context.Context) error { return l.client.Reread(ctx, repos, names.Needs{}) })
		l.wantListed(repos, err, "Repo-00000 contributors_only")
		l.wantRequests("POST /graphql", "POST /graphql", "POST /graphql")
	})
}

func TestInterruptedListingStopsAtOnceAndLeavesGraphQLOn(t *testing.T) {
	withFleet(t, 3, func(l *link, listed []string) {
		l.failNext(ghsim.Hang(), ghsim.Hang())
		ctx, cancel := context.WithCancel(l.t.Context())
		time.AfterFunc(time.Second, cancel)
		start := time.Now()
		_, err := l.client.ListRepositories(ctx, mustParse(names.ParseLogin("acme")), names.Needs{})
		if l.wantKind(err, context.Canceled); time.Since(start) != time.Second {
			t.Errorf("it stopped after %s of the bubble's time", time.Since(start))
		}
		l.wantSurvey("acme", listed)
		l.wantCost(0, 4)
	})
}

func TestOnlyTheRepositoryThatGraphQLFailsOnGoesToREST(t *testing.T) {
	t.Parallel()
	// A repository that is withheld whole has to be found in REST's list first, which takes four pages.
	for field, rest := range map[string]int{
		"": 6, "databaseId": 6, "interactionAbility": 1, "repositoryTopics": 6, "repositoryCustomPropertyValue": 1, "issueCreationPolicy": 0,
	} {
		for _, place := range []int{0, 150, 299} {
			t.Run(fmt.Sprint(field, " ", place), func(t *testing.T) {
				withFleet(t, 300, func(l *link, _ []string) {
					odd := fmt.Sprintf("Repo-%05d", place)
					l.SetProperty("acme/"+odd, "tier", "core")
					l.AddGraphFault(ghsim.GraphFault{Repository: "acme/" + odd, Field: field})
					repos, err := l.listing("acme", topicsAndTier)
					if len(repos) != 300 {
						t.Fatalf("listed %d, with the error %v", len(repos), err)
					}
					l.wantListed(repos[place:place+1], err, odd+" topics[] map[tier:[core]] contributors_only")
					l.wantCost(rest, 4)
				})
			})
		}
	}
}

func TestPassingFaultCostsAListingOneRequest(t *testing.T) {
	t.Parallel()
	for name, effect := range map[string]ghsim.Effect{"502": ghsim.BadGateway(), "something went wrong": ghsim.SomethingWentWrong()} {
		for _, retries := range []int{0, 5} {
			t.Run(fmt.Sprint(name, " ", retries), func(t *testing.T) {
				withFleet(t, 1000, func(l *link, listed []string) {
					l.reconnect(func(c *ghclient.Config) { c.MaxRetries = retries })
					l.AddFault(ghsim.Fault{Skip: 2, Count: 1, Effect: effect})
					l.wantSurvey("acme", listed)
					l.wantCost(0, 12)
				})
			})
		}
	}
}

func TestErrorAboutOneRepositoryStaysInIt(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity, http.StatusInternalServerError} {
		t.Run(fmt.Sprint(status), func(t *testing.T) {
			eitherWay(t, []string{"a", "b", "c", "well"}, func(l *link) {
				for _, name := range []string{"a", "b", "c"} {
					l.FailLimit("acme/"+name, status)
				}
				repos, err := l.listing("acme", names.Needs{})
				l.wantListed(repos, err, "a refused", "b refused", "c refused", "well existing_users")
			})
		})
	}
}

func TestPagesThatNeverEndFailTheListing(t *testing.T) {
	withFleet(t, 1, func(l *link, _ []string) {
		l.reconnect(func(c *ghclient.Config) { c.BulkReads = false })
		next := http.Header{"Link": {`<https://api.github.com/orgs/acme/repos?page=2>; rel="next"`}}
		l.AddFault(ghsim.Fault{Effect: ghsim.Respond(http.StatusOK, next, `[{"id":1,"full_name":"acme/site"}]`)})
		_, err := l.list("acme", names.Needs{})
		l.wantKind(err, ghclient.ErrUnexpected)
	})
}
