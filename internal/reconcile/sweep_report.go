package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
)

// leftOver returns nil if no task is unfinished. stopped is the error that ended
// the sweep, if any, and retry tells the user how to finish.
func (s *sweep) leftOver(owner names.Login, tasks []*task, stopped error, retry string) error {
	left := filter(tasks, (*task).unfinished)
	if len(left) == 0 || s.override.Inherited {
		return nil
	}
	var cause error
	if stopped != nil {
		cause = &RequestError{Verb: "change", Noun: "repositories' limits", Target: ghclient.Organization{Login: owner}, Err: stopped}
	} else {
		first := left[slices.IndexFunc(left, func(t *task) bool { return t.outcome == taskFailed })]
		cause = first.cause(s.needs)
	}
	detail := fmt.Sprintf("Still to do: %s.", namesOf(left))
	if written := len(filter(tasks, (*task).written)); written > 0 {
		detail += fmt.Sprintf(" Changed: %s.", repositories(written))
	}
	return &UnfinishedError{
		Summary: fmt.Sprintf("Could not change %s of %s", repositories(len(left)), owner),
		Detail:  detail + " " + retry,
		Cause:   cause,
	}
}

// cause says why a task failed.
func (t *task) cause(needs names.Needs) error {
	if t.refusal == nil {
		return whyUnreadable(*t.repo, needs)
	}
	verb := "set"
	if t.lifts() {
		verb = "remove"
	}
	return InteractionLimit.Failure(verb, t.repo.Pin().Target, false, t.refusal)
}

func whyUnreadable(repo ghclient.Listed, needs names.Needs) error {
	if repo.Refusal != nil {
		return InteractionLimit.Failure("read", repo.Pin().Target, false, repo.Refusal)
	}
	return &ExplainedError{
		Summary: fmt.Sprintf("Cannot read the topics or properties of %s", repo.Repository),
		Detail: fmt.Sprintf("GitHub did not show the %s of %s. Give the credentials access to that, or exclude the repository by name.",
			names.Some(needs.Unread(repo.Traits)), repo.Repository),
	}
}

// noticeOfStalls speaks of writes that GitHub accepted without moving a limit's end.
func noticeOfStalls(owner names.Login, tasks []*task) []Notice {
	stalled := filter(tasks, func(t *task) bool {
		return t.written() && !t.lifts() && !t.sent.ConfirmedBy(t.repo.Limit)
	})
	if len(stalled) == 0 {
		return nil
	}
	return []Notice{{
		Summary: fmt.Sprintf("Setting limits in %s did not move their end", owner),
		Detail: fmt.Sprintf("GitHub accepted the writes, but the limits of %s end at other times than they should, the first at %s. "+
			"To restart one, lift it on GitHub and run this again.", namesOf(stalled), firstEnd(stalled)),
	}}
}

// noticeOfVanished speaks of the repositories that were to be limited, and could no
// longer be found under their owner. They may still be public.
func noticeOfVanished(owner names.Login, tasks []*task) []Notice {
	vanished := filter(tasks, func(t *task) bool {
		return t.outcome == taskNeedless && t.planned.Protects() && (t.repo.Gone || t.repo.Blocked)
	})
	if len(vanished) == 0 {
		return nil
	}
	return []Notice{{
		Summary: fmt.Sprintf("Skipped %s that %s no longer shows", repositories(len(vanished)), owner),
		Detail: fmt.Sprintf("No limit was set on: %s. Each is blocked, private, transferred or deleted, unless %s was renamed. "+
			`In that case they may be open: correct "owner", and run this again.`, namesOf(vanished), owner),
	}}
}

// noticeOfUnmatched speaks of the entries that were meant to select something.
func noticeOfUnmatched(owner names.Login, repos []ghclient.Listed, selectable func(ghclient.Listed) bool, selectors ...names.Selector) []Notice {
	var entries []string
	for _, selector := range selectors {
		entries = append(entries, selector.Unmatched(func(yield func(names.Repository, names.Traits) bool) {
			for _, repo := range repos {
				if selectable(repo) && !yield(repo.Repository, repo.Traits) {
					return
				}
			}
		})...)
	}
	if len(entries) == 0 {
		return nil
	}
	return []Notice{{
		Summary: "An entry matches no repository",
		Detail:  fmt.Sprintf("No public repository of %s matches %s. Check the spelling, and whether it was renamed or archived.", owner, names.Some(entries)),
	}}
}

// firstEnd is when the first of the tasks' limits ends.
func firstEnd(tasks []*task) string {
	first := slices.MinFunc(tasks, func(a, b *task) int { return a.repo.Limit.InForce.ExpiresAt.Compare(b.repo.Limit.InForce.ExpiresAt) })
	return first.repo.Limit.InForce.ExpiresAt.Format(time.RFC3339)
}

func filter(tasks []*task, wanted func(*task) bool) []*task {
	var kept []*task
	for _, t := range tasks {
		if wanted(t) {
			kept = append(kept, t)
		}
	}
	return kept
}

// namesOf lists the first few repositories, without their owner, and counts the rest.
func namesOf(tasks []*task) string {
	all := make([]string, len(tasks))
	for i, t := range tasks {
		all[i] = t.repo.Repository.Name()
	}
	slices.SortFunc(all, func(a, b string) int { return cmp.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return names.Some(all)
}

func repositories(count int) string {
	if count == 1 {
		return "1 repository"
	}
	return fmt.Sprintf("%d repositories", count)
}
