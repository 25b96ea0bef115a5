package reconcile

import (
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	// maxReadAge leaves time to send a write before its read is 30 seconds old.
	maxReadAge = 25 * time.Second
	// maxBulkTries is more than it takes to halve a bulk write down to nothing.
	maxBulkTries = 8
	// maxExplained is how many refusals of GraphQL's are put to REST, which says why.
	maxExplained = 10
	// interruptGrace is how long a write in flight may take after an interrupt.
	interruptGrace = 5 * time.Second
)

// A rule says what a repository needs, and the terms to write for it. Zero terms
// lift its limit.
type rule func(ghclient.Listed) (limit.Change, limit.Terms)

// A task is one repository that a sweep is to change.
type task struct {
	// repo is kept up to date with each read and write.
	repo    *ghclient.Listed
	planned limit.Change
	outcome outcome

	// tries counts the writes. sent are the terms of the latest, and replaced is
	// the limit before it.
	tries    int
	sent     limit.Terms
	replaced limit.Lease
	// refusal is why REST refused the write.
	refusal error
}

type outcome int

const (
	taskOpen outcome = iota
	taskWritten
	// taskNeedless no longer needs what was planned.
	taskNeedless
	// taskCeded was to be lifted, and another resource has claimed it.
	taskCeded
	// taskRefused was refused by GraphQL, which does not say why.
	taskRefused
	// taskFailed could not be read, or was refused by REST.
	taskFailed
)

func (t *task) lifts() bool { return t.planned == limit.DueLift }

func (t *task) written() bool { return t.outcome == taskWritten }

func (t *task) unfinished() bool {
	return t.outcome == taskOpen || t.outcome == taskRefused || t.outcome == taskFailed
}

// A sweep changes the limits of many repositories of one owner. Each write
// follows a fresh read, and one repository's trouble stops no other.
type sweep struct {
	*Run
	rule  rule
	needs names.Needs
	// progress, if set, is told of each write that took effect.
	progress func()

	// queue holds the open tasks.
	queue []*task
	// override is the owner's limit, once a read has shown one. It ends the sweep.
	override limit.Observation
}

// perform gives the tasks their outcomes: in bulk, and through REST where that
// fails. An error is one that would stop every other write too.
func (s *sweep) perform(ctx context.Context, tasks []*task) error {
	s.queue = slices.Clone(tasks)
	for s.busy() && s.Client.BulkWriteSize() > 0 {
		if err := s.Client.InTurn(ctx, s.writeBatch); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			s.Client.StopBulkWrites(ctx, err.Error())
		}
	}

	s.queue = append(s.queue, reopenRefused(tasks)...)
	return s.throughREST(ctx)
}

// throughREST writes one repository at a time. While bulk writes are still on, it
// is only there to learn why they were refused.
func (s *sweep) throughREST(ctx context.Context) error {
	for failures, faults := 0, 0; s.busy() && (failures < maxExplained || s.Client.BulkWriteSize() == 0); {
		next := s.queue[0]
		if err := s.Client.InTurn(ctx, s.writeOne); err == nil {
			faults = 0
		} else if faults++; faults < ghclient.OutageFaults && ghclient.IsAny(err, ghclient.ErrServerFailing, ghclient.ErrUnexpected) {
			next.outcome, next.refusal = taskFailed, err
			// Neighbours tend to be broken together, so the sweep goes on from the other end.
			slices.Reverse(s.queue)
			s.queue = liftsLast(s.queue)
		} else {
			return err
		}
		if next.outcome == taskFailed {
			failures++
		}
	}
	return nil
}

func (s *sweep) busy() bool {
	s.queue = slices.DeleteFunc(s.queue, func(t *task) bool { return t.outcome != taskOpen })
	return len(s.queue) > 0 && !s.override.Inherited
}

// reopenRefused puts first those from all over the list, since neighbours tend
// to be refused for the same reason.
func reopenRefused(tasks []*task) []*task {
	refused := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.outcome != taskRefused })
	var spread []*task
	for start, stride := 0, len(refused)/maxExplained+1; start < stride; start++ {
		for i := start; i < len(refused); i += stride {
			refused[i].outcome = taskOpen
			spread = append(spread, refused[i])
		}
	}
	return spread
}

// writeBatch is a step that sends the first tasks in one request.
func (s *sweep) writeBatch(ctx context.Context) error {
	batch := s.first(s.Client.BulkWriteSize())
	if slices.ContainsFunc(batch, s.stale) {
		ahead := s.first(max(len(batch), s.Client.RereadSize()))
		ahead = slices.DeleteFunc(ahead, func(t *task) bool { return !s.stale(t) })
		if err := s.reread(ctx, ahead, s.rule.cannotJudge); err != nil {
			return err
		}
	}

	var writes []ghclient.LimitWrite
	batch = slices.DeleteFunc(batch, func(t *task) bool { return !s.prepare(t) })
	for _, t := range batch {
		writes = append(writes, ghclient.LimitWrite{Repository: *t.repo, Terms: t.sent})
	}
	sending, done := pastInterrupt(ctx)
	defer done()
	results, err := s.Client.WriteLimits(sending, writes)
	for i, t := range batch {
		if t.tries++; results[i].Outcome == ghclient.WriteConfirmed {
			s.confirm(t, results[i].Limit)
		} else if results[i].Outcome == ghclient.WriteRefused || t.tries == maxBulkTries {
			t.outcome = taskRefused
		}
	}
	return err
}

// writeOne is a step that sends the first task through REST. After a refusal the
// task stays open for one more read, which may show that it needs no write.
func (s *sweep) writeOne(ctx context.Context) error {
	t := s.queue[0]
	// REST can write what GraphQL could not read, so here a null is not trusted.
	if err := s.reread(ctx, []*task{t}, func(ghclient.Listed) bool { return true }); err != nil || !s.prepare(t) {
		return err
	}

	sending, done := pastInterrupt(ctx)
	defer done()
	t.tries++
	seen, err := s.Client.WriteLimit(sending, ghclient.LimitWrite{Repository: *t.repo, Terms: t.sent})
	switch {
	case err == nil:
		s.Client.StopBulkWrites(ctx, "REST accepted a write that GraphQL had refused")
		s.confirm(t, seen)
	case t.lifts() && errors.Is(err, ghclient.ErrNotFound):
		// An earlier lift whose answer was lost may have left nothing to lift.
		t.refusal = err
		return s.Client.Wait(ctx, maxLag, "a read may lag a lift")
	case ghclient.IsAboutRepository(err):
		t.refusal = err
	default:
		return err
	}
	return nil
}

// first returns a copy of the first open tasks.
func (s *sweep) first(most int) []*task {
	var open []*task
	for _, t := range s.queue {
		if len(open) == most {
			break
		}
		if t.outcome == taskOpen {
			open = append(open, t)
		}
	}
	return open
}

func (s *sweep) stale(t *task) bool {
	return t.tries > 0 || t.repo.Reading == ghclient.LimitUnread || s.Client.Age(*t.repo) > maxReadAge
}

// reread reads the tasks' repositories again, and asks REST about the nulls that
// are doubted.
func (s *sweep) reread(ctx context.Context, tasks []*task, doubted func(ghclient.Listed) bool) error {
	repos := make([]ghclient.Listed, len(tasks))
	for i, t := range tasks {
		repos[i] = *t.repo
	}
	if err := s.Client.Reread(ctx, repos, s.needs); err != nil {
		return err
	}
	for i, t := range tasks {
		// A null means no permission where the plan has found that already.
		if t.planned == limit.DueUnreadable && repos[i].Reading == ghclient.LimitNull {
			repos[i].Reading = ghclient.LimitUnread
		}
	}
	if err := s.Client.ReadLimits(ctx, repos, doubted); err != nil {
		return err
	}
	for i, t := range tasks {
		*t.repo = repos[i]
		switch {
		case t.tries == 0 || t.repo.Reading != ghclient.LimitKnown || t.repo.Gone || !limit.TookEffect(t.sent, t.replaced, t.repo.Limit):
		case t.lifts():
			s.confirm(t, t.repo.Limit)
		default:
			// Only an answer proves whose limit this is, so the write is sent again.
			t.repo.Limit.InForce = t.replaced
		}
	}
	return nil
}

// prepare reports whether a task needs its write now, and otherwise gives it its
// outcome. It must be called in the step that writes.
func (s *sweep) prepare(t *task) bool {
	if t.outcome != taskOpen {
		return false
	}
	s.catchUp(t.repo)
	if t.repo.Limit.Inherited {
		s.override = t.repo.Limit
	}
	change, terms := s.rule(*t.repo)
	switch {
	case change == limit.DueUnreadable, t.repo.Reading == ghclient.LimitRefused && inReach(*t.repo):
		t.outcome = taskFailed
	case !t.planned.Allows(change):
		t.outcome = taskNeedless
	case change == limit.DueLift && s.Ledger.Claimed(InteractionLimit, t.repo.Pin()):
		t.outcome = taskCeded
	case t.refusal != nil:
		t.outcome = taskFailed
	case change != limit.DueLift:
		s.Ledger.Claim(InteractionLimit, t.repo.Pin())
	}
	t.sent, t.replaced = terms, t.repo.Limit.Own()
	return t.outcome == taskOpen
}

func (s *sweep) confirm(t *task, seen limit.Observation) {
	t.outcome = taskWritten
	t.repo.Limit, t.repo.Reading = seen, ghclient.LimitKnown
	s.Ledger.Wrote(t.repo.Pin(), seen)
	if s.progress != nil {
		s.progress()
	}
}

// catchUp corrects a read with what this run has written since.
func (r *Run) catchUp(repo *ghclient.Listed) {
	if readable(*repo) {
		repo.Limit = r.Ledger.Correct(repo.Pin(), repo.Limit)
	}
}

func (r rule) cannotJudge(repo ghclient.Listed) bool {
	change, _ := r(repo)
	return change == limit.DueUnreadable
}

// inReach reports whether a sweep may touch a repository at all.
func inReach(repo ghclient.Listed) bool { return !repo.Archived && !repo.Blocked && !repo.Gone }

// readable takes GraphQL's null for no limit, since the write that follows proves
// the permission.
func readable(repo ghclient.Listed) bool {
	return repo.Reading == ghclient.LimitKnown || repo.Reading == ghclient.LimitNull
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
