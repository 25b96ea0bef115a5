package fleet_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// lockDown invokes the action, and checks that its messages hold these phrases.
func lockDown(t *testing.T, f *acctest.Instance, config acctest.Values, phrases ...string) *acctest.Instance {
	t.Helper()
	var progress []string
	progress, f.Diags = f.Start().Invoke(t.Context(), acctest.Lockdown, config)
	if said := strings.Join(progress, "\n"); !acctest.Says(phrases...).MatchString(said) {
		t.Errorf("the action did not say %q, but:\n%s\n%s", phrases, said, f.Diags)
	}
	return f
}

func TestLockdownSaysWhatItSetReplacedAndLeft(t *testing.T) {
	t.Parallel()
	for name, provider := range map[string]acctest.Values{"in bulk": nil, "through REST": {"bulk_reads": false, "bulk_writes": false}} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, append(numbered(24), "old")...)
			f.Provider = provider
			f.SetArchived("acme/old", true)
			f.SetLimit("acme/r000", ghsim.ExistingUsers, ghsim.SixMonths)
			long := f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneWeek)
			lockDown(t, f, nil, "Selected 25 repositories of acme", strings.Join(numbered(20), ", ")+" (20 so far)",
				"r020, r021, r022, r023 (24 so far)", "Set collaborators_only on 24 repositories until 2026-01-16T12:00:00Z",
				"Replaced a weaker limit on 1 repository: r000", "Left 1 repository", "site",
			).Succeeded().WarnedOnly("left alone on: site. Whoever set it may end it sooner").
				Passes(f.LimitsAre(ghsim.CollaboratorsOnly, map[string]ghsim.Level{"old": ""}))

			f.Advance(time.Hour)
			lockDown(t, f, acctest.Values{"include": byName("r001", "site")}, "Locked r001", "1 repository until 2026-01-16T13:00:00Z").
				Succeeded().WarnedOnly("relies on an earlier limit on 1 repository")
			if got := f.OwnLimit("acme/site"); got != long {
				t.Errorf("the longer limit became %v", got)
			}
		})
	}
}

func TestLockdownWarnsOfAStricterLimitThatEndsSooner(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	f.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneDay)
	lockDown(t, f, acctest.Values{"limit": "existing_users", "expiry": "one_week"}, "Left").Succeeded().Warned("site", "2026-01-16").Wrote()
}

func TestLockdownFailsIfARepositoryStaysOpen(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "docs", "web")
	f.SetUnreadable("acme/docs", ghsim.LimitPart)
	lockDown(t, f, nil, "Locked site, web", "2 repositories").FailedOnce("1 repository", "docs", "Invoke the action again", "Administration: write")
	lockDown(t, f, acctest.Values{"include": byName("sdk-*")}).FailedOnce("selects no repository of acme")
	lockDown(t, f, acctest.Values{"owner": "apex"}).FailedOnce("Cannot see apex")
	lockDown(t, f, acctest.Values{"expiry": "1 day"}).FailedOnce(`"one_day"`).Passes(f.Requested())

	f.SetUnreadable("acme/docs")
	f.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneDay)
	lockDown(t, f, nil).FailedOnce("A weaker limit of acme blocks the lockdown", "contributors_only until 2026-01-16")
	lockDown(t, f, acctest.Values{"limit": "contributors_only"}, "under the owner's limit", "2026-01-16").Silent()
	lockDown(t, f, acctest.Values{"limit": "contributors_only", "expiry": "one_week"}).Succeeded().Warned("ends before the lockdown", "2026-01-16")
}

func TestLockdownGoesOnPastARepositoryWhoseLimitCannotBeRead(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusInternalServerError, http.StatusMethodNotAllowed} {
		t.Run(http.StatusText(status), func(t *testing.T) {
			f := newFleet(t, ghsim.Options{}, "docs")
			f.Provider = acctest.Values{"bulk_reads": false}
			f.AddFault(ghsim.Fault{Path: "/repos/acme/docs/interaction-limits", Effect: ghsim.Fail(status, "Server Error")})
			lockDown(t, f, nil).FailedOnce("1 repository", "docs", strconv.Itoa(status)).Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
		})
	}
}

func TestLockdownBelievesInAnOwnersLimitOnlyOnceAWriteIsRefused(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(200)...)
	lifted := f.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	if lockDown(t, f, nil, "Left 201 repositories under the owner's limit").Silent(); len(f.Writes()) != 2 {
		t.Errorf("it took %d writes to believe in the owner's limit, want a batch and a single write", len(f.Writes()))
	}

	f.RemoveLimit("acme")
	for _, r := range f.Repositories("acme") {
		f.ShowStaleLimit(r.FullName(), lifted, 4*time.Second)
	}
	lockDown(t, f, nil, "on 201 repositories").Silent().Passes(f.LimitsAre(ghsim.CollaboratorsOnly, nil))
}

func TestOneRefusedWriteDoesNotOutweighTheWritesThatALockdownHadConfirmed(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, numbered(5)...)
	lifted := f.SetLimit("acme", ghsim.CollaboratorsOnly, ghsim.OneWeek)
	f.RemoveLimit("acme")
	for _, r := range f.Repositories("acme") {
		f.ShowStaleLimit(r.FullName(), lifted, 4*time.Second)
	}
	f.AddGraphFault(ghsim.GraphFault{Repository: "acme/r000", Mutation: true})
	f.AddFault(ghsim.Fault{Repository: "acme/r000", Method: http.MethodPut, Effect: ghsim.Fail(http.StatusConflict, "Conflict")})
	lockDown(t, f, nil).FailedOnce("r000", "409").Passes(f.LimitsAre(ghsim.CollaboratorsOnly, map[string]ghsim.Level{"r000": ""}))
}

func TestLockdownDoesTheRestAndFailsForANameThatIsNoRepository(t *testing.T) {
	f := newFleet(t, ghsim.Options{}, "old", "secret", "before")
	f.SetArchived("acme/old", true)
	f.SetPrivate("acme/secret", true)
	f.RenameRepository("acme/before", "after")
	lockDown(t, f, acctest.Values{"include": byName("Site", "dcos", "before")}).FailedOnce("was not found in acme", "before, dcos").
		Passes(f.HasLimit("acme/site", ghsim.CollaboratorsOnly))
	lockDown(t, f, acctest.Values{"include": byName("site", "old", "secret", "sdk-*")}).Succeeded().Warned("matches no repository", "old", "sdk-*", "secret")
}

func TestLockdownNamesARepositoryWhoseResponseWasLost(t *testing.T) {
	f := newFleet(t, ghsim.Options{})
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 1, Effect: ghsim.SomethingWentWrong().AfterApplying()})
	lockDown(t, f, nil, "Locked site").Silent()
}
