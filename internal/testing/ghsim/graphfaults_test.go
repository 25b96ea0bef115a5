package ghsim_test

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var siteAndDocs = []string{"acme/site", "acme/docs"}

func TestAGraphFaultFailsOneRepositorysPart(t *testing.T) {
	t.Parallel()
	const docs = `{"interactionAbility":{"limit":"NO_LIMIT"},"name":"docs"}`
	c := newClient(t, ghsim.Options{})
	c.AddRepository("acme/docs")
	list := listOf("name interactionAbility{limit}")
	c.AddGraphFault(
		ghsim.GraphFault{Repository: "acme/site", Count: 1},
		ghsim.GraphFault{Repository: "acme/site", Field: "interactionAbility", Type: "SERVICE_UNAVAILABLE"},
		ghsim.GraphFault{Repository: "acme/site", Mutation: true, Count: 1},
		ghsim.GraphFault{Repository: "acme/site", Mutation: true, Field: "interactionAbility"},
	)
	c.query(list, nil, `[null,`+docs, `"nodes",0],"type":"INTERNAL"`)
	c.query(list, nil, `{"interactionAbility":null,"name":"Site"},`+docs, `0,"interactionAbility"],"type":"SERVICE_UNAVAILABLE"`)

	c.setLimits("EXISTING_USERS", siteAndDocs, `"m0":null,"m1":{`, `["m0"],"type":"INTERNAL"`)
	equal(t, c.OwnLimit("acme/site").Level, ghsim.NoLimit)
	c.setLimits("EXISTING_USERS", siteAndDocs, `["m0","repository","interactionAbility"],"type":"INTERNAL"`)
	equal(t, c.OwnLimit("acme/site").Level, ghsim.ExistingUsers)

	c.ClearFaults()
	c.query(list, nil, `"EXISTING_USERS"},"name":"Site"`)
}

func TestFailLimitTakesEveryRouteToOneLimit(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	id := c.AddRepository("acme/docs")
	c.FailLimit("acme/docs", 410)
	c.expect("GET /repos/acme/docs/interaction-limits", 410)
	c.expect(fmt.Sprintf("PUT /repositories/%d/interaction-limits %s", id, contributors), 410)
	c.query(listOf("interactionAbility{limit}"), nil, `1,"interactionAbility"],"type":"INTERNAL"`)
	c.setLimits("EXISTING_USERS", siteAndDocs, `["m1"],"type":"INTERNAL"`)
	c.expect("GET /repos/acme/docs", 200)
	c.expect("GET "+siteLimit, 200)
}

func TestSomethingGoesWrongBeforeOrAfterAMutation(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.AddFault(ghsim.Fault{Count: 1, Effect: ghsim.SomethingWentWrong()}, ghsim.Fault{Effect: ghsim.SomethingWentWrong().AfterApplying()})
	for _, want := range []ghsim.Level{ghsim.NoLimit, ghsim.ExistingUsers} {
		c.setLimits("EXISTING_USERS", []string{"acme/site"}, `{"errors":[{"message":"Something went wrong`, `issue."}]}`)
		equal(t, c.OwnLimit("acme/site").Level, want)
	}
}

func TestAStaleLimitIsShownAfterItsEndAndRefusesNoWrite(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	owners := c.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
	c.Advance(day)
	c.ShowStaleLimit("acme/site", owners, 4*time.Second)
	c.query(listOf("interactionAbility{origin}"), nil, "ORGANIZATION")
	c.expect("PUT "+siteLimit+" "+contributors, 200, "contributors_only")
	c.expect("GET "+siteLimit, 200, "organization")
	c.Advance(4 * time.Second)
	c.expect("GET "+siteLimit, 200, "contributors_only")
}

func TestDelayedWritesAreNotFoundWhileReadsAre(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.DelayWrites("acme/site", time.Second)
	c.expect("GET "+siteLimit, 200)
	c.expect("PUT "+siteLimit+" "+contributors, 404)
	c.setLimits("EXISTING_USERS", []string{"acme/site"}, "NOT_FOUND")
	c.Advance(time.Second)
	c.expect("PUT "+siteLimit+" "+contributors, 200)
}

func TestAfterWriteRunsOnceBetweenTwoWrites(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.expect("DELETE "+siteLimit, 204)
	c.AfterWrite(2, func() { c.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay) })
	for _, want := range []string{"contributors_only", "collaborators_only", "contributors_only"} {
		c.expect("PUT "+siteLimit+" "+contributors, 200)
		c.expect("GET "+siteLimit, 200, want)
	}
}
