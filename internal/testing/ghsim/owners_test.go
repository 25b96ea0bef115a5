package ghsim_test

import (
	"fmt"
	"testing"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestARenamedOwnerKeepsItsIDAndFreesItsLogin(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	id := c.AccountID("acme")
	app, mint := c.asApp()
	c.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay)
	c.RenameOwner("acme", "Apex")

	c.expect("GET /orgs/acme", 404)
	c.expect("GET "+siteLimit, 301)
	app.expect("GET /orgs/acme/installation", 404)
	app.expect("GET "+site+"/installation", 301)
	c.expect("GET /repos/apex/site/interaction-limits", 200, "existing_users")
	app.installed(mint).expect(fmt.Sprint("GET /user/", id), 200, `"login":"Apex"`)
	c.expect("GET /user/1", 404)

	c.AddRepository("acme/site")
	c.expect("GET "+siteLimit, 200, "{}")
	equal(t, c.AccountID("acme") == id, false)
}

func TestTheBypassListHoldsAccountsAndNotLogins(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.SetBypassList("acme/site", "ann")
	c.RenameOwner("ann", "ann-b")
	c.AddUser("ann")
	c.expect("DELETE "+siteBypass+` {"users":["ann"]}`, 204)
	c.expect("GET "+siteBypass, 200, `"login":"ann-b"`, fmt.Sprintf(`"id":%d`, c.AccountID("ann-b")))
}
