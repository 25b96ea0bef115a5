package fleet

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

const (
	// namesPerMessage is how many repositories one message of progress names.
	namesPerMessage = 20
	// maxProbes is how many writes test whether an owner's limit is still there. One is not
	// enough, since it may fail for a reason of its own.
	maxProbes = 3
)

// Lockdown is one limit for a selection of an owner's repositories. It is an action, so it has no state.
type Lockdown struct {
	Owner     names.Login
	Selection names.Selection
	limit.Terms
}

// LockDown sets the limit on each selected repository that has no limit, a weaker one or a shorter one.
// It then checks that the limits still hold. It calls progress with each message for the user.
func (r *Run) LockDown(ctx context.Context, want Lockdown, progress func(string)) ([]reconcile.Warning, error) {
	listed, err := r.list(ctx, want.Owner, want.Selection.Needs())
	if err != nil {
		return nil, err
	}
	undecided := func(repo *ghclient.Listed) bool { return selects(want.Selection, repo) == names.Undecided }
	if err := r.completeThroughREST(ctx, listed, undecided); err != nil {
		return nil, err
	}
	tasks := r.lockdownTasks(want, listed)
	warnings := append(listed.goneWarning(want.Selection), listed.selectionWarnings(want.Selection)...)
	if len(tasks) == 0 {
		return warnings, want.emptySelectionError()
	}

	progress(fmt.Sprintf("Selected %s of %s.", repositories(len(tasks)), want.Owner))
	l := &lockdownRule{Lockdown: want, Run: r, progress: progress}
	s := &sweep{client: r.client, owner: want.Owner, needs: listed.needs, setting: reconcile.InteractionLimit, rule: l}
	// A read may still show an owner's limit that is gone, and only a write can tell.
	overridden := filter(tasks, func(t *task) bool { return underOwnersLimit(t.repo) })
	probes := overridden[:min(len(overridden), maxProbes)]
	s.run(ctx, probes)
	if l.ownerRefused {
		for _, t := range withOutcome(overridden, taskQueued) {
			t.outcome = taskNotNeeded
		}
	}
	s.run(ctx, withOutcome(tasks, taskQueued))

	ownersWarnings, ownersErr := l.reportOwner(filter(reposOf(withOutcome(tasks, taskNotNeeded)), underOwnersLimit))
	warnings = slices.Concat(l.report(tasks), ownersWarnings, wrongEndWarning(want.Owner, tasks), vanishedWarning(want.Owner, tasks), warnings)
	err = s.unfinishedError(tasks, "Invoke the action again to try the rest.")
	if s.stopped != nil {
		return warnings, errors.Join(err, ownersErr)
	}
	checkErr := l.check(ctx, tasks)
	return warnings, errors.Join(err, ownersErr, checkErr, r.checkNames(ctx, listed, want.Selection.Include))
}

// lockdownTasks returns a task for each repository that may be selected. One that needs
// no write gets a task too, so that the report and the check cover it.
func (r *Run) lockdownTasks(want Lockdown, listed *listing) (tasks []*task) {
	for _, repo := range listed.repos {
		r.correctLag(repo)
		match := selects(want.Selection, repo)
		if match == names.Mismatched {
			continue
		}
		t := &task{repo: repo}
		known := match == names.Matched && repo.Reading == ghclient.ReadKnown
		if known && !want.needsWrite(t) {
			t.outcome = taskNotNeeded
		}
		tasks = append(tasks, t)
	}
	return tasks
}

func (l Lockdown) needsWrite(t *task) bool {
	return limit.LockdownWrites(l.Terms, t.unconfirmed, t.repo.Limit)
}

// lockdownRule is the rule of a lockdown's first sweep.
type lockdownRule struct {
	Lockdown
	*Run
	progress func(string)

	// ownerRefused is set once GitHub has refused a write because the owner has a limit.
	ownerRefused bool
	// locked holds the tasks whose write GitHub has confirmed.
	locked []*task
	// reported is how many of those a message of progress has named.
	reported int
}

func (l *lockdownRule) decide(t *task) (ghclient.Write, bool) {
	if match := selects(l.Selection, t.repo); match != names.Matched {
		return nil, match == names.Mismatched
	}
	l.correctLag(t.repo)
	if underOwnersLimit(t.repo) && errors.Is(t.err, ghclient.ErrOverridden) {
		// If GitHub has accepted a write where a read showed the owner's limit, that limit is gone,
		// and this error is about this repository alone.
		l.ownerRefused = !slices.ContainsFunc(l.locked, func(t *task) bool { return t.before.Inherited })
	}
	blockedByOwner := l.ownerRefused && underOwnersLimit(t.repo)
	if blockedByOwner || !l.needsWrite(t) {
		return nil, true
	}
	l.ledger.Claim(reconcile.InteractionLimit, t.repo.Ref())
	return ghclient.LimitWrite(l.Terms), true
}

func (l *lockdownRule) wrote(t *task) {
	l.ledger.Wrote(t.repo.Ref(), t.repo.Limit)
	l.locked = append(l.locked, t)
	if len(l.locked)-l.reported == namesPerMessage {
		l.reportProgress()
	}
}

func (l Lockdown) selected(repo *ghclient.Listed) bool {
	return selects(l.Selection, repo) == names.Matched
}
