package baselinemodel

import (
	"context"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// run plans and applies, perhaps after an edit, from a plan that may be old, and
// through any kind of trouble.
func (w *world) run() {
	defer w.endTrouble()
	intent := modeltest.Pick(w.t, "intent", "apply", "apply", "apply", "apply", "edit", "edit", "edit", "edit", "edit", "destroy")
	if intent == "edit" {
		w.edit()
	}
	want := w.config
	if intent == "destroy" {
		want = config{}
	}
	if w.state != nil && modeltest.OneIn(w.t, w.losesState, "lose state") {
		w.reached["lost its state"]++
		w.forget()
	}

	switch modeltest.Pick(w.t, "trouble in the plan", "none", "none", "none", "none", "none", "fault", "odd repository", "odd repository") {
	case "fault":
		w.addFault()
	case "odd repository":
		w.addOddRepository()
	}
	o := w.plan(want)
	if o == nil {
		return
	}
	switch modeltest.Pick(w.t, "before the apply", "nothing", "nothing", "nothing", "nothing", "nothing", "accidents", "accidents", "untag all") {
	case "accidents":
		w.accidents()
	case "untag all":
		w.untagAll()
	}

	ctx, interrupt := context.WithCancel(w.ctx)
	defer interrupt()
	var during func()
	switch modeltest.Pick(w.t, "trouble", "none", "none", "none", "fault", "fault", "odd repository", "interrupt", "accident", "click") {
	case "fault":
		w.addFault()
	case "odd repository":
		if w.odd == 0 {
			w.addOddRepository()
		}
	case "interrupt":
		during = func() { w.reached["interrupted"]++; w.faulty = true; interrupt() }
	case "accident":
		during = w.drawAccident()
	case "click":
		during = func() { w.Advance(apart); w.lockDown(); o.clicked = true }
	}
	w.apply(ctx, o, during)
}

// forget leaves no state, and so no limit that is the baseline's own.
func (w *world) forget() {
	w.state, w.stored, w.set = nil, config{}, map[int64]write{}
	clear(w.doubted)
}

// plan refreshes and plans, and is nil if that fails.
func (w *world) plan(want config) *oracle {
	w.ResetRequests()
	o := &oracle{world: w, want: want, terraform: w.driver.Run(w.ctx), plannedAt: w.Now()}
	refreshed, said := o.terraform.Read(w.ctx, w.state)
	if !said.HasError() {
		o.judgeRefresh(refreshed)
		var more acctest.Diagnostics
		o.saved, more = o.terraform.Plan(w.ctx, acctest.Baseline, refreshed, want.values())
		said = append(said, more...)
	}
	w.t.Logf("%s: planned %v\ndue: %v\n%s", w.Now(), want.values(), refreshed.Get("due"), said)
	if writes := w.Writes(); len(writes) > 0 {
		w.t.Fatalf("a plan sent %v", writes)
	}
	if o.saved == nil && !w.faulty {
		w.t.Fatalf("%s: a plan failed with no fault: %s", modeltest.OwnTrouble, said)
	}
	if o.saved == nil {
		return nil
	}
	o.planned(said)
	return o
}

// apply calls during, if that is not nil, when its first write has taken effect.
func (w *world) apply(ctx context.Context, o *oracle, during func()) (said acctest.Diagnostics) {
	o.applying()
	w.BeforeRequest(o.before)
	w.AfterRequest(func(r ghsim.Request) {
		if o.after(r); r.IsWrite() && during != nil {
			during()
			during = nil
		}
	})
	w.state, said = o.terraform.Apply(ctx, o.saved)
	w.BeforeRequest(nil)
	w.AfterRequest(nil)
	w.t.Logf("%s: applied: %s", w.Now(), said)
	o.judgeApply(said)

	if o.holdsPlanned(w.state) {
		w.stored = o.want
	}
	// A baseline need no longer know its limits under an owner that it has left, or on a
	// repository that is no longer selected and may have refused it.
	for id, last := range w.set {
		r, _ := w.RepositoryByID(id)
		if last.owner != w.state.Get("id") || last.owner != r.Owner || (w.faulty || !w.healthy(r)) && !o.want.selects(r) {
			w.set[id] = write{limit: last.limit}
		}
	}
	if w.state == nil {
		w.forget()
	}
	// No provider could tell a read that lags another run from a change by hand.
	w.Advance(time.Minute)
	return said
}

// settle ends all trouble, applies twice, and expects an empty plan.
func (w *world) settle() {
	for _, r := range w.repositories() {
		w.SetUnreadable(r.FullName())
	}
	clear(w.unreadable)
	for _, owner := range owners {
		w.RemoveLimit(owner)
	}
	o := w.plan(w.config)
	for i := 0; i < 2 && o.saved.Action != acctest.NoOp; i++ {
		if said := w.apply(w.ctx, o, nil); said.HasError() {
			w.t.Fatalf("%s: an apply failed with no fault: %s", modeltest.Settles, said)
		}
		o = w.plan(w.config)
	}
	o.judgeSettled()
}

// endHolidayWithNoState settles once more after the end of a holiday that is under way.
func (w *world) endHolidayWithNoState() {
	holiday := w.config.Stricter[2]
	if holiday.Until.IsZero() || !holiday.Include(w.Now()) {
		return
	}
	w.forget()
	w.Advance(holiday.Until.Sub(w.Now()))
	w.settle()
}
