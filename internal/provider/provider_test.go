package provider_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// newSiteLimit follows a repository's limit, for the tests of the provider itself.
func newSiteLimit(t *testing.T, options ghsim.Options) *acctest.Instance {
	t.Helper()
	return acctest.NewInMemory(t, options).Instance(acctest.RepositoryLimit)
}

var plainLimit = acctest.Values{"repository": "site", "limit": "contributors_only"}

func lastRequest(t *testing.T, f *acctest.Instance) ghsim.Request {
	t.Helper()
	requests := f.Requests()
	if len(requests) == 0 {
		t.Fatal("no request was made")
	}
	return requests[len(requests)-1]
}

func TestConfiguringMakesNoRequest(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})

	f.Driver().Run(t.Context())
	f.UseApp("acme")
	f.Driver().Run(t.Context())

	f.Passes(f.Requested())
}

func TestUserAgentNamesTheProviderAndTerraform(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})

	f.Apply(plainLimit).Silent()

	if got, want := lastRequest(t, f).Header.Get("User-Agent"), "terraform-provider-github-interactions/test Terraform/1.15.5"; got != want {
		t.Errorf("User-Agent = %q, want %q", got, want)
	}
}

func TestMaxRetriesBoundsTheAttempts(t *testing.T) {
	for retries, want := range map[any]int{nil: 6, acctest.Unknown: 6, 0: 1, 2: 3} {
		t.Run(fmt.Sprint(retries), func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Provider = acctest.Values{"max_retries": retries}
			f.AddFault(ghsim.Fault{Effect: ghsim.BadGateway()})

			f.Try(plainLimit).FailedOnce("max_retries")
			if got := len(f.Requests()); got != want {
				t.Errorf("made %d attempts, want %d", got, want)
			}
		})
	}
}

func TestWriteDelaySpacesTheWritesOfARun(t *testing.T) {
	for delay, want := range map[any]time.Duration{nil: time.Second, 0: 0, 250: 250 * time.Millisecond} {
		t.Run(fmt.Sprint(delay), func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.AddRepository("acme/docs")
			f.Provider = acctest.Values{"write_delay_ms": delay}
			run := f.Driver().Run(t.Context())

			for _, name := range []string{"site", "docs"} {
				if _, diags := run.Converge(t.Context(), acctest.RepositoryLimit, nil, plainLimit.With(acctest.Values{"repository": name})); len(diags) > 0 {
					t.Fatal(diags)
				}
			}

			if got := f.Clock.Slept(); got != want {
				t.Errorf("two writes waited %s, want %s", got, want)
			}
		})
	}
}

func TestMaxRateLimitWaitIsTheLongestWait(t *testing.T) {
	for wait, longest := range map[any]time.Duration{nil: 15 * time.Minute, "90s": 90 * time.Second, "1h": time.Hour} {
		t.Run(fmt.Sprint(wait), func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Provider = acctest.Values{"max_rate_limit_wait": wait}
			f.AddFault(ghsim.Fault{Count: 1, Effect: ghsim.TooManyRequests(longest)})
			f.Apply(plainLimit).Silent()

			f.AddFault(ghsim.Fault{Method: http.MethodGet, Count: 1, Effect: ghsim.TooManyRequests(longest + time.Second)})
			f.Try(plainLimit).FailedOnce("max_rate_limit_wait")
			if got := f.Clock.Slept(); got != longest {
				t.Errorf("waited %s, want %s", got, longest)
			}
		})
	}
}

func TestBulkReadsAreOnUnlessTurnedOff(t *testing.T) {
	for bulk, want := range map[any]bool{nil: true, true: true, false: false} {
		t.Run(fmt.Sprint(bulk), func(t *testing.T) {
			f := newSiteLimit(t, ghsim.Options{})
			f.Provider = acctest.Values{"bulk_reads": bulk}

			_, diags := f.Driver().Run(t.Context()).ReadData(t.Context(), acctest.Audit, nil)

			if got := slices.ContainsFunc(f.Requests(), ghsim.Request.IsGraphQL); got != want || len(diags) > 0 {
				t.Errorf("used GraphQL = %t, want %t; %s", got, want, diags)
			}
		})
	}
}

func TestAccWriteSurvivesFaultsAndAFailedOneIsOfferedAgain(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	for _, effect := range []ghsim.Effect{ghsim.BadGateway(), ghsim.DropConnection(), ghsim.TooManyRequests(0)} {
		h.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: effect})
	}
	week, month := siteLimit(`expiry = "one_week"`), siteLimit(`expiry = "one_month"`)

	h.Run(
		resource.TestStep{
			Config: week,
			ConfigStateChecks: []statecheck.StateCheck{
				h.Wrote(putSite, putSite, putSite, putSite), acctest.Is(site, "expires_at", "2026-01-22T12:00:00Z"), h.Silent(),
			},
		},
		resource.TestStep{
			PreConfig:   func() { h.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.BadGateway()}) },
			Config:      month,
			ExpectError: acctest.Says("GitHub is failing", "set the interaction limit of acme/site", "502"),
		},
		resource.TestStep{
			PreConfig: h.ClearFaults,
			Config:    month,
			// GitHub does not return the duration, so only state can tell that it is still to be set.
			ConfigPlanChecks:  acctest.Plans(site, plancheck.ResourceActionUpdate, acctest.Refreshed(site, "expiry", "one_week")),
			ConfigStateChecks: []statecheck.StateCheck{h.Wrote(putSite), acctest.Is(site, "expires_at", "2026-02-15T12:00:00Z")},
		},
	)
}

func TestWriteWhoseResponseIsLostStillEndsInState(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	for _, method := range []string{http.MethodPut, http.MethodDelete} {
		f.AddFault(ghsim.Fault{Method: method, Count: 1, Effect: ghsim.DropConnection().AfterApplying()})
	}

	state := f.Apply(plainLimit).Silent().State
	if got, want := state.Get("expires_at"), f.OwnLimit("acme/site").ExpiresAt.Format(time.RFC3339); got != want {
		t.Errorf("expires_at = %v, want %s", got, want)
	}

	f.Destroy().Silent()
}

func TestSecondaryRateLimitPausesAMinuteAndADistantResetFailsAtOnce(t *testing.T) {
	f := newSiteLimit(t, ghsim.Options{})
	f.AddFault(ghsim.Fault{Count: 1, Effect: ghsim.SecondaryRateLimit(0)})
	f.Apply(plainLimit).Silent()

	f.SetRemaining(f.Token, ghsim.Core, 0, f.Now().Add(50*time.Minute))
	f.Try(plainLimit).FailedOnce("resets at 2026-01-15T12:50:00Z")
	if got := f.Clock.Slept(); got != time.Minute {
		t.Errorf("waited %s in all, want a minute", got)
	}
}

// A provider that went on waiting would be killed, and so report nothing.
func TestAccCtrlCDuringAWaitStopsTheProvider(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	w := h.BinaryWorkspace().Init("github")
	w.Write("main.tf", siteLimit(""))
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	h.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.SecondaryRateLimit(10 * time.Minute)})
	h.AfterRequest(func(r ghsim.Request) {
		if r.IsWrite() {
			interrupt()
		}
	})

	_, err := w.Run(ctx, "apply", "-auto-approve", "-no-color")

	if err == nil || !acctest.Says("Interrupted", "acme/site", "The next plan").MatchString(err.Error()) {
		t.Errorf("error = %v, want the provider's report of the interruption", err)
	}
	acctest.Verify(t, h.Wrote(putSite))
}
