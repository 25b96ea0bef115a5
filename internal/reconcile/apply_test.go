package reconcile_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestMoveSetsTheNewTargetBeforeItLiftsTheOld(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		f.Apply(s.on(s.here)).Plans(s.on(s.there), acctest.Update).Warned("moves from " + s.here + " to " + s.there)
		f.Apply(s.on(s.there)).Wrote(s.set(s.there), s.lift(s.here)).Passes(s.setOn(f, s.there, true), s.setOn(f, s.here, false))
		f.Plans(s.on(s.there), acctest.NoOp).Silent()
	})
}

func TestMoveThatFailsKeepsTheOldTargetUntilTheNextApply(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied, apiErr := f.Apply(s.on(s.here)).State, ghsim.Fail(http.StatusUnprocessableEntity, "Validation Failed")
		for skip, failing := range []string{s.there, s.here} {
			f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Skip: skip, Effect: apiErr})
			f.Try(s.on(s.there)).FailedOnce(failing, "422").Has(applied.Values).IdentifiedBy(applied.Identity).Passes(s.setOn(f, s.here, true))
			f.ClearFaults()
		}
		f.Warned("half done", "Apply again").Advance(time.Hour)
		f.Apply(s.on(s.there)).Passes(s.setOn(f, s.there, true), s.setOn(f, s.here, false))
		f.Destroy().Silent().Wrote(s.lift(s.there))
	})
}

func TestRefusedWriteLeavesStateForTheNextApply(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		for _, config := range []values{s.on(s.here), s.on(s.here).With(s.edit)} {
			before := f.State
			failWrites(f, ghsim.Fail(http.StatusForbidden, "Resource not accessible by personal access token"))
			f.Try(config).FailedOnce(s.here, "403, request", "Administration: write").ClearFaults()
			if before == nil {
				f.Absent().Plans(config, acctest.Create)
			} else {
				f.Has(values{"id": before.Get("id")}).Plans(config, acctest.Update)
			}
			f.Apply(config).Plans(config, acctest.NoOp).Silent()
		}
	})
}

func TestAnotherSpellingOfTheTargetWritesNothing(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		first, shouted := f.Apply(s.on(s.here)).State, strings.ToUpper(s.here)
		f.Apply(s.on(shouted)).Silent().Wrote().Has(values{s.argument(): shouted, "id": first.Get("id")}).IdentifiedBy(first.Identity)
		f.Plans(s.on(shouted), acctest.NoOp)
	})
}

func TestTargetKnownOnlyAtApplyIsCheckedAndNeverLifted(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		kept := f.Apply(s.on(s.here)).State.Values
		f.TryLate(s.config, values{s.argument(): s.here + "#"}).Failed("Invalid " + s.argument()).Has(kept).Passes(f.Requested())
		f.TryLate(s.config, values{s.argument(): s.here}).Silent().Has(kept).Wrote()
	})
}

func TestWriteSparesARepositoryThatHasTakenTheName(t *testing.T) {
	forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied, edited := f.Apply(s.on("site")).State, s.on("site").With(s.edit)
		reuseName(f)
		// With the same setting, only the check before a write tells the two apart.
		f.Instance(s.typeName).Apply(s.on("site"))
		f.TryUnrefreshed(edited).FailedOnce("acme/site is now another repository", "Plan again").Wrote().Has(applied.Values)
		f.Plans(edited, acctest.Create).WarnedOnly("acme/site is now another repository")

		f.State = applied
		f.TryUnrefreshed(s.on("web")).Succeeded().Wrote().Has(values{"repository_id": applied.Get("repository_id")})
	})
}

func TestCreateWaitsAFewSecondsForANewRepository(t *testing.T) {
	forEach(t, repositorySettings, func(t *testing.T, f *acctest.Instance, s setting) {
		t.Helper()
		f.Clock.OnSleep = f.Advance
		f.Try(s.on("new")).FailedOnce("acme/new not found").Absent().Wrote()
		if waited := f.Clock.Slept(); waited != 10*time.Second {
			t.Errorf("waited %s for a repository that does not exist", waited)
		}

		// At first it is not found, and then it is found but its writes are 404.
		f.SetBehavior(ghsim.Behavior{NewRepositoryLag: 2 * time.Second})
		f.AddRepository("acme/new")
		f.DelayWrites("acme/new", 8*time.Second)
		f.Apply(s.on("new")).Silent().Passes(s.setOn(f, "acme/new", true))

		f.AddRepository("acme/newer")
		f.DelayWrites("acme/newer", time.Hour)
		f.Instance(s.typeName).Try(s.on("newer")).FailedOnce("acme/newer").Absent()
	})
}

func TestChecksAreRepeatedAfterAWait(t *testing.T) {
	t.Parallel()
	during := func(t *testing.T, event func(*acctest.Instance)) *acctest.Instance {
		t.Helper()
		f := newLimit(t).Apply(floor)
		f.Advance(6 * day)
		f.Refresh().AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.SecondaryRateLimit(time.Minute)})
		f.Clock.OnSleep = func(d time.Duration) {
			if d > time.Minute/2 {
				event(f)
			}
		}
		return f
	}
	t.Run("a lift leaves a limit that was set meanwhile", func(t *testing.T) {
		f := during(t, lockSite)
		f.Destroy().WarnedOnly("Another limit remains").Passes(siteHas(f, ghsim.CollaboratorsOnly))
	})
	t.Run("a floor gives way to one", func(t *testing.T) {
		f := during(t, lockSite)
		f.TryUnrefreshed(floor).WarnedOnly(stays).Has(values{"status": "stricter"}).Passes(siteHas(f, ghsim.CollaboratorsOnly))
	})
	t.Run("a write spares a repository that took the name", func(t *testing.T) {
		f := during(t, reuseName)
		f.TryUnrefreshed(floor).FailedOnce("now another repository").Passes(siteHas(f, ghsim.NoLimit))
	})
}
