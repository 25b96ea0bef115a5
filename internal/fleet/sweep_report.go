package fleet

import (
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// UnfinishedError says which of many repositories could not be read or changed. Cause is
// the error of the first of them, or the one that stopped them all.
type UnfinishedError struct {
	Summary, Detail string
	Cause           error
}

func (e *UnfinishedError) Error() string { return e.Summary + ": " + e.Cause.Error() }

// unfinishedError names the tasks that are not done. It is nil if all are. retry tells the user how to finish.
func (s *sweep) unfinishedError(tasks []*task, retry string) error {
	left := filter(tasks, (*task).unfinished)
	if len(left) == 0 {
		return nil
	}
	detail := fmt.Sprintf("Still to do: %s.", namesOf(reposOf(left)))
	if written := len(filter(tasks, (*task).written)); written > 0 {
		detail += fmt.Sprintf(" Changed: %s.", repositories(written))
	}
	return &UnfinishedError{
		Summary: fmt.Sprintf("Could not change %s of %s", repositories(len(left)), s.owner),
		Detail:  detail + " " + retry,
		Cause:   s.whyUnfinished(tasks),
	}
}

func (s *sweep) whyUnfinished(tasks []*task) error {
	if s.stopped != nil {
		return &reconcile.RequestError{Verb: "change", Noun: "repositories", Target: ghclient.Organization{Login: s.owner}, Err: s.stopped}
	}
	// A write that is refused in a batch has no error of its own, so take a task that had its own request.
	withCause := filter(tasks, func(t *task) bool { return t.cause() != nil })
	first := slices.Concat(withOutcome(tasks, taskFailed), withCause)[0]
	if first.err != nil {
		return s.setting.Failure("change", first.repo.Ref().Target, first.err)
	}
	return whyUnreadable(s.setting, first.repo, s.needs)
}

// unreadableError names the repositories that cannot be read. It is nil if there are none.
// consequence is the start of a sentence, which their names complete.
func unreadableError(setting reconcile.Setting, repos []*ghclient.Listed, needs names.Needs, consequence string) error {
	if len(repos) == 0 {
		return nil
	}
	return &UnfinishedError{
		Summary: fmt.Sprintf("Cannot read %s of %s", repositories(len(repos)), repos[0].Repository.Owner()),
		Detail:  fmt.Sprintf("%s: %s.", consequence, namesOf(repos)),
		Cause:   whyUnreadable(setting, repos[0], needs),
	}
}

func whyUnreadable(setting reconcile.Setting, repo *ghclient.Listed, needs names.Needs) error {
	if repo.Err != nil {
		return setting.Failure("read", repo.Ref().Target, repo.Err)
	}
	if needs.Policy && len(needs.Unread(repo.Traits)) == 0 {
		return &reconcile.ExplainedError{
			Summary: fmt.Sprintf("GitHub does not show the contribution policy of %s", repo.Repository),
			Detail: fmt.Sprintf(`GitHub gave no value for the contribution policy of %s, and a missing value is never taken for "all". If this continues, give the `+
				`credentials the repository permission "Administration: write", or exclude the repository by name.`, repo.Repository),
		}
	}
	return &reconcile.ExplainedError{
		Summary: fmt.Sprintf("Cannot read the topics or properties of %s", repo.Repository),
		Detail: fmt.Sprintf("GitHub did not show the %s of %s. Give the credentials access to that, or exclude the repository by name.",
			names.Some(needs.Unread(repo.Traits)), repo.Repository),
	}
}

// vanishedWarning warns of the repositories that a sweep was to protect, and could
// no longer find under their owner. They may still be public.
func vanishedWarning(owner names.Login, tasks []*task) []reconcile.Warning {
	return skippedWarning(owner, reposOf(filter(tasks, func(t *task) bool {
		vanished := t.repo.Gone || t.repo.Blocked
		return vanished && t.planned != limit.DueLift
	})))
}

// goneWarning is vanishedWarning for the repositories that vanished between the listing and their own read.
func (l *listing) goneWarning(selection names.Selection) []reconcile.Warning {
	return skippedWarning(l.owner, filter(l.repos, func(repo *ghclient.Listed) bool {
		return repo.Gone && selection.Match(repo.Repository, repo.Traits) != names.Mismatched
	}))
}

func skippedWarning(owner names.Login, vanished []*ghclient.Listed) []reconcile.Warning {
	return warningIf(len(vanished) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Skipped %s that %s no longer shows", repositories(len(vanished)), owner),
		Detail: fmt.Sprintf("Nothing was set on: %s. Each is blocked, private, transferred or deleted, unless %s was renamed. "+
			`If the owner was renamed, they may be open: correct "owner", and run this again.`, namesOf(vanished), owner),
	})
}

// wrongEndWarning warns of the writes whose response has the level that was sent, but not the end.
func wrongEndWarning(owner names.Login, tasks []*task) []reconcile.Warning {
	wrong := reposOf(filter(tasks, func(t *task) bool {
		sent, _ := t.sent.(ghclient.LimitWrite)
		return t.written() && sent.Level != "" && !limit.Terms(sent).ConfirmedBy(t.repo.Limit)
	}))
	return warningIf(len(wrong) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Setting limits in %s did not move their end", owner),
		Detail: fmt.Sprintf("GitHub accepted the writes, but the limits of %s do not end when they should. The first ends at %s. "+
			"To restart one, lift it on GitHub and run this again.", namesOf(wrong), firstEnd(wrong)),
	})
}
