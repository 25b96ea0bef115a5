package fleet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

const (
	// namesPerMessage is how many repositories one message of progress names.
	namesPerMessage = 20
	// maxProbes is how many writes test an owner's limit. One alone may fail for a reason of its own.
	maxProbes = 3
)

// Lockdown is one limit for a selection of an owner's repositories. Nothing is
// stored of it.
type Lockdown struct {
	Owner     names.Login
	Selection names.Selection
	limit.Terms
}

// LockDown sets the limit on each selected repository that has less, and then checks
// that it still holds. It tells say of its progress, and of what it did.
func (r *Run) LockDown(ctx context.Context, want Lockdown, say func(string)) ([]reconcile.Warning, error) {
	listed, err := r.list(ctx, want.Owner, want.Selection.Needs())
	if err != nil {
		return nil, err
	}
	if err := r.complete(ctx, listed, func(repo *ghclient.Listed) bool { return selects(want.Selection, repo) == names.Undecided }); err != nil {
		return nil, err
	}
	tasks, warnings := r.lockdownTasks(want, listed), append(listed.goneWarning(want.Selection), listed.selectionWarnings(want.Selection)...)
	if len(tasks) == 0 {
		return warnings, want.errorOfNoSelection()
	}

	say(fmt.Sprintf("Selected %s of %s.", repositories(len(tasks)), want.Owner))
	l := &lockdownRule{Lockdown: want, Run: r, say: say}
	s := &sweep{client: r.client, owner: want.Owner, needs: listed.needs, setting: reconcile.InteractionLimit, rule: l}
	// A read may still show an owner's limit that is gone, and only a write can tell.
	overridden := filter(tasks, func(t *task) bool { return underOwner(t.repo) })
	if s.run(ctx, overridden[:min(len(overridden), maxProbes)]); l.ownerRefused {
		for _, t := range withOutcome(overridden, taskQueued) {
			t.outcome = taskNeedless
		}
	}
	s.run(ctx, withOutcome(tasks, taskQueued))

	ownersNotice, ownersErr := l.reportOwner(filter(reposOf(withOutcome(tasks, taskNeedless)), underOwner))
	warnings = slices.Concat(l.report(tasks), ownersNotice, wrongEndWarning(want.Owner, tasks), vanishedWarning(want.Owner, tasks), warnings)
	err = s.unfinished(tasks, "Invoke the action again to try the rest.")
	if s.stopped != nil {
		return warnings, errors.Join(err, ownersErr)
	}
	checkErr := l.check(ctx, tasks)
	return warnings, errors.Join(err, ownersErr, checkErr, r.checkNames(ctx, listed, want.Selection.Include))
}

// lockdownTasks has a task for each repository that may be selected, even one that needs no write.
func (r *Run) lockdownTasks(want Lockdown, listed *listing) (tasks []*task) {
	for _, repo := range listed.repos {
		r.correct(repo)
		switch match := selects(want.Selection, repo); {
		case match == names.Mismatched:
		case match == names.Matched && repo.Reading == ghclient.ReadKnown && !limit.LockdownWrites(want.Terms, false, repo.Limit):
			tasks = append(tasks, &task{repo: repo, outcome: taskNeedless})
		default:
			tasks = append(tasks, &task{repo: repo})
		}
	}
	return tasks
}

type lockdownRule struct {
	Lockdown
	*Run
	say func(string)

	// ownerRefused is set once GitHub has refused a write because the owner has a limit.
	ownerRefused bool
	// locked holds the repositories that were set, and told is how many of them progress has named.
	locked []*task
	told   int
}

func (l *lockdownRule) decide(t *task) (ghclient.Write, bool) {
	if match := selects(l.Selection, t.repo); match != names.Matched {
		return nil, match == names.Mismatched
	}
	l.correct(t.repo)
	if underOwner(t.repo) && errors.Is(t.err, ghclient.ErrOverridden) {
		// A write that GitHub accepted under the same limit proves that it is gone.
		l.ownerRefused = !slices.ContainsFunc(l.locked, func(t *task) bool { return t.before.Inherited })
	}
	blockedByOwner := l.ownerRefused && underOwner(t.repo)
	if blockedByOwner || !limit.LockdownWrites(l.Terms, t.unconfirmed, t.repo.Limit) {
		return nil, true
	}
	l.ledger.Claim(reconcile.InteractionLimit, t.repo.Ref())
	return ghclient.LimitWrite(l.Terms), true
}

func (l *lockdownRule) wrote(t *task) {
	l.ledger.Wrote(t.repo.Ref(), t.repo.Limit)
	if l.locked = append(l.locked, t); len(l.locked)-l.told == namesPerMessage {
		l.sayProgress()
	}
}

func (l *lockdownRule) sayProgress() {
	if untold := l.locked[l.told:]; len(untold) > 0 {
		l.told = len(l.locked)
		l.say(fmt.Sprintf("Locked %s (%d so far).", strings.Join(allNames(reposOf(untold)), ", "), l.told))
	}
}

// report says what was set, replaced and left.
func (l *lockdownRule) report(tasks []*task) []reconcile.Warning {
	if l.sayProgress(); len(l.locked) > 0 {
		l.say(fmt.Sprintf("Set %s on %s until %s.", l.Level, repositories(len(l.locked)), firstEnd(reposOf(l.locked))))
	}
	raised := reposOf(filter(l.locked, func(t *task) bool { return !t.before.OnTarget().IsZero() && t.before.OnTarget().Level != l.Level }))
	if len(raised) > 0 {
		l.say(fmt.Sprintf("Replaced a weaker limit on %s: %s. GitHub does not bring those limits back when the lockdown ends: "+
			"the next apply of whatever manages them does.", repositories(len(raised)), namesOf(raised)))
	}
	left := filter(reposOf(withOutcome(tasks, taskNeedless)), func(repo *ghclient.Listed) bool {
		return l.selected(repo) && !underOwner(repo)
	})
	if len(left) > 0 {
		l.say(fmt.Sprintf("Left %s with a limit as strict or stricter: %s.", repositories(len(left)), namesOf(left)))
	}

	return slices.Concat(shorterLimitsWarning(filter(left, l.endsSooner)), l.longerLimitsWarning(left))
}

func shorterLimitsWarning(short []*ghclient.Listed) []reconcile.Warning {
	return warningIf(len(short) > 0, reconcile.Warning{
		Summary: "Some stricter limits end before the lockdown would",
		Detail: fmt.Sprintf("The limits of %s were left alone, and the first ends at %s. Invoke the action again then, "+
			"or now with the stricter level.", namesOf(short), firstEnd(short)),
	})
}

// longerLimitsWarning speaks of the limits at the lockdown's own level that it left.
// One may be a dated block's, which is set for six months and lowered on its date.
func (l Lockdown) longerLimitsWarning(left []*ghclient.Listed) []reconcile.Warning {
	longer := filter(left, func(repo *ghclient.Listed) bool {
		found := repo.Limit.OnTarget()
		return found.Level == l.Level && found.ExpiresAt.Sub(repo.Limit.At) > l.Expiry.Shortest()
	})
	return warningIf(len(longer) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("The lockdown relies on an earlier limit on %s", repositories(len(longer))),
		Detail: fmt.Sprintf("A limit of %s that outlasts the lockdown was left alone on: %s. Whoever set it may end it sooner, "+
			`as a configuration does at its "until". If that happens, invoke the action again.`, l.Level, namesOf(longer)),
	})
}

func (l Lockdown) selected(repo *ghclient.Listed) bool {
	return selects(l.Selection, repo) == names.Matched
}

func (l Lockdown) endsSooner(repo *ghclient.Listed) bool {
	return repo.Limit.InForce.ExpiresAt.Sub(repo.Limit.At) < l.Expiry.Shortest()
}

// reportOwner takes the repositories that are under the owner's limit. That is an
// error unless it does what the lockdown would.
func (l *lockdownRule) reportOwner(repos []*ghclient.Listed) ([]reconcile.Warning, error) {
	if len(repos) == 0 {
		return nil, nil
	}
	// Each is judged by its own read, since some may still show an earlier limit.
	if weaker := filter(repos, func(repo *ghclient.Listed) bool { return !repo.Limit.InForce.Level.Covers(l.Level) }); len(weaker) > 0 {
		return nil, &reconcile.ExplainedError{
			About:   "limit",
			Summary: fmt.Sprintf("A weaker limit of %s blocks the lockdown", l.Owner),
			Detail: fmt.Sprintf("The owner's limit is %s, and GitHub allows no limit under it on: %s. Raise the owner's limit to %s, "+
				"which covers all its public repositories, or lift it and invoke the action again.", weaker[0].Limit.InForce, namesOf(weaker), l.Level),
		}
	}
	first := firstToEnd(repos)
	l.say(fmt.Sprintf("Left %s under the owner's limit, %s.", repositories(len(repos)), first.Limit.InForce))
	return warningIf(l.endsSooner(first), reconcile.Warning{
		Summary: "The owner's limit ends before the lockdown would",
		Detail: fmt.Sprintf("The limit of %s is %s, and GitHub allows no limit on a repository under it. "+
			"Extend it on GitHub, or invoke the action again when it ends.", l.Owner, first.Limit.InForce),
	}), nil
}

// checkNames fails for a name with no wildcard that is no repository of the owner,
// since the one that was meant is then still open.
func (r *Run) checkNames(ctx context.Context, listed *listing, include names.Selector) error {
	unknown := r.unknownNames(ctx, listed, include)
	if len(unknown) == 0 {
		return nil
	}
	return &reconcile.ExplainedError{
		About:   "include",
		Summary: fmt.Sprintf("The lockdown names a repository that %s does not show", listed.owner),
		Detail: fmt.Sprintf("Nothing was locked down under the name %s, which may be misspelt, renamed, deleted, or private and hidden "+
			"from these credentials. Correct or remove it, and invoke the action again.", names.Some(unknown)),
	}
}

func (l Lockdown) errorOfNoSelection() error {
	return &reconcile.ExplainedError{
		Summary: fmt.Sprintf("The lockdown selects no repository of %s", l.Owner),
		Detail: `Nothing was locked down. Check "include" and "exclude": a name, a topic or a custom property may be misspelt. ` +
			"Private, archived and blocked repositories are never selected.",
	}
}
