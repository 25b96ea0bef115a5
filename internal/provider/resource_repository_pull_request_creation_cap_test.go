package provider_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const capEndpoint = "/interaction-limits/pulls/creation-cap"

// cappedTarget is a repository or an organization, as a test of both needs to know it.
type cappedTarget struct {
	typeName, name, path string
	// identity also serves as the arguments that name the target.
	identity acctest.Values
}

func (c cappedTarget) patch() string { return "PATCH " + c.path }

func (c cappedTarget) capOf(maximum int, more acctest.Values) acctest.Values {
	return c.identity.With(more).With(acctest.Values{"max_open_pull_requests": maximum})
}

func forEachCap(t *testing.T, test func(*acctest.Instance, cappedTarget)) {
	t.Helper()
	t.Parallel()
	for _, c := range []cappedTarget{
		{acctest.RepositoryCap, "acme/site", "/repos/acme/site" + capEndpoint, acctest.Values{"owner": "acme", "repository": "site"}},
		{acctest.OrganizationCap, "acme", "/orgs/acme" + capEndpoint, acctest.Values{"organization": "acme"}},
	} {
		t.Run(strings.TrimPrefix(c.typeName, "github_"), func(t *testing.T) {
			test(acctest.NewInMemory(t, ghsim.Options{}).Instance(c.typeName), c)
		})
	}
}

func enabledCap(maximum int, drafts bool) ghsim.Cap {
	return ghsim.Cap{Enabled: true, MaxOpenPullRequests: maximum, IncludeDrafts: drafts}
}

func TestCapIsSetChangedAndDisabled(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		f.Apply(c.capOf(1, nil)).Silent().Wrote(c.patch()).IdentifiedBy(c.identity).
			Has(acctest.Values{"id": c.name, "enabled": true}).Passes(f.HasCap(c.name, enabledCap(1, false)))
		f.Apply(c.capOf(1000, acctest.Values{"include_drafts": true})).Silent().Wrote(c.patch()).
			Passes(f.HasCap(c.name, enabledCap(1000, true)))

		off := c.capOf(7, acctest.Values{"enabled": false, "include_drafts": false})
		f.Apply(off).Wrote(c.patch()).Passes(f.HasCap(c.name, ghsim.Cap{MaxOpenPullRequests: 7}))
		f.Plans(off, acctest.NoOp)
		f.Apply(c.capOf(7, nil)).Passes(f.HasCap(c.name, enabledCap(7, false)))
		f.Destroy().Silent().Wrote(c.patch()).Passes(f.HasCap(c.name, ghsim.Cap{MaxOpenPullRequests: 7}))
	})
}

func TestCapThatIsDisabledNeedsNoNumber(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		off := c.identity.With(acctest.Values{"enabled": false})
		f.SetCap(c.name, enabledCap(7, false))
		f.Apply(off).Silent().Has(acctest.Values{"max_open_pull_requests": int64(7)}).Passes(f.HasCap(c.name, ghsim.Cap{MaxOpenPullRequests: 7}))

		f.SetCap(c.name, ghsim.Cap{MaxOpenPullRequests: 8})
		f.Plans(off, acctest.NoOp).SetCap(c.name, enabledCap(9, false))
		f.Apply(off).Passes(f.HasCap(c.name, ghsim.Cap{MaxOpenPullRequests: 9}))

		for _, enabled := range []any{nil, true} {
			f.Try(c.identity.With(acctest.Values{"enabled": enabled})).FailedOnce("Missing max_open_pull_requests", "enabled = false").Wrote()
		}
		f.Validates(c.identity.With(acctest.Values{"enabled": acctest.Unknown})).Silent()
	})
}

func TestCapThatLeavesAnOrganizationsRepositoryWarnsInThePlan(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryCap)
	f.AddRepository("octocat/diary")
	on := func(repository string) acctest.Values {
		return acctest.Values{"repository": repository, "max_open_pull_requests": 5}
	}
	const warning = "may not inherit"

	f.Apply(on("site")).Plans(nil, acctest.Delete).Warned(warning, "acme/site")
	f.Plans(on("octocat/diary"), acctest.Update).Warned(warning, "acme/site")
	f.State.Tainted = true
	f.Apply(on("site")).Silent()
	f.Imports("site").Plans(nil, acctest.Delete).Warned(warning)
	f.Apply(on("site").With(acctest.Values{"enabled": false})).Plans(nil, acctest.Delete).Silent()

	f.Apply(on("octocat/diary")).Plans(nil, acctest.Delete).Silent()
	f.Imports("octocat/diary").Plans(nil, acctest.Delete).Silent()
}

func TestCapChangedByHandIsRestored(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		config := c.capOf(5, acctest.Values{"include_drafts": true})
		f.Apply(config)
		for _, drift := range []struct {
			byHand ghsim.Cap
			shows  acctest.Values
		}{
			{ghsim.Cap{MaxOpenPullRequests: 5, IncludeDrafts: true}, acctest.Values{"enabled": false}},
			{enabledCap(50, true), acctest.Values{"max_open_pull_requests": int64(50)}},
			{enabledCap(5, false), acctest.Values{"include_drafts": false}},
		} {
			f.SetCap(c.name, drift.byHand)
			f.Plans(config, acctest.Update).Silent().Has(drift.shows)
			f.Apply(config).Wrote(c.patch()).Passes(f.HasCap(c.name, enabledCap(5, true)))
		}
	})
}

func TestCapLeavesUnsetDraftsAlone(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		f.SetCap(c.name, ghsim.Cap{IncludeDrafts: true})
		f.Apply(c.capOf(5, nil)).Has(acctest.Values{"include_drafts": true}).Passes(f.HasCap(c.name, enabledCap(5, true)))

		f.SetCap(c.name, enabledCap(5, false))
		f.Plans(c.capOf(5, nil), acctest.NoOp).Has(acctest.Values{"include_drafts": false})
		f.SetCap(c.name, enabledCap(5, true))
		f.TryUnrefreshed(c.capOf(6, nil)).Silent().Passes(f.HasCap(c.name, enabledCap(6, true)))

		f.Apply(c.capOf(6, acctest.Values{"include_drafts": true})).Wrote()
		f.Plans(c.capOf(6, nil), acctest.NoOp)
		f.Destroy().Passes(f.HasCap(c.name, ghsim.Cap{MaxOpenPullRequests: 6, IncludeDrafts: true}))
	})
}

func TestCapPlansCleanWhenGitHubOmitsDrafts(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		f.SetBehavior(ghsim.Behavior{IncludeDraftsOmitted: true})
		f.Apply(c.capOf(5, nil)).Plans(c.capOf(5, nil), acctest.NoOp).Has(acctest.Values{"include_drafts": nil})

		for _, drafts := range []bool{true, false} {
			config := c.capOf(5, acctest.Values{"include_drafts": drafts})
			f.Apply(config).Silent().Wrote(c.patch()).Passes(f.HasCap(c.name, enabledCap(5, drafts)))
			f.Plans(config, acctest.NoOp).Has(acctest.Values{"include_drafts": drafts})
		}
		f.Apply(c.capOf(6, nil)).Plans(c.capOf(6, nil), acctest.NoOp)
		f.Imports(c.name).Silent().Plans(c.capOf(6, nil), acctest.NoOp)
	})
}

func TestCapKeepsStateThroughFailures(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		kept := f.Apply(c.capOf(5, nil)).State.Values
		for _, fault := range []struct {
			effect ghsim.Effect
			says   string
		}{
			{ghsim.BadGateway(), "GitHub is failing"},
			{ghsim.Fail(http.StatusMethodNotAllowed, "Method Not Allowed"), "does not offer this setting for " + c.name},
			{ghsim.Fail(http.StatusUnprocessableEntity, "Validation Failed"), "GitHub rejected the request"},
			{ghsim.Respond(http.StatusOK, nil, `{}`), "Unexpected response"},
			{ghsim.Respond(http.StatusOK, nil, `{"enabled": true}`), "Unexpected response"},
		} {
			f.AddFault(ghsim.Fault{Path: c.path, Effect: fault.effect})
			f.Refresh().Failed(fault.says).Has(kept)
			f.TryUnrefreshed(c.capOf(6, nil)).Failed(fault.says).Has(kept)
			f.ClearFaults()
		}

		f.AddFault(ghsim.Fault{Method: http.MethodPatch, Effect: ghsim.Respond(http.StatusOK, nil, `{"enabled": true, "max_open_pull_requests": 5}`)})
		f.Try(c.capOf(6, nil)).Failed("does not confirm").Has(kept)
		f.TryUnrefreshed(nil).Failed("does not confirm").Has(kept)
	})
}

func TestCapNeedsWriteAccessEvenToRead(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		kept := f.Apply(c.capOf(5, nil)).State.Values
		f.AddToken(ghsim.Token{Value: f.Token, User: "octocat", Permissions: ghsim.Permissions{
			RepositoryAdministration: ghsim.Read, OrganizationAdministration: ghsim.Read,
		}})
		f.Refresh().Failed("Token cannot administer "+c.name, `"Administration: write"`).Has(kept)
	})
}

func TestCapIsCheckedAsSoonAsItIsKnownAndWrittenIfItDiffers(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		for _, maximum := range []int{-1, 0, 1001} {
			f.Validates(c.capOf(maximum, nil)).FailedOnce("between 1 and 1000")
		}
		late := func(maximum int) acctest.Values {
			return acctest.Values{"max_open_pull_requests": maximum, "enabled": nil, "include_drafts": nil}
		}
		f.Apply(c.capOf(5, nil)).TryLate(c.identity, late(1001)).FailedOnce("1000").Passes(f.Requested())
		f.TryLate(c.identity, late(5)).Silent().Wrote()
		f.TryLate(c.identity, late(6)).Silent().Passes(f.HasCap(c.name, enabledCap(6, false)))
	})
}

func TestCapsAndLimitsDoNotDisturbEachOther(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	config := acctest.Values{"repository": "site", "max_open_pull_requests": 3}
	repository := h.Instance(acctest.RepositoryCap).Apply(config).Silent()
	organization := h.Instance(acctest.OrganizationCap).Apply(acctest.Values{"max_open_pull_requests": 9})

	repository.Plans(config, acctest.NoOp)
	organization.Destroy().Passes(h.HasCap("acme/site", enabledCap(3, false)), h.HasLimit("acme", ghsim.CollaboratorsOnly))
}

const (
	acmeCapAddress    = acctest.OrganizationCap + ".acme"
	siteCapAddress    = acctest.RepositoryCap + ".site"
	siteBypassAddress = acctest.BypassList + ".site"

	capBlocks = `
resource "github_organization_pull_request_creation_cap" "acme" {
  max_open_pull_requests = 10
}

resource "github_repository_pull_request_creation_cap" "site" {
  repository             = "site"
  max_open_pull_requests = 3
  include_drafts         = true
}

resource "github_repository_pull_request_creation_cap_bypass_list" "site" {
  repository = "site"
  users      = ["OctoCat", "hubot"]
}`
)

func TestAccCapsAndBypassListAreSetRestoredAndUndone(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddUser("hubot")
	set := []statecheck.StateCheck{
		h.HasCap("acme", enabledCap(10, false)), h.HasCap("acme/site", enabledCap(3, true)), h.HasBypassList("acme/site", "hubot", "octocat"), h.Silent(),
	}
	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(h.HasCap("acme", ghsim.Cap{MaxOpenPullRequests: 10}),
			h.HasCap("acme/site", ghsim.Cap{MaxOpenPullRequests: 3, IncludeDrafts: true}), h.HasBypassList("acme/site")),
		Steps: []resource.TestStep{
			{Config: capBlocks, ConfigStateChecks: set},
			{
				PreConfig: func() {
					h.SetCap("acme", ghsim.Cap{MaxOpenPullRequests: 10})
					h.SetCap("acme/site", enabledCap(30, true))
					h.SetBypassList("acme/site", "octocat", "u1")
				},
				Config: capBlocks,
				ConfigPlanChecks: acctest.Plans(acmeCapAddress, plancheck.ResourceActionUpdate,
					plancheck.ExpectResourceAction(siteCapAddress, plancheck.ResourceActionUpdate),
					plancheck.ExpectResourceAction(siteBypassAddress, plancheck.ResourceActionUpdate)),
				ConfigStateChecks: set,
			},
		},
	})
}
