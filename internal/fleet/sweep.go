package fleet

import (
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

const (
	// maxFailuresToExplain bounds how many of the writes that a batch refused may fail again
	// on their own. Only a write that is sent on its own gets an error that says why.
	maxFailuresToExplain = 10
	// newRepositoryLag is how long a new repository may return 404. Users have reported such a
	// lag on other endpoints. That it applies to these, and its length, are assumed.
	newRepositoryLag = 10 * time.Second
	// interruptGrace is how long a write in flight may take after an interrupt.
	interruptGrace = 5 * time.Second
)

// A rule says what one kind of sweep wants. The sweep calls both methods while it holds the write lock.
type rule interface {
	// decide returns the write that a repository needs, or nil if it needs none. The repository
	// is active, and was just read. decided is false if that read is not enough to tell.
	decide(t *task) (write ghclient.Write, decided bool)
	// wrote is called after each write that GitHub has confirmed.
	wrote(t *task)
}

// A sweep changes one setting on many repositories of one owner. It holds the write lock from
// each read to the write that follows it. An error on one repository does not stop the others.
type sweep struct {
	client  *ghclient.Client
	owner   names.Login
	needs   names.Needs
	setting reconcile.Setting
	rule    rule
	// stopped is the error that ended the sweep early, because every other write would have met it too.
	stopped error
}

// run works through the tasks in order, and sets the outcome of each. If a write returns 404, the
// repository may be new, so it waits and makes a second pass.
func (s *sweep) run(ctx context.Context, tasks []*task) {
	if s.stopped != nil {
		return
	}
	s.stopped = s.pass(ctx, tasks)
	notFound := func(t *task) bool { return t.unfinished() && errors.Is(t.err, ghclient.ErrNotFound) }
	if s.stopped != nil || !slices.ContainsFunc(tasks, notFound) {
		return
	}
	s.stopped = s.client.Wait(ctx, newRepositoryLag, "a new repository may return 404")
	if s.stopped != nil {
		return
	}
	for _, t := range tasks {
		if notFound(t) || t.outcome == taskRefused {
			t.outcome = taskQueued
			t.err = nil
		}
	}
	s.stopped = s.pass(ctx, tasks)
}

// pass tries each task once. It writes in batches first, so that the retries of
// a few repositories do not hold up all the others.
func (s *sweep) pass(ctx context.Context, tasks []*task) error {
	queue := withOutcome(tasks, taskQueued)
	for len(queue) > 0 && s.client.BatchSize() > 0 {
		// WithWriteLock may call this again after an error, when some of the tasks are no longer queued.
		writeNext := func(ctx context.Context) error { return s.writeBatch(ctx, withOutcome(queue, taskQueued)) }
		if err := s.client.WithWriteLock(ctx, writeNext); err != nil {
			return err
		}
		queue = withOutcome(queue, taskQueued)
	}
	for _, t := range withOutcome(tasks, taskQueued, taskSendAlone) {
		if err := s.writeAlone(ctx, t); err != nil {
			return err
		}
	}
	return s.resendRefused(ctx, withOutcome(tasks, taskRefused))
}

// resendRefused sends, one at a time, the writes that GitHub refused in a batch. It gives up after a few
// failures, unless one write succeeds. No other client is known to use the mutation that sets a limit, so
// GitHub may refuse it where it accepts REST, and then every write needs a request of its own.
func (s *sweep) resendRefused(ctx context.Context, refused []*task) error {
	failed := 0
	anyAccepted := false
	for _, t := range spread(refused) {
		if failed == maxFailuresToExplain && !anyAccepted {
			break
		}
		if err := s.writeAlone(ctx, t); err != nil {
			return err
		}
		if t.written() {
			anyAccepted = true
		}
		if t.outcome == taskFailed {
			failed++
		}
	}
	return nil
}

// spread reorders the tasks so that the first few come from all over the list, since
// repositories with similar names tend to be refused for the same reason.
func spread(tasks []*task) (ordered []*task) {
	stride := len(tasks)/maxFailuresToExplain + 1
	for start := range stride {
		for i := start; i < len(tasks); i += stride {
			ordered = append(ordered, tasks[i])
		}
	}
	return ordered
}

// writeBatch reads the first tasks of the queue in one request, and writes them in another.
// The caller holds the write lock.
func (s *sweep) writeBatch(ctx context.Context, queue []*task) error {
	batch := queue[:min(len(queue), s.client.BatchSize())]
	if len(batch) == 0 {
		return nil
	}
	if err := s.client.Reread(ctx, reposOf(batch), s.needs); err != nil {
		return err
	}
	batch = filter(batch, func(t *task) bool { return s.prepare(t, taskSendAlone) })
	if len(batch) == 0 {
		return nil
	}
	writes := make([]ghclient.Write, len(batch))
	for i, t := range batch {
		writes[i] = t.sent
	}

	sending, done := withInterruptGrace(ctx)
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
			t.outcome = taskSendAlone
			t.unconfirmed = true
		case ghclient.WriteUnconfirmed:
			t.unconfirmed = true
		}
	}
	return err
}

// writeAlone finishes one task with requests of its own. After a write that fails, it reads
// once more, which may show that the repository needs no write.
func (s *sweep) writeAlone(ctx context.Context, t *task) error {
	t.outcome = taskSendAlone
	for t.outcome == taskSendAlone {
		if err := s.client.WithWriteLock(ctx, func(ctx context.Context) error { return s.writeOne(ctx, t) }); err != nil {
			return err
		}
	}
	return nil
}

// writeOne reads one repository, and writes it. The caller holds the write lock.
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
		// The write has failed before, and this read shows that it is still needed.
		t.outcome = taskFailed
		return nil
	}

	sending, done := withInterruptGrace(ctx)
	defer done()
	err := s.client.WriteAlone(sending, t.repo, t.sent)
	if err == nil {
		t.outcome = taskWritten
		s.rule.wrote(t)
		return nil
	}
	t.unconfirmed = t.unconfirmed || ghclient.MayHaveArrived(err)
	if ghclient.WillRetry(err) || ghclient.AffectsAllTargets(err) {
		return err
	}
	t.err = err
	return nil
}

// prepare reports whether a task needs a write now, and puts that write in t.sent. Otherwise it
// sets the task's outcome, which is ifUnreadable if the read was not enough to decide.
func (s *sweep) prepare(t *task, ifUnreadable outcome) bool {
	if !isActive(t.repo) {
		t.outcome = taskNotNeeded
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
		t.outcome = taskNotNeeded
		return false
	case !t.mayShowOwnWrite():
		t.before = t.repo.Limit
	}
	t.sent = write
	return true
}

// withInterruptGrace returns a context for a write. It ends interruptGrace after ctx does, so that an
// interrupt does not lose the response. If ctx has already ended, so has the result, and nothing is sent.
func withInterruptGrace(ctx context.Context) (context.Context, context.CancelFunc) {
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
