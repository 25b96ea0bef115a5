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
func (l *link) writeInBulk(repos []*ghclient.Listed, terms ...limit.Terms) string {
	l.t.Helper()
	writes, before := make([]ghclient.Write, len(repos)), make([]ghsim.Limit, len(repos))
	for i, repo := range repos {
		writes[i] = ghclient.LimitWrite(terms[i%len(terms)])
		truth, _ := l.RepositoryByID(repo.ID)
		before[i] = truth.LimitInForce
	}
	var outcomes []ghclient.Outcome
	if err := l.client.WithWriteLock(l.t.Context(), func(ctx context.Context) (err error) {
		outcomes, err = l.client.WriteBatch(ctx, repos, writes)
		return err
	}); err != nil {
		l.t.Errorf("writing in bulk: %v", err)
	}

	var letters strings.Builder
	for i, outcome := range outcomes {
		truth, _ := l.RepositoryByID(repos[i].ID)
		switch seen := repos[i].Limit; outcome {
		case ghclient.WriteConfirmed:
			letters.WriteString("c")
			if !sameLimit(seen, truth.LimitInForce) || seen.InForce.Level != terms[i%len(terms)].Level {
				l.t.Errorf("%s is confirmed as %+v, and has %+v", truth.Name, seen, truth.LimitInForce)
			}
		case ghclient.WriteRefused:
			if letters.WriteString("r"); truth.LimitInForce != before[i] {
				l.t.Errorf("%s was refused, and changed to %+v", truth.Name, truth.LimitInForce)
			}
		case ghclient.WriteFailed:
			letters.WriteString("f")
		case ghclient.WriteUnconfirmed:
			letters.WriteString("?")
		}
	}
	return letters.String()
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

func TestBulkWriteClaimsOnlyWhatItsResponseShows(t *testing.T) {
	t.Parallel()
	const second = "acme/Repo-00001"
	behave := func(b ghsim.Behavior) func(*link) { return func(l *link) { l.SetBehavior(b) } }
	response := func(effect ghsim.Effect) func(*link) { return func(l *link) { l.failNext(effect) } }
	heavy := func(status int) func(*link) {
		return func(l *link) {
			l.SetBehavior(ghsim.Behavior{HeavyTimesOutAs: status})
			l.SetCapacity(ghsim.Capacity{MaxMutations: 3})
		}
	}
	overridden := func(l *link) { l.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay) }
	internal := func(name, field string) func(*link) {
		return func(l *link) { l.AddGraphFault(ghsim.GraphFault{Repository: name, Mutation: true, Field: field}) }
	}
	always := func(body string) func(*link) {
		return func(l *link) { l.AddFault(ghsim.Fault{Effect: graphQLBody(body)}) }
	}
	// The writes set, lift, set and lift. The size is that after two such requests.
	for name, c := range map[string]struct {
		arrange func(*link)
		want    string
		size    int
	}{
		"null for no limit":       {behave(ghsim.Behavior{GraphQLNoLimitIsNull: true}), "cccc", 20},
		"the mutation is refused": {behave(ghsim.Behavior{LimitMutationRefused: true}), "rrrr", 20},
		"it stops partway":        {behave(ghsim.Behavior{MutationsStopAfter: 2}), "cc??", 10},
		"too heavy":               {heavy(0), "ccc?", 10},
		"too heavy, as 502":       {heavy(http.StatusBadGateway), "????", 0},
		"too heavy, with no data": {always(`{"errors":[{"type":"RESOURCE_LIMITS_EXCEEDED"}]}`), "????", 10},
		"a rate limit partway":    {always(`{"data":{"r0":{},"r1":null},"errors":[{"type":"RATE_LIMITED","path":["r1"]}]}`), "f???", 20},
		"the owner's limit":       {overridden, "rrrr", 20},
		"one is deleted":          {func(l *link) { l.DeleteRepository(second) }, "crcc", 20},
		"one is renamed":          {func(l *link) { l.RenameRepository(second, "web") }, "cccc", 20},
		"one is blocked":          {func(l *link) { l.SetBlocked(second, ghsim.Takedown) }, "crcc", 20},
		"one is out of reach":     {func(l *link) { l.SetUnreadable(second, ghsim.LimitPart) }, "crcc", 20},
		"one is INTERNAL":         {internal(second, ""), "cfcc", 20},
		"the last is":             {internal("acme/Repo-00003", ""), "cccf", 20},
		"a lift's response is":    {internal(second, "interactionAbility"), "cfcc", 20},
		"a response is lost":      {response(ghsim.DropConnection().AfterApplying()), "cccc", 20},
		"a 502":                   {response(ghsim.BadGateway()), "cccc", 20},
		"five in a row":           {func(l *link) { l.AddFault(ghsim.Fault{Count: 5, Effect: ghsim.BadGateway()}) }, "cccc", 10},
		"something went wrong":    {response(ghsim.SomethingWentWrong()), "cccc", 20},
		"a secondary rate limit":  {response(ghsim.SecondaryRateLimit(time.Minute)), "cccc", 20},
		"403":                     {response(ghsim.Fail(http.StatusForbidden, "No")), "????", 0},
		"no such mutation":        {always(`{"errors":[{"message":"No such field"}]}`), "????", 10},
		"another repository":      {always(`{"data":{"r1":{"repository":{"databaseId":1,"interactionAbility":{"limit":"NO_LIMIT"}}}}}`), "ff??", 10},
	} {
		t.Run(name, func(t *testing.T) {
			withFleet(t, 4, func(l *link, _ []string) {
				repos := mustParse(l.listing("acme", names.Needs{}))
				c.arrange(l)
				got := l.writeInBulk(repos, lockdownTerms, lift)
				if l.writeInBulk(repos, lockdownTerms, lift); got != c.want || l.client.BatchSize() != c.size {
					t.Errorf("got %s and the size %d, want %s and %d", got, l.client.BatchSize(), c.want, c.size)
				}
			})
		})
	}
}
