package fleet

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// noticesOfSelection speaks of the entries that are probably mistakes.
func (l *listing) noticesOfSelection(selection names.Selection) []reconcile.Notice {
	return append(l.noticesOfBlock("include", selection.Include, inReach),
		l.noticesOfBlock("exclude", selection.Exclude, func(*ghclient.Listed) bool { return true })...)
}

// noticesOfBlock speaks of one block's entries. among picks the repositories on which it can act.
func (l *listing) noticesOfBlock(block string, selector names.Selector, among func(*ghclient.Listed) bool) []reconcile.Notice {
	return append(noticeOfRegexp(block, selector), l.noticeOfUnmatched(block, selector, among)...)
}

func (l *listing) noticeOfUnmatched(block string, selector names.Selector, among func(*ghclient.Listed) bool) []reconcile.Notice {
	entries := selector.Unmatched(func(yield func(names.Repository, names.Traits) bool) {
		for _, repo := range l.repos {
			if among(repo) && !yield(repo.Repository, repo.Traits) {
				return
			}
		}
	})
	return noticeIf(len(entries) > 0, reconcile.Notice{
		Summary: "An entry matches no repository",
		Detail: fmt.Sprintf("Of the public repositories of %s on which %q can act, none matches %s. Check the spelling, "+
			"and whether it was renamed, archived or left out.", l.owner, block, names.Some(entries)),
	})
}

// noticeOfUnlistedNames is for a plan that edits nothing, so that a renamed repository
// does not drop out of a block in silence.
func (l *listing) noticeOfUnlistedNames(blocks string, selectors ...names.Selector) []reconcile.Notice {
	unlisted := l.unlistedNames(selectors...)
	return noticeIf(len(unlisted) > 0, reconcile.Notice{
		Summary: "A name matches no repository",
		Detail: fmt.Sprintf("%s has no public repository named %s. If one was renamed, it is no longer covered by its entry in %s: "+
			"correct the name. If it is private or gone, remove the name.", l.owner, names.Some(unlisted), blocks),
	})
}

// unlistedNames returns the names with no wildcard that are no public repository of the owner, in order.
func (l *listing) unlistedNames(selectors ...names.Selector) []string {
	unlisted := map[string]bool{}
	for _, selector := range selectors {
		for _, glob := range filter(selector.Names, names.Glob.IsLiteral) {
			unlisted[glob.String()] = true
		}
	}
	for _, repo := range l.repos {
		delete(unlisted, strings.ToLower(repo.Repository.Name()))
	}
	return slices.Sorted(maps.Keys(unlisted))
}

// unknownNames is unlistedNames without the private repositories, at a request for each name.
func (r *Run) unknownNames(ctx context.Context, l *listing, selector names.Selector) []string {
	return filter(l.unlistedNames(selector), func(name string) bool {
		repo, err := names.ParseRepository(name)
		return err != nil || !r.client.IsPrivate(ctx, repo.Under(l.owner))
	})
}

func noticeOfRegexp(block string, selector names.Selector) []reconcile.Notice {
	var patterns []string
	for _, glob := range filter(selector.Names, names.Glob.LooksLikeRegexp) {
		patterns = append(patterns, fmt.Sprintf("%q", glob))
	}
	return noticeIf(len(patterns) > 0, reconcile.Notice{
		Summary: "Names are globs, not regular expressions",
		Detail: fmt.Sprintf(`%q has %s, where ".*" matches only a dot and what follows it. Write "*" for any text: by itself it matches `+
			`everything. If the dot is meant, write "[.]*".`, block, names.Some(patterns)),
	})
}
