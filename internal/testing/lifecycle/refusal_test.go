package lifecycle

import (
	"net/http"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestDestroyFinishesWithNothingToLift(t *testing.T) {
	destroyed := func(warns []string, writes []string, meanwhile ...func(*ghsim.Server)) turn {
		return turn{meanwhile: meanwhile, destroy: true, plans: acctest.Delete, writes: writes, warns: warns}
	}
	remains := func(why string) []string { return []string{"was not lifted", "acme/site", why} }
	tries, owner := []string{deleteSite}, setByHand("acme", ghsim.ExistingUsers, ghsim.OneDay)
	stories{
		"ended":                  {created(keptOn), destroyed(nil, nil, timePasses(7*day))},
		"gone":                   {created(keptOn), destroyed(remains("gone"), nil, siteIsDeleted)},
		"private":                {created(keptOn), destroyed(remains("private"), nil, siteIsPrivate)},
		"overridden":             {created(keptOn), destroyed(remains("may return"), nil, owner)},
		"a lockdown, gone":       {created(lockdown), destroyed(remains("gone"), nil, siteIsDeleted)},
		"a lockdown, private":    {created(lockdown), destroyed(remains("private"), nil, siteIsPrivate)},
		"a lockdown, overridden": {created(lockdown), destroyed(remains("may return"), nil, owner)},
	}.tell(t)

	lifted := destroyed(nil, tries, siteIsArchived)
	lifted.holds = ownLimits{"acme/site": ghsim.NoLimit}
	stories{"archived": {created(keptOn), lifted}}.tell(t)
}

func TestFailedRequestLeavesStateForTheNextApply(t *testing.T) {
	refusal := ghsim.Fail(http.StatusForbidden, "Resource not accessible by personal access token")
	retried := func(method string, attempt turn) story {
		retry := attempt
		retry.before = events{faultsEnd}
		attempt.before = append(attempt.before, answers(method, "", refusal))
		attempt.fails, attempt.holds = []string{"acme/site", "403, request", "Administration: write"}, nil
		return story{attempt, retry}
	}
	updates := func(changes acctest.Values, before ...func(*ghsim.Server)) story {
		return append(story{created(keptOn)},
			retried("PUT", turn{before: before, config: keptOn.With(changes), plans: acctest.Update, writes: []string{putSite}})...)
	}
	destroys := retried("DELETE", turn{destroy: true, plans: acctest.Delete, writes: []string{deleteSite}})
	stories{
		"a create":     retried("PUT", created(keptOn)),
		"a new level":  updates(acctest.Values{"limit": "existing_users"}),
		"a new expiry": updates(acctest.Values{"expiry": "six_months"}),
		"a renewal":    updates(nil, timePasses(6*day)),
		"a destroy":    append(story{created(keptOn)}, destroys...),
	}.tell(t)
}
