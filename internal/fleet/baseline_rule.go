package fleet

import (
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// baselineRule says what a baseline wants of each repository, and records what it sets.
type baselineRule struct {
	*Run
	// spec has a StepDown only if that is to act now.
	spec    limit.Baseline
	private PrivateState
	// former is the rule before an edit or a destroy, and planned is what the last refresh
	// found due under it. former is nil where there is nothing to compare, as in a create.
	former  *baselineRule
	planned map[string]limit.Change
	// destroying selects nothing.
	destroying bool
	// replaced is true in a destroy that follows the create of its successor.
	replaced bool
	// creating is true if there is no state yet.
	creating bool
}

// ruleFor takes a nil prior in a create.
func (r *Run) ruleFor(prior *Baseline, owner names.Login, want limit.Baseline) *baselineRule {
	if prior == nil {
		return &baselineRule{Run: r, spec: want, private: PrivateState{}.clone(), creating: true}
	}
	rule := &baselineRule{Run: r, spec: want.After(prior.Spec), private: prior.clone()}
	// An owner that can no longer be seen has probably been renamed to the new one.
	sameAccount := prior.Owner.Equal(owner) || prior.Hidden
	if sameAccount && prior.Edits(owner, want) {
		rule.former, rule.planned = r.ruleFor(prior, prior.Owner, prior.Spec), prior.Due
		rule.spec.Former = prior.Spec.Floors
	}
	return rule
}

func (r *Run) ruleToDestroy(prior Baseline) *baselineRule {
	former := &baselineRule{Run: r, spec: limit.Baseline{Floors: limit.Floors{Selection: prior.Spec.Selection, Level: prior.Spec.Level}}}
	_, replaced := r.created.Load(strings.ToLower(prior.Owner.String()))
	return &baselineRule{Run: r, private: prior.clone(), former: former, planned: prior.Due, destroying: true, replaced: replaced}
}

// surveyNeeds is what must be read of a repository, also to tell what an edit changes.
func (b *baselineRule) surveyNeeds() names.Needs {
	if b.former == nil {
		return b.spec.Needs()
	}
	return b.spec.Needs(b.former.spec.Selectors()...)
}

// floorOf goes by the time of the repository's own read.
func (b *baselineRule) floorOf(repo *ghclient.Listed) (limit.Level, names.Match) {
	if b.destroying || !inReach(repo) {
		return "", names.Mismatched
	}
	return b.spec.Of(repo.Repository, repo.Traits, repo.Limit.At)
}

func (b *baselineRule) selected(repo *ghclient.Listed) bool {
	_, match := b.floorOf(repo)
	return match == names.Matched
}

func (b *baselineRule) maybeSelected(repo *ghclient.Listed) bool {
	_, match := b.floorOf(repo)
	return match != names.Mismatched
}

// dropped reports whether this edit or destroy takes the repository out of the selection.
func (b *baselineRule) dropped(repo *ghclient.Listed) bool {
	return b.former != nil && !b.maybeSelected(repo) && b.former.maybeSelected(repo)
}

func (b *baselineRule) atFloor(repo *ghclient.Listed) bool {
	floor, _ := b.floorOf(repo)
	level := repo.Limit.InForce.Level
	return floor != "" && readable(repo) && (level == floor || level.StricterThan(floor))
}

// othersLimit returns the limit on the repository itself, unless the baseline set it.
func (b *baselineRule) othersLimit(repo *ghclient.Listed) limit.Limit {
	found := repo.Limit.OnTarget()
	if !readable(repo) || b.private.Written.Owns(repo.ID, found) {
		return limit.Limit{}
	}
	return found
}

// aboveFloor reports whether someone else's limit is stricter than the repository's floor.
func (b *baselineRule) aboveFloor(repo *ghclient.Listed) bool {
	floor, _ := b.floorOf(repo)
	return floor != "" && b.othersLimit(repo).Level.StricterThan(floor)
}

// stepsDown reports whether step_down is to bring a repository to its floor.
func (b *baselineRule) stepsDown(repo *ghclient.Listed) bool {
	floor, _ := b.floorOf(repo)
	return floor != "" && repo.Limit.OnTarget().Level.StricterThan(floor) && b.spec.StepDown.Match(repo.Repository, repo.Traits) == names.Matched
}

// stepDownLeft reports whether a sweep may have left a stricter limit that step_down names.
func (b *baselineRule) stepDownLeft(t *task) bool {
	named := b.spec.StepDown.Match(t.repo.Repository, t.repo.Traits) != names.Mismatched
	mayBeStricter := t.planned == limit.DueLower || t.planned == limit.DueUnreadable
	return named && mayBeStricter && t.unfinished()
}

// change says what a repository needs, by its own latest read.
func (b *baselineRule) change(repo *ghclient.Listed, unconfirmed bool) limit.Change {
	floor, match := b.floorOf(repo)
	history := b.private.Written.History(repo.ID, unconfirmed || b.private.MayHaveWritten[repo.ID], repo.Limit)
	switch {
	case !inReach(repo), match == names.Mismatched && history.Written.IsZero():
		return ""
	case match == names.Mismatched && repo.Reading != ghclient.ReadKnown,
		match != names.Mismatched && (floor == "" || !readable(repo)):
		return limit.DueUnreadable
	}
	return b.spec.DueFor(repo.Repository, repo.Traits, floor, history, repo.Limit)
}

// exceedsPlan reports whether an apply must leave a change to the next plan. An edit lifts or
// lowers only what the refresh showed, and what the edit itself asks for. Whatever the former
// arguments would weaken too has its cause on GitHub, and nobody has seen it in a plan.
func (b *baselineRule) exceedsPlan(repo *ghclient.Listed, change limit.Change) bool {
	if b.former == nil || !change.Weakens() {
		return false
	}
	shown := b.planned[repo.Repository.Name()]
	if shown == change || shown == limit.DueLift || b.stepsDown(repo) {
		return false
	}
	if b.destroying {
		// A destroy asks for every lift. As half of a replacement, it is an edit like any other.
		return b.replaced && !b.former.maybeSelected(repo)
	}
	formerFloor, _ := b.former.floorOf(repo)
	takenOut := change == limit.DueLift && formerFloor != ""
	return !takenOut && b.former.change(repo, false).Weakens()
}

func (b *baselineRule) decide(t *task) (ghclient.Write, bool) {
	b.correct(t.repo)
	change, ref := b.change(t.repo, t.unconfirmed), t.repo.Ref()
	stepsDown := change == limit.DueLower && b.stepsDown(t.repo)
	switch {
	case change == limit.DueUnreadable, t.planned == limit.DueUnreadable && t.repo.Reading == ghclient.ReadAsNull:
		// The plan has found that this null means no permission.
		return nil, false
	case !t.planned.Allows(change) && !stepsDown:
		return nil, true
	case change == limit.DueLift && b.ledger.Claimed(reconcile.InteractionLimit, ref):
		delete(b.private.Written, t.repo.ID)
		return nil, true
	case change == limit.DueLift:
		return ghclient.LimitWrite{}, true
	}
	b.ledger.Claim(reconcile.InteractionLimit, ref)
	floor, _ := b.floorOf(t.repo)
	return ghclient.LimitWrite{Level: floor, Expiry: limit.BaselineExpiry}, true
}

func (b *baselineRule) wrote(t *task) {
	b.ledger.Wrote(t.repo.Ref(), t.repo.Limit)
	delete(b.private.MayHaveWritten, t.repo.ID)
	if b.private.Written[t.repo.ID] = t.repo.Limit.OnTarget(); t.repo.Limit.OnTarget().IsZero() {
		delete(b.private.Written, t.repo.ID)
	}
}
