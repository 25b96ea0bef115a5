package reconcile

import (
	"context"
	"maps"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	// fewNulls are so few that REST is asked about each, which finds those that
	// are blocked or unreadable. More are taken for a fleet that has lapsed.
	fewNulls = 20
	// maxDoubts keeps a fleet that lost its limits from spending its quota on reads.
	maxDoubts = 100
	// maxListingAge is how long a listing serves the next step of the same run.
	maxListingAge = 5 * time.Second
)

// floors is a baseline's rule for each repository.
type floors struct {
	spec limit.Baseline
	set  limit.Leases
	// destroying is true for a destroy, which selects nothing.
	destroying bool
}

func floorsOf(spec limit.Baseline, set limit.Leases) floors { return floors{spec: spec, set: set} }

func noFloors(set limit.Leases) floors { return floors{set: set, destroying: true} }

func (f floors) of(repo ghclient.Listed) (limit.Level, names.Match) {
	if f.destroying || !inReach(repo) {
		return "", names.Mismatched
	}
	return f.spec.Of(repo.Repository, repo.Traits)
}

func (f floors) judge(repo ghclient.Listed) (limit.Change, limit.Terms) {
	floor, match := f.of(repo)
	set := f.set.Running(repo.ID, repo.Limit.At)
	switch {
	case floor != "" && readable(repo):
		return f.spec.Due(floor, set, repo.Limit), limit.Terms{Level: floor, Expiry: limit.BaselineExpiry}
	case match != names.Mismatched:
		return limit.DueUnreadable, limit.Terms{}
	case !inReach(repo):
		return "", limit.Terms{}
	case repo.Reading != ghclient.LimitKnown:
		return limit.DueUnselected(set, nil), limit.Terms{}
	}
	return limit.DueUnselected(set, &repo.Limit), limit.Terms{}
}

func (f floors) atFloor(repo ghclient.Listed) bool {
	floor, _ := f.of(repo)
	change, _ := f.judge(repo)
	return floor != "" && (change == "" || change == limit.DueRenew || change == limit.DueLower)
}

// A survey is what a baseline makes of an owner's repositories.
type survey struct {
	owner names.Login
	rules floors
	repos []ghclient.Listed

	// count is how many are selected.
	count int
	tasks []*task
	// override is the owner's limit, if it has one.
	override limit.Observation
	// now is the time of the latest read, on GitHub's clock.
	now time.Time
}

// survey lists an owner, and keeps the listing for the step that follows.
func (r *Run) survey(ctx context.Context, owner names.Login, rules floors) (*survey, error) {
	repos, err := r.Client.ListRepositories(ctx, owner, rules.spec.Needs())
	if err != nil {
		return nil, listingFailure(owner, err)
	}
	return r.surveyListed(ctx, owner, rules, repos)
}

// surveyAgain spares a listing if the step before has just made one. Terraform
// plans right after it reads, and again right before it applies.
func (r *Run) surveyAgain(ctx context.Context, owner names.Login, rules floors) (*survey, error) {
	last, needs := r.surveyed.Load(), rules.spec.Needs()
	if last == nil || !last.owner.Equal(owner) ||
		!slices.ContainsFunc(last.repos, func(repo ghclient.Listed) bool { return r.Client.Age(repo) < maxListingAge }) ||
		slices.ContainsFunc(last.repos, func(repo ghclient.Listed) bool { return len(needs.Unread(repo.Traits)) > 0 }) {
		return r.survey(ctx, owner, rules)
	}
	return r.surveyListed(ctx, owner, rules, slices.Clone(last.repos))
}

// surveyToWrite is surveyAgain for a sweep, which makes the listing out of date.
func (r *Run) surveyToWrite(ctx context.Context, owner names.Login, rules floors) (*survey, error) {
	defer r.surveyed.Store(nil)
	return r.surveyAgain(ctx, owner, rules)
}

func (r *Run) surveyListed(ctx context.Context, owner names.Login, rules floors, repos []ghclient.Listed) (*survey, error) {
	v := &survey{owner: owner, rules: rules, repos: repos}
	if err := r.Client.ReadLimits(ctx, repos, v.doubts()); err != nil {
		return nil, listingFailure(owner, err)
	}
	r.surveyed.Store(&listing{owner, slices.Clone(repos)})
	v.judge()
	return v, nil
}

// listing is an owner's repositories as the latest survey found them.
type listing struct {
	owner names.Login
	repos []ghclient.Listed
}

// doubts picks the repositories to ask REST about: those that cannot be judged
// otherwise, and some of the selected ones for which GraphQL gave a null.
func (v *survey) doubts() func(ghclient.Listed) bool {
	nulls, doubted := 0, 0
	isNull := func(repo ghclient.Listed) bool {
		_, match := v.rules.of(repo)
		return repo.Reading == ghclient.LimitNull && match == names.Matched
	}
	for _, repo := range v.repos {
		if isNull(repo) {
			nulls++
		}
	}
	return func(repo ghclient.Listed) bool {
		if isNull(repo) && (nulls <= fewNulls || !v.rules.set.Running(repo.ID, repo.Limit.At).IsZero()) {
			doubted++
			return doubted <= maxDoubts
		}
		return rule(v.rules.judge).cannotJudge(repo)
	}
}

// judge finds what the repositories need.
func (v *survey) judge() {
	v.count, v.tasks, v.override = 0, nil, limit.Observation{}
	for i, repo := range v.repos {
		if _, match := v.rules.of(repo); match == names.Matched {
			v.count++
		}
		if change, _ := v.rules.judge(repo); change != "" {
			v.tasks = append(v.tasks, &task{repo: &v.repos[i], planned: change})
		}
		if repo.Limit.Inherited {
			v.override = repo.Limit
		}
		if repo.Limit.At.After(v.now) {
			v.now = repo.Limit.At
		}
	}
	switch {
	case v.override.Inherited:
		v.tasks = nil
	case v.selectsNothing():
		v.tasks = slices.DeleteFunc(v.tasks, (*task).lifts)
	default:
		v.tasks = liftsLast(v.tasks)
	}
}

// selectsNothing is more likely a mistake than a wish to open every repository.
func (v *survey) selectsNothing() bool { return v.count == 0 && !v.rules.destroying }

// matchesNothing is true if that is not for want of access.
func (v *survey) matchesNothing() bool {
	return v.selectsNothing() && len(v.planned(limit.DueUnreadable)) == 0
}

// stillSet returns the baseline's limits, less those that are known to be gone.
func (v *survey) stillSet() limit.Leases {
	set := maps.Clone(v.rules.set)
	for _, repo := range v.repos {
		if repo.Reading == ghclient.LimitKnown && limit.Superseded(set[repo.ID], repo.Limit) {
			delete(set, repo.ID)
		}
	}
	maps.DeleteFunc(set, func(id int64, _ limit.Lease) bool { return set.Running(id, v.now).IsZero() })
	return set
}

func (v *survey) planned(change limit.Change) []*task {
	return filter(v.tasks, func(t *task) bool { return t.planned == change })
}
