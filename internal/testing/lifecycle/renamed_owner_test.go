package lifecycle

import (
	"fmt"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestRenamedOrganizationIsFollowedByID(t *testing.T) {
	t.Parallel()
	ownLimit := acctest.Values{"limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}
	for typeName, c := range map[string]struct {
		config acctest.Values
		target string
	}{acctest.OrganizationLimit: {ownLimit, "apex"}, acctest.RepositoryLimit: {keptOn, "apex/site"}} {
		for _, app := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s/App %t", typeName, app), func(t *testing.T) {
				f := acctest.New(t, ghsim.Options{}).Instance(typeName)
				if app {
					f.UseApp("acme")
				}
				f.Apply(c.config).RenameOwner("acme", "apex")
				f.Setenv("GITHUB_OWNER", "apex")

				f.Apply(c.config).Warned("is now named " + c.target).Wrote().Has(acctest.Values{"id": c.target, "expires_at": keptOnEnd})
				f.Advance(6 * day)
				f.Apply(c.config).Has(acctest.Values{"expires_at": "2026-01-28T12:00:00Z"})
				f.Destroy().Passes(f.HasLimit(c.target, ghsim.NoLimit))
			})
		}
	}
}

func TestOrganizationThatTookTheOldNameIsLeftAlone(t *testing.T) {
	config := acctest.Values{"limit": "contributors_only"}
	f := acctest.New(t, ghsim.Options{}).Instance(acctest.OrganizationLimit).Apply(config)
	f.RenameOwner("acme", "apex")
	f.AddOrganization("acme")
	f.Advance(day)
	f.Apply(config).Warned("acme is now named apex").
		Passes(f.HasLimits(ownLimits{"apex": ghsim.ContributorsOnly, "acme": ghsim.NoLimit}))
}

func TestRenamedUserKeepsTheLimit(t *testing.T) {
	config := acctest.Values{"limit": "contributors_only"}
	f := acctest.New(t, ghsim.Options{}).Instance(acctest.UserLimit).Apply(config)
	f.RenameOwner("octocat", "octodog")
	f.Plans(config, acctest.NoOp).Silent().Has(acctest.Values{"login": "octodog"}).Destroy().Passes(f.HasLimit("octodog", ghsim.NoLimit))
}
