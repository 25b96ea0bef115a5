package provider_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// newBypassUser follows one entry of the list of acme/site, among the users u1 to u4.
func newBypassUser(t *testing.T) *acctest.Instance {
	t.Helper()
	return newBypassList(t).Instance(acctest.BypassUser)
}

func entryFor(login any) acctest.Values { return acctest.Values{"repository": "site", "user": login} }

func TestBypassUserLeavesTheOthersAlone(t *testing.T) {
	f := newBypassUser(t)
	f.SetBypassList("acme/site", "u4")
	f.Apply(entryFor("U1")).Silent().Passes(sentUsers(f.Harness, "PUT U1")).Has(acctest.Values{"id": "acme/site:U1"}).
		IdentifiedBy(acctest.Values{"owner": "acme", "repository": "site", "user": "U1"})
	f.Apply(entryFor("u1")).Silent().Wrote()

	f.Apply(entryFor("u2")).Silent().Passes(sentUsers(f.Harness, "PUT u2", "DELETE u1")).Has(acctest.Values{"id": "acme/site:u2"})
	f.SetBypassList("acme/site", "u3", "u4")
	f.Plans(entryFor("u2"), acctest.Create).Silent()
	f.Apply(entryFor("u2")).Silent().Passes(f.HasBypassList("acme/site", "u2", "u3", "u4"))
	f.State.Tainted = true
	f.Apply(entryFor("u2")).Silent().Passes(f.HasBypassList("acme/site", "u2", "u3", "u4"))
	f.Destroy().Silent().Passes(f.HasBypassList("acme/site", "u3", "u4"))
	f.Apply(entryFor("u3")).Silent().Wrote()
}

func TestBypassUserIsKnownByID(t *testing.T) {
	f := newBypassUser(t)
	applied := f.Apply(entryFor("u1")).State
	f.RenameOwner("u1", "u1-b")
	f.AddUser("u1")
	f.Plans(entryFor("u1"), acctest.NoOp).Warned("u1 is now named u1-b")
	f.Apply(entryFor("u1-b")).Wrote().Plans(entryFor("u1-b"), acctest.NoOp).Silent()

	f.State = applied
	f.SetBypassList("acme/site", "u1", "u1-b")
	f.Destroy().Passes(f.HasBypassList("acme/site", "u1"))

	f.State = applied
	f.Plans(entryFor("u1"), acctest.NoOp).Warned("u1 is no longer exempt")
	f.Destroy().Wrote()
}

func TestBypassUserThatCannotBeAddedKeepsTheOldOne(t *testing.T) {
	f := newBypassUser(t)
	f.Try(entryFor("nobody")).FailedOnce("acme/site", `"nobody"`, "existing user").Absent()
	kept := f.Apply(entryFor("u1")).State.Values
	f.Try(entryFor("nobody")).FailedOnce(`"nobody"`).Has(kept).Passes(f.HasBypassList("acme/site", "u1"))

	f.SetBypassList("acme/site", append(numberedLogins("a", 99), "u1")...)
	f.Try(entryFor("u2")).FailedOnce("bypass list of acme/site is full", "100").Has(kept)
}

func TestBypassUserThatCannotBeRemovedStaysInState(t *testing.T) {
	f := newBypassUser(t)
	f.AddFault(ghsim.Fault{Method: http.MethodDelete, Effect: ghsim.Respond(http.StatusNoContent, nil, "")})
	kept := f.Apply(entryFor("u1")).State.Values
	f.TryUnrefreshed(nil).FailedOnce(`still lists "u1"`).Has(kept)
	f.Try(entryFor("u2")).FailedOnce(`still lists "u1"`).Has(kept)

	f.ClearFaults()
	f.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
	f.Apply(entryFor("u2")).Passes(f.HasBypassList("acme/site", "u2"))
}

func TestBypassUserImportsOnlyWhoIsListed(t *testing.T) {
	f := newBypassUser(t)
	f.SetBypassList("acme/site", "u1", "u2")
	f.Imports("site:u1").Silent().Has(acctest.Values{"id": "acme/site:u1"})
	f.Imports("site:u3").FailedOnce("u3 is not on the bypass list of acme/site").Absent()
	f.Imports("acme/site/u1").FailedOnce("Invalid import ID", `Did you mean "acme/site:u1"?`).Passes(f.Requested())
	f.Imports(entryFor("github.com/u1")).FailedOnce("Invalid import identity", `Did you mean "u1"?`).Passes(f.Requested())
}

func TestBypassUserKnownOnlyAtApplyIsChecked(t *testing.T) {
	f, config := newBypassUser(t), entryFor("u1")
	f.Apply(config).TryLate(config, acctest.Values{"user": "github.com/u2"}).Failed("Invalid user", `Did you mean "u2"?`).Passes(f.Requested())
	f.TryLate(config, acctest.Values{"user": "u1"}).Silent().Wrote()
	f.TryLate(config, acctest.Values{"user": "u2"}).Silent().Passes(f.HasBypassList("acme/site", "u2"))
}

func TestAccBypassUsersSurviveAShiftedCount(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddUser("u1", "u2", "u3")
	const config = `
resource "github_repository_pull_request_creation_cap_bypass_user" "each" {
  count      = length(%[1]s)
  repository = "site"
  user       = %[1]s[count.index]
}`
	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(h.HasBypassList("acme/site")),
		Steps: []resource.TestStep{
			{Config: fmt.Sprintf(config, `["u1", "u2", "u3"]`), ConfigStateChecks: []statecheck.StateCheck{h.Silent()}},
			{
				Config:            fmt.Sprintf(config, `["u2", "u3"]`),
				ConfigPlanChecks:  acctest.Plans(acctest.BypassUser+".each[0]", plancheck.ResourceActionUpdate),
				ConfigStateChecks: []statecheck.StateCheck{h.HasBypassList("acme/site", "u2", "u3")},
			},
		},
	})
}
