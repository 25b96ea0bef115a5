package lifecycle

import (
	"net/http"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestOwnersLimitOverridesARepositorysOwn(t *testing.T) {
	under := func(level ghsim.Level, warns ...string) turn {
		return turn{
			before: events{setByHand("acme", level, ghsim.OneDay)}, plans: acctest.NoOp, warns: warns,
			state: acctest.Values{
				"status": "overridden", "origin": "organization", "effective_limit": string(level),
				"limit": "contributors_only", "expires_at": keptOnEnd,
			},
		}
	}
	stricter := under(ghsim.CollaboratorsOnly, "The limit of acme overrides", "acme/site", "collaborators_only until 2026-01-16T12:00:00Z", "Apply again")
	stories{
		"a stricter one": {created(keptOn), stricter},
		"an equal one":   {created(keptOn), under(ghsim.ContributorsOnly, "The limit of acme overrides")},
		"a weaker one":   {created(keptOn), under(ghsim.ExistingUsers, "existing_users until 2026-01-16T12:00:00Z", "is weaker than the configured contributors_only")},
		"an unknown one": {created(keptOn), under("sponsors_only", "An unfamiliar limit of acme overrides", "sponsors_only until", "may be weaker")},
	}.tell(t)

	ends := events{timePasses(day)}
	stories{
		"an erased limit is restored": {created(keptOn), stricter, {
			before: ends, refreshed: acctest.Values{"status": "removed"}, plans: acctest.Update, writes: []string{putSite},
		}},
		"an erased lockdown is not": {created(lockdown), {
			before: append(stricter.before, ends...), plans: acctest.NoOp, warns: []string{"has ended"}, state: acctest.Values{"status": "removed"},
		}},
	}.tell(t)
}

func TestWriteThatMeetsAnOwnersLimit(t *testing.T) {
	owner := func(level ghsim.Level) events { return events{setByHand("acme", level, ghsim.OneDay)} }
	waits := func(level ghsim.Level) turn {
		return turn{
			before: owner(level), config: keptOn, plans: acctest.Create, writes: []string{putSite},
			warns: []string{"overrides", string(level) + " until 2026-01-16T12:00:00Z"},
			state: acctest.Values{"status": "overridden", "origin": "organization", "effective_limit": string(level), "expires_at": nil},
			holds: ownLimits{"acme/site": ghsim.NoLimit},
		}
	}
	takesOver := func(level ghsim.Level) turn {
		return turn{
			before: events{timePasses(day)}, plans: acctest.Update, writes: []string{putSite},
			state: acctest.Values{"status": "active", "expires_at": "2026-01-23T12:00:00Z"}, holds: ownLimits{"acme/site": level},
		}
	}
	blocked := func(config acctest.Values, level ghsim.Level, wayOut string) story {
		return story{{
			before: owner(level), config: config, plans: acctest.Create, writes: []string{putSite},
			fails: []string{"acme blocks a limit on acme/site", "409, request", string(level) + " until 2026-01-16T12:00:00Z", wayOut},
		}}
	}
	stories{
		"waits for a stricter one":  {waits(ghsim.CollaboratorsOnly), takesOver(ghsim.ContributorsOnly)},
		"waits for an equal one":    {waits(ghsim.ContributorsOnly), takesOver(ghsim.ContributorsOnly)},
		"fails for a weaker one":    blocked(keptOn, ghsim.ExistingUsers, "Raise the owner's limit to contributors_only"),
		"fails for an unknown one":  blocked(keptOn, "sponsors_only", "lift it"),
		"fails if it is a lockdown": blocked(lockdown, ghsim.CollaboratorsOnly, "set renew = true"),
		"keeps a new level for later": {
			created(keptOn),
			{
				before: owner(ghsim.CollaboratorsOnly), config: keptOn.With(acctest.Values{"limit": "collaborators_only"}),
				plans: acctest.Update, writes: []string{putSite}, warns: []string{"overrides"}, state: acctest.Values{"status": "overridden"},
			},
			takesOver(ghsim.CollaboratorsOnly),
		},
		"waits for one that arrives after the plan": {created(keptOn), {
			before: events{timePasses(6 * day)}, meanwhile: owner(ghsim.CollaboratorsOnly),
			plans: acctest.Update, writes: []string{putSite}, warns: []string{"overrides"},
			state: acctest.Values{"status": "overridden", "expires_at": keptOnEnd},
		}},
		"fails for a weaker one that arrives after the plan": {created(keptOn), {
			before: events{timePasses(6 * day)}, meanwhile: owner(ghsim.ExistingUsers),
			plans: acctest.Update, writes: []string{putSite}, fails: []string{"blocks a limit"},
		}},
		"waits for a user's": {{
			before: events{func(s *ghsim.Server) { s.AddRepository("octocat/blog") }, setByHand("octocat", ghsim.CollaboratorsOnly, ghsim.OneDay)},
			config: keptOn.With(acctest.Values{"repository": "octocat/blog"}),
			plans:  acctest.Create, writes: []string{limitRequest("PUT", "octocat/blog")}, warns: []string{"octocat overrides", "set by the user"},
			state: acctest.Values{"status": "overridden", "origin": "user", "owner": "octocat"},
		}},
		"tries again if it is lifted just then": {{
			before: append(owner(ghsim.ExistingUsers), func(s *ghsim.Server) {
				s.AfterRequest(func(r ghsim.Request) {
					if r.Status == http.StatusConflict {
						s.RemoveLimit("acme")
					}
				})
			}),
			config: keptOn, plans: acctest.Create, writes: []string{putSite, putSite}, state: acctest.Values{"status": "active"},
		}},
		"gives up if GitHub shows none": {{
			before: events{answers("PUT", "", ghsim.Fail(http.StatusConflict, "Conflict"))},
			config: keptOn, plans: acctest.Create, writes: []string{putSite, putSite, putSite, putSite}, fails: []string{"conflict", "acme/site", "run again"},
		}},
	}.tell(t)
}
