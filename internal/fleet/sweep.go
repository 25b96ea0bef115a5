package fleet

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

const (
	// maxExplained is how many of the writes that GraphQL refused are put to REST, which says why.
	maxExplained = 10
	// newRepositoryLag is how long a new repository may answer 404, as has been seen on other endpoints.
	newRepositoryLag = 10 * time.Second
	// interruptGrace is how long a write in flight may take after an interrupt.
	interruptGrace = 5 * time.Second
)

// A rule is what one kind of sweep wants. Both methods are called in the turn to write.
type rule interface {
	// decide takes a repository that is in reach and was just read. It returns the
	// write that it needs or nil, and false if the read is not enough to tell.
	decide(t *task) (ghclient.Write, bool)
	// wrote is told of each write that GitHub confirmed.
	wrote(t *task)
}

// A task is one repository that a sweep is to change.
type task struct {
	// repo is kept up to date with each read and write.
	repo    *ghclient.Listed
	planned limit.Change
	outcome outcome

	// sent is the latest write, and before is the limit that it replaces.
	sent   ghclient.Write
	before limit.Observation
	// unconfirmed is set once a write has got neither a confirmation nor a refusal.
	unconfirmed bool
	// err is why a write of its own failed.
	err error
}

type outcome int

const (
	// taskQueued waits for a batch.
	taskQueued outcome = iota
	// taskAlone met trouble in a batch, and waits for a request of its own.
	taskAlone
	// taskRefused was refused in a batch, and may get a request of its own.
	taskRefused
	// taskFailed could not be read, or its own request failed.
	taskFailed
	taskWritten
	// taskNeedless no longer needs what was planned.
	taskNeedless
)

func (t *task) written() bool { return t.outcome == taskWritten }

func (t *task) unfinished() bool { return t.outcome != taskWritten && t.outcome != taskNeedless }

// mayShowOwnWrite reports whether the latest read may show the task's own write, whose answer was lost.
func (t *task) mayShowOwnWrite() bool {
	sent, _ := t.sent.(ghclient.LimitWrite)
	return t.unconfirmed && t.repo.Limit.OnTarget().Level == sent.Level
}

// cause is the error of the task's own write or, failing that, of its latest read.
func (t *task) cause() error { return cmp.Or(t.err, t.repo.Err) }

func withOutcome(tasks []*task, outcomes ...outcome) []*task {
	return filter(tasks, func(t *task) bool { return slices.Contains(outcomes, t.outcome) })
}

// A sweep changes one setting on many repositories of one owner. Each write
// follows a read in the same turn, and one repository's trouble stops no other.
type sweep struct {
	client  *ghclient.Client
	owner   names.Login
	needs   names.Needs
	setting reconcile.Setting
	rule    rule
	// stopped is the error that ended the sweep, since every other write would have met it too.
	stopped error
}

// run gives the tasks their outcomes, in their order.
func (s *sweep) run(ctx context.Context, tasks []*task) {
	if s.stopped != nil {
		return
	}
	s.stopped = s.pass(ctx, tasks)
	notFound := func(t *task) bool { return t.unfinished() && errors.Is(t.err, ghclient.ErrNotFound) }
	if s.stopped != nil || !slices.ContainsFunc(tasks, notFound) {
		return
	}
	if s.stopped = s.client.Wait(ctx, newRepositoryLag, "a new repository may answer 404"); s.stopped != nil {
		return
	}
	for _, t := range tasks {
		if notFound(t) || t.outcome == taskRefused {
			t.outcome, t.err = taskQueued, nil
		}
	}
	s.stopped = s.pass(ctx, tasks)
}

// pass writes in batches first, so that the retries of a few hold up none of the many.
func (s *sweep) pass(ctx context.Context, tasks []*task) error {
	for queue := withOutcome(tasks, taskQueued); len(queue) > 0 && s.client.BatchSize() > 0; queue = withOutcome(queue, taskQueued) {
		if err := s.client.WithWriteLock(ctx, func(ctx context.Context) error { return s.writeBatch(ctx, withOutcome(queue, taskQueued)) }); err != nil {
			return err
		}
	}
	for _, t := range withOutcome(tasks, taskQueued, taskAlone) {
		if err := s.writeAlone(ctx, t); err != nil {
			return err
		}
	}

	// Nobody is known to call the limit's mutation, so GitHub may refuse it where REST
	// is accepted. Once that has happened, every refused write gets its own request.
	failed, accepted := 0, false
	for _, t := range spread(withOutcome(tasks, taskRefused)) {
		if failed == maxExplained && !accepted {
			break
		}
		if err := s.writeAlone(ctx, t); err != nil {
			return err
		}
		if accepted = accepted || t.written(); t.outcome == taskFailed {
			failed++
		}
	}
	return nil
}

// spread puts first tasks from all over the list, since neighbours tend to be
// refused for the same reason.
func spread(tasks []*task) (ordered []*task) {
	stride := len(tasks)/maxExplained + 1
	for start := range stride {
		for i := start; i < len(tasks); i += stride {
			ordered = append(ordered, tasks[i])
		}
	}
	return ordered
}

// writeBatch is a step that reads the first tasks in one request, and writes them in another.
func (s *sweep) writeBatch(ctx context.Context, queue []*task) error {
	batch := queue[:min(len(queue), s.client.BatchSize())]
	if len(batch) == 0 {
		return nil
	}
	if err := s.client.Reread(ctx, reposOf(batch), s.needs); err != nil {
		return err
	}
	batch = filter(batch, func(t *task) bool { return s.prepare(t, taskAlone) })
	if len(batch) == 0 {
		return nil
	}
	writes := make([]ghclient.Write, len(batch))
	for i, t := range batch {
		writes[i] = t.sent
	}

	sending, done := pastInterrupt(ctx)
	defer done()
	outcomes, err := s.client.WriteBatch(sending, reposOf(batch), writes)
	for i, t := range batch {
		switch outcomes[i] {
		case ghclient.WriteConfirmed:
			t.outcome = taskWritten
			s.rule.wrote(t)
		case ghclient.WriteRefused:
			t.outcome = taskRefused
		case ghclient.WriteFailed:
			t.outcome, t.unconfirmed = taskAlone, true
		case ghclient.WriteUnconfirmed:
			t.unconfirmed = true
		}
	}
	return err
}

// writeAlone gives one task its outcome. After a write that fails it reads once
// more, which may show that the repository needs none.
func (s *sweep) writeAlone(ctx context.Context, t *task) (err error) {
	for t.outcome = taskAlone; t.outcome == taskAlone && err == nil; {
		err = s.client.WithWriteLock(ctx, func(ctx context.Context) error { return s.writeOne(ctx, t) })
	}
	return err
}

// writeOne is a step that reads one repository, and writes it.
func (s *sweep) writeOne(ctx context.Context, t *task) error {
	repos := []*ghclient.Listed{t.repo}
	if err := s.client.Reread(ctx, repos, s.needs); err != nil {
		return err
	}
	if err := s.client.Complete(ctx, repos, s.needs); err != nil {
		return err
	}
	if ghclient.WillRetry(t.repo.Err) {
		return t.repo.Err
	}
	if !s.prepare(t, taskFailed) {
		return nil
	}
	if t.err != nil {
		t.outcome = taskFailed
		return nil
	}

	sending, done := pastInterrupt(ctx)
	defer done()
	err := s.client.WriteAlone(sending, t.repo, t.sent)
	if err == nil {
		t.outcome = taskWritten
		s.rule.wrote(t)
		return nil
	}
	t.unconfirmed = t.unconfirmed || ghclient.MayHaveArrived(err)
	if ghclient.WillRetry(err) || ghclient.StopsEverything(err) {
		return err
	}
	t.err = err
	return nil
}

// prepare reports whether a task needs a write now, and otherwise gives it its outcome.
func (s *sweep) prepare(t *task, ifUnreadable outcome) bool {
	if !inReach(t.repo) {
		t.outcome = taskNeedless
		return false
	}
	var write ghclient.Write
	decided := readable(t.repo)
	if decided {
		write, decided = s.rule.decide(t)
	}
	switch {
	case !decided:
		t.outcome = ifUnreadable
		return false
	case write == nil:
		t.outcome = taskNeedless
		return false
	case !t.mayShowOwnWrite():
		t.before = t.repo.Limit
	}
	t.sent = write
	return true
}

func reposOf(tasks []*task) []*ghclient.Listed {
	repos := make([]*ghclient.Listed, len(tasks))
	for i, t := range tasks {
		repos[i] = t.repo
	}
	return repos
}

// pastInterrupt returns a context for a write, which outlasts an interrupt for a
// while so that the answer is not lost. After an interrupt it has ended already.
func pastInterrupt(ctx context.Context) (context.Context, context.CancelFunc) {
	if ctx.Err() != nil {
		return ctx, func() {}
	}
	sending, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(interruptGrace, cancel) })
	return sending, func() {
		stop()
		cancel()
	}
}
