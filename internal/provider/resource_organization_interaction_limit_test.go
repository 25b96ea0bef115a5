package provider_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
	"github.com/hashicorp/terraform-plugin-testing/tfversion"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// limitedOwner is an organization or a user, as a test of both needs to know it.
type limitedOwner struct {
	origin, typeName, nameAttribute, login, path, permission string
}

var (
	acmeOwner = limitedOwner{
		"organization", acctest.OrganizationLimit, "organization", "acme",
		"/orgs/acme/interaction-limits", `organization permission "Administration`,
	}
	octocatOwner = limitedOwner{
		"user", acctest.UserLimit, "login", "octocat",
		"/user/interaction-limits", `account permission "Interaction limits`,
	}

	permanentOwnerLimit = acctest.Values{"limit": "contributors_only", "expiry": "six_months", "renew_before": "30d"}
	ownerLockdown       = acctest.Values{"limit": "collaborators_only", "expiry": "three_days", "renew": false}
)

func (o limitedOwner) put() string    { return "PUT " + o.path }
func (o limitedOwner) delete() string { return "DELETE " + o.path }

// forEachOwner runs a test on an organization, and on a user under both of
// GitHub's ways to answer that there is no limit.
func forEachOwner(t *testing.T, test func(*testing.T, *acctest.Instance, limitedOwner)) {
	t.Helper()
	t.Parallel()
	for _, owner := range []limitedOwner{acmeOwner, octocatOwner} {
		for name, behavior := range map[string]ghsim.Behavior{
			"{}":  {},
			"204": {UserWithoutLimitIs204: true},
		} {
			t.Run(owner.origin+"/"+name, func(t *testing.T) {
				test(t, acctest.New(t, ghsim.Options{Behavior: behavior}).Instance(owner.typeName), owner)
			})
		}
	}
}

func TestOwnerLimitIsRenewedInPlace(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		f.Apply(permanentOwnerLimit).Wrote(o.put()).IdentifiedBy(acctest.Values{o.nameAttribute: o.login}).Has(acctest.Values{
			"id": o.login, o.nameAttribute: o.login, "status": "active", "origin": o.origin,
			"effective_limit": "contributors_only", "expires_at": "2026-07-15T12:00:00Z",
		})

		f.Advance(151*day - time.Second)
		f.Plans(permanentOwnerLimit, acctest.NoOp).Silent()
		f.Advance(time.Second)
		f.Plans(permanentOwnerLimit, acctest.Update).Has(acctest.Values{"status": "expiring"})
		f.Apply(permanentOwnerLimit).Wrote(o.put()).Has(acctest.Values{"status": "active", "expires_at": "2026-12-15T12:00:00Z"})

		f.Advance(200 * day)
		f.Plans(permanentOwnerLimit, acctest.Update).Has(acctest.Values{"status": "expired", "origin": nil, "effective_limit": nil})
		f.Apply(permanentOwnerLimit).Wrote(o.put()).Passes(f.HasLimit(o.login, ghsim.ContributorsOnly))
		f.Destroy().Wrote(o.delete()).Passes(f.HasLimit(o.login, ghsim.NoLimit))
	})
}

func TestOwnerLimitChangedByHandIsRestored(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		f.Apply(permanentOwnerLimit)

		f.SetLimit(o.login, ghsim.ExistingUsers, ghsim.SixMonths)
		f.Plans(permanentOwnerLimit, acctest.Update).Has(acctest.Values{"status": "active", "limit": "existing_users"})
		f.Apply(permanentOwnerLimit).Wrote(o.put()).Passes(f.HasLimit(o.login, ghsim.ContributorsOnly))

		f.RemoveLimit(o.login)
		f.Plans(permanentOwnerLimit, acctest.Update).Has(acctest.Values{"status": "removed", "effective_limit": nil})
		f.Apply(permanentOwnerLimit).Wrote(o.put()).Passes(f.HasLimit(o.login, ghsim.ContributorsOnly))

		f.RemoveLimit(o.login)
		f.Destroy().Silent()
	})
}

func TestOwnerLimitPlanWarnsOfItsRepositoriesOnlyWhenItWrites(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		f.Plans(permanentOwnerLimit, acctest.Create).Warned("overwrites the limits of all its public repositories", "left open", "apply again")
		f.Apply(permanentOwnerLimit)
		f.Plans(permanentOwnerLimit.With(acctest.Values{"limit": "existing_users"}), acctest.Update).Warned("overwrites", o.login)
		f.Plans(nil, acctest.Delete).Warned("Lifting the limit of "+o.login, "open", "Apply again")

		f.Apply(permanentOwnerLimit.With(acctest.Values{"renew_before": "10d"})).Silent().Wrote()
		f.Apply(permanentOwnerLimit.With(acctest.Values{"renew_before": nil, "renew": false})).Silent().Wrote()
		f.Advance(200 * day)
		f.Plans(nil, acctest.Delete).Silent()
	})
}

func TestOwnerLockdownNeverWritesOnItsOwn(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		ours := acctest.Values{"limit": "collaborators_only", "expires_at": "2026-01-18T12:00:00Z"}
		f.Apply(ownerLockdown).Has(ours)

		f.RemoveLimit(o.login)
		f.Plans(ownerLockdown, acctest.NoOp).Has(ours.With(acctest.Values{"status": "removed", "effective_limit": nil}))
		f.SetLimit(o.login, ghsim.ExistingUsers, ghsim.OneMonth)
		f.Plans(ownerLockdown, acctest.NoOp).Has(ours.With(acctest.Values{"status": "removed", "effective_limit": "existing_users"}))
		f.Advance(3 * day)
		f.Plans(ownerLockdown, acctest.NoOp).Has(ours.With(acctest.Values{"status": "expired"}))
		f.Destroy().Wrote().Warned("Another limit remains", o.login).Passes(f.HasLimit(o.login, ghsim.ExistingUsers))
	})
}

func TestOwnerLockdownStartsAgainWhenReplacedOrEdited(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		f.Apply(ownerLockdown).Advance(4 * day)
		f.State.Tainted = true
		f.Apply(ownerLockdown).Wrote(o.put()).Has(acctest.Values{"status": "active", "expires_at": "2026-01-22T12:00:00Z"})
		f.Advance(4 * day)
		f.Apply(ownerLockdown.With(acctest.Values{"expiry": "one_day"})).Wrote(o.put()).Has(acctest.Values{"expires_at": "2026-01-24T12:00:00Z"})
		f.Destroy().Wrote(o.delete())
	})
}

func TestOwnerLimitImportsWithoutAWrite(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		identity := acctest.Values{o.nameAttribute: o.login}
		f.SetLimit(o.login, ghsim.ContributorsOnly, ghsim.SixMonths)
		f.Advance(176 * day)
		config := permanentOwnerLimit.With(acctest.Values{"renew_before": nil})

		for _, from := range []any{o.login, identity} {
			f.Imports(from).Silent().IdentifiedBy(identity).Has(acctest.Values{
				"id": o.login, "limit": "contributors_only", "expiry": "one_week", "status": "active", "expires_at": "2026-07-15T12:00:00Z",
			})
			f.TryUnrefreshed(config).Silent().Wrote().Has(acctest.Values{"expiry": "six_months"})
			f.Plans(config, acctest.NoOp)
		}
	})
}

func TestOwnerWithoutALimitImportsAsRemoved(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		lapsed := acctest.Values{"status": "removed", "limit": nil, "expires_at": nil}
		f.Imports(o.login).Warned(o.login + " has no limit of its own").Has(lapsed)
		f.TryUnrefreshed(ownerLockdown).Succeeded().Wrote()
		f.Imports(o.login).TryUnrefreshed(permanentOwnerLimit).Succeeded().Wrote(o.put())
	})
}

func TestOwnerLimitRefusesAMalformedImport(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		for _, name := range []string{"", "acme/site", "acme#", "..", "@" + o.login} {
			f.Imports(name).Failed("Invalid import ID", "a GitHub login").Absent().Passes(f.Requested())
			f.Imports(acctest.Values{o.nameAttribute: name}).Failed("Invalid import identity", "a GitHub login").Absent().Passes(f.Requested())
		}
	})
}

func TestOwnerLimitKeepsStateThroughFailures(t *testing.T) {
	forEachOwner(t, func(_ *testing.T, f *acctest.Instance, o limitedOwner) {
		kept := f.Apply(permanentOwnerLimit).State.Values
		stricter := permanentOwnerLimit.With(acctest.Values{"limit": "collaborators_only"})

		for _, status := range []int{http.StatusNotFound, http.StatusForbidden, http.StatusInternalServerError} {
			f.AddFault(ghsim.Fault{Path: o.path, Effect: ghsim.Fail(status, http.StatusText(status))})
			evidence := fmt.Sprintf("%s (%d, request", o.login, status)
			f.Refresh().Failed(evidence).Has(kept)
			f.TryUnrefreshed(stricter).Failed(evidence).Has(kept)
			f.TryUnrefreshed(nil).Failed(evidence).Has(kept)
			f.ClearFaults()
		}
		f.AddToken(ghsim.Token{Value: f.Token, User: "octocat"})
		f.Refresh().Failed("Token cannot administer "+o.login, o.permission+`: write"`).Has(kept)
		f.TryUnrefreshed(stricter).Failed("Token cannot administer "+o.login, o.permission+`: write"`).Has(kept)
	})
}

func TestOwnerLimitRefusesBadArguments(t *testing.T) {
	forEachOwner(t, func(t *testing.T, f *acctest.Instance, o limitedOwner) {
		t.Helper()
		for _, c := range []struct {
			at, says string
			config   acctest.Values
		}{
			{"limit", `"collaborators_only"?`, acctest.Values{"limit": "Collaborators_Only"}},
			{"expiry", `"one_week"?`, acctest.Values{"expiry": "1 week"}},
			{"renew_before", "Shorten", acctest.Values{"expiry": "one_week"}},
			{"renew_before", "renew = false", acctest.Values{"renew": false}},
		} {
			diags := f.Driver().Unconfigured().Validate(t.Context(), o.typeName, permanentOwnerLimit.With(c.config))
			if !diags.Errors().At(c.at).Say(c.says) {
				t.Errorf("%v gave %s, want an error at %s that says %s", c.config, diags, c.at, c.says)
			}
		}
	})
}

const (
	acmeLimitAddress    = acctest.OrganizationLimit + ".acme"
	octocatLimitAddress = acctest.UserLimit + ".me"

	ownerLimitBlocks = `
resource "github_organization_interaction_limit" "acme" {
  limit        = "contributors_only"
  expiry       = "six_months"
  renew_before = "30d"
}

resource "github_user_interaction_limit" "me" {
  limit  = "existing_users"
  expiry = "one_week"
}`
	ownerDataBlocks = `
data "github_organization_interaction_limit" "acme" {
  organization = github_organization_interaction_limit.acme.organization
  depends_on   = [github_organization_interaction_limit.acme]
}

data "github_user_interaction_limit" "me" {
  depends_on = [github_user_interaction_limit.me]
}`
)

func TestAccOwnerLimitsAreSetRenewedAndLifted(t *testing.T) {
	h := acctest.New(t, ghsim.Options{Behavior: ghsim.Behavior{UserWithoutLimitIs204: true}})
	config := ownerLimitBlocks + ownerDataBlocks

	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(h.HasLimit("acme", ghsim.NoLimit), h.HasLimit("octocat", ghsim.NoLimit),
			h.Warned("Lifting the limit of acme"), h.Warned("Lifting the limit of octocat")),
		Steps: []resource.TestStep{
			{
				Config: config,
				ConfigPlanChecks: acctest.Plans(octocatLimitAddress, plancheck.ResourceActionCreate,
					plancheck.ExpectUnknownValue(octocatLimitAddress, tfjsonpath.New("login")),
					h.Warned("Setting the limit of acme overwrites"), h.Warned("Setting the limit of the token's user overwrites"), h.Requested()),
				ConfigStateChecks: []statecheck.StateCheck{
					acctest.Is(acmeLimitAddress, "organization", "acme"),
					acctest.Is(octocatLimitAddress, "login", "octocat"),
					acctest.Is("data."+acmeLimitAddress, "limit", "contributors_only"),
					acctest.Is("data."+acmeLimitAddress, "origin", "organization"),
					acctest.Is("data."+octocatLimitAddress, "login", "octocat"),
					acctest.Is("data."+octocatLimitAddress, "expires_at", "2026-01-22T12:00:00Z"),
				},
			},
			{
				PreConfig:   func() { h.Setenv("GITHUB_TOKEN", h.AddAdminToken("hubot")) },
				Config:      config,
				ExpectError: acctest.Says("Token belongs to another user", "octocat", "hubot"),
			},
			{
				PreConfig: func() {
					h.Setenv("GITHUB_TOKEN", h.Token)
					h.Advance(160 * day)
				},
				Config: config,
				ConfigPlanChecks: acctest.Plans(acmeLimitAddress, plancheck.ResourceActionUpdate,
					plancheck.ExpectResourceAction(octocatLimitAddress, plancheck.ResourceActionUpdate),
					acctest.Refreshed(acmeLimitAddress, "status", "expiring"), acctest.Refreshed(octocatLimitAddress, "status", "expired")),
				ConfigStateChecks: []statecheck.StateCheck{
					acctest.Is(acmeLimitAddress, "expires_at", "2026-12-24T12:00:00Z"),
					h.HasLimit("octocat", ghsim.ExistingUsers), h.HasLimit("hubot", ghsim.NoLimit),
				},
			},
		},
	})
}

func TestAccOwnerLimitsCapsAndBypassListImportWithoutAWrite(t *testing.T) {
	t.Parallel()
	identities := map[string]map[string]string{
		acmeLimitAddress:    {"organization": "acme"},
		octocatLimitAddress: {"login": "octocat"},
		acmeCapAddress:      {"organization": "acme"},
		siteCapAddress:      {"owner": "acme", "repository": "site"},
		siteBypassAddress:   {"owner": "acme", "repository": "site"},
	}
	var byID, byIdentity string
	var identified []statecheck.StateCheck
	for address, identity := range identities {
		byID += "\nimport {\n  to = " + address + "\n  id = \"" + identity["organization"] + identity["login"] + identity["repository"] + "\"\n}"
		byIdentity += "\nimport {\n  to = " + address + "\n  identity = {\n"
		want := map[string]knownvalue.Check{}
		for name, value := range identity {
			byIdentity += "    " + name + " = \"" + value + "\"\n"
			want[name] = knownvalue.StringExact(value)
		}
		byIdentity += "  }\n}"
		identified = append(identified, statecheck.ExpectIdentity(address, want))
	}

	for name, c := range map[string]struct {
		imports  string
		versions []tfversion.TerraformVersionCheck
		checks   []statecheck.StateCheck
	}{
		"by ID":       {imports: byID},
		"by identity": {byIdentity, []tfversion.TerraformVersionCheck{tfversion.SkipBelow(tfversion.Version1_12_0)}, identified},
	} {
		t.Run(name, func(t *testing.T) {
			h := acctest.New(t, ghsim.Options{})
			h.SetLimit("acme", ghsim.ContributorsOnly, ghsim.SixMonths)
			h.SetLimit("octocat", ghsim.ExistingUsers, ghsim.ThreeDays)
			h.SetCap("acme", enabledCap(10, false))
			h.SetCap("acme/site", enabledCap(3, true))
			h.SetBypassList("acme/site", "octocat", "hubot")

			h.RunCase(resource.TestCase{
				TerraformVersionChecks: c.versions,
				Steps: []resource.TestStep{{
					Config: ownerLimitBlocks + capBlocks("site", `["OctoCat", "hubot"]`) + c.imports,
					ConfigPlanChecks: acctest.Plans(siteCapAddress, plancheck.ResourceActionNoop,
						plancheck.ExpectResourceAction(acmeCapAddress, plancheck.ResourceActionNoop)),
					ConfigStateChecks: append(c.checks, h.Wrote(), h.Silent(), acctest.Is(octocatLimitAddress, "expiry", "one_week")),
				}},
			})
		})
	}
}
