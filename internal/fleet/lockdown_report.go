package fleet

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

func (l *lockdownRule) reportProgress() {
	if unreported := l.locked[l.reported:]; len(unreported) > 0 {
		l.reported = len(l.locked)
		l.progress(fmt.Sprintf("Locked %s (%d so far).", strings.Join(allNames(reposOf(unreported)), ", "), l.reported))
	}
}

// report tells the user which limits the lockdown set, replaced and left. It returns warnings about those that it left.
func (l *lockdownRule) report(tasks []*task) []reconcile.Warning {
	l.reportProgress()
	if len(l.locked) > 0 {
		l.progress(fmt.Sprintf("Set %s on %s until %s.", l.Level, repositories(len(l.locked)), firstEnd(reposOf(l.locked))))
	}
	raised := reposOf(filter(l.locked, func(t *task) bool { return !t.before.OnTarget().IsZero() && t.before.OnTarget().Level != l.Level }))
	if len(raised) > 0 {
		l.progress(fmt.Sprintf("Replaced a weaker limit on %s: %s. GitHub will not restore those limits. "+
			"If Terraform manages them, an apply restores them around the lockdown's end.", repositories(len(raised)), namesOf(raised)))
	}
	left := filter(reposOf(withOutcome(tasks, taskNotNeeded)), func(repo *ghclient.Listed) bool {
		return l.selected(repo) && !underOwnersLimit(repo)
	})
	if len(left) > 0 {
		l.progress(fmt.Sprintf("Left %s with a limit as strict or stricter: %s.", repositories(len(left)), namesOf(left)))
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

// longerLimitsWarning warns of the longer limits at the lockdown's own level, which it left in place.
// One may be a dated block's, which is set for six months but is lowered when the block ends.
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

func (l Lockdown) endsSooner(repo *ghclient.Listed) bool {
	return repo.Limit.InForce.ExpiresAt.Sub(repo.Limit.At) < l.Expiry.Shortest()
}

// reportOwner reports on the repositories that are under the owner's limit. It returns an
// error if that limit is weaker than the lockdown, and a warning if it ends sooner.
func (l *lockdownRule) reportOwner(repos []*ghclient.Listed) ([]reconcile.Warning, error) {
	if len(repos) == 0 {
		return nil, nil
	}
	// Each repository is judged by its own read, since some reads may still show an earlier limit of the owner.
	weaker := filter(repos, func(repo *ghclient.Listed) bool { return !repo.Limit.InForce.Level.Covers(l.Level) })
	if len(weaker) > 0 {
		return nil, &reconcile.ExplainedError{
			About:   "limit",
			Summary: fmt.Sprintf("A weaker limit of %s blocks the lockdown", l.Owner),
			Detail: fmt.Sprintf("The owner's limit is %s, and while it lasts GitHub allows no other limit on: %s. Raise the owner's limit to %s, "+
				"which covers all its public repositories, or lift it and invoke the action again.", weaker[0].Limit.InForce, namesOf(weaker), l.Level),
		}
	}
	first := firstToEnd(repos)
	l.progress(fmt.Sprintf("Left %s under the owner's limit, %s.", repositories(len(repos)), first.Limit.InForce))
	return warningIf(l.endsSooner(first), reconcile.Warning{
		Summary: "The owner's limit ends before the lockdown would",
		Detail: fmt.Sprintf("The limit of %s is %s, and GitHub allows no limit on a repository under it. "+
			"Extend it on GitHub, or invoke the action again when it ends.", l.Owner, first.Limit.InForce),
	}), nil
}

// checkNames returns an error if "include" names, with no wildcard, a repository that the
// owner does not have, since the one that was meant is then still open.
func (r *Run) checkNames(ctx context.Context, listed *listing, include names.Selector) error {
	unknown := r.unknownNames(ctx, listed, include)
	if len(unknown) == 0 {
		return nil
	}
	return &reconcile.ExplainedError{
		About:   "include",
		Summary: fmt.Sprintf("A repository to lock down was not found in %s", listed.owner),
		Detail: fmt.Sprintf("Nothing was locked down under the name %s, which may be misspelt, renamed, deleted, or private and hidden "+
			"from these credentials. Correct or remove the name, and invoke the action again.", names.Some(unknown)),
	}
}

func (l Lockdown) emptySelectionError() error {
	return &reconcile.ExplainedError{
		Summary: fmt.Sprintf("The lockdown selects no repository of %s", l.Owner),
		Detail: `Nothing was locked down. Check "include" and "exclude": a name, a topic or a custom property may be misspelt. ` +
			"Private, archived and blocked repositories are never selected.",
	}
}
