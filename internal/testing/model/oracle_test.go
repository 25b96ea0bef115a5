package model

import (
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// instance is an instance in state, beside the oracle's own account of it.
// That account comes from the configuration and the simulator, and shares no code
// with package limit.
type instance struct {
	state *acctest.State

	// applied is the block that was last applied, and target what it named then.
	applied block
	target  targetID
	// level, end and status are what the attributes must show.
	level  ghsim.Level
	end    time.Time
	status string
	// levels holds each level that state has held since the last apply that changed it.
	levels []ghsim.Level

	// set is the limit that the instance last set or imported.
	set ghsim.Limit
	// owed is true while its last write is deferred or unconfirmed.
	owed bool
	// endsSoon is true while a level set by hand is itself due.
	endsSoon bool
	// imported lasts until the first change, and expiryInferred until the next refresh too.
	imported, expiryInferred bool
	// lost is true once a refresh has said that the name leads elsewhere.
	lost bool
	failures
}

// failures is what has gone wrong since an instance's last change that succeeded.
type failures struct {
	failed bool
	// leaving is true if it failed to let go of its target. Another resource had then
	// set out to take the target if contested is true, and had taken it if handedOver is.
	leaving, contested, handedOver bool
}

func (i *instance) holds(l ghsim.Limit) bool {
	return l.Level == i.level && l.ExpiresAt.Equal(i.end)
}

// outlastedBy is the rule that a floor with an until does not take over someone
// else's limit of its level, if that lasts as long: it would then cut it short.
func (i *instance) outlastedBy(l ghsim.Limit) bool {
	c := i.applied
	return c.floor && !c.until.IsZero() && l.Level == c.level && l != i.set && !i.owed && !l.ExpiresAt.Before(c.until)
}

// keepsLevelSetByHand is the rule that turning renew off, with any level that state
// has held since the last apply, is no edit of the level.
func (i *instance) keepsLevelSetByHand(c block) bool {
	return c.lockdown && !i.applied.lockdown && c.level != i.level && slices.Contains(i.levels, c.level)
}

// editedBy reports whether a block asks for another limit than the instance has.
func (i *instance) editedBy(c block) bool {
	if i.level == ghsim.NoLimit {
		return false
	}
	i = i.completedBy(c)
	return c.level != i.level && !i.keepsLevelSetByHand(c) || c.until.IsZero() && c.expiry != i.applied.expiry ||
		i.status == "stricter" && !c.floor ||
		(i.status == "scheduled" || i.status == "pending") && c.from.IsZero()
}

// owes reports whether a block may call for a write, its target aside.
func (i *instance) owes(c block) bool {
	due := i.status == "active" && (i.owed || i.endsSoon) ||
		slices.Contains([]string{"expiring", "expired", "removed", "pending", "overrunning"}, i.status)
	return i.editedBy(c) || due && !c.lockdown || !c.from.Equal(i.applied.from) || !c.until.Equal(i.applied.until)
}

// observe returns the instance as it stands after a look at GitHub.
func (i instance) observe(found truth) *instance {
	c, own, now := i.applied, found.shown(), found.at
	// A write that is owed is taken for ours when a new limit at its level shows.
	// It is owed no longer once a look outside its dates has not found it.
	if i.owed && !c.lockdown && own.Level == i.level && own != i.set && !i.holds(own) {
		i.set, i.owed, i.imported, i.levels = own, false, false, []ghsim.Level{own.Level}
	}
	ended := !i.end.IsZero() && !now.Before(i.end)
	i.endsSoon = false
	switch {
	case !c.includes(now) && found.shows(i.set):
		i.status, i.end = "overrunning", own.ExpiresAt
	case c.endedBy(now):
		i.status, i.owed = "ended", false
	case !c.includes(now):
		i.status, i.owed = "scheduled", false
	case c.lockdown && ended:
		i.status = "expired"
	case found.unavailable:
		i.status = "unavailable"
	case found.private:
		i.status = "private"
	case found.overridden():
		i.status = "overridden"
	case c.floor && !covers(i.level, own.Level) && own != i.set:
		if i.status, i.end = "stricter", own.ExpiresAt; own.ExpiresAt.Sub(now) <= c.stepDown {
			i.status = "expiring"
		}
	case !c.from.IsZero() && !i.set.ExpiresAt.After(c.from) && !i.outlastedBy(own):
		i.status = "pending"
	case own.Level == ghsim.NoLimit && ended:
		i.status = "expired"
	case own.Level == ghsim.NoLimit, c.lockdown && !i.holds(own):
		i.status = "removed"
	default:
		if i.status = timeliness(c, own, own == i.set, now); own.Level != i.level {
			if i.status == "expiring" {
				i.status, i.endsSoon = "active", true
			}
			i.levels = append(slices.Clip(i.levels), own.Level)
		}
		i.level, i.end = own.Level, own.ExpiresAt
	}
	return &i
}

// timeliness is the status of a limit that is in force within its dates.
func timeliness(c block, own ghsim.Limit, ours bool, now time.Time) string {
	left, inWindow := own.ExpiresAt.Sub(now), own.ExpiresAt.Sub(now) <= c.window
	fresh, reaches := expiryFor(c, now)
	switch {
	case c.until.IsZero() && inWindow, own.ExpiresAt.Before(c.until) && (inWindow || reaches):
		return "expiring"
	case reaches && ours && left > longest[fresh]+time.Hour:
		return "overrunning"
	}
	return "active"
}

// expiryFor returns the expiry of a write, and whether it is sure to reach until.
func expiryFor(c block, now time.Time) (expiry ghsim.Expiry, reaches bool) {
	if c.until.IsZero() {
		return c.expiry, false
	}
	for _, expiry = range expiries {
		if shortest[expiry] >= c.until.Sub(now) {
			return expiry, true
		}
	}
	return ghsim.SixMonths, false
}

func (w *world) judgeRead(prior instance, read *acctest.State, diags acctest.Diagnostics) *instance {
	named := w.resolve(prior.applied.name)
	found := w.lastLook(w.log, named)
	if prior.expiryInferred {
		w.seen["refreshed after an import"]++
		prior.expiryInferred = false
	}
	if found.at.After(w.log[0].before.at) && !w.log.faulted() && w.sim.Behavior().ReadLag > 0 {
		w.seen["waited for a lagging read"]++
	}
	lost := diags.Say("is gone") || diags.Say("is now another repository")
	if asked := w.log.where(func(x exchange) bool { return x.target == named }); lost {
		// Only the check of the ID tells of a loss, and it may follow a wait.
		found.at = asked[len(asked)-1].after.at
	}
	// A repository that is unavailable may not say which it is.
	prior.lost = lost || prior.lost && found.unavailable
	switch {
	case lost && named == prior.target:
		w.t.Fatalf("%s is still there: %s", prior.applied.name, diags)
	case (read == nil) != (lost && !prior.applied.lockdown && !prior.applied.endedBy(found.at)):
		w.t.Fatalf("the refresh of %+v gave %v: %s", prior.applied, read, diags)
	case read == nil:
		w.seen["dropped"]++
		return nil
	case lost:
		w.seen["lost and kept"]++
		found = truth{at: found.at}
	case named != prior.target && !found.unavailable:
		// Only a read that agrees with state may skip the check of the ID.
		for _, name := range []string{"limit", "expires_at", "origin", "effective_limit"} {
			if !found.exists || read.Get(name) != prior.state.Get(name) {
				w.t.Fatalf("the refresh took %s from another repository: %v", name, read.Values)
			}
		}
	}

	next := prior.observe(found)
	if applied := prior.applied; found.archived {
		if applied.level = prior.level; next.owes(applied) {
			w.seen["archived and due"]++
			next = &prior
			next.status, next.endsSoon = "unavailable", false
		}
	}
	next.state = read
	w.seen[next.status]++
	if next.status == "unavailable" && found.owner == stranger {
		w.seen["out of reach"]++
	}
	w.judgeState(next, found)
	w.judgeWarned(next, diags)
	return next
}

func (w *world) judgeState(i *instance, found truth) {
	if found.unavailable {
		found.inForce = ghsim.Limit{}
	}
	want := map[string]string{
		"status": i.status, "limit": string(i.level), "expires_at": "",
		"effective_limit": string(found.inForce.Level), "origin": string(found.inForce.Origin),
	}
	if !i.end.IsZero() {
		want["expires_at"] = i.end.Format(time.RFC3339)
	}
	for name, value := range want {
		if got, _ := i.state.Get(name).(string); got != value {
			w.t.Fatalf("%s is %q, want %q, in %v %s, where GitHub has %+v", name, got, value, i.state.Values, i.state.Private, found)
		}
	}
	if id, _ := i.state.Get("repository_id").(int64); id != i.target.id {
		w.t.Fatalf("repository_id is %d, want %d", id, i.target.id)
	}
}

// judgeWarned wants a warning for each status that leaves a plan empty and a limit unset.
func (w *world) judgeWarned(i *instance, diags acctest.Diagnostics) {
	phrase := map[string]string{"overridden": "overrides", "private": "is private", "unavailable": "is unavailable"}[i.status]
	if phrase != "" && !diags.Say(phrase) {
		w.t.Fatalf("%s is %s with no warning", i.applied.name, i.status)
	}
}

// blocks reports whether GitHub itself stands in the way of a block's limit.
func (g truth) blocks(c block) bool {
	return !g.writable() || g.overridden() && (c.lockdown || !covers(g.inForce.Level, c.level))
}

func covers(level, other ghsim.Level) bool {
	return slices.Index(levels, level) >= slices.Index(levels, other)
}

// judgeSettled is given the plan that follows two applies with no fault.
func (w *world) judgeSettled(c plannedChange) {
	want, found := c.config, w.truth(w.resolve(c.config.name))
	// A takeover may be refused for as long as the holder fails to let go.
	held := slices.ContainsFunc(w.state[:], func(i *instance) bool {
		return i != nil && i != w.state[c.slot] && i.leaving && i.target == w.resolve(want.name)
	})
	if want.name != "" && (found.blocks(want) || found.archived || held && c.plan.Action != acctest.NoOp) {
		return
	}
	if want.name != "" && !want.lockdown && want.includes(found.at) && !found.overridden() &&
		found.own.Level != want.level && (!want.floor || !covers(found.own.Level, want.level)) {
		w.t.Fatalf("after two applies %s has %+v, want %s", want.name, found.own, want.level)
	}
	if c.plan.Action != acctest.NoOp {
		w.t.Fatalf("after two applies the plan for slot %d is %s: %v", c.slot, c.plan.Action, c.plan.Planned)
	}
}
