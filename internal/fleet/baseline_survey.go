package fleet

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

const (
	// maxNullsToVerify is how many null limits are confirmed through REST, which finds
	// those that mean no permission. More are taken for a fleet that has lapsed.
	maxNullsToVerify = 20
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
	// now is the time of the latest read, on GitHub's clock.
	now time.Time
}

// survey lists an owner, unless the step before has just done so, and finds what is due.
func (r *Run) survey(ctx context.Context, owner names.Login, rule *baselineRule) (*survey, error) {
	needs := rule.spec.Needs()
	if rule.former != nil {
		needs = rule.spec.Needs(rule.former.Include, rule.former.Exclude)
	}
	listed, err := r.listAgain(ctx, owner, needs)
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

// inDoubt picks the repositories to ask REST about.
func (v *survey) inDoubt() func(*ghclient.Listed) bool {
	isNull := func(repo *ghclient.Listed) bool { return repo.Reading == ghclient.ReadAsNull && v.selected(repo) }
	few, verified := len(filter(v.repos, isNull)) <= maxNullsToVerify, 0
	return func(repo *ghclient.Listed) bool {
		if isNull(repo) && (few || !v.record.Owned.Running(repo.ID, repo.Limit.At).IsZero()) {
			verified++
			return verified <= maxOwnedNullsToVerify
		}
		return v.change(repo, false) == limit.DueUnreadable || repo.Reading == ghclient.NotRead && v.dropped(repo)
	}
}

// forget drops from the record each limit that has ended, or is known to be gone.
func (v *survey) forget() {
	owned, unconfirmed := v.record.Owned, map[int64]bool{}
	for _, repo := range v.repos {
		if repo.Limit.At.After(v.now) {
			v.now = repo.Limit.At
		}
		if repo.Reading == ghclient.ReadKnown && limit.Superseded(owned[repo.ID], repo.Limit) {
			delete(owned, repo.ID)
		}
		if v.record.Unconfirmed[repo.ID] && v.change(repo, false) != "" {
			unconfirmed[repo.ID] = true
		}
		v.letGoIfRefused(repo, repo.Err)
	}
	maps.DeleteFunc(owned, func(id int64, _ limit.Lease) bool { return owned.Running(id, v.now).IsZero() })
	v.record.Unconfirmed = unconfirmed
}

// letGoIfRefused gives a way out of a repository that fails every apply: to exclude it.
func (v *survey) letGoIfRefused(repo *ghclient.Listed, err error) bool {
	if _, owned := v.record.Owned[repo.ID]; !owned || v.destroying || !inReach(repo) || v.maybeSelected(repo) || !lasts(err) {
		return false
	}
	delete(v.record.Owned, repo.ID)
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
		if change := v.change(repo, false); change != "" && (lifts || change != limit.DueLift) {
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
		err := v.client.InTurn(ctx, func(context.Context) error {
			selected := filter(v.repos, v.maybeSelected)
			for _, repo := range selected {
				v.ledger.Claim(reconcile.InteractionLimit, repo.Pin())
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
func (v *survey) sweep(ctx context.Context) ([]reconcile.Notice, error) {
	before := maps.Clone(v.record.Owned)
	s := &sweep{client: v.client, owner: v.owner, needs: v.spec.Needs(), setting: reconcile.InteractionLimit, rule: v.baselineRule}
	s.run(ctx, filter(v.tasks, func(t *task) bool { return t.planned != limit.DueLift }))
	s.run(ctx, filter(v.tasks, func(t *task) bool { return t.planned == limit.DueLift }))

	for _, t := range filter(v.tasks, (*task).unfinished) {
		if t.unconfirmed && t.planned != limit.DueLift {
			v.record.Unconfirmed[t.repo.ID] = true
		}
		if v.letGoIfRefused(t.repo, t.cause()) {
			t.outcome = taskNeedless
		}
	}
	notices := slices.Concat(noticeOfWrongEnd(v.owner, v.tasks), noticeOfVanished(v.owner, v.tasks), v.noticeOfLetGo(), v.noticeOfDatedRaise(before))
	return notices, s.unfinished(v.tasks, "The next apply tries the rest again.")
}

// baseline returns what state must hold of the repositories as they were last read or written.
func (v *survey) baseline(spec limit.Baseline) *Baseline {
	below := filter(v.repos, func(repo *ghclient.Listed) bool { return v.maybeSelected(repo) && !v.atFloor(repo) })
	b := &Baseline{
		Owner: v.owner, Spec: spec, Record: v.record, Due: dueOf(v.tasks),
		Count: len(filter(v.repos, v.selected)), BelowFloor: len(below),
	}
	b.BelowUnderOwner = len(filter(below, func(repo *ghclient.Listed) bool { return b.Due[repo.Repository.Name()] == "" }))
	return b
}
