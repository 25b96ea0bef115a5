package reconcile

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Lockdown is one limit for a selection of an owner's repositories. Nothing is
// stored of it.
type Lockdown struct {
	Owner     names.Login
	Selection names.Selection
	limit.Terms
}

// LockDown sets the limit on each selected repository that has less. It tells
// say of its progress, and in the end of what it did.
func (r *Run) LockDown(ctx context.Context, l Lockdown, say func(string)) ([]Notice, error) {
	needs := l.Selection.Needs()
	repos, err := r.Client.ListRepositories(ctx, l.Owner, needs)
	if err == nil {
		err = r.Client.ReadLimits(ctx, repos, rule(l.judge).cannotJudge)
	}
	if err != nil {
		return nil, listingFailure(l.Owner, err)
	}

	s := &sweep{Run: r, rule: l.judge, needs: needs}
	var selected []*task
	for i := range repos {
		repo := &repos[i]
		if r.catchUp(repo); repo.Limit.Inherited {
			s.override = repo.Limit
		}
		if change, _ := l.judge(*repo); change != "" {
			selected = append(selected, &task{repo: repo, planned: change})
		} else if l.selects(*repo) == names.Matched {
			selected = append(selected, &task{repo: repo, outcome: taskNeedless})
		}
	}
	if len(selected) == 0 {
		return nil, l.selectsNothing()
	}

	due := filter(selected, (*task).unfinished)
	if len(due) > 0 && !s.override.Inherited {
		say(fmt.Sprintf("Selected %s of %s. Setting %s on %d of them.", repositories(len(selected)), l.Owner, l.Level, len(due)))
	}
	s.progress = counter(len(due), say)
	stopped := s.perform(ctx, due)
	if s.override.Inherited {
		return l.underOwner(s.override, say)
	}
	notices := slices.Concat(l.report(selected, say), noticeOfStalls(l.Owner, due), noticeOfVanished(l.Owner, due),
		noticeOfUnmatched(l.Owner, repos, inReach, l.Selection.Include))
	return notices, s.leftOver(l.Owner, due, stopped, "Invoke the action again to try the rest.")
}

func (l Lockdown) selects(repo ghclient.Listed) names.Match {
	if !inReach(repo) {
		return names.Mismatched
	}
	return l.Selection.Match(repo.Repository, repo.Traits)
}

func (l Lockdown) judge(repo ghclient.Listed) (limit.Change, limit.Terms) {
	switch match := l.selects(repo); {
	case match == names.Mismatched:
		return "", l.Terms
	case match == names.Undecided, !readable(repo):
		return limit.DueUnreadable, l.Terms
	}
	return limit.LockdownDue(l.Terms, repo.Limit), l.Terms
}

// counter reports every twentieth write, or twenty times in all if that is less often.
func counter(total int, say func(string)) func() {
	done := 0
	return func() {
		if done++; done < total && done%max(20, total/20) == 0 {
			say(fmt.Sprintf("Set %d of %d.", done, total))
		}
	}
}

// report says what was set, replaced and left.
func (l Lockdown) report(selected []*task, say func(string)) []Notice {
	written := filter(selected, (*task).written)
	if len(written) > 0 {
		say(fmt.Sprintf("Set %s on %s until %s: %s.", l.Level, repositories(len(written)), firstEnd(written), namesOf(written)))
	}
	if raised := filter(written, func(t *task) bool { return !t.replaced.IsZero() && t.replaced.Level != l.Level }); len(raised) > 0 {
		say(fmt.Sprintf("Replaced a weaker limit on %s: %s. GitHub does not bring those limits back when the lockdown ends: "+
			"the next apply of whatever manages them does.", repositories(len(raised)), namesOf(raised)))
	}
	left := filter(selected, func(t *task) bool { return t.outcome == taskNeedless && l.selects(*t.repo) == names.Matched })
	if len(left) > 0 {
		say(fmt.Sprintf("Left %s with a limit as strict or stricter: %s.", repositories(len(left)), namesOf(left)))
	}

	short := slices.DeleteFunc(left, func(t *task) bool {
		return limit.LockdownDue(limit.Terms{Level: t.repo.Limit.InForce.Level, Expiry: l.Expiry}, t.repo.Limit) == ""
	})
	if len(short) == 0 {
		return nil
	}
	return []Notice{{
		Summary: "Some stricter limits end before the lockdown would",
		Detail: fmt.Sprintf("The limits of %s were left alone, and the first ends at %s. Invoke the action again then, "+
			"or now with the stricter level.", namesOf(short), firstEnd(short)),
	}}
}

// underOwner is an error unless the owner's limit does what the lockdown would.
func (l Lockdown) underOwner(seen limit.Observation, say func(string)) ([]Notice, error) {
	owners := seen.InForce
	if owners.Level.Covers(l.Level) {
		say(fmt.Sprintf("Every public repository of %s is under the owner's limit, %s.", l.Owner, owners))
		if owners.ExpiresAt.Sub(seen.At) >= l.Expiry.Shortest() {
			return nil, nil
		}
		return []Notice{{
			Summary: "The owner's limit ends before the lockdown would",
			Detail: fmt.Sprintf("The limit of %s is %s, and GitHub allows no limit on a repository under it. "+
				"Extend it on GitHub, or invoke the action again when it ends.", l.Owner, owners),
		}}, nil
	}
	return nil, &ExplainedError{
		About:   "limit",
		Summary: fmt.Sprintf("A weaker limit of %s blocks the lockdown", l.Owner),
		Detail: fmt.Sprintf("The owner's limit is %s, and GitHub allows no limit on a repository under it. Raise the owner's limit to %s, "+
			"which covers all its public repositories, or lift it and invoke the action again.", owners, l.Level),
	}
}

func (l Lockdown) selectsNothing() error {
	return &ExplainedError{
		Summary: fmt.Sprintf("The lockdown selects no repository of %s", l.Owner),
		Detail: `Nothing was locked down. Check "include" and "exclude": a name, a topic or a custom property may be misspelt. ` +
			"Private, archived and blocked repositories are never selected.",
	}
}
