package fleet

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

const (
	// maxNullsToVerify is how many null limits are all confirmed through REST, which finds
	// those that mean no permission. Of more, nullsToSample are.
	maxNullsToVerify = 20
	nullsToSample    = 5
	// maxOwnedNullsToVerify is the same for nulls where a limit of the baseline's should be.
	maxOwnedNullsToVerify = 100
)

// A survey is what a baseline makes of an owner's repositories.
type survey struct {
	*baselineRule
	*listing
	tasks []*task
	// letGo are no longer selected, and refuse the credentials, so their limits are forgotten.
	letGo []*ghclient.Listed
	// cutShort is true if the sweep met trouble that is no single repository's.
	cutShort bool
	// unknownStepDown holds the names in step_down that are no repository of the owner.
	unknownStepDown []string
}

// survey lists an owner, unless the step before has just done so, and finds what is due.
func (r *Run) survey(ctx context.Context, owner names.Login, rule *baselineRule) (*survey, error) {
	listed, err := r.listAgain(ctx, owner, rule.surveyNeeds())
	if err != nil {
		return nil, err
	}
	v := &survey{baselineRule: rule, listing: listed}
	if err := r.complete(ctx, listed, v.inDoubt()); err != nil {
		return nil, err
	}
	v.forget()
	v.findTasks()
	return v, nil
}

// isNull reports whether GraphQL gave a selected repository's limit as null, which REST has not explained.
func (v *survey) isNull(repo *ghclient.Listed) bool {
	return repo.Reading == ghclient.ReadAsNull && v.selected(repo)
}

// inDoubt picks the repositories to ask REST about.
func (v *survey) inDoubt() func(*ghclient.Listed) bool {
	sample := filter(v.repos, v.isNull)
	if all := sample; len(all) > maxNullsToVerify {
		sample = nil
		for i := range nullsToSample {
			sample = append(sample, all[i*(len(all)-1)/(nullsToSample-1)])
		}
	}
	verified := 0
	return func(repo *ghclient.Listed) bool {
		if v.isNull(repo) && !v.private.Written.Running(repo.ID, repo.Limit.At).IsZero() {
			verified++
			return verified <= maxOwnedNullsToVerify
		}
		droppedUnread := repo.Reading == ghclient.NotRead && v.dropped(repo)
		return slices.Contains(sample, repo) || droppedUnread || v.change(repo, false) == limit.DueUnreadable
	}
}

// unreadable is an error that names the repositories that cannot be read, if there are any.
func (v *survey) unreadable() error {
	consequence := "An apply does all the others, and then reports what it could not do."
	if nulls := filter(v.repos, v.isNull); len(nulls) > 0 {
		consequence += fmt.Sprintf(" GitHub shows nothing of the limit on %s besides, which may have the same cause.", repositories(len(nulls)))
	}
	return errUnreadable(reconcile.InteractionLimit, needing(v.tasks, limit.DueUnreadable), v.needs, consequence+" The baseline neither sets nor lifts a limit on")
}

// onlyEndsBlocks reports whether all that is to be weakened is the scheduled end of a dated block.
func (v *survey) onlyEndsBlocks() bool {
	weakened, newest := needing(v.tasks, limit.DueLower, limit.DueLift), v.private.Written.Newest()
	onSchedule := filter(needing(v.tasks, limit.DueLower), func(repo *ghclient.Listed) bool {
		return v.othersLimit(repo).IsZero() && v.spec.EndsOnSchedule(repo.Repository, repo.Traits, repo.Limit.OnTarget(), newest, repo.Limit.At)
	})
	return len(weakened) > 0 && len(onSchedule) == len(weakened)
}

// forget drops from the record each limit that has ended, or is known to be gone.
func (v *survey) forget() {
	written, unconfirmed, now := v.private.Written, map[int64]bool{}, v.now()
	for _, repo := range v.repos {
		if repo.Reading == ghclient.ReadKnown && limit.Superseded(written[repo.ID], repo.Limit) {
			delete(written, repo.ID)
		}
		if v.private.MayHaveWritten[repo.ID] && v.change(repo, false) != "" {
			unconfirmed[repo.ID] = true
		}
		v.letGoIfRefused(repo, repo.Err)
	}
	maps.DeleteFunc(written, func(id int64, _ limit.Limit) bool { return written.Running(id, now).IsZero() })
	v.private.MayHaveWritten = unconfirmed
}

// letGoIfRefused gives a way out of a repository that fails every apply: to exclude it.
func (v *survey) letGoIfRefused(repo *ghclient.Listed, err error) bool {
	if _, written := v.private.Written[repo.ID]; !written || v.destroying || !inReach(repo) || v.maybeSelected(repo) || !lasts(err) {
		return false
	}
	delete(v.private.Written, repo.ID)
	v.letGo = append(v.letGo, repo)
	return true
}

// lasts reports whether GitHub refused a request, and will again. A server's fault may
// pass, and so may the owner's limit.
func lasts(err error) bool {
	status := ghclient.Details(err).Status
	return status >= http.StatusBadRequest && status < http.StatusInternalServerError && !errors.Is(err, ghclient.ErrOverridden)
}

func (v *survey) findTasks() {
	v.tasks = nil
	// A selection of nothing is more likely a mistake than a wish to open every repository.
	lifts := v.destroying || slices.ContainsFunc(v.repos, v.selected)
	for _, repo := range v.repos {
		change := v.change(repo, false)
		heldBack := change == limit.DueLift && !lifts
		if change != "" && !heldBack && !v.exceedsPlan(repo, change) {
			v.tasks = append(v.tasks, &task{repo: repo, planned: change})
		}
	}
}

// claimSelected keeps the rest of this apply from lifting a selected repository's limit.
// It holds the turn, so that such a lift is either seen or never sent. It also waits
// for a lift of the owner's limit, so that one apply can replace that with a baseline.
func (v *survey) claimSelected(ctx context.Context) error {
	for {
		var ownerChanged <-chan struct{}
		err := v.client.WithWriteLock(ctx, func(context.Context) error {
			selected := filter(v.repos, v.maybeSelected)
			for _, repo := range selected {
				v.ledger.Claim(reconcile.InteractionLimit, repo.Ref())
				v.correct(repo)
			}
			if slices.ContainsFunc(selected, underOwner) {
				ownerChanged = v.ledger.GiveWay(v.owner)
			}
			return nil
		})
		if err != nil {
			return listingFailure(v.owner, err)
		}
		if ownerChanged == nil {
			v.findTasks()
			return nil
		}
		select {
		case <-ownerChanged:
		case <-ctx.Done():
		}
	}
}

// sweep performs the tasks. Lifts come last, so that a sweep that is cut short
// leaves too much protected, and never too little.
func (v *survey) sweep(ctx context.Context) ([]reconcile.Warning, error) {
	before := maps.Clone(v.private.Written)
	s := &sweep{client: v.client, owner: v.owner, needs: v.spec.Needs(), setting: reconcile.InteractionLimit, rule: v.baselineRule}
	s.run(ctx, filter(v.tasks, func(t *task) bool { return t.planned != limit.DueLift }))
	s.run(ctx, filter(v.tasks, func(t *task) bool { return t.planned == limit.DueLift }))
	v.cutShort = s.stopped != nil

	for _, t := range filter(v.tasks, (*task).unfinished) {
		if t.unconfirmed && t.planned != limit.DueLift {
			v.private.MayHaveWritten[t.repo.ID] = true
		}
		if v.letGoIfRefused(t.repo, t.cause()) {
			t.outcome = taskNeedless
		}
	}
	warnings := slices.Concat(wrongEndWarning(v.owner, v.tasks), vanishedWarning(v.owner, v.tasks), v.letGoWarning(), v.datedRaiseWarning(before))
	return warnings, s.unfinished(v.tasks, v.retryAdvice())
}

// retryAdvice says what the next apply does with the work that a sweep has left.
func (v *survey) retryAdvice() string {
	storesNothing := v.creating && !slices.ContainsFunc(v.tasks, (*task).written)
	switch {
	case v.spec.StepDown.IsZero(), v.cutShort:
		return "The next apply tries the rest again."
	case storesNothing:
		return `Nothing is stored, so the next apply repeats "step_down", also on a new lockdown. Remove that block once it has done its work.`
	}
	return `The next apply tries the rest again, but does not repeat "step_down".`
}

// baseline returns what state must hold of the repositories as they were last read or written.
func (v *survey) baseline(spec limit.Baseline) *Baseline {
	below := filter(v.repos, func(repo *ghclient.Listed) bool { return v.maybeSelected(repo) && !v.atFloor(repo) })
	b := &Baseline{
		Owner: v.owner, Spec: spec, PrivateState: v.private, Due: dueOf(v.tasks),
		Count: len(filter(v.repos, v.selected)), BelowFloor: len(below),
	}
	b.BelowUnderOwner = len(filter(below, func(repo *ghclient.Listed) bool { return b.Due[repo.Repository.Name()] == "" }))
	return b
}
