package ghsim_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestABlockedRepositoryRespondsWithItsBlockOnEveryPath(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	for block, status := range map[ghsim.Block]int{ghsim.Takedown: 451, ghsim.TermsOfService: 403} {
		c.SetBlocked("acme/site", block)
		for _, request := range []string{"GET " + site, "GET " + siteLimit, "DELETE " + siteLimit, "GET " + siteCap, "GET " + siteBypass} {
			c.expect(request, status, `"block":{`, fmt.Sprintf(`"reason":%q`, block))
		}
	}
	c.expect("GET /orgs/acme/repos", 200, `"disabled":true`)
	c.query(listOf("isDisabled interactionAbility{limit}"), nil, `[{"interactionAbility":null,"isDisabled":true}]`)
	c.SetBlocked("acme/site", ghsim.NotBlocked)
	c.expect("GET "+siteLimit, 200)
}

func TestARepositoryTransferredToAStrangerCanOnlyBeSeen(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetBarrier("other", ghsim.Stranger)
	c.TransferRepository("acme/site", "other")
	c.expect("GET "+siteLimit, 301)
	c.expect("GET /repos/other/site", 200)
	c.expect("GET /repos/other/site/interaction-limits", 403, "not accessible")
}

func TestAnInstallationLosesARepositoryThatLeavesItsOwner(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	app, mint := c.asApp("acme/site")
	installed := app.installed(mint)
	installed.expect("GET "+siteLimit, 200)
	c.TransferRepository("acme/site", "other")
	installed.expect("GET /repos/other/site/interaction-limits", 403, "by integration")
	app.expect("GET /repos/other/site/installation", 404)
}

func TestAnAllowListStopsEveryoneAndATokenPolicyOnlyTokens(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	app, mint := c.asApp()
	installed := app.installed(mint)

	c.SetBarrier("acme", ghsim.IPAllowList)
	c.expect("GET "+site, 403, "IP allow list")
	c.query(siteWith("name"), nil, "FORBIDDEN", "IP allow list")
	installed.expect("GET "+orgLimit, 403, "IP allow list")
	app.expect("GET /orgs/acme/installation", 403, "IP allow list")
	app.expect(mint, 403, "IP allow list")

	c.SetBarrier("acme", ghsim.TokenPolicy)
	c.expect("GET "+siteLimit, 403, "forbids access via a personal access token")
	app.installed(mint).expect("GET "+siteLimit, 200)
}

func TestAnUnreadablePartIsLeftOutOrNull(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{Behavior: ghsim.Behavior{ListsHaveProperties: true}})
	for part, tc := range map[ghsim.Part]struct{ key, selection, want string }{
		ghsim.TopicsPart:     {`"topics"`, "repositoryTopics(first:20){totalCount}", `{"repository":null},"errors"`},
		ghsim.PropertiesPart: {`"custom_properties"`, `p:repositoryCustomPropertyValue(propertyName:"tier"){value}`, `{"p":null}},"errors"`},
		ghsim.PolicyPart:     {`"pull_request_creation_policy"`, "p:issueCreationPolicy", `{"p":null}}}`},
	} {
		c.SetUnreadable("acme/site")
		c.expect("GET /orgs/acme/repos", 200, tc.key)
		c.SetUnreadable("acme/site", part)
		equal(t, strings.Contains(c.expect("GET /orgs/acme/repos", 200).body, tc.key), false)
		c.query(siteWith(tc.selection), nil, tc.want)
	}
	c.SetUnreadable("acme/site", ghsim.LimitPart)
	c.expect("GET "+siteLimit, 403)
	c.query(siteWith("p:interactionAbility{limit}"), nil, `{"p":null}}}`)
}

func TestTheOldAPIVersionEndsAfterTheTenthOfMarch2028(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{Start: time.Date(2028, time.March, 10, 23, 59, 59, 0, time.UTC)})
	under := func(version string) client {
		c.version = version
		return c
	}
	under("2022-11-28").expect("GET "+site, 200)
	c.Advance(time.Second)
	under("2022-11-28").expect("GET "+site, 410, "2022-11-28")
	under("2026-03-10").expect("GET "+site, 200)
	under("2026-03-11").expect("GET "+site, 400)
	c.AddFault(ghsim.Fault{Effect: ghsim.VersionRetired()})
	under("2026-03-10").expect("GET "+site, 410, "2026-03-10")
}
