package ghsim_test

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const day = 24 * time.Hour

func TestALimitLastsUntilItsEndInEveryScope(t *testing.T) {
	t.Parallel()
	for path, origin := range map[string]string{siteLimit: "repository", orgLimit: "organization", userLimit: "user"} {
		c := newClient(t, ghsim.Options{})
		want := `{"expires_at":"2026-01-16T12:00:00Z","limit":"contributors_only","origin":"` + origin + `"}`
		c.expect("PUT "+path+" "+contributors, 200, want)
		c.Advance(day - time.Second)
		equal(t, c.expect("GET "+path, 200, want).header.Get("Date"), "Fri, 16 Jan 2026 11:59:59 GMT")
		c.Advance(time.Second)
		c.expect("GET "+path, 200, "{}")
		c.expect("PUT "+path+" "+contributors, 200)
		c.expect("DELETE "+path, 204)
		c.expect("GET "+path, 200, "{}")
		for _, bad := range []string{"", `{"limit":"all"}`, `{"limit":1}`, `{"limit":"existing_users","expiry":"ever"}`} {
			c.expect("PUT "+path+" "+bad, 422)
		}
		c.expect("PUT "+path+" {", 400)
	}
}

func TestMonthsAreCalendarMonths(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{Start: time.Date(2026, time.August, 31, 0, 0, 0, 0, time.UTC)})
	for expiry, end := range map[string]string{
		"three_days": "2026-09-03", "one_week": "2026-09-07", "one_month": "2026-09-30", "six_months": "2027-02-28",
	} {
		c.expect(fmt.Sprintf(`PUT %s {"limit":"existing_users","expiry":%q}`, siteLimit, expiry), 200, end)
	}
}

func TestAnOwnersLimitErasesARepositorysOwn(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)
	c.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
	c.Advance(day)
	c.expect("GET "+siteLimit, 200, "{}")
}

func TestTheSameLimitRestartsItsClock(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneDay)
	c.Advance(time.Hour)
	c.expect("PUT "+siteLimit+" "+contributors, 200, "T13:00")
}

func TestEachSwitchGivesTheOtherReading(t *testing.T) {
	t.Parallel()
	type reading struct {
		status int
		part   string
	}
	for name, tc := range map[string]struct {
		behavior ghsim.Behavior
		prepare  func(client)
		request  string
		off, on  reading
	}{
		"user with no limit": {ghsim.Behavior{UserWithoutLimitIs204: true}, nil, "GET " + userLimit, reading{200, "{}"}, reading{204, ""}},
		"a DELETE on an owner with no limit": {
			ghsim.Behavior{OwnerDeleteLiftsRepositories: true},
			func(c client) {
				c.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneDay)
				c.expect("DELETE "+orgLimit, 204)
			},
			"GET " + siteLimit,
			reading{200, "existing_users"},
			reading{200, "{}"},
		},
		"a secondary rate limit in GraphQL": {
			ghsim.Behavior{GraphQLSecondaryLimitIs200: true},
			func(c client) { c.AddFault(ghsim.Fault{Effect: ghsim.SecondaryRateLimit(0)}) },
			`POST /graphql {"query":"{__typename}"}`,
			reading{403, "secondary"},
			reading{200, `try again."}]}`},
		},
		"the 81st write of a minute": {
			ghsim.Behavior{WritesAreContent: true},
			func(c client) {
				for range 80 {
					c.expect("DELETE "+siteLimit, 204)
				}
			},
			"DELETE " + siteLimit,
			reading{204, ""},
			reading{403, "secondary"},
		},
		"custom properties in a list": {
			ghsim.Behavior{ListsHaveProperties: true},
			nil,
			"GET /orgs/acme/repos",
			reading{200, `Z","deployments_url"`},
			reading{200, `"custom_properties":{}`},
		},
		"include_drafts": {
			ghsim.Behavior{IncludeDraftsOmitted: true},
			nil,
			"GET " + siteCap,
			reading{200, "include_drafts"},
			reading{200, `{"enabled":false,"max_open_pull_requests":1}`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for behavior, want := range map[ghsim.Behavior]reading{{}: tc.off, tc.behavior: tc.on} {
				c := newClient(t, ghsim.Options{})
				c.SetBehavior(behavior)
				if tc.prepare != nil {
					tc.prepare(c)
				}
				c.expect(tc.request, want.status, want.part)
			}
		})
	}
}

func TestAnOwnersLimitOverridesAndBlocksWrites(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.AddRepository("octocat/blog")
	for _, tc := range [][3]string{{orgLimit, siteLimit, "organization"}, {userLimit, "/repos/octocat/blog/interaction-limits", "user"}} {
		c.expect("PUT "+tc[0]+" "+contributors, 200)
		c.expect("GET "+tc[1], 200, `"origin":"`+tc[2])
		c.expect("PUT "+tc[1]+" "+contributors, 409)
		c.expect("DELETE "+tc[1], 409)
	}
	equal(t, c.LimitInForce("acme/site"), c.OwnLimit("acme"))
	equal(t, c.OwnLimit("acme/site"), ghsim.Limit{})
}

func TestALimitSetByHandMayBeOfAFutureKind(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.StoreLimit("acme/site", ghsim.Limit{Level: "sponsors_only", Origin: "enterprise", ExpiresAt: c.Now().Add(day)})
	c.expect("GET "+siteLimit, 200, "sponsors_only", "enterprise")
}

func TestUnprotectedAddsUpTheGaps(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	start := c.Now()
	c.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneDay)
	c.Advance(day + time.Hour)
	c.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.SixMonths)
	c.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	c.Advance(day + 2*time.Hour)
	c.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)
	c.Advance(day)
	c.RemoveLimit("acme/site")
	c.Advance(4 * time.Hour)
	equal(t, c.Unprotected("acme/site", start), 7*time.Hour)
	equal(t, c.Unprotected("acme/site", c.Now().Add(-5*time.Hour)), 4*time.Hour)
}
