package reconcile_test

import (
	"net/http"
	"sync"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func refOf(t *testing.T, fullName string, id int64) ghclient.Ref {
	t.Helper()
	repository, err := names.ParseFullName(fullName)
	if err != nil {
		t.Fatal(err)
	}
	return ghclient.Ref{Target: ghclient.Repository{Repository: repository}, ID: id}
}

func TestClaimHoldsOneSettingOfOneTargetUnderAnyName(t *testing.T) {
	site, limits, issues := refOf(t, "acme/site", 1), reconcile.InteractionLimit, reconcile.PolicyField(limit.Issues)
	for name, c := range map[string]struct {
		claimed, asked reconcile.Setting
		of             ghclient.Ref
		want           bool
	}{
		"its name in another case": {limits, limits, refOf(t, "ACME/Site", 0), true},
		"its ID under a new name":  {limits, limits, refOf(t, "acme/web", 1), true},
		"another repository":       {limits, limits, refOf(t, "acme/web", 2), false},
		"an owner with that ID":    {limits, limits, ghclient.Ref{Target: ghclient.Organization{Login: site.Target.Owner()}, ID: 1}, false},
		"another setting":          {limits, issues, site, false},
		"the same field":           {issues, issues, site, true},
		"another field":            {issues, reconcile.PolicyField(limit.PullRequests), site, false},
	} {
		ledger := reconcile.NewRun(nil).Ledger
		if ledger.Claim(c.claimed, site); ledger.Claimed(c.asked, c.of) != c.want {
			t.Errorf("%s: want claimed to be %t", name, c.want)
		}
	}
}

func TestWriteCorrectsAReadThatMayLagIt(t *testing.T) {
	site, now := refOf(t, "acme/site", 1), time.Date(2026, time.January, 15, 12, 0, 0, 0, time.UTC)
	acme := ghclient.Ref{Target: ghclient.Organization{Login: site.Target.Owner()}}
	var (
		none      limit.Observation
		own       = limit.Observation{InForce: limit.Limit{Level: limit.CollaboratorsOnly, ExpiresAt: now.Add(day)}, Origin: limit.OriginRepository}
		ours      = limit.Observation{InForce: own.InForce, Origin: own.Origin, SetInThisRun: true}
		older     = limit.Observation{InForce: limit.Limit{Level: limit.ExistingUsers, ExpiresAt: now.Add(day)}, Origin: limit.OriginRepository}
		owners    = limit.Observation{InForce: own.InForce, Origin: limit.OriginOrganization}
		inherited = limit.Observation{InForce: own.InForce, Origin: limit.OriginOrganization, Inherited: true}
		private   = limit.Observation{Private: true}
	)
	for name, c := range map[string]struct {
		to         ghclient.Ref
		wrote      limit.Observation
		after      time.Duration
		read, want limit.Observation
	}{
		"it lags a write":                {site, own, 10 * time.Second, older, ours},
		"it is too late to lag":          {site, own, 11 * time.Second, older, older},
		"it shows the write, much later": {site, own, time.Hour, own, ours},
		"it lags a lift":                 {site, none, 0, own, none},
		"the write was to another":       {refOf(t, "acme/site", 2), own, 0, older, older},
		"the owner has set one since":    {site, own, 0, inherited, inherited},
		"it is private since":            {site, own, 0, private, private},
		"it lags the owner's write":      {acme, owners, 0, older, inherited},
		"it lags the owner's lift":       {acme, none, 0, inherited, none},
		"its own, after that lift":       {acme, none, 0, older, older},
	} {
		c.wrote.At, c.read.At, c.want.At = now, now.Add(c.after), now.Add(c.after)
		ledger := reconcile.NewRun(nil).Ledger
		ledger.Wrote(c.to, c.wrote)
		if got := ledger.Correct(site, c.read); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestWriteWinsOverALiftInEitherOrder(t *testing.T) {
	t.Parallel()
	for _, s := range allSettings {
		t.Run(s.typeName, func(t *testing.T) {
			inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
				f.AddRepository("globex/web")
				first, second := f.Instance(s.typeName).Apply(s.on(s.here)), f.Instance(s.typeName).Apply(s.on(s.there))
				f.Advance(time.Hour)

				// A count has shifted.
				apply(change{first, s.on(s.there)}, change{second, nil}).Succeeded().Passes(s.setOn(f, s.here, false), s.setOn(f, s.there, true))
				first.Plans(s.on(s.there), acctest.NoOp).Silent()
			})
		})
	}
}

func TestWriteWinsOverALiftAtTheSameTimeUnderAnotherName(t *testing.T) {
	f := newLimit(t)
	old := f.Apply(keptOn).State
	f.RenameRepository("acme/site", "web")
	for range 10 {
		run := f.Start()
		var (
			lift   sync.WaitGroup
			lifted acctest.Diagnostics
		)
		lift.Go(func() { _, lifted = run.Destroy(t.Context(), old) })
		_, f.Diags = run.Converge(t.Context(), f.Type, nil, limitSetting.on("web"))
		lift.Wait()
		f.Diags = append(f.Diags, lifted...)
		f.Succeeded().Passes(limitSetting.setOn(f, "acme/web", true))
	}
}

func TestWriteThatFailsStillHoldsBackALift(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]ghsim.Fault{
		"its look-up fails":    {Path: "/repos/acme/site", Count: 1, Effect: ghsim.Fail(http.StatusUnauthorized, "Bad credentials")},
		"its response is lost": {Method: http.MethodPut, Effect: ghsim.BadGateway().AfterApplying()},
	} {
		t.Run(name, func(t *testing.T) {
			f := newLimit(t).Apply(keptOn)
			f.AddFault(fault)
			together(t, change{f.Instance(f.Type), keptOn}, change{f, nil}).FailedOnce("acme/site")
			f.Absent().Passes(siteHas(f, ghsim.ContributorsOnly))
		})
	}
}

func TestStricterOfTwoWritesStaysThoughReadsLag(t *testing.T) {
	t.Parallel()
	for name, weaker := range map[string]values{"a plain limit": keptOn, "a floor": floor, "a dated one": underWay} {
		t.Run(name, func(t *testing.T) {
			inBothOrders(t, func(f *acctest.Instance, apply func(...change) *acctest.Instance) {
				f.SetBehavior(ghsim.Behavior{ReadLag: 2 * time.Second})
				other, stricter := f.Instance(f.Type), keptOn.With(limitSetting.edit)
				for range 2 {
					apply(change{f, weaker}, change{other, stricter}).Succeeded().Warned("Two resources manage one interaction limit").
						Passes(siteHas(f, ghsim.CollaboratorsOnly)).Advance(7 * day)
				}
			})
		})
	}
}

func TestFloorWaitsUntilReadsShowAWriteWhoseResponseWasLost(t *testing.T) {
	f := newLimit(t)
	f.Provider = f.Provider.With(values{"max_retries": 0})
	f.SetBehavior(ghsim.Behavior{ReadLag: 5 * time.Second})
	f.Clock.OnSleep = f.Advance
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
	together(t, change{f.Instance(f.Type), keptOn.With(limitSetting.edit)}, change{f, floor}).FailedOnce("GitHub is failing").Wrote(putSite)
	f.Has(values{"status": "stricter"})
}

func TestReplacementDoesNotGiveWayToWhatItsDestroyHasLifted(t *testing.T) {
	f := newLimit(t).Apply(floor.With(limitSetting.edit))
	f.SetBehavior(ghsim.Behavior{ReadLag: 2 * time.Second})
	f.State.Tainted = true
	f.Apply(floor).Silent().Wrote(deleteSite, putSite).Passes(siteHas(f, ghsim.ContributorsOnly))
}
