package live

import (
	"context"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestInterruptionAtAnyRequestIsCleanedUp(t *testing.T) {
	r := rehearse(t, ghsim.Options{Behavior: ghsim.Behavior{ReadLag: 3 * time.Second}})
	r.SetCap(scratchName, ghsim.Cap{Enabled: true, MaxOpenPullRequests: 3})
	for at, interrupted := int64(1), true; interrupted; at++ {
		ctx, interrupt := context.WithCancel(t.Context())
		var seen atomic.Int64
		r.AfterRequest(func(ghsim.Request) {
			if seen.Add(1) == at {
				interrupt()
			}
		})
		// A new run does not start within moments of the last one's write.
		r.Advance(time.Minute)
		r.ResetRequests()
		err := r.probeAndRestore(ctx)
		interrupted = ctx.Err() != nil
		interrupt()
		if !interrupted && err != nil || t.Failed() {
			t.Fatalf("with an interruption at request %d: %v", at, err)
		}
	}
}

func TestLostResponseToAnyRequestIsCleanedUp(t *testing.T) {
	r := rehearse(t, ghsim.Options{})
	if err := r.probeAndRestore(t.Context()); err != nil {
		t.Fatal(err)
	}
	for skip := range len(r.Requests()) {
		r.ClearFaults()
		r.ResetRequests()
		r.AddFault(ghsim.Fault{Skip: skip, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
		if err := r.probeAndRestore(t.Context()); t.Failed() {
			t.Fatalf("with a fault at request %d: %v", skip+1, err)
		}
	}
}

func TestFailedCleanUpSaysWhatIsLeftAndRestoresTheRest(t *testing.T) {
	r := rehearse(t, ghsim.Options{})
	err := withScratch(t.Context(), r.settings, &r.out, func(s *scratch) error {
		_, err := s.probe(t.Context())
		r.SetLimit(scratchName, ghsim.ExistingUsers, ghsim.OneDay)
		r.AddFault(
			ghsim.Fault{Method: http.MethodDelete, Path: limitPath, Effect: ghsim.BadGateway()},
			ghsim.Fault{Method: http.MethodPatch, Effect: ghsim.BadGateway()},
			ghsim.Fault{Path: "/graphql", Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway()},
		)
		return err
	})

	wantError(t, err, "lift the interaction limit by hand on acme/scratch", "set the pull request cap to 7, with enabled = false, by hand",
		"set the contribution policy to ALL for issues and COLLABORATORS_ONLY for pull requests by hand")
	if got := r.BypassList(scratchName); !slices.Equal(got, []string{"MonaLisa"}) {
		t.Errorf("the bypass list is %v", got)
	}
	if got := r.reported("is as it was"); got != "" {
		t.Errorf("the output claims: %s", got)
	}
}
