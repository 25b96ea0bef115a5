package model

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	weak   = ghsim.ExistingUsers
	middle = ghsim.ContributorsOnly
	strict = ghsim.CollaboratorsOnly
)

func weekly(name string, level ghsim.Level) block {
	return block{name: name, level: level, expiry: ghsim.OneWeek}
}

func floor(name string, level ghsim.Level) block {
	return block{name: name, level: level, expiry: ghsim.OneWeek, window: 2 * day, floor: true}
}

// TestRegression keeps the shortest sequence for each bug that the model has found, and
// for rules that few random ones reach. The oracle judges these too.
// Each starts with a limit on acme/site in slot 0.
func TestRegression(t *testing.T) {
	ownerFirst := applyOrder{[]int{organizationSlot, userSlot, 0, 1, 2}, oneByOne}
	lagging := ghsim.Behavior{ReadLag: 3 * time.Second}
	for name, c := range map[string]struct {
		behavior ghsim.Behavior
		play     func(*world)
		// reaches is a situation that the sequence is about.
		reaches string
		// want is what acme/site is left with.
		want ghsim.Level
	}{
		"private repository whose limit answers 404": {reaches: "fault", want: middle, play: func(w *world) {
			w.sim.SetPrivate("acme/site", true)
			w.breakRequests("404 of a limit", 0, 1)
			w.refreshOnly()
		}},
		"shifted block whose move fails once": {reaches: "left to someone else", want: middle, play: func(w *world) {
			w.config[0], w.config[1] = weekly("acme/api", middle), w.config[0]
			w.breakRequests("failed PUT", 0, 1)
			w.apply(slotOrder)
			w.apply(slotOrder)
		}},
		"renamed block whose destroy fails once": {reaches: "left to someone else", want: middle, play: func(w *world) {
			w.config[0], w.config[1] = block{}, w.config[0]
			w.breakRequests("failed DELETE", 0, 1)
			w.apply(slotOrder)
			w.apply(slotOrder)
		}},
		"takeover under an owner's limit": {ghsim.Behavior{}, func(w *world) {
			w.limitByHand("acme", middle, ghsim.OneDay)
			w.config[0], w.config[1] = weekly("acme/docs", strict), w.config[0]
			w.apply(slotOrder)
			w.limitByHand("acme", ghsim.NoLimit, ghsim.OneDay)
			w.apply(slotOrder)
		}, "refused a takeover", middle},
		"scheduled block beside a holder that fails": {reaches: "held back outside its dates", want: middle, play: func(w *world) {
			w.config[0], w.config[1], w.config[2] = block{}, block{name: "acme/site", level: middle, until: w.sim.Now().Add(day)}, w.config[0]
			w.config[2].from = w.config[1].until
			w.breakRequests("failed DELETE", 0, 1)
			w.breakRequests("failed PUT", 0, 1)
			w.apply(slotOrder)
		}},
		"level adopted with an empty plan before renewal is turned off": {reaches: "kept a level set by hand", want: strict, play: func(w *world) {
			w.limitByHand("acme/site", weak, ghsim.OneWeek)
			w.config[0].level = weak
			w.apply(slotOrder)
			w.limitByHand("acme/site", strict, ghsim.OneWeek)
			w.config[0].lockdown = true
			w.apply(slotOrder)
		}},
		"lockdown whose first read lags": {lagging, func(w *world) {
			w.config[0].lockdown, w.config[0].expiry = true, ghsim.OneDay
			w.apply(slotOrder)
			w.refreshOnly()
		}, "waited for a lagging read", middle},
		"write that meets an owner's limit which was just weakened": {lagging, func(w *world) {
			w.limitByHand("acme", strict, ghsim.OneWeek)
			w.config[0], w.config[organizationSlot] = weekly("acme/site", strict), weekly("acme", weak)
			w.apply(ownerFirst)
		}, "blocked change", ghsim.NoLimit},
		"stricter limit that follows a conflict": {reaches: "gave way", want: strict, play: func(w *world) {
			w.limitByHand("acme", weak, ghsim.OneWeek)
			w.config[0] = floor("acme/site", weak)
			w.sim.BeforeRequest(func(ghsim.Request) {
				if len(w.log) > 0 && w.log[len(w.log)-1].status == http.StatusConflict {
					w.sim.RemoveLimit("acme")
					w.sim.SetLimit("acme/site", strict, ghsim.OneWeek)
				}
			})
			w.apply(slotOrder)
		}},
		"owner's lift whose answer is lost": {reaches: "sent by the owner's lift", want: weak, play: func(w *world) {
			w.config[organizationSlot] = weekly("acme", middle)
			w.apply(slotOrder)
			w.config[0], w.config[organizationSlot] = weekly("acme/site", weak), block{}
			w.driver.Provider["max_retries"] = 1
			w.breakRequests("lost DELETE answer", 0, 1)
			w.apply(slotOrder)
		}},
		"floor that is lowered after a renewal whose answer is lost": {reaches: "lowered its own", want: weak, play: func(w *world) {
			w.config[0] = floor("acme/site", middle)
			w.apply(slotOrder)
			w.sim.Advance(5 * day)
			w.breakRequests("lost PUT answer", 0, 1)
			w.apply(slotOrder)
			w.config[0].level = weak
			w.apply(slotOrder)
		}},
		"renewal of a repository that is blocked after the plan": {reaches: "deferred as unavailable", play: func(w *world) {
			w.sim.Advance(7 * day)
			w.plan(planOptions{})
			w.sim.SetBlocked("acme/site", ghsim.Takedown)
			w.applySaved(slotOrder)
		}},
		"repository that is transferred beyond reach": {reaches: "out of reach", want: middle, play: func(w *world) {
			w.rename("acme/site", stranger+"/site")
			w.apply(slotOrder)
			w.rename(stranger+"/site", "acme/site")
		}},
		"weakening whose answer is lost": {reaches: "weakened", want: weak, play: func(w *world) {
			w.removeFromState(0)
			w.config[0].level, w.driver.Provider["max_retries"] = weak, 1
			w.breakRequests("lost PUT answer", 0, 1)
			w.apply(slotOrder)
		}},
		"limit that someone sets after a deferred write's dates": {reaches: "deferred to the owner", want: weak, play: func(w *world) {
			w.limitByHand("acme", strict, ghsim.OneDay)
			w.config[0] = block{name: "acme/site", level: weak, until: w.sim.Now().Add(time.Hour)}
			w.apply(slotOrder)
			w.sim.Advance(day)
			w.apply(slotOrder)
			w.limitByHand("acme/site", weak, ghsim.OneWeek)
			w.apply(slotOrder)
		}},
		"dates that meet on one repository": {ghsim.Behavior{}, func(w *world) {
			w.config[0] = block{name: "acme/site", level: middle, until: w.sim.Now().Add(time.Hour)}
			w.config[1] = block{name: "acme/site", level: middle, from: w.config[0].until, expiry: ghsim.OneWeek}
			w.apply(slotOrder)
			w.sim.Advance(2 * time.Hour)
			w.apply(applyOrder{[]int{1, 0}, oneByOne})
			w.apply(slotOrder)
		}, "ended in another's favor", middle},
		"retry that comes after until, and after its successor's write": {reaches: "ended in another's favor", want: middle, play: func(w *world) {
			until := w.sim.Now().Add(time.Second)
			w.config[0] = block{name: "acme/site", level: middle, until: until}
			w.config[1] = block{name: "acme/site", level: middle, from: until, expiry: ghsim.OneWeek}
			w.driver.Provider["max_retries"] = 1
			w.breakRequests("lost PUT answer", 0, 1)
			w.apply(applyOrder{[]int{0, 1}, 0})
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, t, c.behavior)
			w.config[0] = weekly("acme/site", middle)
			w.apply(slotOrder)
			w.sim.Advance(day)

			c.play(w)

			if w.seen[c.reaches] == 0 {
				t.Errorf("the sequence did not reach %q, but %v", c.reaches, w.seen)
			}
			if got := w.sim.OwnLimit("acme/site").Level; got != c.want {
				t.Errorf("acme/site has %q, want %q", got, c.want)
			}
			w.settle(slotOrder, slotOrder)
		})
	}
}
