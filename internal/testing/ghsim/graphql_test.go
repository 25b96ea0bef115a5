package ghsim_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func (c client) query(query string, variables map[string]any, parts ...string) string {
	c.t.Helper()
	body, err := json.Marshal(map[string]any{"query": query, "variables": variables})
	if err != nil {
		c.t.Fatal(err)
	}
	return c.expect("POST /graphql "+string(body), 200, parts...).body
}

func siteWith(selection string) string {
	return `{repository(owner:"acme",name:"site"){` + selection + `}}`
}

func listOf(selection string) string {
	return `{repositoryOwner(login:"acme"){repositories(first:100){nodes{` + selection + `}}}}`
}

func TestForksTopicsAndPropertiesShowInRESTAndGraphQL(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.expect("GET /orgs/acme/repos?type=sources", 200, `"fork":false`, `"topics":[]`)
	c.expect("GET "+site, 200, `"custom_properties":{}`)
	c.SetFork("acme/site", true)
	c.SetTopics("acme/site", "sdk", "go")
	c.SetProperty("acme/site", "catalog.stage", "core")
	c.SetMultiSelectProperty("acme/site", "teams", "web")
	c.expect("GET /orgs/acme/repos?type=forks", 200, `"fork":true`, `"topics":["sdk","go"]`)
	c.expect("GET "+site, 200, `"custom_properties":{"catalog.stage":"core","teams":["web"]}`)
	c.query(listOf(`isFork repositoryTopics(first:1){totalCount nodes{topic{name}}}
		a:repositoryCustomPropertyValue(propertyName:"catalog.stage"){value}
		b:repositoryCustomPropertyValue(propertyName:"teams"){value}
		c:repositoryCustomPropertyValue(propertyName:"unset"){value}`), nil,
		`{"a":{"value":"core"},"b":{"value":["web"]},"c":null,"isFork":true,"repositoryTopics":{"nodes":[{"topic":{"name":"sdk"}}],"totalCount":2}}`,
		`"nodes",0,"c"],"type":"NOT_FOUND"`)
	r, _ := c.Repository("acme/site")
	equal(t, r.Properties, map[string][]string{"catalog.stage": {"core"}, "teams": {"web"}})
}

func TestANodeIDFindsARepositoryWhateverItIsCalled(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	id := c.nodeID("acme/site")
	c.expect("GET "+site, 200, `"node_id":"`+id+`"`)
	c.TransferRepository("acme/site", "other")
	c.query(`query($id:ID!,$ids:[ID!]!){node(id:$id){id} nodes(ids:$ids){...on Repository{nameWithOwner}}}`,
		map[string]any{"id": id, "ids": []string{"R_1", id}},
		`"node":{"id":"`+id+`"},"nodes":[null,{"nameWithOwner":"other/Site"}]`, `"path":["nodes",0],"type":"NOT_FOUND"`)
}

func TestABatchGivesTheSelectedFieldsAndPartialErrors(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneDay)
	c.RenameRepository("acme/site", "Web")
	c.AddRepository("saml/site")
	c = c.as(c.AddToken(ghsim.Token{User: "octocat", Permissions: ghsim.AllPermissions(), NeedsSAML: []string{"saml"}}))
	c.query(`query($name: String!) {
			a: repository(owner: "acme", name: $name) { ...F interactionAbility { limit } name @skip(if: true) }
			b: repository(owner: "acme", name: "gone") { ...F }
			c: repository(owner: "saml", name: $name) { ...F }
		}
		fragment F on Repository { nameWithOwner ... { interactionAbility { origin expiresAt } } }`,
		map[string]any{"name": "site"},
		`"a":{"interactionAbility":{"expiresAt":"2026-01-16T12:00:00Z","limit":"CONTRIBUTORS_ONLY","origin":"REPOSITORY"},"nameWithOwner":"Acme/Web"},"b":null,"c":null`,
		`"path":["b"],"type":"NOT_FOUND"`, `"path":["c"],"type":"FORBIDDEN"`)
}

func TestANullAbilityIsAmbiguous(t *testing.T) {
	t.Parallel()
	const query = `{repository(owner:"acme",name:"site"){interactionAbility{limit}}}`
	c := newClient(t, ghsim.Options{})
	c.query(query, nil, "NO_LIMIT")
	unreadable := c.as(c.AddWorkflowToken()).query(query, nil, `"interactionAbility":null`)
	c.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: true})
	equal(t, c.query(query, nil), unreadable)
}

func TestBadAndHeavyQueriesAreErrors(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{Capacity: ghsim.Capacity{MaxQueryRepositories: 1}})
	c.AddRepository("acme/docs")
	for selection, want := range map[string]string{
		`nickname`:                                                     "Cannot query field",
		`repositories{nodes{name}}`:                                    "MISSING_PAGINATION_BOUNDARIES",
		`repositories(first:101){totalCount}`:                          "EXCESSIVE_PAGINATION",
		`repositories(first:1,after:"x"){totalCount}`:                  "INVALID_CURSOR_ARGUMENTS",
		`repositories(first:2){nodes{name}}`:                           `"nodes":[{"name":"Site"},null]`,
		`... on RepositoryOwner{r:repositories(first:2){nodes{name}}}`: `"path":["repositoryOwner","r","nodes",1],"type":"RESOURCE_LIMITS_EXCEEDED"`,
	} {
		c.query(`{repositoryOwner(login:"acme"){`+selection+`}}`, nil, `"errors"`, want)
	}
	c.query(`query($l:String!){repositoryOwner(login:$l){login}}`, nil, "must be defined")
	c.query(``, nil, `"errors"`)

	c.SetBehavior(ghsim.Behavior{HeavyTimesOutAs: 502})
	c.expect(fmt.Sprintf(`POST /graphql {"query":%q}`, listOf("name")), 502, "<html>")
	c.query(siteWith("name"), nil, "Site")
}

func TestAConnectionPagesFromEitherEndInEitherDirection(t *testing.T) {
	t.Parallel()
	const query = `query($first: Int, $after: String, $last: Int, $before: String, $order: RepositoryOrder) {
		repositoryOwner(login: "big") {
			repositories(first: $first, after: $after, last: $last, before: $before, orderBy: $order,
				privacy: PUBLIC, isArchived: false, ownerAffiliations: [OWNER]) {
				totalCount nodes { name } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
			}
		}
	}`
	type connection struct {
		TotalCount int
		Nodes      []struct{ Name string }
		PageInfo   struct {
			HasNextPage, HasPreviousPage bool
			StartCursor, EndCursor       string
		}
	}
	c := newClient(t, ghsim.Options{})
	var created []struct{ Name string }
	for i := 252; i > 0; i-- {
		name := fmt.Sprintf("r%03d", i)
		c.AddRepository("big/" + name)
		created = append(created, struct{ Name string }{name})
	}
	c.SetPrivate("big/r252", true)
	c.SetArchived("big/r251", true)
	created = created[2:]
	reversed := slices.Clone(created)
	slices.Reverse(reversed)

	for order, want := range map[[2]string][]struct{ Name string }{
		{"CREATED_AT", "ASC"}: created, {"CREATED_AT", "DESC"}: reversed, {"NAME", "ASC"}: reversed, {"NAME", "DESC"}: created,
	} {
		fetch := func(variables map[string]any) connection {
			variables["order"] = map[string]string{"field": order[0], "direction": order[1]}
			type data struct {
				RepositoryOwner struct{ Repositories connection }
			}
			return decode[struct{ Data data }](t, c.query(query, variables)).Data.RepositoryOwner.Repositories
		}
		forward, backward := fetch(map[string]any{"first": 100, "after": nil}), fetch(map[string]any{"last": 100})
		equal(t, forward.TotalCount, 250)
		fromStart, fromEnd := forward.Nodes, backward.Nodes
		for forward.PageInfo.HasNextPage {
			forward = fetch(map[string]any{"first": 100, "after": forward.PageInfo.EndCursor})
			fromStart = append(fromStart, forward.Nodes...)
		}
		for backward.PageInfo.HasPreviousPage {
			backward = fetch(map[string]any{"last": 100, "before": backward.PageInfo.StartCursor})
			fromEnd = slices.Concat(backward.Nodes, fromEnd)
		}
		equal(t, fromStart, want)
		equal(t, fromEnd, want)
	}
}

func BenchmarkPagingThroughTwentyThousandRepositories(b *testing.B) {
	const query = `query($after: String) { repositoryOwner(login: "acme") {
		repositories(first: 100, after: $after, privacy: PUBLIC, orderBy: {field: CREATED_AT, direction: ASC}) {
			totalCount pageInfo { hasNextPage endCursor }
			nodes { id databaseId nameWithOwner isArchived isFork interactionAbility { limit origin expiresAt } }
		}
	} }`
	sim := ghsim.New(ghsim.Options{})
	for i := range 20_000 {
		sim.AddRepository(fmt.Sprint("acme/r", i))
	}
	c := client{transport: sim.Transport(), base: "https://api.test", token: sim.AddAdminToken("octocat")}
	next := regexp.MustCompile(`"endCursor":("[^"]*"),"hasNextPage":true`)
	for b.Loop() {
		pages := 0
		for cursor := []string{"", "null"}; cursor != nil; pages++ {
			got, err := c.try(b.Context(), "POST", "/graphql", fmt.Sprintf(`{"query":%q,"variables":{"after":%s}}`, query, cursor[1]))
			if err != nil {
				b.Fatal(err)
			}
			cursor = next.FindStringSubmatch(got.body)
		}
		if pages != 200 {
			b.Fatalf("got %d pages, want 200", pages)
		}
	}
}
