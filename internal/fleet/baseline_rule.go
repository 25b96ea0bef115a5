package fleet

import (
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// baselineRule says what a baseline wants of each repository, and records what it sets.
type baselineRule struct {
	*Run
	// spec has a StepDown only in the apply that must carry it out.
	spec    limit.Baseline
	private PrivateState
	// former is the rule of the configuration before an edit or a destroy. It is nil
	// where there is nothing to compare with, as in a create or a renewal.
	former *baselineRule
	// planned is what the last refresh found due under former, by repository name.
	planned map[string]limit.Change
	// destroying is true in a destroy, which selects no repository and so lifts every limit that it set.
	destroying bool
	// replaced is true in a destroy that comes after this run has created another baseline
	// for the same owner, as under create_before_destroy.
	replaced bool
	// creating is true if there is no state yet.
	creating bool
}

// ruleFor returns the rule for a refresh, a plan or an apply. prior is nil in a create.
func (r *Run) ruleFor(prior *Baseline, owner names.Login, want limit.Baseline) *baselineRule {
	if prior == nil {
		return &baselineRule{Run: r, spec: want, private: PrivateState{}.clone(), creating: true}
	}
	rule := &baselineRule{Run: r, spec: want.After(prior.Spec), private: prior.clone()}
	// An owner that can no longer be seen has probably been renamed to the new one.
	sameAccount := prior.Owner.Equal(owner) || prior.OwnerHidden
	if sameAccount && prior.Edits(owner, want) {
		rule.former = r.ruleFor(prior, prior.Owner, prior.Spec)
		rule.planned = prior.Due
		rule.spec.Former = prior.Spec.Floors
	}
	return rule
}

func (r *Run) ruleToDestroy(prior Baseline) *baselineRule {
	// A destroy asks only which repositories were selected, so the stricter blocks are left out.
	former := &baselineRule{Run: r, spec: limit.Baseline{Floors: limit.Floors{Selection: prior.Spec.Selection, Level: prior.Spec.Level}}}
	_, replaced := r.created.Load(prior.Owner.Key())
	return &baselineRule{Run: r, private: prior.clone(), former: former, planned: prior.Due, destroying: true, replaced: replaced}
}

// surveyNeeds says which topics and properties a listing must read. An edit also needs
// those of the former configuration, to tell what it changes.
func (b *baselineRule) surveyNeeds() names.Needs {
	if b.former == nil {
		return b.spec.Needs()
	}
	return b.spec.Needs(b.former.spec.Selectors()...)
}

// floorOf returns a repository's floor at the time of its latest read, and whether it is selected.
func (b *baselineRule) floorOf(repo *ghclient.Listed) (limit.Level, names.Match) {
	if b.destroying || !isActive(repo) {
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
	meetsFloor := level == floor || level.StricterThan(floor)
	return floor != "" && readable(repo) && meetsFloor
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
	named := b.spec.StepDown.Match(repo.Repository, repo.Traits) == names.Matched
	return floor != "" && named && repo.Limit.OnTarget().Level.StricterThan(floor)
}

// stepDownLeft reports whether a sweep may have left a stricter limit that step_down names.
func (b *baselineRule) stepDownLeft(t *task) bool {
	named := b.spec.StepDown.Match(t.repo.Repository, t.repo.Traits) != names.Mismatched
	mayBeStricter := t.planned == limit.DueLower || t.planned == limit.DueUnreadable
	return named && mayBeStricter && t.unfinished()
}

// change says what a repository needs, going by its latest read and by state.
func (b *baselineRule) change(repo *ghclient.Listed) limit.Change {
	return b.changeGiven(repo, b.private.MayHaveWritten[repo.ID])
}

// changeInSweep is change for a task, which may have lost a response that state does not know of yet.
func (b *baselineRule) changeInSweep(t *task) limit.Change {
	return b.changeGiven(t.repo, t.unconfirmed || b.private.MayHaveWritten[t.repo.ID])
}

func (b *baselineRule) changeGiven(repo *ghclient.Listed, mayHaveWritten bool) limit.Change {
	if !isActive(repo) {
		return ""
	}
	floor, match := b.floorOf(repo)
	history := b.private.Written.History(repo.ID, mayHaveWritten, repo.Limit)
	if match == names.Mismatched {
		// The most that it can need is a lift of the baseline's own limit. A null from GraphQL
		// is not enough to tell that this limit is gone.
		if history.Written.IsZero() {
			return ""
		}
		if repo.Reading != ghclient.ReadKnown {
			return limit.DueUnreadable
		}
	} else if floor == "" || !readable(repo) {
		return limit.DueUnreadable
	}
	return b.spec.DueFor(repo.Repository, repo.Traits, floor, history, repo.Limit)
}

// exceedsPlan reports whether an apply must leave a change to the next plan. An edit lifts or lowers
// only what the refresh showed, and what the edit itself asks for. If the former configuration would
// weaken the repository too, the cause is a change on GitHub, which no plan has shown to the user.
func (b *baselineRule) exceedsPlan(repo *ghclient.Listed, change limit.Change) bool {
	if b.former == nil || !change.Weakens() {
		return false
	}
	shown := b.planned[repo.Repository.Name()]
	if shown == change || shown == limit.DueLift || b.stepsDown(repo) {
		return false
	}
	if b.destroying {
		// A plain destroy asks for every lift. In a replacement it acts as an edit, and so
		// lifts nothing that a change on GitHub took out of the selection.
		return b.replaced && !b.former.maybeSelected(repo)
	}
	formerFloor, _ := b.former.floorOf(repo)
	removedByEdit := change == limit.DueLift && formerFloor != ""
	return !removedByEdit && b.former.change(repo).Weakens()
}

func (b *baselineRule) decide(t *task) (ghclient.Write, bool) {
	b.correctLag(t.repo)
	change := b.changeInSweep(t)
	// The plan asked REST about this repository and could not read it, so a null here does not mean "no limit".
	stillUnreadable := t.planned == limit.DueUnreadable && t.repo.Reading == ghclient.ReadAsNull
	// step_down replaces whatever stricter limit is there by now, even one that the plan did not show.
	stepsDown := change == limit.DueLower && b.stepsDown(t.repo)
	switch {
	case change == limit.DueUnreadable, stillUnreadable:
		return nil, false
	case !t.planned.Allows(change) && !stepsDown:
		return nil, true
	case change == limit.DueLift && b.claimed(t.repo):
		// Another resource wants a limit here, so this one stays, and is no longer the baseline's.
		delete(b.private.Written, t.repo.ID)
		return nil, true
	case change == limit.DueLift:
		return ghclient.LimitWrite{}, true
	}
	b.ledger.Claim(reconcile.InteractionLimit, t.repo.Ref())
	floor, _ := b.floorOf(t.repo)
	return ghclient.LimitWrite{Level: floor, Expiry: limit.BaselineExpiry}, true
}

func (b *baselineRule) wrote(t *task) {
	b.ledger.Wrote(t.repo.Ref(), t.repo.Limit)
	delete(b.private.MayHaveWritten, t.repo.ID)
	written := t.repo.Limit.OnTarget()
	if written.IsZero() {
		delete(b.private.Written, t.repo.ID)
	} else {
		b.private.Written[t.repo.ID] = written
	}
}
