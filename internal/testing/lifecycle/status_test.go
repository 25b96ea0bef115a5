package lifecycle

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestDriftOfALimitIsRepairedInPlace(t *testing.T) {
	repaired := func(found acctest.Values, before ...func(*ghsim.Server)) story {
		return story{created(keptOn), {
			before: before, refreshed: found,
			plans: acctest.Update, planned: unknownOutcome.With(acctest.Values{"id": "acme/site"}), writes: []string{putSite},
			state: acctest.Values{"status": "active", "limit": "contributors_only", "effective_limit": "contributors_only", "origin": "repository"},
			holds: ownLimits{"acme/site": ghsim.ContributorsOnly},
		}}
	}
	weakened := func(s story) story {
		s[1].warns = []string{"weakens a limit that someone else set", "acme/site", "keep_stricter"}
		return s
	}
	stories{
		"inside the window": repaired(acctest.Values{"status": "expiring", "expires_at": keptOnEnd, "origin": "repository"}, timePasses(6*day)),
		"at its end": repaired(
			acctest.Values{"status": "expired", "expires_at": keptOnEnd, "limit": "contributors_only", "origin": nil, "effective_limit": nil},
			timePasses(7*day)),
		"lifted a second early": repaired(
			acctest.Values{"status": "removed", "expires_at": keptOnEnd, "origin": nil, "effective_limit": nil},
			timePasses(7*day-time.Second), siteIsLifted),
		"another level": weakened(repaired(
			acctest.Values{"status": "active", "limit": "collaborators_only", "effective_limit": "collaborators_only", "expires_at": "2026-01-16T12:00:00Z"},
			setByHand("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay))),
		"a level that GitHub adds later": weakened(repaired(acctest.Values{"status": "active", "limit": "sponsors_only"},
			setByHand("acme/site", "sponsors_only", ghsim.OneWeek))),
		"shortened into the window": repaired(acctest.Values{"status": "expiring", "expires_at": "2026-01-16T12:00:00Z"},
			setByHand("acme/site", ghsim.ContributorsOnly, ghsim.OneDay)),
	}.tell(t)
}

func TestLimitIsWrittenOnlyWhenNeeded(t *testing.T) {
	edited := func(changes acctest.Values) turn {
		return turn{
			before: events{timePasses(time.Hour)}, config: keptOn.With(changes),
			plans: acctest.Update, planned: acctest.Values{"expires_at": keptOnEnd, "status": "active", "id": "acme/site"}, state: changes,
		}
	}
	written := func(changes acctest.Values, end string, level ghsim.Level) story {
		return story{created(keptOn), {
			before: events{timePasses(time.Hour)}, config: keptOn.With(changes),
			plans: acctest.Update, planned: unknownOutcome, writes: []string{putSite},
			state: changes.With(acctest.Values{"expires_at": end}), holds: ownLimits{"acme/site": level},
		}}
	}
	off := acctest.Values{"renew": false, "renew_before": nil}
	stories{
		"a new level writes":      written(acctest.Values{"limit": "existing_users"}, "2026-01-22T13:00:00Z", ghsim.ExistingUsers),
		"a longer expiry writes":  written(acctest.Values{"expiry": "six_months"}, "2026-07-15T13:00:00Z", ghsim.ContributorsOnly),
		"a shorter expiry writes": written(acctest.Values{"expiry": "three_days"}, "2026-01-18T13:00:00Z", ghsim.ContributorsOnly),
		"renew and its window do not": {
			created(keptOn), edited(acctest.Values{"renew_before": "24h"}), edited(off), edited(acctest.Values{"renew": true}),
		},
		"another spelling of the name does not": {
			created(keptOn),
			edited(acctest.Values{"repository": "SITE"}),
			edited(acctest.Values{"repository": "Acme/Site"}),
			edited(acctest.Values{"repository": "site", "owner": "ACME"}),
		},
		"spelling out the defaults does not": {
			created(acctest.Values{"repository": "site", "limit": "contributors_only"}),
			{
				config: acctest.Values{"repository": "site", "owner": "acme", "limit": "contributors_only", "expiry": "one_day", "renew": true},
				plans:  acctest.NoOp, state: acctest.Values{"expires_at": "2026-01-16T12:00:00Z"},
			},
		},
		"an extension by hand is kept": {created(keptOn), {
			before: events{setByHand("acme/site", ghsim.ContributorsOnly, ghsim.SixMonths)},
			plans:  acctest.NoOp, state: acctest.Values{"status": "active", "expiry": "one_week", "expires_at": "2026-07-15T12:00:00Z"},
		}},
		"a level set by hand and then configured is kept": {created(keptOn), {
			before: events{setByHand("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)},
			config: keptOn.With(acctest.Values{"limit": "existing_users"}), plans: acctest.NoOp,
		}},
		"a wider window renews at the next read": {
			created(keptOn),
			{before: events{timePasses(3 * day)}, config: keptOn.With(acctest.Values{"renew_before": "5d"}), plans: acctest.Update, unfinished: true},
			{refreshed: acctest.Values{"status": "expiring"}, plans: acctest.Update, writes: []string{putSite}},
		},
		"turning renew off inside the window does not renew": {created(keptOn), {
			before: events{timePasses(6 * day)}, config: keptOn.With(off), plans: acctest.Update, state: acctest.Values{"expires_at": keptOnEnd},
		}},
		"turning renew off after the end does not renew": {created(keptOn), {
			before: events{timePasses(8 * day)}, config: keptOn.With(off), plans: acctest.Update, state: acctest.Values{"status": "expired"},
			warns: []string{"has ended"},
		}},
		"turning renew off does not undo a change by hand": {
			created(keptOn),
			{
				before: events{setByHand("acme/site", ghsim.ExistingUsers, ghsim.OneWeek)}, config: keptOn.With(off),
				plans: acctest.Update, warns: []string{"by hand stays"},
			},
			{destroy: true, plans: acctest.Delete, warns: []string{"Another limit remains"}, holds: ownLimits{"acme/site": ghsim.ExistingUsers}},
		},
		"turning renew on after the end renews": {created(lockdown), {
			before: events{timePasses(3 * day)}, config: lockdown.With(acctest.Values{"renew": true}),
			plans: acctest.Update, writes: []string{putSite}, state: acctest.Values{"status": "active"},
		}},
	}.tell(t)
}

func TestReadThatFindsWhatStateExpectsCostsOneRequest(t *testing.T) {
	steady := func(config acctest.Values, warns []string, before ...func(*ghsim.Server)) story {
		return story{
			created(config),
			{before: before, plans: acctest.NoOp, warns: warns},
			{before: events{timePasses(time.Hour)}, reads: []string{getSite}, plans: acctest.NoOp, warns: warns},
		}
	}
	stories{
		"active":            steady(keptOn, nil),
		"extended by hand":  steady(keptOn, nil, setByHand("acme/site", ghsim.ContributorsOnly, ghsim.SixMonths)),
		"overridden":        steady(keptOn, []string{"overrides"}, setByHand("acme", ghsim.CollaboratorsOnly, ghsim.OneWeek)),
		"private":           steady(keptOn, []string{"is private"}, siteIsPrivate),
		"an ended lockdown": steady(lockdown, []string{"has ended"}, timePasses(3*day)),
		"a lifted lockdown": steady(lockdown, []string{"has ended"}, siteIsLifted),
		"a read that differs also checks the repository": {created(keptOn), {
			before: events{timePasses(time.Hour), siteIsLifted}, reads: []string{getSite, "GET /repos/acme/site"}, plans: acctest.Update, writes: []string{putSite},
		}},
	}.tell(t)
}

func TestPrivateRepositoryHasNoLimitToRestore(t *testing.T) {
	hidden := turn{
		before: events{siteIsPrivate, timePasses(8 * day)}, plans: acctest.NoOp, warns: []string{"acme/site is private"},
		state: acctest.Values{"status": "private", "limit": "contributors_only", "expires_at": keptOnEnd, "origin": nil, "effective_limit": nil},
	}
	refused := []string{"acme/site is private", "Make the repository public"}
	stories{
		"until it is public again": {created(keptOn), hidden, {
			before: events{siteIsPublic}, refreshed: acctest.Values{"status": "expired"}, plans: acctest.Update, writes: []string{putSite},
		}},
		"a create fails": {{before: events{siteIsPrivate}, config: keptOn, plans: acctest.Create, writes: []string{putSite}, fails: refused}},
		"an edit fails": {created(keptOn), hidden, {
			config: keptOn.With(acctest.Values{"limit": "existing_users"}),
			plans:  acctest.Update, writes: []string{putSite}, warns: hidden.warns, fails: refused,
		}},
		"a renewal that meets 405 fails": {created(keptOn), {
			before: events{timePasses(6 * day)}, meanwhile: events{siteIsPrivate}, plans: acctest.Update, writes: []string{putSite}, fails: refused,
		}},
	}.tell(t)
}

func TestEndOfAMonthIsGitHubsToSay(t *testing.T) {
	stories{"a calendar month": {{
		config: keptOn.With(acctest.Values{"expiry": "one_month", "renew_before": "27d"}),
		plans:  acctest.Create, writes: []string{putSite}, state: acctest.Values{"status": "active", "expires_at": "2026-02-15T12:00:00Z"},
	}}}.tell(t)
}
