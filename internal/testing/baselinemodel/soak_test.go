package baselinemodel

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

const stepDownBefore = 12 * time.Hour

func TestNoRepositoryIsOpenInTwoYearsOfHolidaysLockdownsAndFaults(t *testing.T) {
	newSoak(t).play()
}

func TestNoRepositoryIsOpenInTwoYearsWithNoState(t *testing.T) {
	s := newSoak(t)
	s.stateless = true
	s.play()
}

// soak is a baseline on a schedule, with a lockdown each month.
type soak struct {
	*acctest.Instance
	t      *testing.T
	random *rand.Rand
	start  time.Time

	stateless bool
	// holidays hold acme/sdk at contributors_only.
	holidays []modeltest.Dates
	// locked holds the limits of the last lockdown, until step_down ends it.
	locked map[string]ghsim.Limit
}

func newSoak(t *testing.T) *soak {
	t.Helper()
	h := acctest.NewInMemory(t, ghsim.Options{})
	h.Clock.OnSleep = h.Advance
	h.AddRepository("acme/docs")
	h.AddRepository("acme/sdk")
	h.SetTopics("acme/sdk", "sdk")
	s := &soak{Instance: h.Instance(acctest.Baseline), t: t, random: rand.New(rand.NewPCG(3, 3)), start: h.Now()}
	for quarter := range 8 {
		from := s.start.AddDate(0, 3*quarter+1, 10)
		s.holidays = append(s.holidays, modeltest.Dates{From: from, Until: from.Add(10 * day)})
	}
	return s
}

func (s *soak) play() {
	s.apply()
	limited := s.Now()
	modeltest.FailOneRequestInFive(s.t, s.Server)

	for month := range 24 {
		s.applyUntil(s.start.AddDate(0, month, 1+s.random.IntN(18)))
		s.lockDown()
		if month%2 == 1 {
			s.applyUntil(s.Now().Add(day))
			s.locked = nil
			s.apply("*")
		}
	}
	s.applyUntil(s.start.AddDate(2, 0, 0))

	for _, r := range s.Repositories("acme") {
		if open := s.Unprotected(r.FullName(), limited); open != 0 {
			s.t.Errorf("%s was open for %s", r.FullName(), open)
		}
	}
}

func (s *soak) applyUntil(end time.Time) {
	for s.Now().Before(end) {
		s.Advance(2*time.Hour + time.Duration(s.random.Int64N(int64(5*time.Hour))))
		s.apply()
	}
}

func (s *soak) lockDown() {
	s.Advance(time.Minute)
	expiry := []ghsim.Expiry{ghsim.ThreeDays, ghsim.OneWeek}[s.random.IntN(2)]
	if _, diags := s.Start().Invoke(s.t.Context(), acctest.Lockdown, acctest.Values{"expiry": expiry}); diags.HasError() {
		s.t.Fatalf("the lockdown of %s failed: %s", s.Now(), diags)
	}
	s.locked = map[string]ghsim.Limit{}
	for _, r := range s.Repositories("acme") {
		if s.locked[r.Name] = r.OwnLimit; r.OwnLimit.Level != ghsim.CollaboratorsOnly {
			s.t.Fatalf("the lockdown of %s left %s with %v", s.Now(), r.Name, r.OwnLimit)
		}
	}
}

// apply expects each repository to be locked down or at its floor, unless the run fails.
func (s *soak) apply(stepDown ...string) {
	blocks := []acctest.Values{}
	for _, holiday := range s.holidays {
		// Blocks cost time, so a holiday is in the configuration only from the month before it to the month after.
		if holiday.From.Sub(s.Now()).Abs() < 40*day {
			blocks = append(blocks, holiday.Arguments().With(acctest.Values{"limit": "contributors_only", "topics": []string{"sdk"}}))
		}
	}
	if s.stateless {
		s.State = nil
	}
	began := s.Now()
	s.Try(acctest.Values{"limit": "existing_users", "step_down_before": "12h", "stricter": blocks, "step_down": acctest.Values{"names": append([]string{}, stepDown...)}})

	quiet := len(s.Writes()) == 0 && len(stepDown) == 0 && !s.Diags.HasError()
	for _, r := range s.Repositories("acme") {
		lockdown := s.locked[r.Name]
		switch {
		case lockdown.ExpiresAt.Sub(s.Now()) > stepDownBefore && r.OwnLimit != lockdown:
			s.t.Fatalf("%s: %v of %s was cut", s.Now(), lockdown, r.Name)
		case lockdown.ExpiresAt.Sub(began) > stepDownBefore:
			quiet = false
		case !s.Diags.HasError() && r.OwnLimit.Level != s.floor(r, began) && r.OwnLimit.Level != s.floor(r, s.Now()):
			s.t.Fatalf("%s: %s has %v, and its floor is %s: %s", s.Now(), r.Name, r.OwnLimit, s.floor(r, began), s.Diags)
		}
	}
	aboutDates := func(d acctest.Diagnostic) bool { return strings.HasPrefix(d.Summary, "A stricter block") }
	if s.stateless && quiet && len(slices.DeleteFunc(s.Diags, aboutDates)) > 0 {
		s.t.Fatalf("%s: nothing was due, and the run said: %s", s.Now(), s.Diags)
	}
}

func (s *soak) floor(r ghsim.Repository, now time.Time) ghsim.Level {
	if r.Name == "sdk" && slices.ContainsFunc(s.holidays, func(holiday modeltest.Dates) bool { return holiday.Include(now) }) {
		return ghsim.ContributorsOnly
	}
	return ghsim.ExistingUsers
}
