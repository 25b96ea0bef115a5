package model

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// instance is a resource in state, and what the oracle has seen of its life.
type instance struct {
	*acctest.State
	// applied is the block of its last change that succeeded, and tried are those that have failed since.
	applied block
	tried   []block
	// set holds the limits that it wrote or imported, and known the last one, if GitHub confirmed that.
	set   []ghsim.Limit
	known ghsim.Limit
	// knownFor are the dates that known was set for.
	knownFor modeltest.Dates
	// shown is the target's own limit at the last refresh.
	shown ghsim.Limit
}

// target is what state says the resource manages.
func (i *instance) target() target {
	if i == nil {
		return target{}
	}
	if id, ok := i.Get("repository_id").(int64); ok {
		return target{id: id}
	}
	login, _ := i.Get("id").(string)
	return target{login: strings.ToLower(login)}
}

// change is one resource's part in a run.
type change struct {
	slot int
	// prior is refreshed. It is nil in a create, and want is zero in a destroy.
	prior *instance
	want  block
	plan  *acctest.Plan
	// to is the target that want stands for. That is the one in state, unless byName.
	to     target
	byName bool
	// planned is what GitHub held for that target at the plan, and started what it held as the apply began.
	planned, started     truth
	plannedAt, startedAt time.Time

	gate   chan struct{}
	writes []write
	state  *acctest.State
	// said is every diagnostic of its refresh, plan and apply.
	said acctest.Diagnostics
}

// savedPlan is nil if the plan failed.
type savedPlan struct {
	run     *acctest.Run
	changes []*change
}

// run plans and applies, perhaps after edits, from a plan that may be old, and through any kind of trouble.
func (w *world) run() {
	for range modeltest.Pick(w.t, "edits", 0, 0, 1, 1, 1, 2) {
		w.edit()
	}
	if modeltest.OneIn(w.t, 10, "fault in the plan") {
		w.addFault()
	}
	slot := modeltest.Pick(w.t, "slot of an option", 0, 0, 1, organizationSlot)
	option := modeltest.Pick(w.t, "option", append(make([]string, 10), "-refresh-only", "-replace", "taint", "import", "import block", "import block", "state rm", "unknown")...)
	plan := w.planWith(option, slot)
	if w.endTrouble(); plan == nil {
		return
	}
	if option == "-refresh-only" {
		for _, c := range plan.changes {
			w.state[c.slot] = c.prior
		}
		return
	}

	if modeltest.OneIn(w.t, 3, "saved plan") {
		w.accidents()
	}
	switch modeltest.Pick(w.t, "trouble", "none", "none", "none", "none", "fault", "fault", "odd repository") {
	case "fault":
		w.addFault()
	case "odd repository":
		w.addOddRepository()
	}
	w.apply(plan, w.drawOrder(plan))
	w.endTrouble()
}

func (w *world) planAll() *savedPlan { return w.planWith("", 0) }

// planWith refreshes and plans, with an option that applies to one slot.
func (w *world) planWith(option string, optionSlot int) *savedPlan {
	w.ResetRequests()
	plan := &savedPlan{run: w.driver.Run(w.test.Context())}
	for slot, want := range w.config {
		c, option := &change{slot: slot, want: want}, map[int]string{optionSlot: option}[slot]
		if w.state[slot] == nil && want.Name == "" {
			continue
		}
		if !w.refresh(plan.run, c, option) {
			return nil
		}
		w.planChange(plan.run, c, option)
		w.t.Logf("%s: slot %d is %v, and plans %s for %v: %s", w.Now(), slot, c.plan.Prior.Get("status"), c.plan.Action, c.plan.Config, c.said)
		plan.changes = append(plan.changes, c)
	}
	if writes := w.Writes(); len(writes) > 0 {
		w.t.Fatalf("a plan sent %v", writes)
	}
	return plan
}

// refresh reports whether the plan can go on.
func (w *world) refresh(run *acctest.Run, c *change, option string) bool {
	ctx := w.test.Context()
	if option == "state rm" || strings.HasPrefix(option, "import") {
		w.state[c.slot] = nil
	}
	held := w.state[c.slot]
	if strings.HasPrefix(option, "import") && c.want.Name != "" {
		state, diags := run.Import(ctx, types[c.slot], c.want.Name)
		if c.said = diags; state == nil {
			return false
		}
		w.reached["imported"]++
		held = &instance{State: state, applied: block{Name: c.want.Name}}
		held.shown = w.truth(held.target()).own
		if held.set = []ghsim.Limit{held.shown}; option == "import block" {
			c.prior = held
			return true
		}
		w.state[c.slot], c.said = held, nil
	}
	if held == nil {
		return true
	}

	before := w.truth(held.target())
	state, diags := run.Read(ctx, held.State)
	w.judgeRead(held, before.inForce, state, diags)
	if c.said = diags; state != nil {
		read := *held
		read.State, read.shown = state, w.truth(held.target()).own
		c.prior = &read
	}
	return !diags.HasError()
}

func (w *world) planChange(run *acctest.Run, c *change, option string) {
	var prior *acctest.State
	if c.prior != nil {
		copied := *c.prior.State
		prior = &copied
		prior.Tainted = prior.Tainted || option == "-replace" || option == "taint"
		if option == "taint" {
			// Terraform withholds private state from a tainted resource.
			prior.Private = nil
			c.prior.State, c.prior.known = prior, ghsim.Limit{}
		}
	}
	values := c.want.values(c.slot)
	planned := values
	// A plan with an unknown value could not show which repository a usurped name stands for.
	usurped := c.prior != nil && w.usurped(c.prior)
	if option == "unknown" && !usurped {
		if name := modeltest.Pick(w.t, "unknown", "repository", "limit", "expiry", "renew", "renew_before", "keep_stricter", "until"); values[name] != nil {
			planned = values.With(acctest.Values{name: acctest.Unknown})
		}
	}
	plan, diags := run.Plan(w.test.Context(), types[c.slot], prior, planned)
	if diags.HasError() {
		w.t.Fatalf("the plan of %v failed: %s", planned, diags)
	}
	plan.Config = values
	c.plan, c.said = plan, append(c.said, diags...)
	// An edit starts a one-time limit again on whatever has its name by now, if the plan shows that.
	c.byName = c.prior == nil || plan.Action == acctest.Replace || c.want.Name != c.prior.applied.Name ||
		usurped && plan.Planned["repository_id"] == acctest.Unknown
	c.planned, c.plannedAt = w.truth(w.wanted(c)), w.Now()
}

func (w *world) wanted(c *change) target {
	if c.byName {
		return w.resolve(c.want.Name)
	}
	return c.prior.target()
}

// oneAtATime lets each change finish before the next starts.
const oneAtATime = math.MaxInt

// drawOrder shuffles the changes, and returns how many requests are let through before the next one starts.
func (w *world) drawOrder(plan *savedPlan) int {
	order := rapid.Permutation([]int{0, 1, 2, organizationSlot, userSlot}).Draw(w.t, "order")
	slices.SortFunc(plan.changes, func(a, b *change) int { return slices.Index(order, a.slot) - slices.Index(order, b.slot) })
	return modeltest.Pick(w.t, "lead", oneAtATime, oneAtATime, 0, 0, 1, 2, 3)
}

// apply goes on after a failure, as Terraform does with resources that do not depend on each other.
func (w *world) apply(plan *savedPlan, lead int) {
	for _, c := range plan.changes {
		c.to = w.wanted(c)
		c.started, c.startedAt = w.truth(c.to), w.Now()
	}
	// Each change has a goroutine. Their requests are let through one at a time, once
	// all are waiting, so that a seed gives the same interleaving again.
	synctest.Test(w.test, func(t *testing.T) {
		gate := make(chan struct{})
		letThrough := func(requests int) {
			for synctest.Wait(); requests > 0; requests-- {
				select {
				case <-gate:
					synctest.Wait()
				default:
					return
				}
			}
		}
		for _, c := range plan.changes {
			c.gate = gate
			go func() {
				state, diags := plan.run.Apply(context.WithValue(t.Context(), changeKey{}, c), c.plan)
				c.state, c.said = state, append(c.said, diags...)
				w.t.Logf("%s: slot %d is now %v: %s", w.Now(), c.slot, state.Get("status"), diags)
			}()
			letThrough(lead)
		}
		letThrough(oneAtATime)
	})

	w.state = [slots]*instance{}
	for _, c := range plan.changes {
		w.judgeChange(c, plan.changes)
		w.state[c.slot] = c.outcome()
		// A limit whose dates end is left to a resource that takes the target in the same apply.
		takes := func(other *change) bool {
			return other.to == c.to && other.want.Include(w.Now()) && other.plan.Action != acctest.NoOp
		}
		if c.state != nil && !c.want.Include(w.Now()) && slices.ContainsFunc(plan.changes, takes) {
			w.state[c.slot].known = ghsim.Limit{}
		}
	}
	// No provider could tell a read that lags another run from a change by hand.
	w.Advance(time.Minute)
}

// outcome is the instance that a change leaves in state.
func (c *change) outcome() *instance {
	if c.state == nil {
		return nil
	}
	var next instance
	if c.prior != nil {
		next = *c.prior
	}
	switch failed := c.said.HasError(); {
	case c.plan.Action != acctest.Replace:
		next.State = c.state
	case !failed:
		next = instance{State: c.state}
	}
	if !c.said.HasError() || next.target() != c.prior.target() {
		// An imported limit becomes the resource's own only if the first apply wants that level then.
		if justImported := next.applied.Level == ""; justImported {
			next.set = slices.DeleteFunc(slices.Clone(next.set), func(l ghsim.Limit) bool {
				return l.Level != c.want.Level || !c.want.Include(c.startedAt)
			})
		}
		if next.applied.Dates != c.want.Dates {
			next.knownFor = modeltest.Dates{}
		}
		next.applied, next.tried = c.want, nil
	} else {
		next.tried = append(slices.Clone(next.tried), c.want)
	}
	for _, x := range c.writes {
		if x.tookEffect() {
			next.set, next.known = append(slices.Clone(next.set), x.after.own), ghsim.Limit{}
		}
		if x.confirmed && !c.said.HasError() && x.target == next.target() {
			next.set, next.known, next.knownFor = append(slices.Clone(next.set), x.after.own), x.after.own, c.want.Dates
		}
	}
	return &next
}

// settle applies twice with no trouble, expects an empty plan, and may destroy.
func (w *world) settle() {
	// Sequences stop just before deadlines, and none must pass between these applies.
	w.Advance(30 * time.Minute)
	// Two blocks that want one target at once would take turns for ever.
	for slot, b := range w.config {
		for _, other := range w.config[:slot] {
			if w.resolve(other.Name) == w.resolve(b.Name) && other.wantedAt(w.Now()) && b.wantedAt(w.Now()) {
				w.config[slot] = block{}
			}
		}
	}
	acts := func(c *change) bool { return c.plan.Action != acctest.NoOp }
	plan := w.planAll()
	for i := 0; i < 2 && slices.ContainsFunc(plan.changes, acts); i++ {
		w.apply(plan, w.drawOrder(plan))
		plan = w.planAll()
	}
	for _, c := range plan.changes {
		w.judgeSettled(c)
	}

	if modeltest.OneIn(w.t, 3, "destroy") {
		w.config = [slots]block{}
		plan = w.planAll()
		w.apply(plan, w.drawOrder(plan))
	}
}
