package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestRepositoryDataSourceGivesWhatIsInForce(t *testing.T) {
	f, config := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryLimit), acctest.Values{"repository": "site"}
	own := acctest.Values{"owner": "acme", "active": true, "limit": "contributors_only", "origin": "repository", "expires_at": keptOnEnd}
	none := acctest.Values{"active": false, "limit": nil, "origin": nil, "expires_at": nil}

	f.LooksUp(config, none).Silent().SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.LooksUp(config, own).Silent().Passes(f.Requested(getSite)).SetPrivate("acme/site", true)
	f.LooksUp(config, none).Silent().SetPrivate("acme/site", false)
	f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneWeek)
	f.LooksUp(config, own.With(acctest.Values{"limit": "existing_users", "origin": "organization"})).Silent()
}

func TestRepositoryDataSourceFailsOnlyIfItsRepositoryIsDeleted(t *testing.T) {
	f, config := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryLimit), acctest.Values{"repository": "acme/site"}
	f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
	f.RenameRepository("acme/site", "web")
	f.LooksUp(config, acctest.Values{"active": true}).WarnedOnly("now named acme/web").SetBlocked("acme/web", ghsim.Takedown)
	f.LooksUp(config, acctest.Values{"active": false}).WarnedOnly("acme/site is unavailable", "blocked").SetBlocked("acme/web", ghsim.NotBlocked)
	f.SetBarrier("globex", ghsim.Stranger)
	f.TransferRepository("acme/web", "globex")
	f.LooksUp(config, acctest.Values{"active": nil}).WarnedOnly("belongs to globex").DeleteRepository("globex/web")
	f.LooksUp(config, nil).FailedOnce("acme/site not found")
}

func TestRepositoryDataSourceChecksItsNames(t *testing.T) {
	run := acctest.NewInMemory(t, ghsim.Options{}).Driver().Unconfigured()
	for _, c := range invalidLimits {
		if c.at != "repository" && c.at != "owner" {
			continue
		}
		diags := run.ValidateData(t.Context(), acctest.RepositoryLimit, acctest.Values{"repository": "site"}.With(c.edit))
		if len(diags) != 1 || !diags.Errors().At(c.at).Say(c.says...) {
			t.Errorf("%v: want one error at %s that says %q, got %s", c.edit, c.at, c.says, diags)
		}
	}
}
