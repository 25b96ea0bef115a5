package fleet

import (
	"cmp"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

// A task is one repository that a sweep is to change.
type task struct {
	// repo is kept up to date with each read and write.
	repo *ghclient.Listed
	// planned is the change that the plan, or the survey, found due. A lockdown leaves it empty.
	planned limit.Change
	outcome outcome

	// sent is the latest write, and before is the limit that it replaces.
	sent   ghclient.Write
	before limit.Observation
	// unconfirmed is true once a write may have arrived, though no response has said so.
	unconfirmed bool
	// err is the error of a write that was sent for this repository alone.
	err error
}

// An outcome says how far a task has got.
type outcome int

const (
	// taskQueued means that it waits for a batch.
	taskQueued outcome = iota
	// taskSendAlone means that its read or write failed in a batch, so it waits for a request of its own.
	taskSendAlone
	// taskRefused means that GitHub refused its write in a batch. It may get a request of its own.
	taskRefused
	// taskFailed means that the repository could not be read, or that its own request failed.
	taskFailed
	// taskWritten means that GitHub has confirmed the write.
	taskWritten
	// taskNotNeeded means that the repository turned out to need no write.
	taskNotNeeded
)

func (t *task) written() bool { return t.outcome == taskWritten }

func (t *task) unfinished() bool { return t.outcome != taskWritten && t.outcome != taskNotNeeded }

// mayShowOwnWrite reports whether the latest read may show the task's own write, whose response was lost.
func (t *task) mayShowOwnWrite() bool {
	sent, _ := t.sent.(ghclient.LimitWrite)
	return t.unconfirmed && t.repo.Limit.OnTarget().Level == sent.Level
}

// cause is the error of the task's own write or, failing that, of its latest read.
func (t *task) cause() error { return cmp.Or(t.err, t.repo.Err) }

func withOutcome(tasks []*task, outcomes ...outcome) []*task {
	return filter(tasks, func(t *task) bool { return slices.Contains(outcomes, t.outcome) })
}

func reposOf(tasks []*task) []*ghclient.Listed {
	repos := make([]*ghclient.Listed, len(tasks))
	for i, t := range tasks {
		repos[i] = t.repo
	}
	return repos
}
