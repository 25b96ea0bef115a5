package model

import (
	"fmt"
	"net/http"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// The pools are small, so that steps often meet on one target.
var (
	// The last two do not exist at first.
	repositories = []string{"acme/site", "acme/docs", "acme/api", "octocat/site", "acme/www", "octocat/docs"}
	// From weakest to strictest.
	levels   = []ghsim.Level{ghsim.ExistingUsers, ghsim.ContributorsOnly, ghsim.CollaboratorsOnly}
	expiries = []ghsim.Expiry{ghsim.OneDay, ghsim.ThreeDays, ghsim.OneWeek, ghsim.OneMonth, ghsim.SixMonths}
	shortest = map[ghsim.Expiry]time.Duration{
		ghsim.OneDay: day, ghsim.ThreeDays: 3 * day, ghsim.OneWeek: 7 * day, ghsim.OneMonth: 28 * day, ghsim.SixMonths: 181 * day,
	}
	longest = map[ghsim.Expiry]time.Duration{
		ghsim.OneDay: day, ghsim.ThreeDays: 3 * day, ghsim.OneWeek: 7 * day, ghsim.OneMonth: 31 * day, ghsim.SixMonths: 184 * day,
	}
	faultsByName = map[string]ghsim.Fault{
		"502":                {Effect: ghsim.BadGateway()},
		"dropped connection": {Effect: ghsim.DropConnection()},
		"403":                {Effect: ghsim.Fail(http.StatusForbidden, "Resource not accessible by personal access token"), Method: http.MethodGet},
		"rate limit":         {Effect: ghsim.SecondaryRateLimit(time.Hour)},
		"404 of a limit":     {Effect: ghsim.Fail(http.StatusNotFound, "Not Found"), Path: "/repos/*/*/interaction-limits"},
		"failed PUT":         {Effect: ghsim.BadGateway(), Method: http.MethodPut},
		"failed DELETE":      {Effect: ghsim.BadGateway(), Method: http.MethodDelete},
		"lost PUT answer":    {Effect: ghsim.DropConnection().AfterApplying(), Method: http.MethodPut},
		"lost DELETE answer": {Effect: ghsim.BadGateway().AfterApplying(), Method: http.MethodDelete},
	}
)

// step is drawn without a look at the world, so rapid can drop any step to
// shrink a sequence. One that does not fit the world does nothing.
type step struct {
	text string
	do   func(*world)
}

func newStep(do func(*world), format string, args ...any) step {
	return step{fmt.Sprintf(format, args...), do}
}

func (s step) GoString() string { return s.text }

func (s step) play(w *world) {
	w.t.Logf("== %s", s.text)
	s.do(w)
}

// pick is near to uniform, where rapid's own choice favors the first few.
func pick[T any](t *rapid.T, from ...T) T {
	index := 0
	for span := 1; span < 4*len(from); span *= 2 {
		if index *= 2; rapid.Bool().Draw(t, "bit") {
			index++
		}
	}
	return from[index%len(from)]
}

var (
	applyOrders = rapid.Custom(func(t *rapid.T) applyOrder {
		return applyOrder{rapid.Permutation(slotOrder.slots).Draw(t, "slots"), pick(t, oneByOne, oneByOne, oneByOne, 0, 0, 1, 2, 3)}
	})

	behaviors = rapid.Custom(func(t *rapid.T) ghsim.Behavior {
		flip := func() bool { return rapid.Bool().Draw(t, "switch") }
		return ghsim.Behavior{UserWithoutLimitIs204: flip(), OwnerDeleteLiftsRepositories: flip(), ReadLag: pick(t, 0, 3*time.Second)}
	})

	// A sequence starts with two resources applied, since little can go wrong before.
	sequences = rapid.Custom(func(t *rapid.T) []step {
		steps := []step{drawConfigure(t, 0, "acme/site"), drawConfigure(t, 1, "acme/docs"), drawApply(t)}
		anyStep := rapid.Custom(func(t *rapid.T) step {
			return pick(t, drawRun, drawRun, drawEdit, drawEdit, drawEdit, drawEvent, drawEvent, drawEvent, drawImport, drawStory)(t)
		})
		// A slice from rapid averages five elements, and a minimum would stop it shrinking.
		for range 4 {
			steps = append(steps, rapid.SliceOfN(anyStep, 0, 20).Draw(t, "steps")...)
		}
		return steps
	})
)

func drawRun(t *rapid.T) step {
	order := applyOrders.Draw(t, "order")
	switch pick(t, "apply", "apply", "plan", "resume", "resume", "refresh") {
	case "plan":
		options := planOptions{
			replace: pick(t, nil, nil, order.slots[:1]),
			unknown: pick(t, "", "", "", "repository", "limit", "expiry", "renew", "renew_before", "keep_stricter", "from", "until"),
		}
		event := drawEvent(t)
		return newStep(func(w *world) {
			w.plan(options)
			event.do(w)
			w.applySaved(order)
		}, "plan %+v; %s; apply that plan in the order %v", options, event.text, order)
	case "resume":
		return newStep(func(w *world) {
			w.applySaved(order)
			w.plan(planOptions{})
		}, "apply any saved plan in the order %v; save another", order)
	case "refresh":
		return newStep((*world).refreshOnly, "apply -refresh-only")
	}
	return drawApply(t)
}

// drawImport takes a slot out of state and imports it again, under a block whose
// expiry may be another.
func drawImport(t *rapid.T) step {
	slot, event, order := pick(t, 0, 0, 1, 1, 2, organizationSlot, userSlot), drawEvent(t), applyOrders.Draw(t, "order")
	expiry, how := pick(t, "", ghsim.SixMonths, drawExpiry(t)), pick(t, "command", "block", "block in a saved plan")
	return newStep(func(w *world) {
		w.removeFromState(slot)
		event.do(w)
		if config := w.config[slot]; config.name != "" && expiry != "" {
			config.expiry = expiry
			w.configure(slot, config)
		}
		if how == "command" {
			w.importCommand(slot)
			return
		}
		if w.plan(planOptions{imports: []int{slot}}); how == "block" {
			w.applySaved(order)
		}
	}, "state rm slot %d; %s; edit its expiry to %q; import it by %s, in the order %v", slot, event.text, expiry, how, order)
}

func drawApply(t *rapid.T) step {
	order := applyOrders.Draw(t, "order")
	return newStep(func(w *world) { w.apply(order) }, "apply in the order %v", order)
}

// drawStory draws steps that chance would seldom put in a row.
func drawStory(t *rapid.T) step {
	slot, expiry, event, apply := pick(t, 0, 1), drawExpiry(t), drawEvent(t), drawApply(t)
	var steps []step
	switch pick(t, "incident", "incident", "deadline", "owner", "takeover", "succession", "rename") {
	case "incident":
		click := newStep(func(w *world) { w.limitByHand(w.config[slot].name, ghsim.CollaboratorsOnly, expiry) }, "lock slot %d down for %s", slot, expiry)
		level, stepDown := pick(t, levels[:2]...), pick(t, 0, 3*time.Hour, 12*time.Hour)
		floor := newStep(func(w *world) {
			config := w.config[slot]
			config.level, config.floor, config.stepDown, config.lockdown = level, true, stepDown, false
			w.configure(slot, config)
		}, "make slot %d a floor of %s, to step down %s early", slot, level, stepDown)
		steps = []step{floor, drawRun(t), click, drawRun(t), drawDeadline(t, slot), apply}
	case "deadline":
		steps = []step{drawDeadline(t, slot), event, apply, drawDeadline(t, slot), drawRun(t)}
	case "owner":
		replace := newStep(func(w *world) { w.config[organizationSlot] = block{} }, "remove the organization's block")
		owner := drawBlock(t, "acme")
		owner.level = pick(t, owner.level, ghsim.CollaboratorsOnly)
		add := newStep(func(w *world) { w.configure(organizationSlot, owner) }, "configure the organization as %+v", owner)
		steps = []step{add, apply, replace, drawConfigure(t, 2, "acme/api"), drawEdit(t), drawApply(t)}
	case "rename":
		rename := newStep(func(w *world) { w.renameAndFollow(slot) }, "rename the repository of slot %d, and follow it", slot)
		steps = []step{rename, pick(t, event, apply), apply}
	case "succession":
		level := pick(t, levels...)
		follow := newStep(func(w *world) {
			first := dates{Until: 5 * time.Hour}.on(w.config[slot], w.sim.Now())
			w.configure(slot, first)
			w.configure(2, block{name: first.name, level: level, expiry: expiry, from: first.until})
		}, "end slot %d in five hours, and have slot 2 follow with %s for %s", slot, level, expiry)
		steps = []step{follow, apply, drawDeadline(t, 2), drawRun(t)}
	default:
		move := newStep(func(w *world) {
			w.config[2], w.config[slot] = w.config[slot], w.config[2]
		}, "swap the blocks of the slots %d and 2", slot)
		steps = []step{move, drawFault(t), apply, drawRun(t)}
	}
	return newStep(func(w *world) {
		for _, s := range steps {
			s.play(w)
		}
	}, "%#v", steps)
}
