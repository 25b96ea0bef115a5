package model

import (
	"fmt"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// judgeRead also takes the limit that was in force as the read began, since it can end during a wait.
func (w *world) judgeRead(held *instance, began ghsim.Limit, read *acctest.State, said acctest.Diagnostics) {
	found := w.truth(held.target())
	shows, _ := read.Get("effective_limit").(string)
	// A read that repeats what state says reports nothing new, so it need not check whose name that is by now.
	repeats := read.Get("effective_limit") == held.Get("effective_limit") && w.usurped(held) && ghsim.Level(shows) == w.truth(w.resolve(held.applied.Name)).inForce.Level
	switch {
	case said.HasError() && !w.faulty:
		w.t.Fatalf("%s: a refresh failed with no fault, which stops every renewal: %s", modeltest.OwnTrouble, said)
	case said.HasError():
	case read == nil && !found.gone && !w.usurped(held):
		w.t.Fatalf("%s: %s was dropped from state, and is still there", modeltest.RightTarget, held.target())
	case read == nil:
		w.reached["dropped from state"]++
	case (&instance{State: read}).target() != held.target():
		w.t.Fatalf("%s: a refresh turned from %s to %v", modeltest.RightTarget, held.target(), read.Values)
	case ghsim.Level(shows) != found.inForce.Level && ghsim.Level(shows) != began.Level && len(said) == 0 && !repeats:
		w.t.Fatalf("%s: a refresh shows %q where %+v is in force", modeltest.RightTarget, shows, found)
	}
}

// usurped reports whether the name in state no longer leads to the target in state.
func (w *world) usurped(i *instance) bool { return w.resolve(i.applied.Name) != i.target() }

// verdict judges one change, once the whole apply is over.
type verdict struct {
	*world
	*change
	// neighbors are the other changes that bear on its targets, or on their owners.
	neighbors []*change
	// from is the target in state before the change.
	from target
}

func (w *world) judgeChange(c *change, all []*change) {
	v := verdict{world: w, change: c, from: c.prior.target()}
	near := []target{v.from, c.to, {login: w.truth(v.from).owner}, {login: c.started.owner}}
	for _, other := range all {
		if other != c && slices.ContainsFunc(near, func(t target) bool { return t != target{} && (t == other.to || t == other.prior.target()) }) {
			v.neighbors = append(v.neighbors, other)
		}
		if other != c && other.to == c.to && c.want.Name != "" {
			w.reached["shared a target"]++
		}
	}
	for i, x := range c.writes {
		if x.level == ghsim.NoLimit {
			v.judgeLift(x, c.writes[:i])
		} else {
			v.judgeSet(x, c.writes[:i])
		}
		w.reached[v.describe(x)]++
	}
	if c.said.HasError() {
		v.judgeFailure(all)
		return
	}
	if c.want.Name != "" {
		v.judgeWanted()
	}
	if v.releases() {
		v.judgeReleased()
	}
}

func (v verdict) breaks(promise modeltest.Promise, format string, args ...any) {
	v.t.Fatalf("%s: slot %d %s", promise, v.slot, fmt.Sprintf(format, args...))
}

// warned reports whether the run said anything about this change's targets.
func (v verdict) warned() bool {
	return len(v.said) > 0 || slices.ContainsFunc(v.neighbors, func(c *change) bool { return len(c.said) > 0 })
}

// releases reports whether the change lets go of the target in state.
func (v verdict) releases() bool {
	return v.prior != nil && (v.to != v.from || v.plan.Action == acctest.Replace)
}

// foreign reports whether a write found a limit that this resource did not set.
func (v verdict) foreign(x write, earlier []write) bool {
	had := x.before.own
	return had.Level != ghsim.NoLimit && !v.prior.hasSet(had) &&
		!slices.ContainsFunc(earlier, func(e write) bool { return e.tookEffect() && same(e.after.own, had) })
}

// same reports whether two limits have one level, and ends within two seconds.
func same(a, b ghsim.Limit) bool {
	return a.Level == b.Level && a.ExpiresAt.Sub(b.ExpiresAt).Abs() <= 2*time.Second
}

func (i *instance) hasSet(limit ghsim.Limit) bool {
	return i != nil && slices.ContainsFunc(i.set, func(set ghsim.Limit) bool { return same(set, limit) })
}

// mustKeep reports whether the change must leave someone else's stricter or longer limit.
func (v verdict) mustKeep() bool {
	switch {
	case v.want.OneTime:
		// Turning renewal off replaces nothing that was kept.
		return v.continues() && v.keepsOnceStarted(v.prior.applied)
	case v.want.KeepStricter == unset && v.want.dated() && !v.continues():
		return false
	}
	return v.keepsOnceStarted(v.want)
}

// keepsOnceStarted is false for a dated block with no keep_stricter, unless GitHub has
// confirmed a write of the resource for those very dates.
func (v verdict) keepsOnceStarted(b block) bool {
	if b.KeepStricter == unset && b.dated() {
		return b.floor() && v.prior.known.Level != ghsim.NoLimit && v.prior.knownFor == b.Dates
	}
	return b.floor()
}

// continues reports whether the resource stays on the target in state.
func (v verdict) continues() bool { return v.prior != nil && !v.releases() }

func (v verdict) judgeSet(x write, earlier []write) {
	want, had, has := v.want, x.before.own, x.after.own
	switch {
	case x.target != v.to:
		v.breaks(modeltest.RightTarget, "wrote to %s, and stands for %s", x.target, v.to)
	case x.level != want.Level || want.Until.IsZero() && x.expiry != want.Expiry || !want.Include(x.at):
		v.breaks(modeltest.RightTarget, "set %s for %s at %s, which is not what is configured", x.level, x.expiry, x.at)
	case slices.ContainsFunc(earlier, func(e write) bool { return e.confirmed && e.level != ghsim.NoLimit }):
		v.breaks(modeltest.NoGap, "took more than one write")
	case x.tookEffect() && x.expiry != ghsim.SixMonths && has.ExpiresAt.Before(want.Until):
		v.breaks(modeltest.NoGap, "set a limit that ends at %s, before until", has.ExpiresAt)
	}

	weakens := modeltest.Below(has.Level, had.Level)
	// No provider can know how long GitHub's month will be.
	shortens := has.Level == had.Level && had.ExpiresAt.After(x.at.Add(lengths[x.expiry].longest))
	if !x.tookEffect() || !v.foreign(x, earlier) || !weakens && !shortens {
		return
	}
	switch {
	case want.floor() && weakens && had.ExpiresAt.Sub(x.at) <= want.StepDown:
		v.reached["stepped down"]++
	case v.mustKeep():
		v.breaks(modeltest.OthersLimit, "is a floor, and replaced %v with %v", had, has)
	case !v.warned():
		v.breaks(modeltest.OthersLimit, "replaced %v with %v, and gave no warning", had, has)
	default:
		v.reached["cut someone else's limit"]++
	}
}

func (v verdict) judgeLift(x write, earlier []write) {
	had := x.before.own
	switch {
	case x.target != v.from && x.target != v.to:
		v.breaks(modeltest.RightTarget, "lifted the limit of %s, and stands for %s", x.target, v.from)
	case x.target.login != "" && had.Level == ghsim.NoLimit:
		v.breaks(modeltest.RightTarget, "sent a lift to an owner with no limit, which may open its repositories")
	case x.target == v.to && v.want.Include(x.at) && v.plan.Action != acctest.Replace:
		v.breaks(modeltest.NoGap, "lifted a limit that it still wants")
	case !x.tookEffect():
	case v.foreign(x, earlier) && !v.destroyMayLift(had):
		v.breaks(modeltest.OthersLimit, "lifted %v", had)
	case v.plan.Action == acctest.Update && v.prior.applied.Include(x.at) && !v.warned():
		v.breaks(modeltest.NoSilence, "lifted %v after an edit, and gave no warning", had)
	case !v.releases():
		v.reached["lifted outside its dates"]++
	}
}

// destroyMayLift is what keep_stricter = false asks for: without dates, a destroy also lifts
// a limit at its level or weaker that the last refresh showed. So does that of a tainted
// one-time limit, which has nothing else to go by.
func (v verdict) destroyMayLift(had ghsim.Limit) bool {
	return v.releases() && same(had, v.prior.shown) && slices.ContainsFunc(append([]block{v.prior.applied}, v.prior.tried...), func(b block) bool {
		taintedOneTime := b.OneTime && v.prior.Private == nil
		adopts := b.KeepStricter == no || taintedOneTime
		return adopts && !b.dated() && !modeltest.Below(b.Level, had.Level)
	})
}

func (v verdict) describe(x write) string {
	switch had, has := x.before.own.Level, x.after.own.Level; {
	case x.before.overridden():
		return "met an owner's limit"
	case !x.tookEffect():
		return "wrote to no effect"
	case !x.confirmed:
		return "lost a response"
	case has == ghsim.NoLimit:
		return "lifted"
	case x.target == v.from && x.before.name != "" && x.before.name != v.want.Name:
		return "followed a rename"
	case had == ghsim.NoLimit:
		return "set"
	case had == has:
		return "renewed"
	case modeltest.Below(had, has):
		return "raised"
	}
	return "lowered"
}

// judgeFailure lets a change fail only for trouble of its own.
func (v verdict) judgeFailure(all []*change) {
	v.reached["failed"]++
	troubled := func(t target) bool { return t == v.odd || !v.truth(t).writable() }
	switch {
	case v.said.Say("a fault in the provider"):
		v.t.Fatal(v.said)
	case v.faulty, len(v.neighbors) > 0:
	case v.from.login != "" && slices.ContainsFunc(all, func(c *change) bool { return c.started.owner == v.from.login }):
		// An owner's lift fails if a write to one of its repositories has given way.
	case v.want.Name != "" && (troubled(v.to) || !v.started.writable() || v.resolve(v.want.Name) != v.to):
	case v.prior != nil && (troubled(v.from) || v.usurped(v.prior)):
	default:
		v.breaks(modeltest.OwnTrouble, "failed, though nothing is wrong with its target: %s", v.said)
	}
}

func (v verdict) judgeWanted() {
	want, found, now := v.want, v.truth(v.to), v.Now()
	if held := (&instance{State: v.change.state}).target(); held != v.to && held != (target{}) {
		v.breaks(modeltest.RightTarget, "holds %s in state, and stands for %s", held, v.to)
	}
	if v.releases() {
		v.reached[map[bool]string{true: "replaced", false: "moved"}[v.plan.Action == acctest.Replace]]++
	}

	// A run cannot know what happened since its plan, to a target that it has no reason to ask about.
	asked := len(v.writes) > 0 || v.prior == nil || v.releases()
	outdated := !asked && (v.started != v.planned || !want.Include(v.plannedAt))
	ranOut := v.started.inForce.Level != ghsim.NoLimit && !now.Before(v.started.inForce.ExpiresAt)
	// With renew = false, a limit is wanted when it starts, and for as long as it is there.
	ended := want.OneTime && !asked && (v.started.own.Level == ghsim.NoLimit || !v.prior.hasSet(v.started.own))
	if want.Include(now) && want.Include(v.startedAt) && modeltest.Below(found.inForce.Level, want.Level) && !outdated && !ranOut && !ended {
		if v.reached["left below with a word"]++; !v.warned() {
			v.breaks(modeltest.NoSilence, "wants %s, and the run left %+v with no warning", want.Level, found)
		}
	}

	if v.undisturbed() {
		v.judgeUndisturbed(found)
	}

	switch {
	case v.warned():
	case want.Over(v.startedAt) && (v.prior == nil || v.prior.applied.Dates != want.Dates):
		v.breaks(modeltest.NoSilence, "got dates that are already past, and gave no warning")
	case v.prior != nil && !v.releases() && want.Include(v.startedAt) && modeltest.Below(want.Level, v.prior.applied.Level) && modeltest.Below(want.Level, found.own.Level) && !outdated && v.neighbors == nil:
		v.breaks(modeltest.NoSilence, "was lowered, and left %v with no warning", found.own)
	}
}

// undisturbed reports whether a renewed limit was wanted from the plan until now, on a
// target that nothing else changed or troubled in that time.
func (v verdict) undisturbed() bool {
	wanted := !v.want.OneTime && v.want.Include(v.plannedAt) && v.want.Include(v.Now())
	unavailable := len(v.writes) == 0 && v.change.state.Get("status") == "unavailable"
	// A fault that refuses the read of a transferred repository looks just like a transfer out of reach.
	readRefused := unavailable && v.faulty
	// GitHub gives no ID for a blocked repository, so a blocked one that has taken the name passes for the target.
	nameBlocked := unavailable && v.continues() && v.usurped(v.prior)
	return wanted && v.started == v.planned && v.started.writable() && v.neighbors == nil && v.odd != v.to && !readRefused && !nameBlocked
}

// judgeUndisturbed holds a single apply to the first and the fourth promise.
func (v verdict) judgeUndisturbed(found truth) {
	want, own := v.want, found.own
	left := own.ExpiresAt.Sub(v.plannedAt)
	switch {
	case own.Level == want.Level && left < want.window() && !want.Over(own.ExpiresAt):
		v.breaks(modeltest.NoGap, "did not renew %v, which was due at the plan", own)
	case !modeltest.Below(want.Level, own.Level):
	case want.KeepStricter == unset && want.dated() && (v.prior == nil || len(v.prior.set) == 0):
		v.breaks(modeltest.NoGap, "started under %v, which may be the dated limit that it follows", own)
	case left < want.StepDown:
		v.breaks(modeltest.NoGap, "did not step down from %v, which was due at the plan", own)
	case !v.said.Say(string(own.Level), own.ExpiresAt.Format(time.RFC3339)):
		v.breaks(modeltest.NoSilence, "kept %v, and gave no warning with its level and end", own)
	default:
		v.reached["kept a stricter limit"]++
	}
}

// judgeReleased looks at the target that a destroy or a move has let go of.
func (v verdict) judgeReleased() {
	found := v.truth(v.from)
	taken := v.to == v.from || slices.ContainsFunc(v.neighbors, func(c *change) bool { return c.to == v.from })
	// Only its own limit is a resource's concern where the repository is private, or has lost its name.
	hidden := found.inForce != found.own || v.usurped(v.prior)
	if found.own.Level == ghsim.NoLimit || taken || hidden && !v.prior.hasSet(found.own) {
		return
	}
	v.reached["left a limit on"]++
	switch {
	case found.own == v.prior.known && found.writable() && !v.faulty && v.odd != v.from && v.neighbors == nil && !v.usurped(v.prior):
		v.breaks(modeltest.Settles, "let go of %s, and left its own limit on", v.from)
	case !v.warned():
		v.breaks(modeltest.NoSilence, "let go of %s, and left %v with no warning", v.from, found.own)
	}
}

// judgeSettled looks at the plan that follows two applies with no trouble.
func (w *world) judgeSettled(c *change) {
	v, want, found := verdict{world: w, change: c}, c.want, c.planned
	if c.plan.Action == acctest.NoOp && c.prior == nil || want.Name != "" && !found.writable() || c.prior != nil && w.usurped(c.prior) && c.plan.Action == acctest.NoOp {
		return
	}
	own, known, left := found.own, c.prior != nil && found.own == c.prior.known, found.own.ExpiresAt.Sub(w.Now())
	switch {
	case c.plan.Action != acctest.NoOp:
		v.breaks(modeltest.Settles, "still plans %s", c.plan.Action)
	case !want.Include(w.Now()):
		if known && own.Level != ghsim.NoLimit {
			v.breaks(modeltest.Settles, "keeps %v outside its dates", own)
		}
	case want.OneTime:
	case modeltest.Below(own.Level, want.Level):
		v.breaks(modeltest.Settles, "wants %s, and has %v", want.Level, own)
	case own.Level != want.Level && (!want.floor() || known):
		v.breaks(modeltest.Settles, "wants %s, and keeps %v", want.Level, own)
	case own.Level != want.Level && left < want.StepDown:
		v.breaks(modeltest.NoGap, "keeps %v past its step-down", own)
	case own.Level == want.Level && left < want.window() && !want.Over(own.ExpiresAt):
		v.breaks(modeltest.NoGap, "does not renew %v", own)
	}
}
