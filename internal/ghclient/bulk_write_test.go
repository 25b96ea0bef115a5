package ghclient_test

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var (
	lockdownTerms = limit.Terms{Level: limit.CollaboratorsOnly, Expiry: limit.OneDay}
	lift          = limit.Terms{}
)

// writeInBulk gives the repositories these terms in turn. It returns a letter for
// each outcome, and checks what each claims against the simulator.
func (l *link) writeInBulk(repos []ghclient.Listed, terms ...limit.Terms) string {
	l.t.Helper()
	writes, before := make([]ghclient.LimitWrite, len(repos)), make([]ghsim.Limit, len(repos))
	for i, repo := range repos {
		writes[i] = ghclient.LimitWrite{Repository: repo, Terms: terms[i%len(terms)]}
		truth, _ := l.RepositoryByID(repo.ID)
		before[i] = truth.LimitInForce
	}
	var results []ghclient.Written
	if err := l.client.InTurn(l.t.Context(), func(ctx context.Context) (err error) {
		results, err = l.client.WriteLimits(ctx, writes)
		return err
	}); err != nil {
		l.t.Errorf("writing in bulk: %v", err)
	}

	var outcomes strings.Builder
	for i, result := range results {
		truth, _ := l.RepositoryByID(repos[i].ID)
		switch result.Outcome {
		case ghclient.WriteConfirmed:
			if outcomes.WriteString("c"); !sameLimit(result.Limit, truth.LimitInForce) || result.Limit.InForce.Level != writes[i].Terms.Level {
				l.t.Errorf("%s is confirmed as %+v, and has %+v", truth.Name, result.Limit, truth.LimitInForce)
			}
		case ghclient.WriteRefused:
			if outcomes.WriteString("r"); truth.LimitInForce != before[i] {
				l.t.Errorf("%s was refused, and changed to %+v", truth.Name, truth.LimitInForce)
			}
		case ghclient.WriteUnknown:
			outcomes.WriteString("?")
		}
	}
	return outcomes.String()
}

func TestBulkWriteSetsAndLiftsTwentyInOneRequest(t *testing.T) {
	withFleet(t, 20, func(l *link, _ []string) {
		repos := mustParse(l.listing("acme", names.Needs{}))
		l.ResetRequests()
		if got := l.writeInBulk(repos, lockdownTerms, lift, weekTerms); got != strings.Repeat("c", 20) {
			t.Errorf("the outcomes are %s", got)
		}
		l.wantCost(0, 1)
		if sent := l.Mutations(); sent[0].Expiry != ghsim.OneDay || sent[1].Expiry != "" || sent[2].Expiry != ghsim.OneWeek {
			t.Errorf("sent %+v", sent[:3])
		}
	})
}

func TestBulkWriteClaimsOnlyWhatItsAnswerShows(t *testing.T) {
	t.Parallel()
	const second = "acme/Repo-00001"
	behave := func(b ghsim.Behavior) func(*link) { return func(l *link) { l.SetBehavior(b) } }
	answer := func(effect ghsim.Effect) func(*link) { return func(l *link) { l.failNext(effect) } }
	heavy := func(status int) func(*link) {
		return func(l *link) {
			l.SetBehavior(ghsim.Behavior{HeavyTimesOutAs: status})
			l.SetCapacity(ghsim.Capacity{MaxMutations: 3})
		}
	}
	overridden := func(l *link) { l.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay) }
	// The writes set, lift, set and lift.
	for name, c := range map[string]struct {
		arrange func(*link)
		want    string
		size    int
	}{
		"null for no limit":       {behave(ghsim.Behavior{GraphQLNoLimitIsNull: true}), "cccc", 20},
		"the mutation is refused": {behave(ghsim.Behavior{LimitMutationRefused: true}), "rrrr", 20},
		"it stops partway":        {behave(ghsim.Behavior{MutationsStopAfter: 2}), "cc??", 10},
		"too heavy":               {heavy(0), "ccc?", 10},
		"too heavy, as 502":       {heavy(http.StatusBadGateway), "????", 10},
		"too heavy, as 504":       {heavy(http.StatusGatewayTimeout), "????", 10},
		"too heavy, with no data": {answer(graphQLBody(`{"errors":[{"type":"RESOURCE_LIMITS_EXCEEDED"}]}`)), "????", 10},
		"the owner's limit":       {overridden, "rrrr", 20},
		"one is deleted":          {func(l *link) { l.DeleteRepository(second) }, "crcc", 20},
		"one is renamed":          {func(l *link) { l.RenameRepository(second, "web") }, "cccc", 20},
		"one is blocked":          {func(l *link) { l.SetBlocked(second, ghsim.Takedown) }, "crcc", 20},
		"one is out of reach":     {func(l *link) { l.SetUnreadable(second, ghsim.LimitPart) }, "crcc", 20},
		"an answer is lost":       {answer(ghsim.DropConnection().AfterApplying()), "cccc", 20},
		"a secondary rate limit":  {answer(ghsim.SecondaryRateLimit(time.Minute)), "cccc", 20},
		"403":                     {answer(ghsim.Fail(http.StatusForbidden, "No")), "????", 0},
		"not JSON":                {answer(graphQLBody("<html>")), "????", 0},
		"no such mutation":        {answer(graphQLBody(`{"errors":[{"message":"No such field"}]}`)), "????", 0},
		"empty data":              {answer(graphQLBody(`{"data":{}}`)), "????", 10},
		"another repository": {answer(graphQLBody(
			`{"data":{"r1":{"repository":{"databaseId":1,"interactionAbility":{"limit":"NO_LIMIT"}}}}}`)), "????", 10},
	} {
		t.Run(name, func(t *testing.T) {
			withFleet(t, 4, func(l *link, _ []string) {
				repos := mustParse(l.listing("acme", names.Needs{}))
				c.arrange(l)
				if got := l.writeInBulk(repos, lockdownTerms, lift); got != c.want || l.client.BulkWriteSize() != c.size {
					t.Errorf("got %s and the size %d, want %s and %d", got, l.client.BulkWriteSize(), c.want, c.size)
				}
			})
		})
	}
}

func TestNullConfirmsNoLiftUnlessGraphQLShowedTheLimit(t *testing.T) {
	withFleet(t, 1, func(l *link, _ []string) {
		l.reconnect(func(c *ghclient.Config) { c.BulkReads = false })
		l.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
		if got := l.writeInBulk(mustParse(l.listing("acme", names.Needs{})), lift); got != "?" || l.client.BulkWriteSize() != 20 {
			t.Errorf("got %s and the size %d", got, l.client.BulkWriteSize())
		}
	})
}

func TestBulkWriteBeyondItsSizeOrItsOwnerIsNotSent(t *testing.T) {
	withFleet(t, 21, func(l *link, _ []string) {
		l.AddRepository("octocat/blog")
		fleet, blog := mustParse(l.listing("acme", names.Needs{})), mustParse(l.listing("octocat", names.Needs{}))
		refuses := func(repos ...ghclient.Listed) {
			var writes []ghclient.LimitWrite
			for _, repo := range repos {
				writes = append(writes, ghclient.LimitWrite{Repository: repo, Terms: weekTerms})
			}
			_, err := l.client.WriteLimits(l.t.Context(), writes)
			l.wantKind(err, ghclient.ErrGuard)
		}
		l.ResetRequests()
		refuses(fleet...)
		refuses(fleet[0], blog[0])
		l.client.StopBulkWrites(l.t.Context(), "REST accepted what GraphQL refused")
		refuses(fleet[0])
		l.reconnect(func(c *ghclient.Config) { c.BulkWrites = false })
		refuses(fleet[0])
		l.wantRequests()
	})
}
