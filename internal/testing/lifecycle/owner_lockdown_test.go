package lifecycle

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	guardedCount    = 4
	deleteAcme      = "DELETE /orgs/acme/interaction-limits"
	lockdownAddress = acctest.OrganizationLimit + ".lockdown"
	lockdownBlock   = `
resource "github_organization_interaction_limit" "lockdown" {
  limit  = "collaborators_only"
  expiry = "three_days"
  renew  = false
}`
)

var (
	permanentOwnerLimit = acctest.Values{"limit": "contributors_only", "expiry": "six_months", "renew_before": "30d"}
	ownerLockdown       = acctest.Values{"limit": "collaborators_only", "expiry": "three_days", "renew": false}
)

var overriddenByLockdown = []string{"limit of acme overrides", "collaborators_only until 2026-01-18T12:00:00Z", "Apply again as soon as"}

func guardedBlock(arguments string) string {
	return fmt.Sprintf(`
resource "github_repository_interaction_limit" "guarded" {
  count        = %d
  repository   = "r${count.index}"
  limit        = "contributors_only"
  expiry       = "six_months"
  renew_before = "30d"
  %s
}`, guardedCount, arguments)
}

func guardedName(i int) string { return fmt.Sprintf("acme/r%d", i) }

func newGuardedOrganization(t *testing.T) *acctest.Harness {
	t.Helper()
	h := acctest.New(t, ghsim.Options{})
	for i := range guardedCount {
		h.AddRepository(guardedName(i))
	}
	return h
}

// guardedBy checks the limit in force on every repository.
func guardedBy(h *acctest.Harness, origin ghsim.Origin, level ghsim.Level) acctest.Check {
	return func() (err error) {
		for i := range guardedCount {
			if got := h.LimitInForce(guardedName(i)); got.Origin != origin || got.Level != level {
				err = errors.Join(err, fmt.Errorf("%s is under %+v, want %q from %q", guardedName(i), got, level, origin))
			}
		}
		return err
	}
}

func guardedStatus(status string, more ...statecheck.StateCheck) []statecheck.StateCheck {
	for i := range guardedCount {
		more = append(more, acctest.Is(fmt.Sprintf("github_repository_interaction_limit.guarded[%d]", i), "status", status))
	}
	return more
}

func TestAccLockdownSetFirstAndLeftToEnd(t *testing.T) {
	h := newGuardedOrganization(t)
	config := lockdownBlock + guardedBlock("depends_on = ["+lockdownAddress+"]")

	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(guardedBy(h, "", ghsim.NoLimit)),
		Steps: []resource.TestStep{
			{
				Config:           config,
				ConfigPlanChecks: acctest.Plans(lockdownAddress, plancheck.ResourceActionCreate, h.Warned("overwrites", "apply again")),
				ConfigStateChecks: guardedStatus("overridden",
					h.Warned(overriddenByLockdown...), guardedBy(h, ghsim.OriginOrganization, ghsim.CollaboratorsOnly)),
			},
			{
				PreConfig:        func() { h.Advance(3 * day) },
				Config:           config,
				ConfigPlanChecks: acctest.Plans(lockdownAddress, plancheck.ResourceActionNoop),
				ConfigStateChecks: guardedStatus("active", acctest.Is(lockdownAddress, "status", "expired"),
					h.Warned("lockdown of acme ended"), guardedBy(h, ghsim.OriginRepository, ghsim.ContributorsOnly)),
			},
		},
	})
}

func TestAccLockdownSetLastAndDestroyedEarly(t *testing.T) {
	h := newGuardedOrganization(t)
	locked := guardedBy(h, ghsim.OriginOrganization, ghsim.CollaboratorsOnly)

	h.Run(
		resource.TestStep{Config: guardedBlock("")},
		resource.TestStep{Config: lockdownBlock + guardedBlock(""), ConfigStateChecks: []statecheck.StateCheck{locked}},
		resource.TestStep{
			PreConfig: func() { h.Advance(day) },
			Config:    guardedBlock(""),
			ConfigPlanChecks: acctest.Plans(lockdownAddress, plancheck.ResourceActionDestroy,
				h.Warned(overriddenByLockdown...), h.Warned("Lifting the limit of acme", "Apply again right after")),
			ConfigStateChecks:  guardedStatus("overridden", h.Wrote(deleteAcme)),
			ExpectNonEmptyPlan: true,
		},
		resource.TestStep{
			Config:            guardedBlock(""),
			ConfigStateChecks: guardedStatus("active", h.Silent(), guardedBy(h, ghsim.OriginRepository, ghsim.ContributorsOnly)),
		},
	)
}

func TestAccFleetUnderItsOwnersLimitIsDestroyedWithNoDeleteAndOneWarning(t *testing.T) {
	h := newGuardedOrganization(t)
	w := h.Workspace().Init("github")
	w.Write("main.tf", guardedBlock(""))
	w.Must("apply", "-auto-approve")
	h.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
	h.Forget()

	out := w.Must("destroy", "-auto-approve", "-no-color")
	if strings.Count(out, "was not lifted") != 1 {
		t.Errorf("want the warnings folded into one, got:\n%s", out)
	}
	acctest.Verify(t, h.Wrote())
}

func TestOneApplyAfterALockdownRestoresEveryRepository(t *testing.T) {
	t.Parallel()
	endings := map[string]func(lockdown *acctest.Instance){
		"left to end": func(lockdown *acctest.Instance) {
			lockdown.Advance(3 * day)
			lockdown.Apply(ownerLockdown).Warned("has ended").Wrote()
		},
		"destroyed early": func(lockdown *acctest.Instance) { lockdown.Destroy().Wrote(deleteAcme) },
	}
	for ending, end := range endings {
		for _, before := range []int{0, guardedCount / 2, guardedCount} {
			t.Run(fmt.Sprintf("%s/after %d repositories", ending, before), func(t *testing.T) {
				h := newGuardedOrganization(t)
				config := func(i int) acctest.Values {
					return permanentOwnerLimit.With(acctest.Values{"repository": guardedName(i)})
				}
				lockdown := h.Instance(acctest.OrganizationLimit)
				var repositories []*acctest.Instance
				for i := range before {
					repositories = append(repositories, h.Instance(acctest.RepositoryLimit).Apply(config(i)).Silent())
				}
				lockdown.Apply(ownerLockdown)
				for i := before; i < guardedCount; i++ {
					repositories = append(repositories,
						h.Instance(acctest.RepositoryLimit).Apply(config(i)).Warned(overriddenByLockdown...))
				}
				for i, f := range repositories {
					f.Plans(config(i), acctest.NoOp).Warned(overriddenByLockdown...).Has(acctest.Values{"status": "overridden"})
				}

				end(lockdown)
				for i, f := range repositories {
					f.Apply(config(i)).Silent().Has(acctest.Values{"status": "active"})
				}
				lockdown.Passes(guardedBy(h, ghsim.OriginRepository, ghsim.ContributorsOnly))
			})
		}
	}
}

func TestLockdownThatEndsDuringAWriteDoesNotFailIt(t *testing.T) {
	f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit)
	f.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.ThreeDays)
	f.AfterRequest(func(r ghsim.Request) {
		if r.Status == http.StatusConflict {
			f.RemoveLimit("acme")
		}
	})
	f.Apply(permanentOwnerLimit.With(acctest.Values{"repository": "site"})).Silent().
		Has(acctest.Values{"status": "active"}).Passes(f.HasLimit("acme/site", ghsim.ContributorsOnly))
}
