package fleet

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// maxWeakenedNames bounds a list of the repositories that lose protection.
const maxWeakenedNames = 500

// UnfinishedError says which of many repositories were left as they were. Cause
// is why, for the first of them or for all.
type UnfinishedError struct {
	Summary, Detail string
	Cause           error
}

func (e *UnfinishedError) Error() string { return e.Summary + ": " + e.Cause.Error() }

// unfinished is nil if every task is done. retry tells the user how to finish.
func (s *sweep) unfinished(tasks []*task, retry string) error {
	left := filter(tasks, (*task).unfinished)
	if len(left) == 0 {
		return nil
	}
	var cause error = &reconcile.RequestError{Verb: "change", Noun: "repositories", Target: ghclient.Organization{Login: s.owner}, Err: s.stopped}
	if s.stopped == nil {
		// A refusal in a batch gives no reason, so those are explained by a task that had its own request.
		first := append(withOutcome(left, taskFailed), filter(tasks, func(t *task) bool { return t.cause() != nil })...)[0]
		if cause = whyUnreadable(s.setting, first.repo, s.needs); first.err != nil {
			cause = s.setting.Failure("change", first.repo.Ref().Target, false, first.err)
		}
	}
	detail := fmt.Sprintf("Still to do: %s.", namesOf(reposOf(left)))
	if written := len(filter(tasks, (*task).written)); written > 0 {
		detail += fmt.Sprintf(" Changed: %s.", repositories(written))
	}
	return &UnfinishedError{
		Summary: fmt.Sprintf("Could not change %s of %s", repositories(len(left)), s.owner),
		Detail:  detail + " " + retry,
		Cause:   cause,
	}
}

// errUnreadable is nil without repositories. consequence is followed by their names.
func errUnreadable(setting reconcile.Setting, repos []*ghclient.Listed, needs names.Needs, consequence string) error {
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
		return setting.Failure("read", repo.Ref().Target, false, repo.Err)
	}
	if needs.Policy && len(needs.Unread(repo.Traits)) == 0 {
		return &reconcile.ExplainedError{
			Summary: fmt.Sprintf("GitHub does not show the contribution policy of %s", repo.Repository),
			Detail: fmt.Sprintf(`GitHub gave no value for the contribution policy of %s, which is never taken for "all". If that lasts, give the `+
				`credentials the repository permission "Administration: write", or exclude the repository by name.`, repo.Repository),
		}
	}
	return &reconcile.ExplainedError{
		Summary: fmt.Sprintf("Cannot read the topics or properties of %s", repo.Repository),
		Detail: fmt.Sprintf("GitHub did not show the %s of %s. Give the credentials access to that, or exclude the repository by name.",
			names.Some(needs.Unread(repo.Traits)), repo.Repository),
	}
}

// vanishedWarning speaks of the repositories that were to be protected, and could
// no longer be found under their owner. They may still be public.
func vanishedWarning(owner names.Login, tasks []*task) []reconcile.Warning {
	return skippedWarning(owner, reposOf(filter(tasks, func(t *task) bool { return t.planned != limit.DueLift && (t.repo.Gone || t.repo.Blocked) })))
}

// goneWarning is vanishedWarning for those that were lost between the listing and their own read.
func (l *listing) goneWarning(selection names.Selection) []reconcile.Warning {
	return skippedWarning(l.owner, filter(l.repos, func(repo *ghclient.Listed) bool {
		return repo.Gone && selection.Match(repo.Repository, repo.Traits) != names.Mismatched
	}))
}

func skippedWarning(owner names.Login, vanished []*ghclient.Listed) []reconcile.Warning {
	return warningIf(len(vanished) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Skipped %s that %s no longer shows", repositories(len(vanished)), owner),
		Detail: fmt.Sprintf("Nothing was set on: %s. Each is blocked, private, transferred or deleted, unless %s was renamed. "+
			`In that case they may be open: correct "owner", and run this again.`, namesOf(vanished), owner),
	})
}

// wrongEndWarning speaks of the writes whose answer confirms the level, but not the end.
func wrongEndWarning(owner names.Login, tasks []*task) []reconcile.Warning {
	wrong := reposOf(filter(tasks, func(t *task) bool {
		sent, _ := t.sent.(ghclient.LimitWrite)
		return t.written() && sent.Level != "" && !limit.Terms(sent).ConfirmedBy(t.repo.Limit)
	}))
	return warningIf(len(wrong) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Setting limits in %s did not move their end", owner),
		Detail: fmt.Sprintf("GitHub accepted the writes, but the limits of %s end at other times than they should, the first at %s. "+
			"To restart one, lift it on GitHub and run this again.", namesOf(wrong), firstEnd(wrong)),
	})
}

func warningIf(applies bool, warning reconcile.Warning) []reconcile.Warning {
	if !applies {
		return nil
	}
	return []reconcile.Warning{warning}
}

// firstEnd is when the first of the repositories' limits ends.
func firstEnd(repos []*ghclient.Listed) string {
	if len(repos) == 0 {
		return ""
	}
	return firstToEnd(repos).Limit.InForce.ExpiresAt.Format(time.RFC3339)
}

func firstToEnd(repos []*ghclient.Listed) *ghclient.Listed {
	return slices.MinFunc(repos, func(a, b *ghclient.Listed) int { return a.Limit.InForce.ExpiresAt.Compare(b.Limit.InForce.ExpiresAt) })
}

// namesOf lists the first few repositories, without their owner, and counts the rest.
func namesOf(repos []*ghclient.Listed) string { return names.Some(allNames(repos)) }

// everyName lists repositories that lose protection, which a reader must be able to check one by one.
func everyName(all []string) string {
	if len(all) <= maxWeakenedNames {
		return strings.Join(all, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(all[:maxWeakenedNames], ", "), len(all)-maxWeakenedNames)
}

// weakenedHeading ends the heading of a warning about lost protection. It names the first repository,
// because Terraform shows only one of the warnings that share a heading, and each must be seen.
func weakenedHeading(owner names.Login, all []string) string {
	switch len(all) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("1 repository of %s (%s)", owner, all[0])
	}
	return fmt.Sprintf("%s of %s (%s and more)", repositories(len(all)), owner, all[0])
}

// naming ends a sentence with the count and the names of repositories that lose protection.
// It is empty if there are none.
func naming(start string, owner names.Login, all []string) string {
	if len(all) == 0 {
		return ""
	}
	return fmt.Sprintf("%s %s of %s: %s.", start, repositories(len(all)), owner, everyName(all))
}

// paragraphs joins those that are not empty.
func paragraphs(texts ...string) string {
	return strings.Join(filter(texts, func(text string) bool { return text != "" }), "\n\n")
}

func allNames(repos []*ghclient.Listed) []string {
	all := make([]string, len(repos))
	for i, repo := range repos {
		all[i] = repo.Repository.Name()
	}
	slices.SortFunc(all, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return all
}

func repositories(count int) string {
	if count == 1 {
		return "1 repository"
	}
	return fmt.Sprintf("%d repositories", count)
}
