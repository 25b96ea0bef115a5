package live

import (
	"cmp"
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// One switch is on at a time, so that a probe which heeds the wrong one fails.
func TestReportFollowsEverySwitchOfTheSimulator(t *testing.T) {
	readings := map[string]struct{ off, on string }{
		"GraphQLNoLimitIsNull": {"NO_LIMIT", "null"},
		"IncludeDraftsOmitted": {"in the answer", "left out"},
		"ReadLag":              {"fresh (in one try)", "stale"},
		"LimitMutationRefused": {"works", "is refused, though REST accepts (NOT AS ASSUMED)"},
		"MutationsStopAfter":   {"works", "stops partway"},
	}
	// What the first switch does to the report of the second.
	effects := map[[2]string]string{
		{"LimitMutationRefused", "MutationsStopAfter"}: "  unsettled: a single mutation",
	}
	switches := reflect.VisibleFields(reflect.TypeFor[ghsim.Behavior]())

	for _, flipped := range switches {
		if _, probed := readings[flipped.Name]; !probed {
			continue
		}
		t.Run(flipped.Name, func(t *testing.T) {
			var behavior ghsim.Behavior
			switch field := reflect.ValueOf(&behavior).Elem().FieldByIndex(flipped.Index).Addr().Interface().(type) {
			case *bool:
				*field = true
			case *int:
				*field = 1
			case *time.Duration:
				*field = 2 * time.Second
			}
			r := rehearse(t, ghsim.Options{Behavior: behavior})
			if err := r.probeAndRestore(t.Context()); err != nil {
				t.Fatal(err)
			}

			for _, s := range switches {
				want := "  unsettled: it takes "
				if reading, probed := readings[s.Name]; probed && s.Name == flipped.Name {
					want = "  found:     " + reading.on + "\n"
				} else if probed {
					want = cmp.Or(effects[[2]string{flipped.Name, s.Name}], "  found:     "+reading.off+"\n")
				}
				if got := r.reported("Behavior." + s.Name); !strings.Contains(got, want) || !strings.Contains(got, "  assumed: ") {
					t.Errorf("the report of %s is %q, want %q in it", s.Name, got, want)
				}
			}
		})
	}
}

func TestProbeReportsWhatItCanTell(t *testing.T) {
	t.Parallel()
	answerWith := func(method, path, body string) func(*rehearsal) {
		return func(r *rehearsal) {
			r.AddFault(ghsim.Fault{Method: method, Path: path, Effect: ghsim.Respond(http.StatusOK, nil, body)})
		}
	}
	moveTo := func(month time.Month, day int) func(*rehearsal) {
		return func(r *rehearsal) { r.Advance(time.Date(2026, month, day, 12, 0, 0, 0, time.UTC).Sub(r.Now())) }
	}
	for name, test := range map[string]struct {
		arrange       func(*rehearsal)
		subject, want string
	}{
		"a month of 30 days":      {moveTo(time.April, 10), "one_month", "unsettled: a calendar month from today is 30 days too"},
		"the end of a long month": {moveTo(time.January, 31), "one_month", "found:     a calendar month"},
		"a clock that stands still": {
			func(r *rehearsal) { r.settings.sleep = func(time.Duration) {} },
			"PUT of the limit in force", "unsettled: GitHub's clock did not move",
		},
		"null whatever the limit": {
			answerWith(http.MethodPost, "/graphql", `{"data":{"repository":{"interactionAbility":null}}}`),
			"No limit, in GraphQL", "unsettled: GraphQL gives this token null",
		},
		"both API versions": {func(*rehearsal) {}, "under API version", "found:     reads as under 2022-11-28"},
		"an API version that has ended": {
			func(r *rehearsal) { r.Advance(3 * 365 * 24 * time.Hour) },
			"under API version", "unsettled: version 2022-11-28 has ended",
		},
		"readable properties": {func(*rehearsal) {}, "Topics and custom", "found:     readable"},
		"unreadable properties": {
			func(r *rehearsal) { r.SetUnreadable(scratchName, ghsim.PropertiesPart) },
			"Topics and custom", "found:     an error (NOT AS ASSUMED)",
		},
		"a null policy": {
			func(r *rehearsal) { r.SetUnreadable(scratchName, ghsim.PolicyPart) },
			"contribution policy", "unsettled: GraphQL gives null for the policy",
		},
		"a batch that times out": {
			func(r *rehearsal) {
				r.SetBehavior(ghsim.Behavior{HeavyTimesOutAs: http.StatusGatewayTimeout})
				r.SetCapacity(ghsim.Capacity{MaxMutations: 5})
			},
			"A batch of 20", "found:     stops partway",
		},
		"a fresh cap":                 {func(*rehearsal) {}, "A cap read just after", "found:     fresh"},
		"a stale cap":                 {func(r *rehearsal) { r.SetBehavior(ghsim.Behavior{ReadLag: 2 * time.Second}) }, "A cap read just after", "found:     stale"},
		"a cap that keeps its number": {func(*rehearsal) {}, "Disabling a cap", "found:     keeps its number"},
		"a cap that forgets its number": {
			func(r *rehearsal) {
				r.AddFault(ghsim.Fault{
					Match:  func(req ghsim.Request) bool { return strings.TrimSpace(req.Body) == `{"enabled":false}` },
					Effect: ghsim.Respond(http.StatusOK, nil, `{"enabled":false,"max_open_pull_requests":1}`),
				})
			},
			"Disabling a cap", "found:     forgets its number (NOT AS ASSUMED)",
		},
		"a cap with no number": {
			answerWith(http.MethodGet, limitPath+"/pulls/creation-cap", `{"enabled":false}`),
			"Disabling a cap", "unsettled: the cap has no number to put back",
		},
		"a full bypass list": {
			func(r *rehearsal) {
				var logins []string
				for i := range 100 {
					logins = append(logins, fmt.Sprintf("user-%d", i))
				}
				r.SetBypassList(scratchName, logins...)
			},
			"An unknown login", "unsettled: the bypass list is full",
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := rehearse(t, ghsim.Options{})
			test.arrange(r)
			if err := r.probeAndRestore(t.Context()); err != nil {
				t.Fatal(err)
			}
			if got := r.reported(test.subject); !strings.Contains(got, test.want) {
				t.Errorf("the report is %q, want %q in it", got, test.want)
			}
		})
	}
}

func TestAnswerThatFitsNeitherReadingFailsTheRunButNotOtherProbes(t *testing.T) {
	r := rehearse(t, ghsim.Options{})
	r.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.Fail(http.StatusGone, "Nothing here")})

	wantError(t, r.probeAndRestore(t.Context()), "DELETE with no limit", "answered 410", "Nothing here")
	if !strings.Contains(r.reported("DELETE with no limit"), "FAILED:") || !strings.Contains(r.reported("one_month"), "found:") {
		t.Errorf("want the first probe failed and later ones done:\n%s", &r.out)
	}
}
