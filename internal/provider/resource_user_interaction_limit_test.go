package provider_test

import (
	"strconv"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestUserLimitOfAnotherUserIsNeverTouched(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.UserLimit)
	kept := f.Apply(ownerLimit).State.Values
	f.Setenv("GITHUB_TOKEN", f.AddAdminToken("hubot"))
	// The other user has the same limit, so only the login shows that the token was swapped.
	f.SetLimit("hubot", ghsim.ContributorsOnly, ghsim.OneWeek)
	both, onlyAsked := []string{"limit of octocat", "belongs to hubot", "Use a token of octocat"}, f.Requested("GET /user")

	f.Refresh().Failed(both...).Has(kept).Passes(onlyAsked)
	f.TryUnrefreshed(ownerLimit.With(acctest.Values{"limit": "existing_users"})).Failed(both...).Has(kept).Passes(onlyAsked)
	f.TryUnrefreshed(nil).Failed(both...).Has(kept).Passes(onlyAsked)
	f.Imports("octocat").Failed(both...).Absent().Passes(onlyAsked)
	f.Passes(f.HasLimit("octocat", ghsim.ContributorsOnly), f.HasLimit("hubot", ghsim.ContributorsOnly))
}

func TestUserLimitIgnoresTheProvidersOwnerAndLetterCase(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.UserLimit)
	f.Setenv("GITHUB_OWNER", "")
	f.Apply(ownerLimit).Has(acctest.Values{"login": "octocat"})
	f.Setenv("GITHUB_OWNER", "acme")
	f.Plans(ownerLimit, acctest.NoOp).Silent()

	f.Imports("OctoCat").Silent().TryUnrefreshed(ownerLimit).Succeeded().Wrote()
	f.Plans(ownerLimit, acctest.NoOp).Silent()
	f.Destroy().Wrote("DELETE /user/interaction-limits")
}

func TestUserLimitRefusesCredentialsThatHaveNoUser(t *testing.T) {
	t.Parallel()
	for name, swap := range map[string]func(*acctest.Harness){
		"an installation's token": func(h *acctest.Harness) { h.Setenv("GITHUB_TOKEN", h.AddWorkflowToken()) },
		"an App": func(h *acctest.Harness) {
			app := h.AddApp(&acctest.AppKey().PublicKey)
			h.Setenv("GITHUB_APP_ID", app.ClientID)
			h.Setenv("GITHUB_APP_INSTALLATION_ID", strconv.FormatInt(h.InstallApp(app, "octocat", ghsim.AllPermissions()), 10))
			h.Setenv("GITHUB_APP_PEM_FILE", acctest.AppPEM())
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.UserLimit)
			kept := f.Apply(ownerLimit).State.Values
			swap(f.Harness)
			apiErr := []string{"needs that user's token", "GitHub App installation", "personal access token"}

			f.Refresh().Failed(apiErr...).Has(kept)
			f.TryUnrefreshed(nil).Failed(apiErr...).Has(kept).Wrote()
			f.Imports("octocat").Failed(apiErr...).Absent()
			f.Try(ownerLimit).Failed(apiErr...).Absent().Wrote()
			f.LooksUp(nil, nil).Failed(apiErr...)
		})
	}
}

func TestRenamedUserKeepsTheLimit(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.UserLimit).Apply(ownerLimit)
	f.RenameOwner("octocat", "octodog")
	f.Plans(ownerLimit, acctest.NoOp).Silent().Has(acctest.Values{"login": "octodog"}).Destroy().Passes(f.HasLimit("octodog", ghsim.NoLimit))
}
