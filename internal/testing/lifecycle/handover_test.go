package lifecycle

import (
	"net/http"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestLimitThatOthersHaveTouchedStaysAsConfigured(t *testing.T) {
	t.Parallel()
	stricter := keptOn.With(acctest.Values{"limit": "collaborators_only"})
	stories{
		"a level set by hand is adopted with no write": {created(keptOn), {
			before: events{setByHand("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)}, config: stricter, plans: acctest.NoOp,
		}, {
			// Terraform does not tell of that edit, so going back looks like no edit at all.
			config: keptOn.With(acctest.Values{"renew": false, "renew_before": nil}), plans: acctest.Update, warns: []string{"stays", "-replace"},
		}},
		"a level set by hand is renewed if it is adopted inside the window": {created(keptOn), {
			before: events{setByHand("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)}, config: stricter,
			plans: acctest.Update, writes: []string{putSite}, state: acctest.Values{"expires_at": keptOnEnd},
			warns: []string{"will be renewed", "ignore_changes", "keep_stricter"},
		}},
		"a destroy lifts a limit that was extended by hand": {created(keptOn), {
			before: events{timePasses(day), setByHand("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)}, destroy: true,
			plans: acctest.Delete, writes: []string{deleteSite},
		}},
		"a destroy leaves a stricter one": {created(keptOn), {
			before: events{setByHand("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)}, destroy: true,
			plans: acctest.Delete, warns: []string{"Another limit remains", "acme/site"}, holds: ownLimits{"acme/site": ghsim.CollaboratorsOnly},
		}},
		"a half-done move remembers the old limit, and lifts it when tried again": {created(keptOn), {
			before: events{timePasses(day), webIsAdded, answers(http.MethodDelete, "/repos/acme/site/*", ghsim.Fail(http.StatusForbidden, "No"))},
			config: keptOn.With(acctest.Values{"repository": "web"}), plans: acctest.Update,
			writes: []string{limitRequest("PUT", "acme/web"), deleteSite}, fails: []string{"refused access to acme/site"}, warns: []string{"half done"},
			unfinished: true,
		}, {
			before: events{faultsEnd}, plans: acctest.Update, writes: []string{limitRequest("PUT", "acme/web"), deleteSite},
			warns: []string{"will be lifted"}, holds: ownLimits{"acme/site": ghsim.NoLimit, "acme/web": ghsim.ContributorsOnly},
		}},
		"a transfer under an owner's limit names the new owner": {created(keptOn), {
			before: events{func(s *ghsim.Server) {
				s.SetLimit("octocat", ghsim.ExistingUsers, ghsim.OneWeek)
				s.TransferRepository("acme/site", "octocat")
			}},
			plans: acctest.NoOp, warns: []string{"A weaker limit of octocat", "octocat/site"},
		}},
	}.tell(t)

	stories{"an expiry edited under the owner's limit is set when that ends": {created(keptOn), {
		before: events{setByHand("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)}, config: keptOn.With(acctest.Values{"expiry": "six_months"}),
		plans: acctest.Update, writes: []string{putSite}, warns: []string{"overrides"},
	}, {
		before: events{timePasses(2 * day)}, refreshed: acctest.Values{"status": "removed"},
		plans: acctest.Update, writes: []string{putSite}, state: acctest.Values{"expires_at": "2026-07-17T12:00:00Z"},
	}}}.tell(t)
}
