package provider_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// limitedOwner is an organization or a user, as a test of both needs to know it.
type limitedOwner struct {
	origin, typeName, nameAttribute, login, path, permission string
}

var ownerLimit = acctest.Values{"limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}

func forEachOwner(t *testing.T, test func(*acctest.Instance, limitedOwner)) {
	t.Helper()
	t.Parallel()
	for _, owner := range []limitedOwner{
		{"organization", acctest.OrganizationLimit, "organization", "acme", "/orgs/acme/interaction-limits", `organization permission "Administration`},
		{"user", acctest.UserLimit, "login", "octocat", "/user/interaction-limits", `account permission "Interaction limits`},
	} {
		t.Run(owner.origin, func(t *testing.T) { test(acctest.NewInMemory(t, ghsim.Options{}).Instance(owner.typeName), owner) })
	}
}

func TestOwnerLimitIsSetRenewedAndLifted(t *testing.T) {
	forEachOwner(t, func(f *acctest.Instance, o limitedOwner) {
		f.Apply(ownerLimit).Wrote("PUT " + o.path).Has(acctest.Values{
			"id": o.login, o.nameAttribute: o.login, "status": "active", "origin": o.origin, "effective_limit": "contributors_only", "expires_at": keptOnEnd,
		})
		f.Advance(7 * day)
		f.Plans(ownerLimit, acctest.Update).Has(acctest.Values{"status": "expired", "origin": nil, "effective_limit": nil})
		f.Apply(ownerLimit).Wrote("PUT " + o.path).Destroy().Wrote("DELETE " + o.path)
		f.Validates(ownerLimit.With(acctest.Values{"renew": false})).FailedOnce("renew = false")
	})
}

func TestOwnerLimitNamesThePermissionThatItLacks(t *testing.T) {
	forEachOwner(t, func(f *acctest.Instance, o limitedOwner) {
		kept := f.Apply(ownerLimit).State.Values
		f.AddToken(ghsim.Token{Value: f.Token, User: "octocat"})
		f.Refresh().FailedOnce("Token cannot administer "+o.login, o.permission+`: write"`).Has(kept)
		f.LooksUp(nil, nil).FailedOnce("Token cannot administer", o.permission+`: read"`)
	})
}

func TestOrganizationMustBeNamedAndBeOne(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.OrganizationLimit)
	in := func(organization string) acctest.Values {
		return ownerLimit.With(acctest.Values{"organization": organization})
	}
	f.Try(in("https://github.com/orgs/acme")).FailedOnce("Invalid organization", `"acme"?`).Passes(f.Requested())
	f.Try(in("octocat")).FailedOnce("octocat", "is a user", "not an organization").Absent().Wrote()
	f.Setenv("GITHUB_OWNER", "")
	f.Try(ownerLimit).FailedOnce("Missing organization", "GITHUB_OWNER").Passes(f.Requested())
}

func TestOrganizationFollowsTheProvidersOwner(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.OrganizationLimit).Apply(ownerLimit)
	f.AddOrganization("globex")
	f.Setenv("GITHUB_OWNER", "globex")
	f.Apply(ownerLimit).Warned("from acme to globex").IdentifiedBy(acctest.Values{"organization": "globex"})
}

const (
	acmeLimitAddress    = acctest.OrganizationLimit + ".acme"
	octocatLimitAddress = acctest.UserLimit + ".me"

	ownerLimitBlocks = `
resource "github_organization_interaction_limit" "acme" {
  limit  = "collaborators_only"
  expiry = "three_days"
  renew  = false
}

resource "github_user_interaction_limit" "me" {
  limit  = "existing_users"
  expiry = "one_week"
}`
)

func TestAccOwnerLimitsOverrideARepositorysUntilTheyAreLifted(t *testing.T) {
	h := acctest.New(t, ghsim.Options{Behavior: ghsim.Behavior{UserWithoutLimitIs204: true}})
	h.Run(
		resource.TestStep{
			Config: ownerLimitBlocks + siteLimit("depends_on = ["+acmeLimitAddress+"]") + `
data "github_organization_interaction_limit" "acme" {
  depends_on = [github_organization_interaction_limit.acme]
}

data "github_user_interaction_limit" "me" {
  depends_on = [github_user_interaction_limit.me]
}`,
			ConfigPlanChecks: acctest.Plans(octocatLimitAddress, plancheck.ResourceActionCreate,
				h.Warned("Setting the limit of acme overwrites"), h.Warned("Setting the limit of the token's user overwrites"), h.Requested()),
			ConfigStateChecks: []statecheck.StateCheck{
				acctest.Is(site, "status", "overridden"), acctest.Is(octocatLimitAddress, "login", "octocat"),
				acctest.Is("data."+acmeLimitAddress, "limit", "collaborators_only"), acctest.Is("data."+octocatLimitAddress, "expires_at", keptOnEnd),
			},
		},
		resource.TestStep{
			Config:             siteLimit(""),
			ConfigPlanChecks:   acctest.Plans(acmeLimitAddress, plancheck.ResourceActionDestroy, h.Warned("Lifting the limit of acme", "Apply again")),
			ConfigStateChecks:  []statecheck.StateCheck{h.HasLimit("acme", ghsim.NoLimit), h.HasLimit("octocat", ghsim.NoLimit)},
			ExpectNonEmptyPlan: true,
		},
		resource.TestStep{Config: siteLimit(""), ConfigStateChecks: []statecheck.StateCheck{h.Wrote(putSite), h.Silent()}},
	)
}
