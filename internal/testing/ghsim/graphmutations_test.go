package ghsim_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func (c client) nodeID(fullName string) string {
	r, _ := c.Repository(fullName)
	return r.NodeID
}

// batch is a request that sets a level on each repository for a week.
func (c client) batch(level string, repositories []string) string {
	var fields strings.Builder
	for i, name := range repositories {
		fmt.Fprintf(&fields, `m%d:setRepositoryInteractionLimit(input:{repositoryId:%q,limit:%s,expiry:ONE_WEEK}){repository{interactionAbility{limit}}}`,
			i, c.nodeID(name), level)
	}
	return fmt.Sprintf(`POST /graphql {"query":%q}`, "mutation{"+fields.String()+"}")
}

func (c client) setLimits(level string, repositories []string, parts ...string) {
	c.t.Helper()
	c.expect(c.batch(level, repositories), 200, parts...)
}

func (c client) updateSite(input map[string]any, parts ...string) {
	c.t.Helper()
	input["repositoryId"] = c.nodeID("acme/site")
	c.query(`mutation($i:UpdateRepositoryInput!){updateRepository(input:$i){repository{issueCreationPolicy pullRequestCreationPolicy}}}`,
		map[string]any{"i": input}, parts...)
}

func TestABatchOfMutationsUnderEachReading(t *testing.T) {
	t.Parallel()
	both := []string{"acme/site", "acme/docs"}
	for name, tc := range map[string]struct {
		behavior ghsim.Behavior
		capacity ghsim.Capacity
		prepare  func(client)
		status   int
		want     string
		set      int
	}{
		"works":         {status: 200, want: `"m1":{"repository":{"interactionAbility":{"limit":"EXISTING_USERS"`, set: 2},
		"stops partway": {behavior: ghsim.Behavior{MutationsStopAfter: 1}, status: 200, want: `query.","path":["m1"]}`, set: 1},
		"too heavy":     {capacity: ghsim.Capacity{MaxMutations: 1}, status: 200, want: `["m1"],"type":"RESOURCE_LIMITS_EXCEEDED"`, set: 1},
		"times out":     {behavior: ghsim.Behavior{HeavyTimesOutAs: 504}, capacity: ghsim.Capacity{MaxMutations: 1}, status: 504, want: "<html>", set: 1},
		"refused":       {behavior: ghsim.Behavior{LimitMutationRefused: true}, status: 200, want: `["m0"],"type":"FORBIDDEN"`},
		"no permission": {prepare: func(c client) { c.SetUnreadable("acme/site", ghsim.LimitPart) }, status: 200, want: `["m0"],"type":"FORBIDDEN"`, set: 1},
		"blocked":       {prepare: func(c client) { c.SetBlocked("acme/site", ghsim.Takedown) }, status: 200, want: "access blocked", set: 1},
		"private":       {prepare: func(c client) { c.SetPrivate("acme/site", true) }, status: 200, want: "UNPROCESSABLE", set: 1},
		"archived":      {prepare: func(c client) { c.SetArchived("acme/site", true) }, status: 200, set: 2},
		"an owner's limit": {
			prepare: func(c client) { c.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay) }, status: 200, want: "UNPROCESSABLE",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := newClient(t, ghsim.Options{Behavior: tc.behavior, Capacity: tc.capacity})
			c.AddRepository("acme/docs")
			if tc.prepare != nil {
				tc.prepare(c)
			}
			c.expect(c.batch("EXISTING_USERS", both), tc.status, tc.want)
			want := ghsim.Limit{Level: ghsim.ExistingUsers, Origin: ghsim.OriginRepository, ExpiresAt: c.Now().Add(7 * day)}
			equal(t, len(slices.DeleteFunc(c.Repositories("acme"), func(r ghsim.Repository) bool { return r.OwnLimit != want })), tc.set)
		})
	}
}

func TestNoLimitLiftsALimit(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneDay)
	c.setLimits("NO_LIMIT", []string{"acme/site"}, "NO_LIMIT")
	equal(t, c.OwnLimit("acme/site"), ghsim.Limit{})
}

func TestUpdateRepositoryChangesWhatItIsGiven(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetPrivate("acme/site", true)
	closed := map[string]any{"pullRequestCreationPolicy": "COLLABORATORS_ONLY"}
	c.as(c.AddToken(ghsim.Token{User: "hubot"})).updateSite(closed, "FORBIDDEN")
	c.updateSite(map[string]any{"issueCreationPolicy": "collaborators_only"}, "not a valid IssueCreationPolicy")
	c.updateSite(closed, `{"issueCreationPolicy":"ALL","pullRequestCreationPolicy":"COLLABORATORS_ONLY"}`)
	c.expect("GET "+site, 200, `"pull_request_creation_policy":"collaborators_only"`)

	c.updateSite(map[string]any{"name": "web"})
	equal(t, c.Policy("acme/web"), ghsim.Policy{Issues: ghsim.Anyone, PullRequests: ghsim.Collaborators})
}

func TestTheLogSaysWhatEachMutationAimedAt(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	r, _ := c.Repository("acme/site")
	c.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.BadGateway()})
	c.query(siteWith("name"), nil, "Site")
	c.expect(c.batch("CONTRIBUTORS_ONLY", []string{"acme/site", "acme/gone"}), 502)
	c.updateSite(map[string]any{"issueCreationPolicy": "ALL", "description": "A site"})
	c.query(`mutation{archiveRepository(input:{}){clientMutationId}}`, nil, "Cannot query field")

	inputs := []string{"expiry", "limit", "repositoryId"}
	equal(t, len(c.Writes()), 3)
	equal(t, c.Mutations(), []ghsim.Mutation{
		{Name: "setRepositoryInteractionLimit", Inputs: inputs, RepositoryID: r.ID, Repository: "Acme/Site", Level: ghsim.ContributorsOnly, Expiry: ghsim.OneWeek},
		{Name: "setRepositoryInteractionLimit", Inputs: inputs, Level: ghsim.ContributorsOnly, Expiry: ghsim.OneWeek},
		{
			Name: "updateRepository", Inputs: []string{"description", "issueCreationPolicy", "repositoryId"},
			RepositoryID: r.ID, Repository: "Acme/Site", Policy: ghsim.Policy{Issues: ghsim.Anyone},
		},
		{Name: "archiveRepository"},
	})
}

func TestEachMutationAddsToTheLatency(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		c := newClient(t, ghsim.Options{Capacity: ghsim.Capacity{Latency: time.Second, MutationLatency: time.Minute, RepositoryLatency: time.Hour}})
		start := time.Now()
		c.setLimits("EXISTING_USERS", []string{"acme/site", "acme/site"})
		equal(t, time.Since(start), 2*time.Minute+time.Second)
	})
}
