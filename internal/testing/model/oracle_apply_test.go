package model

import (
	"net/http"
	"reflect"
	"slices"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// applyJudge judges one apply once it is over, by its requests and what GitHub held
// at each. So it does not matter how the changes were interleaved.
type applyJudge struct {
	*world
	changes []*change
}

// change is a planned change, and what came of it.
type change struct {
	plannedChange
	// to is what the block names, and from the target to let go of, if any.
	to, from targetID
	// acts is true if the change has reason to look at to.
	acts bool
	// usurped is true if the name has passed to another repository, unseen by the plan.
	usurped bool

	gate         chan<- struct{}
	began, ended int64
	requests     exchanges
	state        *acctest.State
	diags        acctest.Diagnostics
}

func (a *applyJudge) add(planned plannedChange, gate chan<- struct{}) *change {
	c := &change{plannedChange: planned, to: a.resolve(planned.config.name), gate: gate}
	switch prior := c.prior; {
	case prior == nil:
		c.acts = c.config.name != ""
	case c.config.name == "":
		c.from = prior.target
	case c.to == prior.target:
		c.acts = c.renamed() || prior.owes(c.config)
	case c.renamed(), prior.lost && prior.owes(c.config):
		c.acts, c.from = true, prior.target
	default:
		c.acts, c.usurped = prior.owes(c.config), true
	}
	a.changes = append(a.changes, c)
	return c
}

func (c *change) renamed() bool { return c.prior != nil && c.config.name != c.prior.applied.name }

// stays reports whether the change keeps the target that is in state.
func (c *change) stays() bool { return c.prior != nil && c.from == nowhere }

// adopted returns the instance under the new block, before anything is sent.
func (c *change) adopted() *instance {
	next := instance{target: c.to}
	if c.stays() {
		next = *c.prior
	}
	next.state, next.applied, next.level, next.levels = c.state, c.config, c.config.level, []ghsim.Level{c.config.level}
	next.imported, next.expiryInferred, next.endsSoon, next.failures = false, false, false, failures{}
	return &next
}

// seeing is adopted, for a change that looks at its target.
func (c *change) seeing(found truth) *instance {
	next := c.adopted()
	if c.stays() && c.prior.imported && (c.config.floor && c.config.level != next.set.Level || !c.config.includes(found.at)) {
		next.set = ghsim.Limit{}
	}
	return next
}

// judge returns what is in state after the apply.
func (a *applyJudge) judge() (state [slots]*instance) {
	a.changes = slices.DeleteFunc(a.changes, func(c *change) bool { return c.began == 0 || c.prior == nil && c.config.name == "" })
	for _, c := range a.changes {
		c.requests = a.log.where(func(x exchange) bool { return x.by == c })
		a.t.Logf("%s %d %v, ticks %d to %d: %v: %s", c.plan.Action, c.slot, c.config.values(c.slot), c.began, c.ended, c.requests, c.diags)
		if len(c.requests) > 0 && a.log[slices.IndexFunc(a.log, func(x exchange) bool { return x.tick > c.began })].by != c {
			a.seen["overlapping changes"]++
		}
	}
	for _, x := range a.log.where(exchange.isWrite) {
		a.judgeWrite(x)
	}
	for _, c := range a.changes {
		switch {
		case c.ended == 0:
			a.t.Fatalf("the %s of slot %d never ended", c.plan.Action, c.slot)
		case c.diags.HasError():
			state[c.slot] = a.judgeFailure(c)
		default:
			state[c.slot] = a.judgeSuccess(c)
		}
	}
	return state
}

func (a *applyJudge) judgeSuccess(c *change) *instance {
	if c.from != nowhere {
		a.judgeRelease(c)
	}
	switch {
	case c.config.name == "":
		return nil
	case c.acts:
		return a.judgeOutcome(c)
	case len(c.requests) > 0:
		a.t.Fatalf("nothing called for %v", c.requests)
	case c.state == c.plan.Prior:
		// Terraform calls no provider for an empty plan, nor for one that proves empty once its values are known.
		return c.prior
	case c.prior.keepsLevelSetByHand(c.config) && c.prior.level != ghsim.NoLimit && !c.prior.lost:
		if a.seen["kept a level set by hand"]++; !c.diags.Say("set by hand stays") {
			a.t.Fatalf("%s keeps %s with no warning", c.config.name, c.prior.level)
		}
	case c.prior.expiryInferred && c.prior.applied.expiry != c.config.expiry:
		a.seen["took a longer expiry"]++
	}
	return c.adopted()
}

// judgeOutcome follows a change that had to look at its target, and was called a success.
func (a *applyJudge) judgeOutcome(c *change) *instance {
	want, found := c.config, a.lastLook(c.requests, c.to)
	puts, deletes := c.requests.sent(http.MethodPut, c.to), c.requests.sent(http.MethodDelete, c.to)
	last := c.requests.where(func(x exchange) bool { return x.target == c.to && x.ofLimit })
	next := c.seeing(found)
	switch refused := found.unavailable; {
	case refused && c.stays() && !c.renamed() && !want.lockdown:
		// A write to a repository that has become unavailable is deferred.
		a.seen["deferred as unavailable"]++
		next.owed, found = true, truth{at: found.at, unavailable: true}
	case refused, c.usurped, len(puts) > 0 && want.includes(found.at) && found.blocks(want):
		a.t.Fatalf("%+v succeeded, though GitHub holds %+v", want, found)
	case len(puts) > 0 && want.includes(found.at) && found.overridden():
		a.seen["deferred to the owner"]++
		next.owed = true
	case last[len(last)-1].method == http.MethodPut:
		next.set, next.end, next.owed = found.own, found.own.ExpiresAt, false
	case len(deletes) > 0 && (deletes[len(deletes)-1].status != 0 || deletes[len(deletes)-1].notFound && found.own.Level == ghsim.NoLimit):
		next.set, next.end, next.owed = ghsim.Limit{}, deletes[len(deletes)-1].before.at, false
	case c.stays() && !want.includes(found.at) && a.wanted(c):
		a.seen["ended in another's favor"]++
		next.set, next.owed = ghsim.Limit{}, false
	case len(puts) > 0:
		// A retry has found its first write in place, or has found it too late for one.
		next.owed = next.owed || c.unconfirmed()
	default:
		a.judgeInaction(c, next.observe(found), found)
	}
	if next = next.observe(found); next.status == "stricter" {
		a.seen["gave way"]++
	}
	a.judgeState(next, found)
	a.judgeWarned(next, c.diags)
	if !want.includes(found.at) && next.status == "overrunning" {
		a.t.Fatalf("%s still has our limit, outside its dates: %+v", want.name, found)
	}
	if want.includes(found.at) && !found.unavailable && (len(puts) > 0 || next.status == "stricter") {
		a.judgeEndState(c, found)
	}
	return next
}

// judgeInaction is given a change that sent no limit, and what it saw.
func (a *applyJudge) judgeInaction(c *change, seen *instance, found truth) {
	prior := c.prior
	if c.stays() && prior.status == "stricter" && found.shown().Level == c.config.level {
		// Matching a stricter level that was kept is no edit, like matching any level set by hand.
		matched := *prior
		matched.level, matched.status, prior = c.config.level, "active", &matched
	}
	switch {
	case !c.config.includes(found.at):
		a.seen["held back outside its dates"]++
	case seen.status == "stricter":
	case seen.outlastedBy(found.shown()):
		a.seen["left a longer limit"]++
	case !c.stays(), prior.editedBy(c.config), seen.owes(c.config):
		a.t.Fatalf("%+v was applied with no write, though GitHub holds %+v", c.config, found)
	case c.renamed():
		a.seen["followed a rename"]++
	}
}

// judgeEndState wants a target that a change protected to be protected still when the
// apply is over, even if the owner's limit that stood in for its own was lifted.
func (a *applyJudge) judgeEndState(c *change, found truth) {
	end := a.truth(c.to)
	if end.inForce.Level != ghsim.NoLimit || !end.at.Before(found.inForce.ExpiresAt) || !c.config.includes(end.at) {
		return
	}
	for _, x := range a.log.where(exchange.isWrite) {
		if x.target.owner == found.owner && x.by.diags.HasError() {
			return
		}
	}
	a.t.Fatalf("the apply left %s open", c.config.name)
}

// unconfirmed reports whether a write whose answer was lost must be remembered. Only a
// floor and dates depend on whose limit it is, and state can name only its own level.
func (c *change) unconfirmed() bool {
	return c.stays() && (c.config.dated() || c.config.floor) && c.config.level == c.prior.level && len(c.requests.sent(http.MethodPut, c.to)) > 0
}

// stuckOn returns another change that failed to let go of c's new target, if any.
func (a *applyJudge) stuckOn(c *change) *change {
	for _, holder := range a.changes {
		if !c.stays() && holder != c && holder.from == c.to && c.to != nowhere && holder.diags.HasError() && holder.began < c.ended && !a.taken(holder, holder.ended) {
			return holder
		}
	}
	return nil
}

// takenUnseen reports whether another change took a holder's target with success, in
// a way that GitHub does not show. Unless the holder then never lifts it, that is a fault.
func (a *applyJudge) takenUnseen(holder *change) bool {
	return slices.ContainsFunc(a.changes, func(c *change) bool {
		// A retry that came after until has ended, and wants no limit there.
		found := a.lastLook(c.requests, c.to)
		return !c.stays() && !c.diags.HasError() && len(c.requests.sent(http.MethodPut, holder.from)) > 0 &&
			c.to == holder.from && c.config.includes(found.at) && leavesNoTrace(holder, found)
	})
}

func leavesNoTrace(holder *change, found truth) bool {
	return found.overridden() || found.shows(holder.prior.set)
}

func (a *applyJudge) judgeFailure(c *change) *instance {
	found := a.lastLook(c.requests, c.to)
	// A public repository shows its ID even beyond the credentials' reach. A blocked one does not.
	unmasked := c.usurped && slices.ContainsFunc(c.requests, func(x exchange) bool { return !x.ofLimit && x.status == http.StatusOK })
	deferrable := c.stays() && !c.renamed() && !c.config.lockdown && !unmasked && found.unavailable
	switch holder := a.stuckOn(c); {
	// One request's rate limit holds back the rest of the run.
	case c.requests.faulted(), a.log.faulted() && c.diags.Say("rate limit"):
		a.seen["failed change"]++
	case c.acts && !deferrable && (c.usurped || found.blocks(c.config)):
		a.seen["blocked change"]++
	case holder != nil && leavesNoTrace(holder, found) && c.diags.Say("Another resource still holds"):
		a.seen["refused a takeover"]++
	default:
		a.t.Fatalf("the %s of slot %d failed with nothing in its way", c.plan.Action, c.slot)
	}
	if c.prior == nil {
		if c.state != nil {
			a.t.Fatalf("a failed create left %v", c.state.Values)
		}
		return nil
	}
	was := c.prior.state
	if c.state == nil || !reflect.DeepEqual(c.state.Values, was.Values) || !reflect.DeepEqual(c.state.Identity, was.Identity) {
		a.t.Fatalf("a failure changed state from %+v to %+v", was, c.state)
	}
	kept := *c.prior
	kept.state, kept.failed, kept.owed = c.state, true, kept.owed || c.unconfirmed()
	kept.lost = kept.lost || unmasked && !c.requests.faulted()
	kept.expiryInferred, kept.endsSoon = false, false
	kept.contested = kept.contested || a.wanted(c)
	if c.from != nowhere && !slices.ContainsFunc(c.requests.sent(http.MethodDelete, c.from), func(x exchange) bool { return x.status == http.StatusNoContent }) {
		kept.leaving, kept.handedOver = true, kept.handedOver || a.taken(c, c.ended) || a.takenUnseen(c)
	}
	return &kept
}

// judgeRelease follows a destroy or a move that was called a success.
func (a *applyJudge) judgeRelease(c *change) {
	if c.config.name != "" {
		a.seen["moved"]++
	}
	prior, left := c.prior, a.lastLook(c.requests, c.from)
	reachable := a.resolve(prior.applied.name) == c.from && left.writable() && !left.overridden()
	switch {
	case left.own.Level == ghsim.NoLimit:
		a.seen["lifted"]++
	case a.wanted(c):
		a.seen["left to another resource"]++
	case prior.contested && c.diags.Say("was taken by another resource"):
		a.seen["left to an earlier taker"]++
	case !prior.mayLift(left.own) || prior.failed && left.own != prior.set:
		if a.seen["left to someone else"]++; reachable && !c.diags.Say("Another limit remains") {
			a.t.Fatalf("%s keeps %+v, with no warning", prior.applied.name, left.own)
		}
	case reachable:
		a.t.Fatalf("%s still has %+v", prior.applied.name, left.own)
	// One warning may speak for all of an owner's repositories.
	case !slices.ContainsFunc(a.changes, func(other *change) bool {
		return (other == c || left.overridden()) && other.diags.Say("was not lifted")
	}):
		a.t.Fatalf("%s still has %+v, with no warning", prior.applied.name, left.own)
	}
}
