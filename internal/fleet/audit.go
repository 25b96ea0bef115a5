package fleet

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// searchChunk is how many repositories FindLimits reads at a time. It bounds the
// REST reads that are wasted after the last result.
const searchChunk = 100

// Audit is what was found among an owner's public repositories.
type Audit struct {
	// Read holds the repositories whose limit is known.
	Read []*ghclient.Listed
	// Refused holds those that the credentials may not read, and Failed those that met any other error.
	Refused, Failed []*ghclient.Listed
	// Undecided holds those whose selection depends on a topic or a property that GitHub did not show.
	Undecided []*ghclient.Listed

	blocked []*ghclient.Listed
}

// Audit reads the limit in force on each selected repository of an owner.
func (r *Run) Audit(ctx context.Context, owner names.Login, selection names.Selection, includeArchived bool) (Audit, []reconcile.Warning, error) {
	selectable := func(repo *ghclient.Listed) bool { return !repo.Archived || includeArchived }
	match := func(repo *ghclient.Listed) names.Match {
		if !selectable(repo) {
			return names.Mismatched
		}
		return selection.Match(repo.Repository, repo.Traits)
	}
	listed, err := r.list(ctx, owner, selection.Needs())
	if err != nil {
		return Audit{}, nil, err
	}
	inDoubt := func(repo *ghclient.Listed) bool {
		limitUnknown := match(repo) == names.Matched && repo.Reading != ghclient.ReadKnown
		return limitUnknown || match(repo) == names.Undecided
	}
	if err := r.completeThroughREST(ctx, listed, inDoubt); err != nil {
		return Audit{}, nil, err
	}

	var audit Audit
	for _, repo := range listed.repos {
		audit.add(repo, match(repo))
	}
	// An audit is read in every plan, so an exclusion that is not needed yet gets no warning.
	return audit, slices.Concat(audit.blockedWarning(owner), listed.blockWarnings("include", selection.Include, selectable),
		regexpWarning("exclude", selection.Exclude)), nil
}

// FindLimits finds the repositories that have a limit of their own, in order of name, and
// returns them in the audit's Read. It stops once it has found maxResults.
func (r *Run) FindLimits(ctx context.Context, owner names.Login, maxResults int) (Audit, []reconcile.Warning, error) {
	listed, err := r.list(ctx, owner, names.Needs{})
	if err != nil {
		return Audit{}, nil, err
	}
	var audit Audit
	for chunk := range slices.Chunk(listed.repos, searchChunk) {
		if err := r.client.Complete(ctx, chunk, listed.needs); err != nil {
			return Audit{}, nil, listingFailure(owner, err)
		}
		for _, repo := range chunk {
			if repo.Reading != ghclient.ReadKnown || !repo.Limit.OnTarget().IsZero() {
				audit.add(repo, names.Matched)
			}
		}
		if len(audit.Read) >= maxResults {
			audit.Read = audit.Read[:maxResults]
			break
		}
	}

	warnings := audit.blockedWarning(owner)
	if hidden := filter(listed.repos, underOwnersLimit); len(hidden) > 0 {
		warnings = append(warnings, reconcile.Warning{
			Summary: fmt.Sprintf("The limit of %s hides its repositories' own limits", owner),
			Detail:  fmt.Sprintf("GitHub shows the owner's limit, %s, on: %s. Query again after it ends.", hidden[0].Limit.InForce, namesOf(hidden)),
		})
	}
	return audit, warnings, nil
}

func (a *Audit) add(repo *ghclient.Listed, match names.Match) {
	switch {
	case repo.Gone || match == names.Mismatched:
	case repo.Blocked:
		a.blocked = append(a.blocked, repo)
	case deniesAccess(repo.Err):
		a.Refused = append(a.Refused, repo)
	case repo.Err != nil:
		a.Failed = append(a.Failed, repo)
	case match == names.Undecided:
		a.Undecided = append(a.Undecided, repo)
	default:
		a.Read = append(a.Read, repo)
	}
}

// deniesAccess reports whether GitHub responded with 403 or 404, which trying again does not change.
func deniesAccess(err error) bool {
	return ghclient.IsAny(err, ghclient.ErrForbidden, ghclient.ErrNotFound, ghclient.ErrSSO, ghclient.ErrAccessRule)
}

// Failure names the repositories that met an error other than a lack of access, if any.
func (a *Audit) Failure() error {
	return unreadableError(reconcile.InteractionLimit, a.Failed, names.Needs{}, "Nothing is known of the limit of")
}

func (a *Audit) blockedWarning(owner names.Login) []reconcile.Warning {
	return warningIf(len(a.blocked) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Blocked repositories of %s are left out", owner),
		Detail: fmt.Sprintf("GitHub has blocked %s, as it does after a takedown, and shows no limit there. "+
			`In an audit, name them in "exclude" to end this warning.`, FullNamesOf(a.blocked)),
	})
}
