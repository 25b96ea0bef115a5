package reconcile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	twoResources = "Two resources manage one"
	reliedOn     = "that another resource relies on may be"
	setAgain     = "and then set again"
)

func TestPlanWarnsWhereTwoResourcesMeet(t *testing.T) {
	type intent = reconcile.Intent
	const keeps, takes, lifts = reconcile.Keeps, reconcile.Takes, reconcile.Lifts
	var (
		limits, issues = reconcile.InteractionLimit, reconcile.PolicyField(limit.Issues)
		newYear        = time.Date(2027, time.January, 1, 0, 0, 0, 0, time.UTC)
		before, after  = limit.Dates{Until: newYear}, limit.Dates{From: newYear}
		wants          = intent{Role: keeps, Value: "contributors_only"}
		closes         = intent{Role: keeps, Value: "collaborators_only"}
	)
	for name, c := range map[string]struct {
		setting reconcile.Setting
		a, b    intent
		want    string
	}{
		"two want it":                   {limits, wants, intent{Role: takes}, twoResources},
		"two want it at other times":    {limits, intent{Dates: before}, intent{Dates: after}, ""},
		"two lift it":                   {limits, intent{Role: lifts}, intent{Role: lifts}, ""},
		"one lifts what another wants":  {limits, intent{Role: lifts}, wants, reliedOn},
		"one lowers it below that":      {limits, intent{Role: lifts, Value: "existing_users"}, wants, reliedOn},
		"one lowers it to that":         {limits, intent{Role: lifts, Value: "contributors_only"}, wants, ""},
		"one lifts it, one takes it":    {limits, intent{Role: lifts}, intent{Role: takes}, setAgain},
		"one takes it for a later time": {limits, intent{Role: lifts, Dates: before}, intent{Role: takes, Dates: after}, ""},
		"a fleet takes it":              {limits, intent{Role: lifts}, intent{Role: takes, Fleet: true}, ""},
		"a fleet lifts what one wants":  {limits, intent{Role: lifts, Fleet: true}, wants, reliedOn},
		"a fleet has a lower floor":     {limits, intent{Value: "existing_users", Fleet: true}, wants, ""},
		"a fleet has the same policy":   {issues, intent{Value: closes.Value, Fleet: true}, closes, ""},
		"a fleet has another policy":    {issues, intent{Value: "all", Fleet: true}, closes, twoResources},
		"one opens what is wanted open": {issues, intent{Role: lifts}, intent{Value: "all"}, ""},
	} {
		for _, order := range [][2]intent{{c.a, c.b}, {c.b, c.a}} {
			ledger := reconcile.NewRun(nil).Ledger
			first := ledger.Plan(c.setting, order[0], refOf(t, "acme/site", 1))
			got := slices.Concat(first, ledger.Plan(c.setting, order[1], refOf(t, "ACME/Site", 0)))
			if len(got) != min(len(c.want), 1) || c.want != "" && !strings.Contains(got[0].Summary, c.want) {
				t.Errorf("%s, with %+v first: got %q, want %q", name, order[0], got, c.want)
			}
		}
	}
}

func TestPlanKnowsARenamedRepositoryByBothNames(t *testing.T) {
	inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
		f.Apply(keptOn).RenameRepository("acme/site", "web")
		apply(change{f, keptOn}, change{f.Instance(f.Type), limitSetting.on("web")}).WarnedOnly("now named acme/web", twoResources)
	})
}

func TestDatedLimitThatEndsAsAnotherStartsLeavesALimitOrAWarning(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		next values
		// open is true if the next one relies on the limit that is lifted.
		open bool
	}{
		"a floor that the old limit does not last for": {holiday.With(values{"keep_stricter": true}), false},
		"a floor that it lasts for":                    {holiday.With(values{"keep_stricter": true, "until": "2026-01-21T12:00:00Z"}), true},
		"a weaker floor":                               {holiday.With(values{"keep_stricter": true, "limit": "existing_users"}), true},
		"the defaults":                                 {holiday, false},
		"the defaults, and weaker":                     {holiday.With(values{"limit": "existing_users"}), false},
	} {
		t.Run(name, func(t *testing.T) {
			inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
				ending, starting := change{f, underWay.With(values{"until": inFiveDays, "keep_stricter": true})}, change{f.Instance(f.Type), c.next}
				apply(ending, starting).Silent().Advance(5 * day)
				if all := apply(ending, starting).Succeeded(); c.open {
					all.Warned(reliedOn)
					apply(ending, starting).Silent()
				}
				f.Passes(siteHas(f, ghsim.Level(fmt.Sprint(c.next["limit"]))))
			})
		})
	}
}

func TestSingleResourceThatIsRemovedBesideABaselineLeavesWhatThatHasRenewed(t *testing.T) {
	t.Parallel()
	sixMonths := values{"repository": "site", "limit": "contributors_only", "expiry": "six_months"}
	for name, renewed := range map[string]bool{"renewed": true, "not renewed": false} {
		t.Run(name, func(t *testing.T) {
			inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
				baseline := change{f.Instance(acctest.Baseline), values{"limit": "contributors_only"}}
				f.Apply(sixMonths).Advance(time.Hour)
				if renewed {
					f.Advance(160 * day)
				}
				apply(baseline).Succeeded().Advance(time.Hour)
				all := apply(baseline, change{f, nil})
				if renewed {
					all.WarnedOnly("Another limit remains").Passes(siteHas(f, ghsim.ContributorsOnly))
				} else {
					all.WarnedOnly(reliedOn)
				}
			})
		})
	}
}

func TestWhoeverARunWantsListedEndsUpListed(t *testing.T) {
	t.Parallel()
	list := func(logins ...string) values { return values{"repository": "site", "users": logins} }
	user := func(login string) values { return values{"repository": "site", "user": login} }
	for name, c := range map[string]struct {
		// Each is a resource's configuration before and after.
		first, second [2]values
		listed, warns []string
	}{
		"a list becomes a user":       {[2]values{list("u1", "u2"), nil}, [2]values{nil, user("U1")}, []string{"u1"}, []string{setAgain}},
		"a user becomes a list":       {[2]values{user("u1"), nil}, [2]values{nil, list("U1")}, []string{"u1"}, []string{setAgain}},
		"a list hands one over":       {[2]values{list("u1", "u2"), list("u1")}, [2]values{nil, user("u2")}, []string{"u1", "u2"}, []string{twoResources}},
		"two users swap":              {[2]values{user("u1"), user("u2")}, [2]values{user("u2"), user("u1")}, []string{"u1", "u2"}, []string{setAgain}},
		"one user goes":               {[2]values{user("u1"), nil}, [2]values{user("u2"), user("u2")}, []string{"u2"}, nil},
		"a list goes beside one user": {[2]values{list("u1"), nil}, [2]values{user("u1"), user("u1")}, nil, []string{reliedOn}},
	} {
		t.Run(name, func(t *testing.T) {
			inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
				f.AddUser("u1", "u2")
				from := func(configs [2]values) change {
					typeName := acctest.BypassUser
					if configs[0].With(configs[1])["users"] != nil {
						typeName = acctest.BypassList
					}
					return change{f.Instance(typeName).Apply(configs[0]), configs[1]}
				}
				apply(from(c.first), from(c.second)).Succeeded().WarnedOnly(c.warns...).Passes(f.HasBypassList("acme/site", c.listed...))
			})
		})
	}
}

func TestPoliciesShareARepositoryByField(t *testing.T) {
	inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
		issues, pulls := policySetting.on("site"), values{"repository": "site", "pull_requests": "collaborators_only"}
		first, second, both := f.Instance(acctest.Policy), f.Instance(acctest.Policy), f.Instance(acctest.Policy)
		apply(change{first, issues}, change{second, pulls}).Silent().Passes(f.HasPolicy("acme/site", ghsim.Collaborators, ghsim.Collaborators))
		apply(change{first, nil}, change{second, pulls}).Silent().Passes(f.HasPolicy("acme/site", ghsim.Anyone, ghsim.Collaborators))
		apply(change{both, issues.With(pulls)}, change{second, pulls}).WarnedOnly(twoResources)
		apply(change{both, nil}, change{first, issues}).WarnedOnly(setAgain).Passes(f.HasPolicy("acme/site", ghsim.Collaborators, ghsim.Anyone))
	})
}

func TestCapThatIsSetDoesNotKeepABypassListFromBeingEmptied(t *testing.T) {
	list := newLimit(t).Instance(acctest.BypassList).Apply(listSetting.on("site"))
	together(t, change{list.Instance(acctest.RepositoryCap), capSetting.on("site")}, change{list, nil}).Silent().
		Passes(capSetting.setOn(list, "acme/site", true), list.HasBypassList("acme/site"))
}
