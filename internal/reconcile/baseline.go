package reconcile

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Baseline is a floor under an owner's repositories, as state holds it.
type Baseline struct {
	Owner names.Login
	Spec  limit.Baseline
	// Count is how many repositories are selected.
	Count int
	// Due holds what each repository needs, by name.
	Due map[string]limit.Change
	// Set holds the limits that the baseline set. It lowers and lifts no others.
	Set limit.Leases
	// Hidden is true if the last read could not see the owner.
	Hidden bool
}

// Edits reports whether an apply is a create, or changes which repositories get
// which floor. It then does whatever is needed. Otherwise it does only what is Due.
func (b *Baseline) Edits(owner names.Login, want limit.Floors) bool {
	return b == nil || !b.Owner.Equal(owner) || !b.Spec.Equal(want)
}

// ReadBaseline finds what is due. It returns nil if the owner cannot be listed.
// An error beside a baseline names the repositories that cannot be read.
func (r *Run) ReadBaseline(ctx context.Context, prior Baseline) (*Baseline, []Notice, error) {
	v, err := r.survey(ctx, prior.Owner, floorsOf(prior.Spec, prior.Set))
	if prior.Hidden = isOwnerHidden(err); prior.Hidden {
		// The plan fails, unless the configuration has the new name of a renamed owner.
		return &prior, []Notice{noticeOfHiddenOwner(prior.Owner, err)}, nil
	}
	if err != nil {
		return nil, nil, err
	}
	next := prior
	next.Count, next.Due, next.Set = v.count, dueOf(v.tasks), v.stillSet()
	notices := slices.Concat(v.notices(), r.planFloors(v), r.planLifts(v))
	if len(v.planned(limit.DueLift))+len(v.planned(limit.DueLower)) > 0 {
		// The cause may be a topic or a property that was renamed on GitHub.
		notices = append(notices, v.unmatched()...)
	}
	return &next, notices, v.unreadable()
}

func isOwnerHidden(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrNotFound, ghclient.ErrNotInstalled)
}

// ApplyBaseline creates, edits or renews a baseline. prior is nil in a create.
//
// It returns what state must hold, even after an error. That is nil if nothing
// is to change: prior stays, or a create stores nothing.
func (r *Run) ApplyBaseline(ctx context.Context, prior *Baseline, owner names.Login, want limit.Baseline) (*Baseline, []Notice, error) {
	next := &Baseline{Owner: owner, Spec: want, Set: limit.Leases{}}
	if prior != nil {
		next.Count = prior.Count
		maps.Copy(next.Set, prior.Set)
	}
	rules := floorsOf(want, next.Set)
	if !prior.Edits(owner, want.Floors) {
		tasks, err := tasksOf(owner, prior.Due)
		if err != nil {
			return nil, nil, err
		}
		notices, err := r.sweepBaseline(ctx, next, rules, tasks)
		return next, notices, err
	}

	v, err := r.claimSelected(ctx, owner, rules)
	if err != nil {
		return nil, nil, err
	}
	if next.Count = v.count; v.override.Inherited {
		r.Ledger.GiveWay(owner)
	}
	notices, err := r.sweepBaseline(ctx, next, rules, v.tasks)
	notices = append(v.notices(), notices...)
	switch {
	case prior != nil && prior.Owner.Equal(owner):
		return next, notices, err
	case err != nil && !slices.ContainsFunc(v.repos, rules.atFloor):
		return nil, notices, err
	case prior == nil:
		return next, notices, err
	}
	next, more, releaseErr := r.releaseOwner(ctx, prior, next, v)
	return next, append(notices, more...), cmp.Or(releaseErr, err)
}

// releaseOwner ends a move by lifting the old owner's limits. Until that is done,
// state names the old owner, so that the next plan offers the move again.
func (r *Run) releaseOwner(ctx context.Context, prior, next *Baseline, arrived *survey) (*Baseline, []Notice, error) {
	old := *prior
	old.Set = maps.Clone(next.Set)
	for _, repo := range arrived.repos {
		delete(old.Set, repo.ID)
	}
	if len(old.Set) > 0 && arrived.count == 0 {
		return next, []Notice{noticeOfAbandonment(old, "Nothing is selected under the new owner, so nothing was lifted.")}, nil
	}

	kept, notices, err := r.DestroyBaseline(ctx, old)
	if isOwnerHidden(err) {
		notices, err = []Notice{noticeOfAbandonment(old, "GitHub no longer shows that owner.")}, nil
	}
	maps.DeleteFunc(next.Set, func(id int64, _ limit.Lease) bool { return !old.Set[id].IsZero() })
	if err == nil {
		return next, notices, nil
	}
	maps.Copy(kept.Set, next.Set)
	return &kept, append(notices, noticeOfHalfMove(prior.Owner, next.Owner)), err
}

// DestroyBaseline lifts the limits that a baseline set. After an error it
// returns what state must hold.
func (r *Run) DestroyBaseline(ctx context.Context, prior Baseline) (Baseline, []Notice, error) {
	if len(prior.Set) == 0 {
		return prior, nil, nil
	}
	kept := prior
	kept.Set = maps.Clone(prior.Set)
	v, err := r.surveyToWrite(ctx, prior.Owner, noFloors(kept.Set))
	if err != nil {
		return kept, nil, err
	}
	notices, err := r.sweepBaseline(ctx, &kept, v.rules, v.tasks)
	if kept.Due = prior.Due; err == nil {
		notices = v.noticeOfRemains()
	}
	return kept, notices, err
}

// claimSelected surveys an owner for a create or an edit. It holds the turn while
// it claims, so that a lift in this run is either seen or never sent.
func (r *Run) claimSelected(ctx context.Context, owner names.Login, rules floors) (*survey, error) {
	v, err := r.surveyToWrite(ctx, owner, rules)
	if err != nil {
		return nil, err
	}
	err = r.Client.InTurn(ctx, func(context.Context) error {
		for i, repo := range v.repos {
			if _, match := rules.of(repo); match != names.Mismatched {
				r.Ledger.Claim(InteractionLimit, repo.Pin())
			}
			r.catchUp(&v.repos[i])
		}
		v.judge()
		return nil
	})
	if err != nil {
		return nil, listingFailure(owner, err)
	}
	return v, nil
}

// sweepBaseline performs the tasks, and stores in next what it set and what is left.
func (r *Run) sweepBaseline(ctx context.Context, next *Baseline, rules floors, tasks []*task) ([]Notice, error) {
	s := &sweep{Run: r, rule: rules.judge, needs: rules.spec.Needs()}
	stopped := s.perform(ctx, tasks)
	for _, t := range tasks {
		switch {
		case t.written() && !t.lifts():
			next.Set[t.repo.ID] = t.repo.Limit.Own()
		case t.written(), t.outcome == taskCeded:
			delete(next.Set, t.repo.ID)
		}
	}

	notices := append(noticeOfStalls(next.Owner, tasks), noticeOfVanished(next.Owner, tasks)...)
	if s.override.Inherited {
		return append(notices, noticeOfOverriddenBaseline(next.Owner, rules.spec.Floors, s.override)), nil
	}
	next.Due = dueOf(filter(tasks, (*task).unfinished))
	return notices, s.leftOver(next.Owner, tasks, stopped, "The next apply tries the rest again.")
}

func dueOf(tasks []*task) map[string]limit.Change {
	due := make(map[string]limit.Change, len(tasks))
	for _, t := range tasks {
		due[t.repo.Repository.Name()] = t.planned
	}
	return due
}

// tasksOf takes up a plan. It reads nothing: a sweep reads each repository just
// before its write.
func tasksOf(owner names.Login, due map[string]limit.Change) ([]*task, error) {
	var tasks []*task
	for _, name := range slices.Sorted(maps.Keys(due)) {
		repo, err := names.ParseRepository(name)
		if err != nil {
			return nil, &ExplainedError{About: "due", Summary: "Invalid name in state", Detail: err.Error() + " Plan again, with a refresh."}
		}
		tasks = append(tasks, &task{repo: &ghclient.Listed{Repository: repo.Under(owner)}, planned: due[name]})
	}
	return liftsLast(tasks), nil
}

// liftsLast makes a sweep that is cut short leave too much protected, never too little.
func liftsLast(tasks []*task) []*task {
	return append(filter(tasks, func(t *task) bool { return !t.lifts() }), filter(tasks, (*task).lifts)...)
}
