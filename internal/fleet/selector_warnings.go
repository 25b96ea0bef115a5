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

// selectionWarnings warns of the entries in "include" and "exclude" that are probably mistakes.
func (l *listing) selectionWarnings(selection names.Selection) []reconcile.Warning {
	anyRepository := func(*ghclient.Listed) bool { return true }
	return append(l.blockWarnings("include", selection.Include, isActive), l.blockWarnings("exclude", selection.Exclude, anyRepository)...)
}

// blockWarnings warns of one block's entries that look like regular expressions, or match
// nothing. among picks the repositories on which the block can act.
func (l *listing) blockWarnings(block string, selector names.Selector, among func(*ghclient.Listed) bool) []reconcile.Warning {
	return append(regexpWarning(block, selector), l.unmatchedWarning(block, selector, among)...)
}

func (l *listing) unmatchedWarning(block string, selector names.Selector, among func(*ghclient.Listed) bool) []reconcile.Warning {
	entries := selector.Unmatched(func(yield func(names.Repository, names.Traits) bool) {
		for _, repo := range l.repos {
			if among(repo) && !yield(repo.Repository, repo.Traits) {
				return
			}
		}
	})
	return warningIf(len(entries) > 0, reconcile.Warning{
		Summary: "An entry matches no repository",
		Detail: fmt.Sprintf("In %q, nothing matches %s. The repository may be outside what you select in %s, "+
			"or be private, archived or renamed. Otherwise, check the spelling.", block, names.Some(entries), l.owner),
	})
}

// unlistedNamesWarning warns of names that match no public repository. A plan that edits nothing
// gives it, so that a renamed repository does not drop out of a block unnoticed.
func (l *listing) unlistedNamesWarning(blocks string, selectors ...names.Selector) []reconcile.Warning {
	unlisted := l.unlistedNames(selectors...)
	return warningIf(len(unlisted) > 0, reconcile.Warning{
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

// unknownNames is unlistedNames without the names of private repositories. It makes one request for each unlisted name.
func (r *Run) unknownNames(ctx context.Context, l *listing, selector names.Selector) []string {
	return filter(l.unlistedNames(selector), func(name string) bool {
		repo, err := names.ParseRepository(name)
		return err != nil || !r.client.IsPrivate(ctx, repo.Under(l.owner))
	})
}

func regexpWarning(block string, selector names.Selector) []reconcile.Warning {
	var patterns []string
	for _, glob := range filter(selector.Names, names.Glob.LooksLikeRegexp) {
		patterns = append(patterns, fmt.Sprintf("%q", glob))
	}
	return warningIf(len(patterns) > 0, reconcile.Warning{
		Summary: "Names are globs, not regular expressions",
		Detail: fmt.Sprintf(`%q has %s, where ".*" matches only a dot and what follows it. Write "*" for any text: by itself it matches `+
			`everything. If the dot is meant, write "[.]*".`, block, names.Some(patterns)),
	})
}
