package provider_test

import (
	"net/http"
	"slices"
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

// change is what one run does to an instance. A nil config destroys it.
type change struct {
	of     *acctest.Instance
	config acctest.Values
}

// together plans the changes in one run and applies them in another, both in
// this order. It leaves the instances as they were, and returns the plan's warnings.
func together(t *testing.T, changes ...change) (warnings acctest.Diagnostics) {
	t.Helper()
	run := changes[0].of.Start()
	var plans []*acctest.Plan
	for _, c := range changes {
		plan, diags := run.Plan(t.Context(), c.of.Type, c.of.State, c.config)
		if diags.HasError() {
			t.Fatal(diags)
		}
		plans, warnings = append(plans, plan), append(warnings, diags...)
	}
	run = changes[0].of.Start()
	for _, plan := range plans {
		if _, diags := run.Apply(t.Context(), plan); diags.HasError() {
			t.Fatal(diags)
		}
	}
	return warnings
}

func bothOrders(changes ...change) [][]change {
	reversed := slices.Clone(changes)
	slices.Reverse(reversed)
	return [][]change{changes, reversed}
}

func TestBypassUserLeavesTheOthersAlone(t *testing.T) {
	f := newBypassUser(t)
	lagReads(f.Harness)
	f.SetBypassList("acme/site", "u4")
	f.Apply(entryFor("U1")).Silent().Passes(sentUsers(f.Harness, "PUT U1")).Has(acctest.Values{"id": "acme/site:U1"}).
		IdentifiedBy(acctest.Values{"owner": "acme", "repository": "site", "user": "U1"})
	f.Plans(entryFor("U1"), acctest.NoOp).Silent().Passes(f.Requested("GET /repos/acme/site" + bypassEndpoint))
	f.Apply(entryFor("u1")).Silent().Wrote()

	f.Apply(entryFor("u2")).Silent().Passes(sentUsers(f.Harness, "PUT u2", "DELETE u1")).Has(acctest.Values{"id": "acme/site:u2"})
	f.SetBypassList("acme/site", "u3", "u4")
	f.Plans(entryFor("u2"), acctest.Create).Silent()
	f.Apply(entryFor("u2")).Silent().Passes(siteExempts(f.Harness, "u2", "u3", "u4"))
	f.State.Tainted = true
	f.Apply(entryFor("u2")).Silent().Passes(siteExempts(f.Harness, "u2", "u3", "u4"))
	f.Destroy().Silent().Passes(siteExempts(f.Harness, "u3", "u4"))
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
	f.Destroy().Passes(siteExempts(f.Harness, "u1"))

	f.State = applied
	f.Plans(entryFor("u1"), acctest.NoOp).Warned("u1 is no longer exempt")
	f.Destroy().Wrote()
}

func TestBypassUserThatCannotBeAddedKeepsTheOldOne(t *testing.T) {
	f := newBypassUser(t)
	f.Try(entryFor("nobody")).FailedOnce("acme/site", `"nobody"`, "existing user").Absent()
	kept := f.Apply(entryFor("u1")).State.Values
	f.Try(entryFor("nobody")).FailedOnce(`"nobody"`).Has(kept).Passes(siteExempts(f.Harness, "u1"))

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
	f.Apply(entryFor("u2")).Passes(siteExempts(f.Harness, "u2"))
}

func TestBypassUserImports(t *testing.T) {
	f := newBypassUser(t)
	f.SetBypassList("acme/site", "u1", "u2")
	identity := acctest.Values{"owner": "acme", "repository": "site", "user": "u1"}
	for _, from := range []any{"acme/site:u1", "site:u1", identity, entryFor("u1")} {
		f.Imports(from).Silent().IdentifiedBy(identity).Has(acctest.Values{"id": "acme/site:u1"}).Plans(entryFor("u1"), acctest.NoOp)
	}
	f.Imports("site:u3").FailedOnce("u3 is not on the bypass list of acme/site").Absent()
	f.Imports("acme/site/u1").FailedOnce("Invalid import ID", `Did you mean "acme/site:u1"?`).Passes(f.Requested())
	f.Imports(entryFor("@u1")).FailedOnce("Invalid import identity", `Did you mean "u1"?`).Passes(f.Requested())
	f.Imports(acctest.Values{"repository": "site#", "user": "u1"}).FailedOnce("Invalid import identity").Passes(f.Requested())
}

func TestBypassUserKnownOnlyAtApplyIsChecked(t *testing.T) {
	f := newBypassUser(t)
	prior := f.Apply(entryFor("u1")).State
	applyAs := func(login string) *acctest.Instance {
		plan, diags := f.Start().Plan(t.Context(), acctest.BypassUser, prior, entryFor(acctest.Unknown))
		if len(diags) > 0 {
			t.Fatal(diags)
		}
		plan.Config = plan.Config.With(entryFor(login))
		f.State, f.Diags = f.Start().Apply(t.Context(), plan)
		return f
	}
	applyAs("@u2").Failed("Invalid user", `Did you mean "u2"?`).Passes(f.Requested())
	applyAs("u1").Silent().Wrote()
	applyAs("u2").Silent().Passes(siteExempts(f.Harness, "u2"))
}

func TestWhoeverARunWantsListedEndsUpListed(t *testing.T) {
	list := newBypassList(t)
	h := list.Harness
	list.Apply(exempting("u1", "u2"))
	first, second := h.Instance(acctest.BypassUser).Apply(entryFor("u1")), h.Instance(acctest.BypassUser).Apply(entryFor("u2"))
	newUser, newList := h.Instance(acctest.BypassUser), h.Instance(acctest.BypassList)

	const beside = "both a bypass list and bypass users"
	for name, c := range map[string]struct {
		changes []change
		listed  []string
		warning string
	}{
		"a list becomes users":        {[]change{{list, nil}, {newUser, entryFor("U1")}, {newUser, entryFor("u3")}}, []string{"u1", "u3"}, ""},
		"users become a list":         {[]change{{first, nil}, {second, nil}, {newList, exempting("U1")}}, []string{"u1"}, ""},
		"a list hands one over":       {[]change{{list, exempting("u1")}, {newUser, entryFor("u2")}}, []string{"u1", "u2"}, beside},
		"a count shifts":              {[]change{{first, entryFor("u2")}, {second, nil}}, []string{"u2"}, "moved"},
		"two users swap":              {[]change{{first, entryFor("u2")}, {second, entryFor("u1")}}, []string{"u1", "u2"}, "moved"},
		"one user goes":               {[]change{{first, nil}, {second, entryFor("u2")}}, []string{"u2"}, ""},
		"one user is named twice":     {[]change{{first, entryFor("u1")}, {newUser, entryFor("U1")}}, []string{"u1", "u2"}, "Two resources"},
		"a list goes beside one user": {[]change{{list, nil}, {first, entryFor("u1")}}, nil, "will remove"},
		"a user goes beside a list":   {[]change{{list, exempting("u1", "u2")}, {first, nil}}, []string{"u2"}, "will remove"},
	} {
		for i, changes := range bothOrders(c.changes...) {
			h.SetBypassList("acme/site", "u1", "u2")
			warnings := together(t, changes...)
			if err := siteExempts(h, c.listed...)(); err != nil {
				t.Errorf("%s, order %d: %v", name, i, err)
			}
			if c.warning == "" && len(warnings) > 0 || c.warning != "" && !warnings.Say(c.warning) {
				t.Errorf("%s, order %d: want the warning %q, got %s", name, i, c.warning, warnings)
			}
		}
	}
}

func TestAccBypassListBecomesUsersInOneApply(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddUser("u1", "u2", "u3")
	const address = acctest.BypassUser + ".each[0]"
	users := func(logins string) string {
		return `
resource "github_repository_pull_request_creation_cap_bypass_user" "each" {
  count      = 2
  repository = "site"
  user       = ` + logins + `[count.index]
}`
	}
	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(siteExempts(h)),
		Steps: []resource.TestStep{
			{Config: `
resource "github_repository_pull_request_creation_cap_bypass_list" "site" {
  repository = "site"
  users      = ["u1", "u2"]
}`},
			{Config: users(`["u1", "u2"]`), ConfigStateChecks: []statecheck.StateCheck{siteExempts(h, "u1", "u2"), h.Silent()}},
			{
				Config:            users(`["u2", "u3"]`),
				ConfigPlanChecks:  acctest.Plans(address, plancheck.ResourceActionUpdate),
				ConfigStateChecks: []statecheck.StateCheck{siteExempts(h, "u2", "u3"), acctest.Is(address, "id", "acme/site:u2")},
			},
		},
	})
}
