package lifecycle

import (
	"net/http"
	"reflect"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestUnavailableRepositoryStopsNoRun(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		app          bool
		befall, undo func(*acctest.Instance)
		says         string
	}{
		"taken down": {
			befall: func(f *acctest.Instance) { f.SetBlocked("acme/site", ghsim.Takedown) },
			undo:   func(f *acctest.Instance) { f.SetBlocked("acme/site", ghsim.NotBlocked) }, says: "blocked by GitHub (451",
		},
		"transferred":                {befall: transferSite, undo: returnSite, says: "now belongs to globex"},
		"transferred, under an App":  {app: true, befall: transferSite, undo: returnSite, says: "now belongs to globex"},
		"transferred, and then shut": {befall: func(f *acctest.Instance) { transferSite(f); f.SetBarrier("globex", ghsim.IPAllowList) }, says: "transferred"},
	} {
		start := func(t *testing.T) *acctest.Instance {
			t.Helper()
			f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit)
			if c.app {
				f.UseApp("acme")
			}
			f.Apply(keptOn).Advance(6 * day)
			return f
		}
		unavailable := acctest.Values{"status": "unavailable", "limit": "contributors_only", "expires_at": keptOnEnd}
		t.Run(name+"/a renewal and a destroy", func(t *testing.T) {
			f := start(t)
			c.befall(f)
			f.Plans(keptOn, acctest.NoOp).Warned("acme/site is unavailable", c.says).Has(unavailable)
			f.Destroy().Warned("was not lifted", c.says)
		})
		if c.undo == nil {
			continue
		}
		t.Run(name+"/after the plan", func(t *testing.T) {
			f := start(t).Refresh()
			c.befall(f)
			f.TryUnrefreshed(keptOn).Succeeded().Warned("acme/site is unavailable", c.says).Has(unavailable)
			c.undo(f)
			f.Apply(keptOn).Wrote(putSite).Has(acctest.Values{"status": "active"})
		})
	}
}

func transferSite(f *acctest.Instance) {
	f.AddOrganization("globex")
	f.SetBarrier("globex", ghsim.Stranger)
	f.TransferRepository("acme/site", "globex")
}

func returnSite(f *acctest.Instance) { f.TransferRepository("globex/site", "acme") }

func TestDataSourceWarnsOfAnUnavailableRepository(t *testing.T) {
	t.Parallel()
	for says, c := range map[string]struct {
		befall func(*acctest.Instance)
		active any
	}{
		"blocked":           {func(f *acctest.Instance) { f.SetBlocked("acme/site", ghsim.Takedown) }, false},
		"belongs to globex": {transferSite, nil},
	} {
		t.Run(says, func(t *testing.T) {
			f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit)
			c.befall(f)
			values, diags := f.Start().ReadData(t.Context(), f.Type, acctest.Values{"repository": "site"})
			if diags.HasError() || !diags.Say("acme/site is unavailable", says) || values["active"] != c.active {
				t.Errorf("got %v and %s", values, diags)
			}
		})
	}
}

// inRealTime lets the provider's waits pass on GitHub too.
func inRealTime(t *testing.T, behavior ghsim.Behavior) *acctest.Instance {
	t.Helper()
	h := acctest.New(t, ghsim.Options{Behavior: behavior})
	h.Clock.OnSleep = h.Advance
	h.Advance(time.Hour)
	return h.Instance(acctest.RepositoryLimit)
}

func TestCreateWaitsAFewSecondsForANewRepository(t *testing.T) {
	f := inRealTime(t, ghsim.Behavior{NewRepositoryLag: 2 * time.Second})
	f.Try(keptOn.With(acctest.Values{"repository": "web"})).Failed("acme/web not found")
	if waited := f.Clock.Slept(); waited > 5*time.Second {
		t.Errorf("waited %s for a repository that does not exist", waited)
	}
	f.AddRepository("acme/web")
	f.Apply(keptOn.With(acctest.Values{"repository": "web"})).Silent().Passes(f.HasLimit("acme/web", ghsim.ContributorsOnly))
}

func TestReadThatLagsAWriteIsNoDriftAndHidesNoLimit(t *testing.T) {
	f := inRealTime(t, ghsim.Behavior{ReadLag: 2 * time.Second})
	f.Apply(lockdown).Plans(lockdown, acctest.NoOp).Has(acctest.Values{"status": "active"})
	f.Apply(keptOn).Destroy().Silent().Passes(f.HasLimit("acme/site", ghsim.NoLimit))

	// The create of a replacement must not give way to what its destroy has just lifted.
	f.Apply(floor.With(acctest.Values{"limit": "collaborators_only"})).Advance(time.Hour)
	f.State.Tainted = true
	f.Apply(floor).Silent().Passes(f.HasLimit("acme/site", ghsim.ContributorsOnly))
}

func TestCheckIsRepeatedAfterAWait(t *testing.T) {
	t.Parallel()
	during := func(t *testing.T, method string, event func(*acctest.Instance)) *acctest.Instance {
		t.Helper()
		f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit).Apply(floor)
		f.Advance(6 * day)
		f.Refresh().AddFault(ghsim.Fault{Method: method, Count: 1, Effect: ghsim.SecondaryRateLimit(time.Minute)})
		f.Clock.OnSleep = func(d time.Duration) {
			if d > time.Minute/2 {
				event(f)
			}
		}
		return f
	}
	click := func(f *acctest.Instance) { f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay) }
	t.Run("a lift leaves a limit that was set meanwhile", func(t *testing.T) {
		f := during(t, http.MethodDelete, click)
		f.Destroy().Warned("Another limit remains").Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
	})
	t.Run("a floor gives way to one", func(t *testing.T) {
		f := during(t, http.MethodPut, click)
		f.TryUnrefreshed(floor).Silent().Has(acctest.Values{"status": "stricter"}).Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
	})
	t.Run("a write spares a repository that took the name", func(t *testing.T) {
		f := during(t, http.MethodPut, func(f *acctest.Instance) { events{siteBecomesWeb, siteIsAdded}.happen(f.Harness) })
		f.TryUnrefreshed(floor).Failed("now another repository").Passes(f.HasLimit("acme/site", ghsim.NoLimit))
	})
}

func TestImpossibleDateHeaderWarns(t *testing.T) {
	f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit).Apply(keptOn)
	f.AddFault(ghsim.Fault{Path: "/repos/*/*/interaction-limits", Effect: ghsim.Respond(http.StatusOK,
		http.Header{"Date": {"Thu, 01 Jan 1970 00:00:00 GMT"}},
		`{"limit":"contributors_only","origin":"repository","expires_at":"`+keptOnEnd+`"}`)})
	f.Refresh().Succeeded().Warned("impossible date", "1970-01-01", "six months")
}

func TestRepositoryIDThatWasTakenOutOfStateIsReadAgain(t *testing.T) {
	f := acctest.New(t, ghsim.Options{}).Instance(acctest.RepositoryLimit).Apply(keptOn)
	id := acctest.Values{"repository_id": f.State.Get("repository_id")}
	f.State.Values["repository_id"] = nil
	f.Plans(keptOn, acctest.NoOp).Has(id)

	f.State.Values["repository_id"] = nil
	f.AddFault(ghsim.Fault{Count: 1, Effect: ghsim.Fail(http.StatusUnauthorized, "Bad credentials")})
	f.TryUnrefreshed(keptOn).Failed("refused the token").Has(acctest.Values{"repository_id": nil})
	f.TryUnrefreshed(keptOn).Silent().Wrote().Has(id)
}

func TestLapsedFleetIsReadInBulkThoughGraphQLSaysNull(t *testing.T) {
	h, ctx := acctest.NewInMemory(t, ghsim.Options{Behavior: ghsim.Behavior{GraphQLNoLimitIsNull: true}}), t.Context()
	var states []*acctest.State
	for i := range 60 {
		h.AddRepository(guardedName(i))
		states = append(states, h.Instance(acctest.RepositoryLimit).Apply(keptOn.With(acctest.Values{"repository": guardedName(i)})).State)
	}
	h.Advance(8 * day)
	h.Forget()

	run := h.Driver().Run(ctx)
	for _, state := range states {
		if read, diags := run.Read(ctx, state); len(diags) > 0 || read.Get("status") != "expired" {
			t.Fatalf("got %v and %s", read, diags)
		}
	}
	if rest := len(h.Requests()) - len(h.GraphQLRequests()); rest != 20 {
		t.Errorf("%d REST requests, want two for each of the first ten", rest)
	}
}

func TestOutageFailsAPlanWithAFewErrorsAndChangesNoState(t *testing.T) {
	f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.RepositoryLimit).Apply(keptOn)
	f.AddFault(ghsim.Fault{Effect: ghsim.Fail(http.StatusServiceUnavailable, "Service Unavailable")})
	run, failed := f.Start(), 0
	for range 50 {
		state, diags := run.Read(t.Context(), f.State)
		if failed += len(diags.Errors()); !reflect.DeepEqual(state, f.State) {
			t.Fatalf("state became %v", state)
		}
	}
	if failed != 20 {
		t.Errorf("%d reads gave an error, want the first 20", failed)
	}
}
