package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestCapDataSourceReadsWhatGitHubHolds(t *testing.T) {
	forEachCap(t, func(f *acctest.Instance, c cappedTarget) {
		f.LooksUp(c.identity, acctest.Values{"enabled": false}).Silent()
		f.SetCap(c.name, enabledCap(12, true))
		f.LooksUp(c.identity, acctest.Values{"enabled": true, "max_open_pull_requests": int64(12), "include_drafts": true}).Silent()
		f.SetBehavior(ghsim.Behavior{IncludeDraftsOmitted: true})
		f.LooksUp(c.identity, acctest.Values{"include_drafts": nil})

		f.AddToken(ghsim.Token{Value: f.Token, User: "octocat"})
		f.LooksUp(c.identity, nil).FailedOnce("Token cannot administer "+c.name, "Administration: write")
	})
}

func TestCapAndBypassListDataSourcesFollowTheirRepository(t *testing.T) {
	t.Parallel()
	for typeName, c := range map[string]struct{ public, private acctest.Values }{
		acctest.RepositoryCap: {acctest.Values{"enabled": true}, acctest.Values{"enabled": false, "max_open_pull_requests": nil}},
		acctest.BypassList:    {usersInState("Hubot", "u1"), usersInState()},
	} {
		t.Run(typeName, func(t *testing.T) {
			f := acctest.NewInMemory(t, ghsim.Options{}).Instance(typeName)
			f.SetCap("acme/site", enabledCap(3, false))
			f.SetBypassList("acme/site", "Hubot", "u1")
			site := acctest.Values{"repository": "site"}
			f.LooksUp(site, c.public.With(acctest.Values{"owner": "acme"})).Silent()

			f.RenameRepository("acme/site", "web")
			f.LooksUp(site, c.public).Warned("acme/site is now named acme/web")
			f.SetPrivate("acme/web", true)
			f.LooksUp(acctest.Values{"repository": "web"}, c.private).Silent()
			f.LooksUp(acctest.Values{"repository": "nothing"}, nil).FailedOnce("acme/nothing not found")
		})
	}
}

func TestCapAndBypassListOfAnUnavailableRepositoryAreNull(t *testing.T) {
	t.Parallel()
	for typeName, nulls := range map[string]acctest.Values{
		acctest.RepositoryCap: {"enabled": nil, "max_open_pull_requests": nil, "include_drafts": nil},
		acctest.BypassList:    {"users": nil},
	} {
		t.Run(typeName, func(t *testing.T) {
			f := acctest.NewInMemory(t, ghsim.Options{}).Instance(typeName)
			for _, name := range []string{"acme/taken-down", "acme/banned", "acme/sold"} {
				f.AddRepository(name)
				f.SetCap(name, enabledCap(3, false))
				f.SetBypassList(name, "Hubot")
			}
			f.SetBlocked("acme/taken-down", ghsim.Takedown)
			f.SetBlocked("acme/banned", ghsim.TermsOfService)
			f.SetBarrier("globex", ghsim.Stranger)
			f.TransferRepository("acme/sold", "globex")

			for name, cause := range map[string]string{"taken-down": "blocked", "banned": "blocked", "sold": "globex"} {
				f.LooksUp(acctest.Values{"repository": name}, nulls).Succeeded().Warned("acme/"+name+" is unavailable", cause)
			}
		})
	}
}
