package lifecycle

import (
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var capAndBypassList = []movableSetting{
	movableCap(acctest.RepositoryCap),
	{
		typeName: acctest.BypassList, endpoint: "/interaction-limits/pulls/bypass-list", setWith: http.MethodPut, liftWith: http.MethodDelete,
		config: acctest.Values{"users": []string{"octocat"}}, edit: acctest.Values{"users": []string{}},
		setByHand: func(h *acctest.Harness, target string) { h.SetBypassList(target, "octocat") },
		isSet: func(h *acctest.Harness, target string) bool {
			return slices.Equal(h.BypassList(target), []string{"octocat"})
		},
	},
}

func (s movableSetting) on(repository string) acctest.Values {
	return s.config.With(acctest.Values{"repository": repository})
}

func TestCapAndBypassListReadOnceAndKeepTheirState(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(t *testing.T, f *acctest.Instance, s movableSetting) {
		t.Helper()
		applied := f.Apply(s.on("site")).State
		for range 2 {
			f.Advance(400 * day)
			f.Plans(s.on("site"), acctest.NoOp).Silent().Passes(f.Requested("GET /repos/acme/site" + s.endpoint))
			if !reflect.DeepEqual(f.State, applied) {
				t.Errorf("a read changed the state from %+v to %+v", applied, f.State)
			}
		}
	})
}

func TestCapAndBypassListIgnoreTheSpellingOfTheirRepository(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		first := acctest.Values{"id": "acme/Site", "repository_id": f.Apply(s.on("Site")).State.Get("repository_id")}
		for _, name := range []string{"ACME/site", "SITE"} {
			f.Apply(s.on(name)).Silent().Wrote().Has(first.With(acctest.Values{"repository": name})).
				IdentifiedBy(acctest.Values{"owner": "acme", "repository": "Site"})
			f.Plans(s.on(name), acctest.NoOp)
		}
	})
}

func TestCapAndBypassListImportInEveryForm(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		id, identity := f.AddRepository("acme/web"), acctest.Values{"owner": "acme", "repository": "web"}
		s.setByHand(f.Harness, "acme/web")
		for _, from := range []any{"acme/web", "web", identity, acctest.Values{"repository": "web"}} {
			f.Imports(from).Silent().Wrote().IdentifiedBy(identity).Has(acctest.Values{"id": "acme/web", "repository_id": id})
			f.Plans(s.on("web"), acctest.NoOp)
		}

		f.Imports("acme/nothing").Failed("acme/nothing not found").Absent()
		f.Imports("acme/web#").Failed("Invalid import ID").Absent().Passes(f.Requested())
		f.SetPrivate("acme/web", true)
		f.Imports("web").Failed("acme/web is private").Absent()
	})
}

func TestCapAndBypassListMoveToTheNewRepositoryFirst(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		id := f.AddRepository("globex/web")
		f.Apply(s.on("site")).Plans(s.on("globex/web"), acctest.Update).Warned("of acme/site will be", "to globex/web")
		f.Apply(s.on("globex/web")).Wrote(s.set("/repos/globex/web"), s.lift("/repos/acme/site")).
			Has(acctest.Values{"id": "globex/web", "owner": "globex", "repository_id": id}).
			IdentifiedBy(acctest.Values{"owner": "globex", "repository": "web"}).
			Passes(s.setOn(f.Harness, "globex/web", true), s.setOn(f.Harness, "acme/site", false))
	})
}

func TestCapAndBypassListFinishAFailedMoveAtTheNextApply(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		f.AddRepository("acme/web")
		kept := f.Apply(s.on("site")).State.Values
		for _, failing := range []string{"web", "site"} {
			f.AddFault(ghsim.Fault{Path: "/repos/acme/" + failing + s.endpoint, Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway()})
			f.Try(s.on("web")).Failed("acme/" + failing).Has(kept).IdentifiedBy(acctest.Values{"owner": "acme", "repository": "site"}).
				Passes(s.setOn(f.Harness, "acme/site", true))
			f.ClearFaults()
		}
		f.Warned("half done", "Apply again")
		f.Apply(s.on("web")).
			Passes(s.setOn(f.Harness, "acme/web", true), s.setOn(f.Harness, "acme/site", false))
		f.Destroy().Silent()
	})
}

func TestCapAndBypassListFollowARenameAndATransfer(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		id := f.Apply(s.on("site")).State.Get("repository_id")
		f.RenameRepository("acme/site", "web")
		f.Plans(s.on("site"), acctest.NoOp).Warned("acme/site is now named acme/web")
		f.Apply(s.on("site").With(s.edit)).Passes(s.setOn(f.Harness, "acme/web", false))
		f.Apply(s.on("site")).Passes(s.setOn(f.Harness, "acme/web", true))

		f.Apply(s.on("web")).Wrote().Has(acctest.Values{"id": "acme/web", "repository_id": id})
		f.Plans(s.on("web"), acctest.NoOp).Silent()

		f.TransferRepository("acme/web", "globex")
		f.Plans(s.on("web"), acctest.NoOp).Warned("now named globex/web")
		f.Destroy().Silent().Wrote(s.lift("/repos/globex/web"))
	})
}

func TestCapAndBypassListSpareARepositoryThatReusesTheName(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		applied := f.Apply(s.on("site")).State
		f.RenameRepository("acme/site", "web")
		newcomer := f.AddRepository("acme/site")

		f.Plans(s.on("site"), acctest.Create).Warned("acme/site is now another repository").Absent()

		// With the same setting, only the check before a write tells the two apart.
		s.setByHand(f.Harness, "acme/site")
		f.State = applied
		f.Destroy().Warned("was not", "acme/site", "another repository").Wrote()
		f.State = applied
		edited := s.on("site").With(s.edit)
		f.Try(edited).Failed("acme/site is now another repository", "Plan again").Wrote().Has(applied.Values)
		f.Plans(edited, acctest.Create).Warned("acme/site is now another repository")
		f.Apply(edited).Has(acctest.Values{"repository_id": newcomer}).Passes(s.setOn(f.Harness, "acme/web", true))

		f.State = applied
		s.setByHand(f.Harness, "acme/site")
		f.Apply(s.on("web")).Wrote().Has(acctest.Values{"repository_id": applied.Get("repository_id")})
	})
}

func TestCapAndBypassListLetGoOfADeletedRepository(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		applied := f.Apply(s.on("site")).State
		f.DeleteRepository("acme/site")
		f.Destroy().Warned("was not", "acme/site", "gone").Wrote()

		f.State = applied
		f.Plans(s.on("site"), acctest.Create).Warned("acme/site is gone")
		f.Try(s.on("site")).Failed("acme/site not found").Absent().Wrote()
	})
}

func TestCapAndBypassListTakeNo404AloneForADeletion(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		kept := f.Apply(s.on("site")).State.Values
		for _, token := range []ghsim.Token{{LimitsHidden: true}, {Hidden: []string{"acme"}}} {
			token.Value, token.User, token.Permissions = f.Token, "octocat", ghsim.AllPermissions()
			f.AddToken(token)
			f.Refresh().Failed("Cannot see acme/site", "Administration: write").Has(kept)
			f.TryUnrefreshed(s.on("site").With(s.edit)).Failed("Cannot see acme/site").Has(kept)
			f.TryUnrefreshed(nil).Failed("Cannot see acme/site").Has(kept)
		}
	})
}

func TestCapAndBypassListWaitOutAPrivateRepository(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(_ *testing.T, f *acctest.Instance, s movableSetting) {
		applied := f.Apply(s.on("site")).State
		f.SetPrivate("acme/site", true)

		// GitHub documents all three for these endpoints, and not which one this is.
		for _, status := range []int{http.StatusMethodNotAllowed, http.StatusNotFound, http.StatusForbidden} {
			f.ClearFaults()
			f.AddFault(ghsim.Fault{Path: "/repos/acme/site" + s.endpoint, Effect: ghsim.Fail(status, http.StatusText(status))})
			f.State = applied
			f.Plans(s.on("site"), acctest.NoOp).Warned("acme/site is private").Has(applied.Values)
			f.Try(s.on("site").With(s.edit)).Failed("acme/site is private", "public").Has(applied.Values)
			f.Destroy().Warned("was not", "acme/site", "private", "may return")
			f.Try(s.on("site")).Failed("acme/site is private").Absent()
		}

		f.ClearFaults()
		f.SetPrivate("acme/site", false)
		f.State = applied
		f.Plans(s.on("site"), acctest.NoOp).Silent()
	})
}

func TestCapAndBypassListSurviveAShiftedCountInAnyOrder(t *testing.T) {
	forEachSetting(t, capAndBypassList, func(t *testing.T, f *acctest.Instance, s movableSetting) {
		t.Helper()
		names := []string{"acme/a", "acme/b", "acme/c"}
		var states []*acctest.State
		for _, name := range names {
			f.AddRepository(name)
			states = append(states, f.Harness.Instance(s.typeName).Apply(s.on(name)).State)
		}
		configs := []acctest.Values{s.on("b"), s.on("c"), nil}

		// Nil stands for all at once.
		for _, order := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}, nil} {
			run := f.Start()
			var plans []*acctest.Plan
			for i, name := range names {
				s.setByHand(f.Harness, name)
				plan, _ := run.Plan(t.Context(), s.typeName, states[i], configs[i])
				plans = append(plans, plan)
			}
			apply := func(i int) {
				if _, diags := run.Apply(t.Context(), plans[i]); diags.HasError() {
					t.Errorf("in the order %v: %s", order, diags)
				}
			}
			for _, i := range order {
				apply(i)
			}
			var all sync.WaitGroup
			for i := len(order); i < len(plans); i++ {
				all.Go(func() { apply(i) })
			}
			all.Wait()
			f.Passes(s.setOn(f.Harness, "acme/a", false), s.setOn(f.Harness, "acme/b", true), s.setOn(f.Harness, "acme/c", true))
		}
	})
}

func TestCapSetInThisRunDoesNotKeepTheBypassListFromBeingEmptied(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	limiter, exemptions := capAndBypassList[0], capAndBypassList[1]
	f := h.Instance(acctest.BypassList).Apply(exemptions.on("site"))

	run := f.Start()
	run.Converge(t.Context(), acctest.RepositoryCap, nil, limiter.on("site"))
	f.State, f.Diags = run.Destroy(t.Context(), f.State)
	f.Silent().Passes(limiter.setOn(h, "acme/site", true), exemptions.setOn(h, "acme/site", false))
}

func TestAccCapsAndBypassListsSurviveAShiftedCount(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	var checks []statecheck.StateCheck
	for _, name := range []string{"acme/a", "acme/b", "acme/c", "acme/d"} {
		h.AddRepository(name)
		for _, s := range capAndBypassList {
			checks = append(checks, s.setOn(h, name, name != "acme/a"))
		}
	}
	const blocks = `
locals {
  names = %s
}

resource "github_repository_pull_request_creation_cap" "each" {
  count                  = length(local.names)
  repository             = local.names[count.index]
  max_open_pull_requests = 5
}

resource "github_repository_pull_request_creation_cap_bypass_list" "each" {
  count      = length(local.names)
  repository = local.names[count.index]
  users      = ["octocat"]

  lifecycle { create_before_destroy = true }
}`
	h.Run(
		resource.TestStep{Config: fmt.Sprintf(blocks, `["a", "b", "c", "d"]`)},
		resource.TestStep{Config: fmt.Sprintf(blocks, `["b", "c", "d"]`), ConfigStateChecks: checks},
	)
}
