package model

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// write is a PUT or a DELETE, with what GitHub held on either side of it.
type write struct {
	target target
	at     time.Time
	// level is NoLimit in a lift.
	level         ghsim.Level
	expiry        ghsim.Expiry
	before, after truth
	confirmed     bool
}

func (x write) tookEffect() bool { return x.before.own != x.after.own }

type changeKey struct{}

// RoundTrip carries the provider's requests to the simulator. It holds each request of
// an apply until the gate lets it through, and notes the writes of each change.
func (w *world) RoundTrip(req *http.Request) (*http.Response, error) {
	c, applying := req.Context().Value(changeKey{}).(*change)
	if !applying {
		return w.Transport().RoundTrip(req)
	}
	c.gate <- struct{}{}
	x := write{target: w.aim(req.URL.Path), at: w.Now()}
	x.before = w.truth(x.target)
	w.ResetRequests()
	resp, err := w.Transport().RoundTrip(req)
	for _, sent := range w.Writes() {
		x.level, x.expiry = modeltest.Terms(sent.Body)
		x.after, x.confirmed = w.truth(x.target), sent.Status/100 == 2
		c.writes = append(c.writes, x)
		w.t.Logf("slot %d: %s %s: %d, from %v to %v", c.slot, sent, strings.TrimSpace(sent.Body), sent.Status, x.before.own, x.after.own)
	}
	return resp, err
}

// aim returns the target that a path is about.
func (w *world) aim(path string) target {
	kind, name, _ := strings.Cut(strings.TrimSuffix(strings.ToLower(path), "/interaction-limits")[1:], "/")
	switch kind {
	case "user":
		name = "octocat"
	case "repositories":
		id, _ := strconv.ParseInt(name, 10, 64)
		return target{id: id}
	}
	return w.resolve(name)
}

func (w *world) addFault() {
	w.faulty = true
	if modeltest.OneIn(w.t, 6, "404 of a limit") {
		w.AddFault(ghsim.Fault{Path: "/repos/*/*/interaction-limits", Count: 1, Effect: ghsim.Fail(http.StatusNotFound, "Not Found")})
	} else {
		w.AddFault(modeltest.DrawFault(w.t, w.Now()))
	}
}

// addOddRepository makes every request for one repository's limit fail.
func (w *world) addOddRepository() {
	w.odd = w.resolve(w.drawRepository())
	status := modeltest.Pick(w.t, "odd response", modeltest.OddStatuses...)
	w.AddFault(ghsim.Fault{Effect: ghsim.Fail(status, http.StatusText(status)), Match: func(r ghsim.Request) bool {
		odd := strings.HasSuffix(r.Path, "/interaction-limits") && w.aim(r.Path) == w.odd
		if odd {
			w.reached["met an odd repository"]++
		}
		return odd
	}})
}

func (w *world) endTrouble() {
	w.ClearFaults()
	w.faulty, w.odd = false, target{}
}
