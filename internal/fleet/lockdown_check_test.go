package fleet_test

import (
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestLockdownInStepWithARenewalEndsWithEveryRepositoryLocked(t *testing.T) {
	t.Parallel()
	collided := false
	// Which head start brings the two into step depends on how long the lockdown's listing takes.
	for headStart := time.Duration(0); headStart <= 2*time.Second; headStart += 500 * time.Millisecond {
		synctest.Test(t, func(t *testing.T) {
			github, progress := lockDownBesideARenewal(t, headStart)
			collided = collided || strings.Contains(progress, "once more")
			var unlocked []string
			for _, repo := range github.Repositories("acme") {
				if repo.OwnLimit.Level != ghsim.CollaboratorsOnly {
					unlocked = append(unlocked, repo.Name)
				}
			}
			if len(unlocked) > 0 {
				t.Errorf("with a head start of %s, %d repositories are not locked, such as %s", headStart, len(unlocked), unlocked[0])
			}
		})
	}
	if !collided {
		t.Error("no head start had the renewal replace the lockdown, so this tests nothing")
	}
}

// lockDownBesideARenewal starts a lockdown of 240 repositories, and after headStart
// the saved renewal of another workspace. It needs a synctest bubble.
func lockDownBesideARenewal(t *testing.T, headStart time.Duration) (github *ghsim.Server, progress string) {
	t.Helper()
	github = ghsim.New(ghsim.Options{FlowingClock: true})
	for _, name := range numbered(240) {
		github.AddRepository("acme/" + name)
	}
	options := acctest.InMemory(github, map[string]string{"GITHUB_TOKEN": github.AddAdminToken("octocat"), "GITHUB_OWNER": "acme"})
	options.Clock = nil
	driver, ctx := acctest.NewDriver(t, options), t.Context()
	succeeds := func(diags acctest.Diagnostics) {
		if diags.HasError() {
			t.Error(diags)
		}
	}

	state, diags := driver.Run(ctx).Converge(ctx, acctest.Baseline, nil, lowestFloor)
	succeeds(diags)
	github.Advance(170 * aDay)
	renewal := driver.Run(ctx)
	state, diags = renewal.Read(ctx, state)
	succeeds(diags)
	plan, diags := renewal.Plan(ctx, acctest.Baseline, state, lowestFloor)
	succeeds(diags)

	github.SetCapacity(ghsim.Capacity{Latency: 100 * time.Millisecond, RepositoryLatency: 9 * time.Millisecond, MutationLatency: 40 * time.Millisecond})
	var renewing sync.WaitGroup
	renewing.Go(func() {
		time.Sleep(headStart)
		_, diags := renewal.Apply(ctx, plan)
		succeeds(diags)
	})
	messages, diags := driver.Run(ctx).Invoke(ctx, acctest.Lockdown, nil)
	succeeds(diags)
	renewing.Wait()
	return github, strings.Join(messages, "\n")
}

// duringTheWait runs event once, at the end of the three seconds before a lockdown's check.
func duringTheWait(f *acctest.Instance, event func()) {
	f.Clock.OnSleep = func(d time.Duration) {
		if f.Advance(d); d == 3*time.Second {
			f.Clock.OnSleep = f.Advance
			event()
		}
	}
}

func TestLockdownSetsOnceMoreOnlyWhatWasWeakened(t *testing.T) {
	t.Parallel()
	for name, provider := range map[string]acctest.Values{"in bulk": nil, "through REST": {"bulk_reads": false, "bulk_writes": false}} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "excluded", "left", "lifted", "lowered", "raised", "shortened")
			f.Provider = provider
			f.SetLimit("acme/left", ghsim.CollaboratorsOnly, ghsim.SixMonths)
			duringTheWait(f, func() {
				f.SetLimit("acme/left", ghsim.ExistingUsers, ghsim.SixMonths)
				f.RemoveLimit("acme/lifted")
				f.SetLimit("acme/lowered", ghsim.ExistingUsers, ghsim.SixMonths)
				f.SetLimit("acme/raised", ghsim.CollaboratorsOnly, ghsim.OneDay)
				f.SetLimit("acme/shortened", ghsim.ContributorsOnly, ghsim.OneDay)
			})
			lockDown(t, f, acctest.Values{"limit": "contributors_only", "expiry": "one_week", "exclude": byName("excluded")},
				"Checking", "once more on 4 repositories", ": left, lifted, lowered, shortened.",
			).Silent().Passes(f.LimitsAre(ghsim.ContributorsOnly, map[string]ghsim.Level{"excluded": "", "raised": ghsim.CollaboratorsOnly}))
		})
	}
}

func TestLockdownSpendsOneListingOnItsCheck(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(59)...)
	const listing, batches = 2, 3
	lockDown(t, f, nil).Silent().Passes(costs(f.Harness, listing+2*batches+listing, 0))
	// One that writes nothing cannot have met another run's write.
	lockDown(t, f, nil).Silent().Passes(costs(f.Harness, listing, 0))
}

func TestLockdownFailsIfItsCheckCannotBeDone(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		event func(*acctest.Instance)
		want  []string
	}{
		"an outage": {
			func(f *acctest.Instance) {
				f.AddFault(ghsim.Fault{Effect: ghsim.Fail(http.StatusServiceUnavailable, "Unavailable")})
			},
			[]string{"Could not check the lockdown of acme", "Invoke the action again"},
		},
		"a limit that cannot be read": {
			func(f *acctest.Instance) { f.SetUnreadable("acme/site", ghsim.LimitPart) },
			[]string{"1 repository", "site", "did not find its limit"},
		},
		"a weaker limit of the owner": {
			func(f *acctest.Instance) { f.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay) },
			[]string{"1 repository", "site", "did not find its limit"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{})
			duringTheWait(f, func() { c.event(f) })
			lockDown(t, f, nil, "Locked site").FailedOnce(c.want...)
		})
	}
}

func TestLockdownsCheckKeepsAStricterLimitOfTheSameApplyWhileReadsLag(t *testing.T) {
	f := newFleet(t, ghsim.Options{Behavior: ghsim.Behavior{ReadLag: 8 * time.Second}})
	run, stricter := f.Start(), acctest.Values{"repository": "site", "limit": "collaborators_only"}
	plan, _ := run.Plan(t.Context(), acctest.RepositoryLimit, nil, stricter)
	duringTheWait(f, func() { f.State, _ = run.Apply(t.Context(), plan) })
	_, f.Diags = run.Invoke(t.Context(), acctest.Lockdown, acctest.Values{"limit": "existing_users"})
	f.Silent().Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
}
