//go:build contract

package contract_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// An audit gathers what many exchanges show.
type audit struct {
	descriptions
	// violations holds the first situation in which each was seen.
	violations map[violation]string
	statuses   map[string][]int
}

func newAudit(d descriptions) *audit {
	return &audit{descriptions: d, violations: map[violation]string{}, statuses: map[string][]int{}}
}

func (a *audit) add(t *testing.T, situation string, exchanges []exchange) {
	t.Helper()
	for _, x := range exchanges {
		endpoint, violations := a.check(t, x)
		a.statuses[endpoint] = append(a.statuses[endpoint], x.status)
		for _, v := range violations {
			if a.violations[v] == "" {
				a.violations[v] = situation
			}
		}
	}
}

// unexcused returns the violations that no exception allows.
func (a *audit) unexcused() (found []string) {
	for v, situation := range a.violations {
		if !slices.ContainsFunc(exceptions, func(e exception) bool { return e.allows(v) }) {
			found = append(found, fmt.Sprintf("%s (with %s)", v, situation))
		}
	}
	slices.Sort(found)
	return found
}

// unneeded returns the exceptions that allowed nothing.
func (a *audit) unneeded() (found []string) {
	spare := slices.Clone(exceptions)
	for v := range a.violations {
		spare = slices.DeleteFunc(spare, func(e exception) bool { return e.allows(v) })
	}
	for _, e := range spare {
		found = append(found, fmt.Sprintf("nothing needs the exception %q (%s)", e.problem, e.reason))
	}
	return found
}

// unexercised wants from each endpoint every success that it declares, and an error.
func (a *audit) unexercised() (found []string) {
	for path, item := range a.rest.Paths.Map() {
		for method, operation := range item.Operations() {
			endpoint := method + " " + path
			seen := a.statuses[endpoint]
			for status := http.StatusOK; status < http.StatusMultipleChoices; status++ {
				if operation.Responses.Status(status) != nil && !slices.Contains(seen, status) {
					found = append(found, fmt.Sprintf("%s never returned %d", endpoint, status))
				}
			}
			if !slices.ContainsFunc(seen, func(status int) bool { return status >= http.StatusBadRequest }) {
				found = append(found, endpoint+" never responded with an error")
			}
		}
	}
	slices.Sort(found)
	return found
}

func TestClientAndSimulatorKeepToTheDescriptions(t *testing.T) {
	a := newAudit(published(t))
	var all []exchange
	for _, s := range slices.Concat(situations, directSituations) {
		exchanges := s.record(t)
		a.add(t, s.name, exchanges)
		all = append(all, exchanges...)
	}
	for _, failure := range slices.Concat(a.unexcused(), a.unneeded(), a.unexercised()) {
		t.Error(failure)
	}

	// Each query, each direction of paging and each kind of error.
	for _, text := range []string{
		"query Page(", "r0: repository(owner:", "r0: node(id:", "r1: setRepositoryInteractionLimit(", "repositoryTopics", "repositoryCustomPropertyValue",
		"query Policy(", "mutation SetPolicy(", "r1: updateRepository(", `"issueCreationPolicy":null`,
		`"after":"`, `"before":"`,
		`"NO_LIMIT"`, `"interactionAbility":null`, `"NOT_FOUND"`, `"RESOURCE_LIMITS_EXCEEDED"`, `"RATE_LIMIT"`,
		`"INTERNAL"`, "Something went wrong",
	} {
		if !slices.ContainsFunc(all, func(x exchange) bool { return x.isGraphQL() && strings.Contains(x.request+x.response, text) }) {
			t.Errorf("no GraphQL exchange has %s", text)
		}
	}
	t.Logf("checked %d exchanges with %d endpoints", len(all), len(a.statuses))
}

func TestEveryMethodOfTheClientIsDriven(t *testing.T) {
	calls := new(world).calls(t.Context(), nil)
	client := reflect.TypeFor[*ghclient.Client]()
	for method := range client.Methods() {
		if name := method.Name; !slices.ContainsFunc(calls, func(c call) bool { return c.method == name }) {
			t.Errorf("Client.%s has no call, so its requests go unchecked", name)
		}
	}
}

func TestSimulatorRejectsValuesThatTheDescriptionForbids(t *testing.T) {
	d := published(t)
	exchanges := situation{name: "invalid values", fails: ghclient.ErrRejected, drive: func(w *world, ctx context.Context) (err error) {
		c := w.client(ctx, false)
		w.recorder.take()
		// The description gives a repository's limit no 422.
		for _, owner := range []ghclient.Resolved{w.acme, w.octocat} {
			for _, terms := range []limit.Terms{{Level: "everyone", Expiry: limit.OneDay}, {Level: limit.ExistingUsers, Expiry: "one_year"}} {
				err = errors.Join(err, errorOf(c.SetLimit(ctx, owner, terms)))
			}
		}
		for _, target := range []ghclient.Resolved{w.site, w.acme} {
			for _, most := range []int64{limit.MinCap - 1, limit.MaxCap + 1} {
				err = errors.Join(err, errorOf(c.SetCap(ctx, target, limit.Cap{Enabled: true, Max: &most})))
			}
		}
		return err
	}}.record(t)

	for _, x := range slices.DeleteFunc(exchanges, func(x exchange) bool { return x.method == http.MethodGet }) {
		a := newAudit(d)
		a.add(t, x.request, []exchange{x})
		if found := a.unexcused(); x.status != http.StatusUnprocessableEntity || len(found) != 1 || !strings.Contains(found[0], ": request: ") {
			t.Errorf("%s %s got %d and the violations %q, want 422 and only the request at fault", x.method, x.url, x.status, found)
		}
	}
}
