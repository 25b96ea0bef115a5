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

func TestTheSimulatorIsAsAssumed(t *testing.T) {
	r := rehearse(t, ghsim.Options{})
	if err := r.probeAndRestore(t.Context()); err != nil || r.reported("NOT AS ASSUMED") != "" {
		t.Errorf("got the error %v, and the report:\n%s", err, &r.out)
	}
}

// One switch is on at a time, so that a probe which heeds the wrong one fails.
func TestReportFollowsEverySwitchOfTheSimulator(t *testing.T) {
	readings := map[string]struct{ off, on string }{
		"GraphQLNoLimitIsNull": {"NO_LIMIT", "null"},
		"IncludeDraftsOmitted": {"in the response", "left out"},
		"ListsHaveProperties":  {"left out", "in the response"},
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
	respondWith := func(method, path, body string) func(*rehearsal) {
		return func(r *rehearsal) {
			r.AddFault(ghsim.Fault{Method: method, Path: path, Effect: ghsim.Respond(http.StatusOK, nil, body)})
		}
	}
	respondTo := func(inBody string, status int, response string) func(*rehearsal) {
		return func(r *rehearsal) {
			r.AddFault(ghsim.Fault{
				Match: func(req ghsim.Request) bool { return strings.Contains(req.Body, inBody) }, Effect: ghsim.Respond(status, nil, response),
			})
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
			respondWith(http.MethodPost, "/graphql", `{"data":{"repository":{"interactionAbility":null}}}`),
			"No limit, in GraphQL", "unsettled: GraphQL gives this token null",
		},
		"both API versions": {func(*rehearsal) {}, "under API version", "found:     reads as under 2022-11-28"},
		"an API version that has ended": {
			func(r *rehearsal) { r.Advance(3 * 365 * 24 * time.Hour) },
			"under API version", "unsettled: version 2022-11-28 has ended",
		},
		"readable topics": {func(*rehearsal) {}, "Forks and topics", "found:     readable"},
		"unreadable topics": {
			func(r *rehearsal) { r.SetUnreadable(scratchName, ghsim.TopicsPart) },
			"Forks and topics", "found:     an error (NOT AS ASSUMED)",
		},
		"an unset property": {func(*rehearsal) {}, "A custom property", "found:     a NOT_FOUND error"},
		"an unset property that is null": {
			respondTo("unset:", http.StatusOK, `{"data":{"repository":{"unset":null}}}`), "A custom property", "found:     null with no error (NOT",
		},
		"a DELETE that is 404": {
			func(r *rehearsal) {
				r.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.Fail(http.StatusNotFound, "")})
			},
			"DELETE with no limit", "found:     404 (NOT",
		},
		"a PUT that keeps the end": {
			respondTo("one_day", http.StatusOK, `{"expires_at":"2026-01-16T12:00:00Z"}`), "PUT of the limit in force", "found:     keeps its end (NOT",
		},
		"30 days in January": {
			respondTo("one_month", http.StatusOK, `{"expires_at":"2026-02-14T12:00:00Z"}`), "one_month", "found:     30 days (NOT",
		},
		"NO_LIMIT that lifts nothing": {respondTo("NO_LIMIT", http.StatusOK, "{}"), "A mutation to NO_LIMIT", "found:     leaves it (NOT"},
		"a policy that stays": {
			respondTo("updateRepository", http.StatusOK,
				`{"data":{"updateRepository":{"repository":{"issueCreationPolicy":"ALL","pullRequestCreationPolicy":"COLLABORATORS_ONLY"}}}}`),
			"contribution policy", "found:     leaves one or both (NOT",
		},
		"an unknown login that is left out": {respondTo("nobody-", http.StatusNoContent, ""), "An unknown login", "found:     silently left out (NOT"},
		"a removal that is ignored": {
			func(r *rehearsal) {
				r.AddFault(ghsim.Fault{Method: http.MethodDelete, Path: limitPath + "/pulls/bypass-list", Count: 1, Effect: ghsim.Respond(http.StatusNoContent, nil, "")})
			},
			"A removal from", "found:     is accepted and ignored (NOT",
		},
		"a paged bypass list": {
			func(r *rehearsal) {
				r.AddFault(ghsim.Fault{
					Path: limitPath + "/pulls/bypass-list", Match: func(req ghsim.Request) bool { return req.Query.Has("per_page") },
					Effect: ghsim.Respond(http.StatusOK, http.Header{"Link": {`<?page=2>; rel="next"`}}, `[{"login":"hubot"}]`),
				})
			},
			"The bypass list", "found:     paged with Link\n",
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
		"ends that agree": {func(*rehearsal) {}, "end that a mutation", "off by [0s 0s] in REST, and by [0s 0s] in GraphQL"},
		"a mutation's end that moves a second": {
			func(r *rehearsal) { r.moveEnds(time.Second, ghsim.Request.IsGraphQL) },
			"end that a mutation", "tolerance\n  measured:  later reads are off by [1s 1s] in REST, and by [1s 1s] in GraphQL",
		},
		"a mutation's end that moves a minute": {
			func(r *rehearsal) { r.moveEnds(time.Minute, ghsim.Request.IsGraphQL) }, "end that a mutation", "found:     differs from the end in later reads (NOT",
		},
		"a PUT's end that moves a minute": {
			func(r *rehearsal) { r.moveEnds(-time.Minute, func(req ghsim.Request) bool { return !req.IsGraphQL() }) },
			"end that a PUT", "found:     differs from the end in later reads (NOT",
		},
		"an end that only GraphQL gives otherwise": {
			respondTo("followRenames: false) { interactionAbility", http.StatusOK,
				`{"data":{"repository":{"interactionAbility":{"limit":"NO_LIMIT","expiresAt":"2027-01-01T00:00:00Z"}}}}`),
			"end that a mutation", "(NOT AS ASSUMED)\n  measured:  later reads are off by [0s 0s] in REST",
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
			respondWith(http.MethodGet, limitPath+"/pulls/creation-cap", `{"enabled":false}`),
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

func TestResponseThatFitsNeitherReadingFailsTheRunButNotOtherProbes(t *testing.T) {
	r := rehearse(t, ghsim.Options{})
	r.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.Fail(http.StatusGone, "Nothing here")})

	wantError(t, r.probeAndRestore(t.Context()), "DELETE with no limit", "returned 410", "Nothing here")
	if !strings.Contains(r.reported("DELETE with no limit"), "FAILED:") || !strings.Contains(r.reported("one_month"), "found:") {
		t.Errorf("want the first probe failed and later ones done:\n%s", &r.out)
	}
}
