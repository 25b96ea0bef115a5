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

// GraphQL's null for a limit can mean no limit or no permission, and REST tells which at one
// request for each repository. These bound how many such requests a survey makes.
const (
	// maxNullsToVerify is the most nulls that are all verified. If there are more, only nullsToSample are.
	maxNullsToVerify = 20
	nullsToSample    = 5
	// maxWrittenNullsToVerify is how many nulls are verified where state says that the baseline has set a limit.
	maxWrittenNullsToVerify = 100
)

// A survey is a listing of an owner's repositories, with a task for each one that the baseline must change.
type survey struct {
	*baselineRule
	*listing
	tasks []*task
	// abandoned holds the repositories whose limit the baseline has given up lifting. See abandonIfRefused.
	abandoned []*ghclient.Listed
	// cutShort is true if an error stopped the whole sweep, such as an outage or an interrupt.
	cutShort bool
	// unknownStepDown holds the names in step_down that are no repository of the owner.
	unknownStepDown []string
}

// survey lists an owner's repositories, or reuses a listing that was just made, and finds what is due.
func (r *Run) survey(ctx context.Context, owner names.Login, rule *baselineRule) (*survey, error) {
	listed, err := r.listOrReuse(ctx, owner, rule.surveyNeeds())
	if err != nil {
		return nil, err
	}
	v := &survey{baselineRule: rule, listing: listed}
	if err := r.completeThroughREST(ctx, listed, v.inDoubt()); err != nil {
		return nil, err
	}
	v.pruneState()
	v.findTasks()
	return v, nil
}

// isNull reports whether GraphQL gave a selected repository's limit as null, and REST has not yet said why.
func (v *survey) isNull(repo *ghclient.Listed) bool {
	return repo.Reading == ghclient.ReadAsNull && v.selected(repo)
}

// nullSample returns the repositories with a null limit or, if there are many, a few from all over the list.
func (v *survey) nullSample() []*ghclient.Listed {
	nulls := filter(v.repos, v.isNull)
	if len(nulls) <= maxNullsToVerify {
		return nulls
	}
	var sample []*ghclient.Listed
	for i := range nullsToSample {
		sample = append(sample, nulls[i*(len(nulls)-1)/(nullsToSample-1)])
	}
	return sample
}

// inDoubt returns a filter that picks the repositories to read again through REST.
// The filter counts what it picks, so it serves for one pass only.
func (v *survey) inDoubt() func(*ghclient.Listed) bool {
	sample := v.nullSample()
	verified := 0
	return func(repo *ghclient.Listed) bool {
		if v.isNull(repo) && !v.private.Written.Running(repo.ID, repo.Limit.At).IsZero() {
			verified++
			return verified <= maxWrittenNullsToVerify
		}
		droppedUnread := repo.Reading == ghclient.NotRead && v.dropped(repo)
		return slices.Contains(sample, repo) || droppedUnread || v.change(repo) == limit.DueUnreadable
	}
}

// unreadableError names the repositories that cannot be read. It is nil if there are none.
func (v *survey) unreadableError() error {
	consequence := "An apply changes the other repositories, and then reports what it could not do."
	if nulls := filter(v.repos, v.isNull); len(nulls) > 0 {
		consequence += fmt.Sprintf(" GitHub also gave no value for the limit on %s besides these, which may have the same cause.", repositories(len(nulls)))
	}
	return unreadableError(reconcile.InteractionLimit, needing(v.tasks, limit.DueUnreadable), v.needs, consequence+" The baseline neither sets nor lifts a limit on")
}

// onlyEndsBlocks reports whether something is to be weakened, and all of it because a dated block has ended.
func (v *survey) onlyEndsBlocks() bool {
	weakened := needing(v.tasks, limit.DueLower, limit.DueLift)
	newest := v.private.Written.Newest()
	onSchedule := filter(needing(v.tasks, limit.DueLower), func(repo *ghclient.Listed) bool {
		return v.othersLimit(repo).IsZero() && v.spec.EndsOnSchedule(repo.Repository, repo.Traits, repo.Limit.OnTarget(), newest, repo.Limit.At)
	})
	return len(weakened) > 0 && len(onSchedule) == len(weakened)
}

// pruneState drops from private state each limit that has ended or is known to be gone,
// and each unconfirmed write that no longer needs to be sent again.
func (v *survey) pruneState() {
	written := v.private.Written
	unconfirmed := map[int64]bool{}
	for _, repo := range v.repos {
		if repo.Reading == ghclient.ReadKnown && limit.Superseded(written[repo.ID], repo.Limit) {
			delete(written, repo.ID)
		}
		if v.private.MayHaveWritten[repo.ID] && v.change(repo) != "" {
			unconfirmed[repo.ID] = true
		}
		v.abandonIfRefused(repo, repo.Err)
	}
	now := v.now()
	maps.DeleteFunc(written, func(id int64, _ limit.Limit) bool { return written.Running(id, now).IsZero() })
	v.private.MayHaveWritten = unconfirmed
}

// abandonIfRefused gives up lifting the baseline's limit from a repository that is no longer selected,
// if GitHub refuses for good, and reports whether it did. A user can then exclude a repository that
// fails every apply. Otherwise the lift that follows the exclusion would fail every apply too.
func (v *survey) abandonIfRefused(repo *ghclient.Listed, err error) bool {
	_, written := v.private.Written[repo.ID]
	deselected := !v.destroying && isActive(repo) && !v.maybeSelected(repo)
	if !written || !deselected || !isPermanent(err) {
		return false
	}
	delete(v.private.Written, repo.ID)
	v.abandoned = append(v.abandoned, repo)
	return true
}

// isPermanent reports whether GitHub refused a request, and would refuse it again.
// A server error does not count, and neither does the owner's limit, which ends.
func isPermanent(err error) bool {
	status := ghclient.Details(err).Status
	return status >= http.StatusBadRequest && status < http.StatusInternalServerError && !errors.Is(err, ghclient.ErrOverridden)
}

func (v *survey) findTasks() {
	v.tasks = nil
	// A selection of nothing is more likely a mistake than a wish to open every repository.
	mayLift := v.destroying || slices.ContainsFunc(v.repos, v.selected)
	for _, repo := range v.repos {
		change := v.change(repo)
		heldBack := change == limit.DueLift && !mayLift
		if change != "" && !heldBack && !v.exceedsPlan(repo, change) {
			v.tasks = append(v.tasks, &task{repo: repo, planned: change})
		}
	}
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
