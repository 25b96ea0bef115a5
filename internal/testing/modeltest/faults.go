package modeltest

import (
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// passing are the faults that a retry gets past.
var passing = map[string]ghsim.Effect{
	"502":                      ghsim.BadGateway(),
	"503":                      ghsim.Fail(http.StatusServiceUnavailable, "Unavailable"),
	"dropped connection":       ghsim.DropConnection(),
	"response lost in a 502":   ghsim.BadGateway().AfterApplying(),
	"response lost on its way": ghsim.DropConnection().AfterApplying(),
}

// DrawFault draws a fault of a few requests, or of all from some point on.
func DrawFault(t *rapid.T, now time.Time) ghsim.Fault {
	effects := map[string]ghsim.Effect{
		"403":         ghsim.Fail(http.StatusForbidden, "Forbidden"),
		"429":         ghsim.TooManyRequests(time.Minute),
		"spent quota": ghsim.QuotaExhausted(now.Add(time.Hour)),
	}
	maps.Copy(effects, passing)
	fault := ghsim.Fault{
		Effect: effects[Pick(t, "fault", slices.Sorted(maps.Keys(effects))...)],
		Skip:   Pick(t, "requests that pass first", 0, 0, 0, 1, 2, 4),
		Count:  Pick(t, "requests that fail", 1, 1, 2, 0),
	}
	if !OneIn(t, 2, "reads too") {
		fault.Match = ghsim.Request.IsWrite
	}
	return fault
}

// FailOneRequestInFive picks at random, so that failures also come in a row. When the
// test ends, it checks that so many did fail, and writes among them.
func FailOneRequestInFive(t *testing.T, sim *ghsim.Server) {
	t.Helper()
	// Writes are few, so they have dice of their own, which no read can shift.
	dice := map[bool]*rand.Rand{false: rand.New(rand.NewPCG(1, 1)), true: rand.New(rand.NewPCG(2, 2))} //nolint:gosec // A test must repeat.
	var requests, failed, failedWrites, roll int
	for i, name := range slices.Sorted(maps.Keys(passing)) {
		sim.AddFault(ghsim.Fault{Effect: passing[name], Match: func(request ghsim.Request) bool {
			if i == 0 {
				requests++
				roll = dice[request.IsWrite()].IntN(5 * len(passing))
			}
			if roll != i {
				return false
			}
			if failed++; request.IsWrite() {
				failedWrites++
			}
			return true
		}})
	}
	t.Cleanup(func() {
		t.Logf("%d of %d requests failed, %d of them writes", failed, requests, failedWrites)
		if failed < requests/6 || failedWrites == 0 {
			t.Error("want one request in five to fail, and a write among them")
		}
	})
}

// OddStatuses are what one repository may keep returning, while the others are well.
var OddStatuses = []int{http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity, http.StatusInternalServerError}
