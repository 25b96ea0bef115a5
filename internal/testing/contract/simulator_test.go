//go:build contract

package contract_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v4"
	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// directSituations ask the simulator without the client, so that a response is checked even where
// the client would have stopped before asking for it.
var directSituations = []situation{
	{name: "blocked repositories", drive: func(w *world, ctx context.Context) error {
		w.SetBlocked("acme/site", ghsim.Takedown)
		w.SetBlocked("acme/docs", ghsim.TermsOfService)
		return errors.Join(
			w.get(ctx, w.token, "/repos/acme/site", 451), w.get(ctx, w.token, "/repos/acme/site/interaction-limits", 451),
			w.get(ctx, w.token, "/repos/acme/docs", 403), w.get(ctx, w.token, "/orgs/acme/repos", 200),
			w.graph(ctx, everyField), w.graph(ctx, w.bothMutations()),
		)
	}},
	{name: "an IP allow list and a policy on tokens", drive: func(w *world, ctx context.Context) error {
		w.SetBarrier("acme", ghsim.IPAllowList)
		w.SetBarrier("octocat", ghsim.TokenPolicy)
		return errors.Join(
			w.get(ctx, w.token, "/repos/acme/site", 403), w.get(ctx, w.jwt(), "/orgs/acme/installation", 403),
			w.get(ctx, w.token, "/repos/octocat/diary", 403), w.graph(ctx, everyField),
		)
	}},
	{name: "an API version that has ended", drive: func(w *world, ctx context.Context) error {
		w.AddFault(ghsim.Fault{Effect: ghsim.VersionRetired()})
		return w.get(ctx, w.token, "/repos/acme/site", 410)
	}},
	{name: "a renamed organization", drive: func(w *world, ctx context.Context) error {
		w.RenameOwner("acme", "apex")
		byID := func(login string) string { return fmt.Sprint("/user/", w.AccountID(login)) }
		return errors.Join(
			w.get(ctx, w.token, byID("apex"), 200), w.get(ctx, w.token, byID("hubot"), 200), w.get(ctx, w.token, "/user/1", 404),
			w.get(ctx, w.jwt(), "/repos/apex/site/installation", 200), w.get(ctx, w.jwt(), "/repos/acme/site/installation", 301),
			w.get(ctx, w.jwt(), "/repos/acme/missing/installation", 404),
		)
	}},
	{name: "each unreadable part", drive: func(w *world, ctx context.Context) (err error) {
		w.SetFork("acme/docs", true)
		for _, part := range []ghsim.Part{ghsim.TopicsPart, ghsim.PropertiesPart, ghsim.LimitPart, ghsim.PolicyPart} {
			w.SetUnreadable("acme/site", part)
			err = errors.Join(err, w.get(ctx, w.token, "/orgs/acme/repos", 200), w.graph(ctx, everyField))
		}
		return err
	}},
	{name: "an unset property", drive: func(w *world, ctx context.Context) error {
		w.SetProperty("acme/docs", "tier", "")
		return w.graph(ctx, everyField)
	}},
	{name: "each reading of mutations", drive: func(w *world, ctx context.Context) (err error) {
		for _, b := range []ghsim.Behavior{{}, {MutationsStopAfter: 1}, {LimitMutationRefused: true}} {
			w.SetBehavior(b)
			err = errors.Join(err, w.graph(ctx, w.bothMutations()))
		}
		w.SetCapacity(ghsim.Capacity{MaxMutations: 1})
		return errors.Join(err, w.graph(ctx, w.bothMutations()))
	}},
}

const (
	repositoryFields = `fragment all on Repository {
		id databaseId name nameWithOwner owner { id login } visibility isPrivate isArchived isFork isDisabled
		repositoryTopics(first: 20) { totalCount pageInfo { hasNextPage } nodes { topic { name } } }
		repositoryCustomPropertyValue(propertyName: "tier") { propertyName value }
		issueCreationPolicy pullRequestCreationPolicy interactionAbility { limit origin expiresAt }
	}`
	everyField = `{ repositoryOwner(login: "acme") { repositories(first: 100) { nodes { ...all } } } }` + repositoryFields
)

func (w *world) bothMutations() string {
	site, _ := w.Repository("acme/site")
	return fmt.Sprintf(`mutation {
		setRepositoryInteractionLimit(input: {repositoryId: %[1]q, limit: EXISTING_USERS}) { clientMutationId repository { ...all } }
		updateRepository(input: {repositoryId: %[1]q, issueCreationPolicy: COLLABORATORS_ONLY}) { clientMutationId repository { ...all } }
	}`, site.NodeID) + repositoryFields
}

func (w *world) jwt() string {
	claims := jwt.MapClaims{"iss": w.app.ClientID, "iat": time.Now().Unix(), "exp": time.Now().Add(time.Minute).Unix()}
	return must(jwt.NewWithClaims(jwt.SigningMethodRS256, claims).SignedString(appKey()))
}

func (w *world) get(ctx context.Context, token, path string, status int) error {
	return w.send(ctx, token, http.MethodGet, path, "", status)
}

func (w *world) graph(ctx context.Context, document string) error {
	return w.send(ctx, w.token, http.MethodPost, "/graphql", fmt.Sprintf(`{"query":%q}`, document), http.StatusOK)
}

// send names GitHub's host for the description's sake. The recorder responds in memory.
func (w *world) send(ctx context.Context, token, method, path, body string, status int) error {
	req := must(http.NewRequestWithContext(ctx, method, "https://api.github.com"+path, strings.NewReader(body)))
	req.Header.Set("Authorization", "Bearer "+token)
	resp, err := w.recorder.RoundTrip(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if resp.StatusCode != status {
		return fmt.Errorf("%s %s returned %d, want %d", method, path, resp.StatusCode, status)
	}
	return nil
}

func TestSimulatorsSchemaIsPartOfGitHubs(t *testing.T) {
	github, source := published(t).graph, string(must(os.ReadFile("../ghsim/schema.graphql")))
	departures := func(source string) []string {
		return departuresFrom(github, gqlparser.MustLoadSchema(&ast.Source{Input: source}))
	}
	for _, problem := range departures(source) {
		t.Error(problem)
	}

	for right, wrong := range map[string]string{
		"isDisabled:": "isBlocked:", "issueCreationPolicy: IssueCreationPolicy": "issueCreationPolicy: IssueCreationPolicy!",
		"(propertyName:": "(name:", "SIX_MONTHS": "HALF_A_YEAR",
	} {
		if departures(strings.ReplaceAll(source, right, wrong)) == nil {
			t.Errorf("%q in place of %q is not caught", wrong, right)
		}
	}
}

// departuresFrom lets the simulator lack what GitHub has, but nothing else.
func departuresFrom(github, simulated *ast.Schema) (problems []string) {
	for name, ours := range simulated.Types {
		theirs := github.Types[name]
		if theirs == nil || theirs.Kind != ours.Kind {
			problems = append(problems, fmt.Sprintf("GitHub has no %s %s", ours.Kind, name))
			continue
		}
		offered := members(theirs)
		for _, member := range members(ours) {
			if !slices.Contains(offered, member) {
				problems = append(problems, fmt.Sprintf("GitHub's %s lacks %s", name, member))
			}
		}
	}
	return problems
}

func members(d *ast.Definition) []string {
	all := slices.Clone(d.Interfaces)
	for _, value := range d.EnumValues {
		all = append(all, value.Name)
	}
	for _, field := range d.Fields {
		all = append(all, fmt.Sprintf("%s: %s", field.Name, field.Type))
		for _, argument := range field.Arguments {
			all = append(all, fmt.Sprintf("%s(%s: %s)", field.Name, argument.Name, argument.Type))
		}
	}
	return all
}
