package ghsim_test

import (
	"fmt"
	"regexp"
	"testing"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestAFormerNameRedirectsUntilItIsReused(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	original, _ := c.Repository("ACME/site")
	equal(t, original.FullName(), "Acme/Site")
	byID := fmt.Sprintf("/repositories/%d/interaction-limits", original.ID)

	c.RenameRepository("acme/site", "web")
	c.TransferRepository("acme/web", "other")
	equal(t, c.expect("GET "+siteLimit, 301).header.Get("Location"), c.base+byID)
	equal(t, c.expect("DELETE /repos/acme/web/interaction-limits", 307).header.Get("Location"), c.base+byID)
	c.expect("PUT "+byID+" "+contributors, 200)
	equal(t, c.OwnLimit("other/web").Level, ghsim.ContributorsOnly)

	c.AddRepository("acme/site")
	c.expect("GET "+siteLimit, 200, "{}")
	c.expect("DELETE /repos/other/web", 204)
	c.expect("GET /repos/acme/web", 404)
	c.expect("GET "+byID, 404)
	_, exists := c.RepositoryByID(original.ID)
	equal(t, exists, false)
}

func TestAPrivateRepositoryReturns405WithAStringOfErrors(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetPrivate("acme/site", true)
	c.expect("GET "+site, 200, `"private":true`)
	for _, request := range []string{"GET " + siteLimit, "PUT " + siteLimit + " " + contributors, "GET " + siteCap} {
		c.expect(request, 405, `"message":"Server Error"`, `"errors":"`)
	}
}

func TestListsArePagedWithLinks(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	for i := range 249 {
		c.AddRepository(fmt.Sprint("acme/r", i))
	}
	c.SetPrivate("acme/r0", true)
	c.SetBypassList("acme/site", logins(100)...)
	next := regexp.MustCompile(`<https://api\.test([^>]*)>; rel="next"`)
	for first, want := range map[string][]int{
		"/orgs/acme/repos?per_page=500":             {100, 100, 50},
		"/orgs/acme/repos?per_page=100&type=public": {100, 100, 49},
		"/users/acme/repos?per_page=100":            {100, 100, 49},
		"/users/octocat/repos":                      {0},
		siteBypass + "?per_page=100":                {100},
	} {
		var sizes []int
		for link := []string{"", first}; link != nil; {
			got := c.expect("GET "+link[1], 200)
			sizes = append(sizes, len(decode[[]struct{}](t, got.body)))
			link = next.FindStringSubmatch(got.header.Get("Link"))
		}
		equal(t, sizes, want)
	}
}

func TestEnterpriseServerLacksTheInteractionEndpoints(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{EnterpriseServer: true})
	c.expect("GET /api/v3"+site, 200)
	c.expect("GET "+site, 404)
	c.expect(`POST /api/graphql {"query":"{__typename}"}`, 200, "Query")
	for _, path := range []string{siteLimit, siteCap, siteBypass, orgLimit, userLimit} {
		equal(t, c.expect("GET /api/v3"+path, 404).header.Get("X-GitHub-Enterprise-Version"), "3.21.0")
	}
}

func TestARepositoryThatLeavesAnEarlierPageHidesOneFromTheNext(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.AddRepository("acme/a")
	c.AddRepository("acme/b")
	const page = "GET /orgs/acme/repos?type=public&sort=full_name&per_page=1&page="
	c.expect(page+"1", 200, `"name":"a"`)
	c.SetPrivate("acme/a", true)
	c.expect(page+"2", 200, `"name":"Site"`)
}
