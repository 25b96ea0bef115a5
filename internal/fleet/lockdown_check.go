package fleet

import (
	"context"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// delaysBeforeCheck is how many write delays pass between a lockdown's last write and its check.
// That gives another run time to send a write that it had decided on before the lockdown's arrived.
const delaysBeforeCheck = 3

// lockdownCheck is the rule of a lockdown's second sweep. GitHub has no conditional write, so another
// run that read a repository just before the lockdown wrote it will overwrite the lockdown's limit.
// Both runs go in the same order and at the same pace, so that can happen to every batch.
type lockdownCheck struct {
	Lockdown
	*Run
	// expected holds the limit that the lockdown set or left, by repository ID.
	expected map[int64]limit.Limit
}

// check lists the owner again, and sets the limit once more wherever it has been weakened since the first sweep.
func (l *lockdownRule) check(ctx context.Context, first []*task) error {
	if len(l.locked) == 0 {
		return nil
	}
	c := &lockdownCheck{Lockdown: l.Lockdown, Run: l.Run, expected: map[int64]limit.Limit{}}
	for _, t := range withOutcome(first, taskWritten, taskNotNeeded) {
		found := t.repo.Limit.OnTarget()
		if l.selected(t.repo) && !found.IsZero() {
			c.expected[t.repo.ID] = found
		}
	}

	l.progress("Checking that the limits hold.")
	tasks, err := c.findWeakened(ctx)
	if err != nil {
		return &UnfinishedError{
			Summary: fmt.Sprintf("Could not check the lockdown of %s", l.Owner),
			Detail:  "GitHub confirmed the lockdown's limits, but another run may have replaced some at the same moment. Invoke the action again.",
			Cause:   err,
		}
	}
	s := &sweep{client: l.client, owner: l.Owner, setting: reconcile.InteractionLimit, rule: c}
	s.run(ctx, tasks)
	// A write whose response was lost counts too, since a later read showed its limit.
	again := filter(tasks, func(t *task) bool { return t.sent != nil && !t.unfinished() })
	if len(again) > 0 {
		l.progress(fmt.Sprintf("Set %s once more on %s where GitHub no longer showed it, as happens if another run writes at the same moment: %s.",
			l.Level, repositories(len(again)), namesOf(reposOf(again))))
	}
	return s.unfinishedError(tasks, "The lockdown's check did not find its limit there. Invoke the action again.")
}

// findWeakened returns a task for each repository that is not known to have kept its limit.
func (c *lockdownCheck) findWeakened(ctx context.Context) ([]*task, error) {
	if err := c.client.Wait(ctx, delaysBeforeCheck*c.client.WriteDelay(), "another run may be about to write"); err != nil {
		return nil, listingFailure(c.Owner, err)
	}
	// The first sweep has settled the selection, so no topic or property is needed.
	listed, err := c.list(ctx, c.Owner, names.Needs{})
	if err != nil {
		return nil, err
	}
	listed.repos = filter(listed.repos, func(repo *ghclient.Listed) bool { return !c.expected[repo.ID].IsZero() })
	if err := c.completeThroughREST(ctx, listed, func(repo *ghclient.Listed) bool { return !readable(repo) }); err != nil {
		return nil, err
	}
	var tasks []*task
	for _, repo := range filter(listed.repos, isActive) {
		if !readable(repo) || c.weakened(repo) {
			tasks = append(tasks, &task{repo: repo})
		}
	}
	return tasks, nil
}

// weakened reports whether a repository has lost the lockdown's protection. The ledger corrects a
// read that lags another resource's write in this apply. It must not correct the read to the
// lockdown's own write, because that would hide what the check is looking for.
func (c *lockdownCheck) weakened(repo *ghclient.Listed) bool {
	expected := c.expected[repo.ID]
	corrected := c.ledger.Correct(repo.Ref(), repo.Limit)
	if !corrected.OnTarget().Equal(expected) {
		repo.Limit = corrected
	}
	return limit.LockdownWeakened(c.Terms, expected, repo.Limit)
}

func (c *lockdownCheck) decide(t *task) (ghclient.Write, bool) {
	if !c.weakened(t.repo) {
		return nil, true
	}
	c.ledger.Claim(reconcile.InteractionLimit, t.repo.Ref())
	return ghclient.LimitWrite(c.Terms), true
}

func (c *lockdownCheck) wrote(t *task) { c.ledger.Wrote(t.repo.Ref(), t.repo.Limit) }
