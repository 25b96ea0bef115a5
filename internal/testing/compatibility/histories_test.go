package compatibility

import (
	"fmt"
	"net/http"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	day        = 24 * time.Hour
	putSite    = "PUT /repos/acme/site/interaction-limits"
	putWeb     = "PUT /repos/acme/web/interaction-limits"
	deleteSite = "DELETE /repos/acme/site/interaction-limits"
)

var (
	weekly      = acctest.Values{"repository": "site", "limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}
	shortest    = weekly.With(acctest.Values{"renew_before": nil})
	halfYear    = weekly.With(acctest.Values{"expiry": "six_months"})
	onWeb       = weekly.With(acctest.Values{"repository": "web"})
	lockdown    = weekly.With(acctest.Values{"renew": false, "renew_before": nil})
	floor       = weekly.With(acctest.Values{"keep_stricter": true, "step_down_before": "1h"})
	lowerFloor  = floor.With(acctest.Values{"limit": "existing_users"})
	forTwoDays  = acctest.Values{"repository": "site", "limit": "contributors_only", "until": "2026-01-17T12:00:00Z"}
	ownersLimit = acctest.Values{"limit": "contributors_only", "expiry": "one_week", "renew_before": "1d"}
	baseline    = acctest.Values{"limit": "contributors_only"}
	oldWindow   = baseline.With(acctest.Values{"renew_before": "30d"})
	steppedDown = baseline.With(acctest.Values{"step_down": acctest.Values{"names": []string{"site"}}})
	holiday     = baseline.With(acctest.Values{"stricter": []acctest.Values{
		{"limit": "collaborators_only", "names": []string{"site"}, "from": "2026-01-16T00:00:00Z", "until": "2026-01-20T00:00:00Z"},
	}})
	capOfFive   = acctest.Values{"repository": "site", "max_open_pull_requests": 5}
	usersCap    = capOfFive.With(acctest.Values{"repository": "octocat/diary"})
	hubotExempt = acctest.Values{"repository": "site", "users": []any{"hubot"}}
	issuesShut  = acctest.Values{"repository": "site", "issues": "collaborators_only", "pull_requests": "all"}

	refusedDelete = ghsim.Fault{Method: http.MethodDelete, Effect: ghsim.Fail(http.StatusForbidden, "Forbidden")}
)

// outcomes are what today's code must do with a recorded state.
type outcomes map[string]func(*acctest.Instance)

func siteHas(f *acctest.Instance, level ghsim.Level) acctest.Check {
	return f.HasLimit("acme/site", level)
}

// histories are named for their folders. Each led a release to store a key.
//
// A key that a refresh clears reaches only a plan with -refresh=false, which is
// what TryUnrefreshed stands for.
var histories = map[string]struct {
	play     func(past)
	outcomes outcomes
}{
	"limit-with-no-options": {func(p past) {
		p.applies(acctest.RepositoryLimit, shortest)
	}, outcomes{
		"is left alone in the first half of its life": func(f *acctest.Instance) {
			f.Advance(3 * day)
			f.Plans(shortest, acctest.NoOp).Silent()
		},
		"is renewed in the second half": func(f *acctest.Instance) {
			f.Advance(4 * day)
			f.Apply(shortest).Wrote(putSite)
		},
		"is renewed only after its end with a window of zero": func(f *acctest.Instance) {
			noWindow := shortest.With(acctest.Values{"renew_before": "0s"})
			f.Advance(7*day - time.Minute)
			f.Apply(noWindow).Wrote().Advance(time.Minute)
			f.Apply(noWindow).Wrote(putSite)
		},
		"is lifted by a destroy": func(f *acctest.Instance) { f.Apply(nil).Wrote(deleteSite).Absent() },
	}},

	"limit-with-no-options-under-a-lockdown": {func(p past) {
		p.applies(acctest.RepositoryLimit, shortest)
		p.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
		p.refreshes(acctest.RepositoryLimit, shortest)
	}, outcomes{
		"leaves the lockdown, and follows it": func(f *acctest.Instance) {
			f.Plans(shortest, acctest.NoOp).Warned("collaborators_only", "keep_stricter = false").Advance(day)
			f.Apply(shortest).Passes(siteHas(f, ghsim.ContributorsOnly))
		},
		"leaves it with no refresh": func(f *acctest.Instance) { f.TryUnrefreshed(shortest).Succeeded().Wrote() },
		"leaves it in a destroy":    func(f *acctest.Instance) { f.Destroy().Wrote() },
		"is restored with keep_stricter = false": func(f *acctest.Instance) {
			f.Apply(shortest.With(acctest.Values{"keep_stricter": false})).Wrote(putSite).Passes(siteHas(f, ghsim.ContributorsOnly))
		},
	}},

	"floor": {func(p past) {
		p.applies(acctest.RepositoryLimit, floor)
	}, outcomes{
		"lowers its own limit": func(f *acctest.Instance) { f.Apply(lowerFloor).Wrote(putSite).Passes(siteHas(f, ghsim.ExistingUsers)) },
		"spares one that was set since": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneMonth)
			f.Apply(lowerFloor).Wrote()
		},
	}},

	"floor-under-a-stricter-limit": {func(p past) {
		p.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
		p.applies(acctest.RepositoryLimit, floor)
	}, outcomes{
		"leaves that limit alone": func(f *acctest.Instance) { f.Apply(floor).Wrote().Apply(nil).Wrote().Absent() },
		"steps down as it ends": func(f *acctest.Instance) {
			f.Advance(day - time.Minute)
			f.Apply(floor).Wrote(putSite).Passes(siteHas(f, ghsim.ContributorsOnly))
		},
	}},

	"renewal-whose-response-was-lost": {func(p past) {
		p.applies(acctest.RepositoryLimit, floor)
		p.Advance(6 * day)
		p.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.BadGateway().AfterApplying()})
		p.fails(acctest.RepositoryLimit, floor, "apply", "-auto-approve")
	}, outcomes{
		"still owns the limit, and can lower it": func(f *acctest.Instance) {
			f.Apply(floor).Apply(lowerFloor).Passes(siteHas(f, ghsim.ExistingUsers))
		},
	}},

	"failed-destroy": {func(p past) {
		p.applies(acctest.RepositoryLimit, weekly)
		p.Advance(day)
		p.AddFault(refusedDelete)
		p.fails(acctest.RepositoryLimit, weekly, "destroy", "-auto-approve")
	}, outcomes{
		"lifts its own limit": func(f *acctest.Instance) { f.Apply(nil).Wrote(deleteSite).Absent() },
		"spares a limit that was set since": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Apply(nil).Wrote().Absent()
		},
	}},

	"failed-move": {func(p past) {
		p.AddRepository("acme/web")
		p.applies(acctest.RepositoryLimit, weekly)
		p.Advance(day)
		p.AddFault(refusedDelete)
		p.fails(acctest.RepositoryLimit, onWeb, "apply", "-auto-approve")
	}, outcomes{
		"lifts its own limit": func(f *acctest.Instance) { f.Apply(onWeb).Wrote(putWeb, deleteSite) },
		"spares a limit that was set since": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Apply(onWeb).Wrote(putWeb)
		},
	}},

	"failed-move-beside-a-successor": {func(p past) {
		p.applies(acctest.RepositoryLimit, weekly)
		p.Advance(day)
		p.failsAfterSuccessor(acctest.RepositoryLimit, onWeb, weekly)
		p.AddRepository("acme/web")
	}, outcomes{
		"moves, and spares the successor's limit": func(f *acctest.Instance) { f.Apply(onWeb).Wrote(putWeb) },
		"spares it in a destroy":                  func(f *acctest.Instance) { f.Apply(nil).Wrote().Absent() },
	}},

	"edit-under-an-owners-limit": {func(p past) {
		p.applies(acctest.RepositoryLimit, weekly)
		p.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneDay)
		p.applies(acctest.RepositoryLimit, halfYear)
	}, outcomes{
		"is written once the owner's limit has ended": func(f *acctest.Instance) {
			f.Apply(halfYear).Has(acctest.Values{"status": "overridden"}).Advance(2 * day)
			f.Apply(halfYear).Wrote(putSite).Has(acctest.Values{"expires_at": "2026-07-17T12:00:00Z"})
			f.Plans(halfYear, acctest.NoOp)
		},
	}},

	"level-set-by-hand": {func(p past) {
		p.applies(acctest.RepositoryLimit, weekly)
		p.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)
		p.refreshes(acctest.RepositoryLimit, weekly)
	}, outcomes{
		"is restored":                       func(f *acctest.Instance) { f.TryUnrefreshed(weekly).Succeeded().Wrote(putSite) },
		"is restored after a refresh":       func(f *acctest.Instance) { f.Apply(weekly).Passes(siteHas(f, ghsim.ContributorsOnly)) },
		"is left alone if renew is now off": func(f *acctest.Instance) { f.TryUnrefreshed(lockdown).Succeeded().Wrote() },
	}},

	"level-set-by-hand-and-due": {func(p past) {
		p.applies(acctest.RepositoryLimit, weekly)
		p.SetLimit("acme/site", ghsim.ExistingUsers, ghsim.OneDay)
		p.refreshes(acctest.RepositoryLimit, weekly)
	}, outcomes{
		"is renewed if the configuration adopts it": func(f *acctest.Instance) {
			f.Apply(weekly.With(acctest.Values{"limit": "existing_users"})).Wrote(putSite)
		},
	}},

	"limit-past-its-dates": {func(p past) {
		p.applies(acctest.RepositoryLimit, forTwoDays)
		p.Advance(2*day + time.Hour)
		p.refreshes(acctest.RepositoryLimit, forTwoDays)
	}, outcomes{
		"is lifted":                 func(f *acctest.Instance) { f.TryUnrefreshed(forTwoDays).Succeeded().Wrote(deleteSite) },
		"is lifted after a refresh": func(f *acctest.Instance) { f.Apply(forTwoDays).Wrote(deleteSite) },
		"spares a limit that was set since": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.TryUnrefreshed(forTwoDays).Succeeded().Wrote()
		},
	}},

	"renamed-repository": {func(p past) {
		p.applies(acctest.RepositoryLimit, weekly)
		p.RenameRepository("acme/site", "web")
		p.refreshes(acctest.RepositoryLimit, weekly)
	}, outcomes{
		"takes its new name, which is no move": func(f *acctest.Instance) {
			f.TryUnrefreshed(onWeb).Silent().Wrote().Has(acctest.Values{"id": "acme/web"})
		},
	}},

	"import": {func(p past) {
		p.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
		p.succeeds(acctest.RepositoryLimit, halfYear, "import", acctest.RepositoryLimit+".site", "acme/site")
	}, outcomes{
		"takes a longer expiry with no write": func(f *acctest.Instance) { f.TryUnrefreshed(halfYear).Succeeded().Wrote() },
		"writes it after a refresh":           func(f *acctest.Instance) { f.Apply(halfYear).Wrote(putSite) },
	}},

	"import-of-a-stricter-limit": {func(p past) {
		p.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
		p.succeeds(acctest.RepositoryLimit, floor, "import", acctest.RepositoryLimit+".site", "acme/site")
		p.refreshes(acctest.RepositoryLimit, floor)
	}, outcomes{
		"is not weakened by a floor": func(f *acctest.Instance) { f.Apply(floor).Wrote().Apply(floor).Wrote() },
	}},

	"lockdown-whose-name-was-reused": {func(p past) {
		p.applies(acctest.RepositoryLimit, lockdown)
		p.DeleteRepository("acme/site")
		p.AddRepository("acme/site")
		p.refreshes(acctest.RepositoryLimit, lockdown)
	}, outcomes{
		"leaves the newcomer alone": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Apply(lockdown).Wrote().Has(acctest.Values{"status": "removed"}).Destroy().Wrote()
		},
		"reaches the newcomer after an edit": func(f *acctest.Instance) {
			f.TryUnrefreshed(lockdown.With(acctest.Values{"expiry": "one_day"})).Succeeded().Wrote(putSite)
		},
	}},

	"organizations-limit": {func(p past) {
		p.applies(acctest.OrganizationLimit, ownersLimit)
	}, outcomes{
		"spares another organization that took the name": func(f *acctest.Instance) {
			f.RenameOwner("acme", "apex")
			f.AddOrganization("acme")
			f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneWeek)
			f.Destroy().Passes(f.HasLimit("acme", ghsim.ContributorsOnly))
		},
	}},

	"cap-just-written": {func(p past) {
		p.applies(acctest.RepositoryCap, capOfFive)
	}, outcomes{
		"is kept, and then disabled": func(f *acctest.Instance) {
			f.Plans(capOfFive, acctest.NoOp).Destroy().Passes(f.HasCap("acme/site", ghsim.Cap{MaxOpenPullRequests: 5}))
		},
	}},

	"cap-of-a-users-repository": {func(p past) {
		p.AddRepository("octocat/diary")
		p.applies(acctest.RepositoryCap, usersCap)
	}, outcomes{
		"is disabled with no warning of an organization's cap": func(f *acctest.Instance) {
			f.Plans(nil, acctest.Delete).Silent().Destroy().Passes(f.HasCap("octocat/diary", ghsim.Cap{MaxOpenPullRequests: 5}))
		},
	}},

	"bypass-list": {func(p past) {
		p.AddUser("hubot")
		p.applies(acctest.BypassList, hubotExempt)
	}, outcomes{
		"does not exempt a stranger who took a login": func(f *acctest.Instance) {
			f.Advance(day)
			f.RenameOwner("hubot", "hubot-2")
			f.AddUser("hubot")
			f.Try(hubotExempt).Wrote()
		},
	}},

	"policy-closed-by-hand": {func(p past) {
		p.applies(acctest.Policy, issuesShut)
		p.Advance(day)
		p.SetPolicy("acme/site", ghsim.Policy{PullRequests: ghsim.Collaborators})
		p.refreshes(acctest.Policy, issuesShut)
	}, outcomes{
		"opens only what it closed": func(f *acctest.Instance) {
			f.Apply(nil).Passes(hasPolicy(f, ghsim.Policy{Issues: ghsim.Anyone, PullRequests: ghsim.Collaborators}))
		},
	}},

	"baseline": {func(p past) {
		p.AddRepository("acme/web")
		p.SetLimit("acme/web", ghsim.ContributorsOnly, ghsim.SixMonths)
		p.applies(acctest.Baseline, baseline)
	}, outcomes{
		"lowers only its own limit": func(f *acctest.Instance) {
			f.Apply(acctest.Values{"limit": "existing_users"}).Passes(siteHas(f, ghsim.ExistingUsers), f.HasLimit("acme/web", ghsim.ContributorsOnly))
		},
		"lifts only its own limit": func(f *acctest.Instance) {
			f.Apply(nil).Passes(siteHas(f, ghsim.NoLimit), f.HasLimit("acme/web", ghsim.ContributorsOnly))
		},
		"renews in one apply what the new default window makes due": func(f *acctest.Instance) {
			f.Advance(100 * day)
			f.Plans(oldWindow, acctest.NoOp)
			f.Apply(baseline).Has(acctest.Values{"renew_before": "90d"}).Passes(f.Mutated("site", "web")).Plans(baseline, acctest.NoOp)
		},
	}},

	"baseline-that-has-stepped-down": {func(p past) {
		p.applies(acctest.Baseline, steppedDown)
	}, outcomes{
		"leaves a new lockdown as it takes the new default window": func(f *acctest.Instance) {
			f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
			f.Apply(steppedDown).Has(acctest.Values{"renew_before": "90d"}).Wrote()
		},
	}},

	"baseline-whose-raise-was-not-confirmed": {func(p past) {
		p.applies(acctest.Baseline, holiday)
		p.Advance(day)
		p.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway().AfterApplying()})
		p.fails(acctest.Baseline, holiday, "apply", "-auto-approve")
	}, outcomes{
		"still owns the limit, and lifts it": func(f *acctest.Instance) {
			f.Apply(holiday).Apply(nil).Passes(siteHas(f, ghsim.NoLimit))
		},
	}},

	"baseline-under-a-weaker-limit-of-its-owner": {func(p past) {
		p.applies(acctest.Baseline, baseline)
		p.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneWeek)
		p.refreshes(acctest.Baseline, baseline)
	}, outcomes{
		"still counts the repository after an edit of its window": func(f *acctest.Instance) {
			f.TryUnrefreshed(baseline.With(acctest.Values{"renew_before": "20d"})).Succeeded().Has(acctest.Values{"below_floor_count": int64(1)})
		},
	}},

	"baseline-whose-owner-was-hidden": {func(p past) {
		token := ghsim.Token{Value: p.Token, User: "octocat", Permissions: ghsim.AllPermissions()}
		hidden := token
		hidden.Hidden = []string{"acme"}
		p.applies(acctest.Baseline, baseline)
		p.AddToken(hidden)
		p.refreshes(acctest.Baseline, baseline)
		p.AddToken(token)
	}, outcomes{
		"still owns its limit": func(f *acctest.Instance) {
			f.Plans(oldWindow, acctest.NoOp).Apply(nil).Passes(siteHas(f, ghsim.NoLimit))
		},
	}},
}

func hasPolicy(f *acctest.Instance, want ghsim.Policy) acctest.Check {
	return func() error {
		if got := f.Policy("acme/site"); got != want {
			return fmt.Errorf("acme/site has the policy %+v, want %+v", got, want)
		}
		return nil
	}
}
