package fleet

import (
	"context"
	"fmt"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// maxListingAge is how long the next step of the same run may reuse a listing.
const maxListingAge = 5 * time.Second

// listing is an owner's public repositories, in order of name.
type listing struct {
	owner names.Login
	needs names.Needs
	repos []*ghclient.Listed
	// at is when the listing was cached, on the client's clock and not GitHub's.
	at time.Time
}

// list reads an owner's repositories afresh.
func (r *Run) list(ctx context.Context, owner names.Login, needs names.Needs) (*listing, error) {
	repos, err := r.client.ListRepositories(ctx, owner, needs)
	if err != nil {
		return nil, listingFailure(owner, err)
	}
	l := &listing{owner: owner, needs: needs, repos: make([]*ghclient.Listed, len(repos))}
	for i := range repos {
		l.repos[i] = &repos[i]
	}
	return l, nil
}

// cacheListing offers a listing to the next step. Terraform plans right after it refreshes, and again
// right before it applies, so each run would otherwise list the owner twice. The caller must no
// longer change the listing.
func (r *Run) cacheListing(l *listing) {
	l.at = r.client.Now()
	r.reusable.Store(l)
	r.listings.Store(listingKey(l.owner, l.needs), l)
}

// discardReusableListing makes the next listOrReuse read from GitHub, as a refresh must.
func (r *Run) discardReusableListing() { r.reusable.Store(nil) }

// listOrReuse returns a copy of the reusable listing if that is recent and holds all
// that is needed. Otherwise it lists the owner again.
func (r *Run) listOrReuse(ctx context.Context, owner names.Login, needs names.Needs) (*listing, error) {
	last := r.reusable.Swap(nil)
	fits := last != nil && last.owner.Equal(owner) && last.needs.Covers(needs)
	if !fits || r.client.Now().Sub(last.at) > maxListingAge {
		return r.list(ctx, owner, needs)
	}
	l := &listing{owner: owner, needs: needs, repos: slices.Clone(last.repos)}
	for i, repo := range l.repos {
		clone := *repo
		l.repos[i] = &clone
	}
	return l, nil
}

// cachedListing returns this run's latest listing of an owner, however old it is. It is nil
// in a run that has not listed the owner, such as the apply of a saved renewal.
func (r *Run) cachedListing(owner names.Login, needs names.Needs) *listing {
	stored, _ := r.listings.Load(listingKey(owner, needs))
	l, _ := stored.(*listing)
	return l
}

// listingKey keeps a listing of policies apart from one of limits, since only the latter has GitHub's clock.
func listingKey(owner names.Login, needs names.Needs) string {
	return fmt.Sprint(owner.Key(), needs.Policy)
}

// now is the time of the latest read, on GitHub's clock.
func (l *listing) now() time.Time {
	var now time.Time
	for _, repo := range l.repos {
		if repo.Limit.At.After(now) {
			now = repo.Limit.At
		}
	}
	return now
}

// completeThroughREST reads through REST whatever the listing lacks about the repositories that wanted picks.
func (r *Run) completeThroughREST(ctx context.Context, l *listing, wanted func(*ghclient.Listed) bool) error {
	if err := r.client.Complete(ctx, filter(l.repos, wanted), l.needs); err != nil {
		return listingFailure(l.owner, err)
	}
	return nil
}

func listingFailure(owner names.Login, err error) error {
	return &reconcile.RequestError{Verb: "read", Noun: "repositories", Target: ghclient.Organization{Login: owner}, Err: err}
}

// isActive reports whether a repository is neither archived, blocked nor gone. A sweep touches no other.
func isActive(repo *ghclient.Listed) bool { return !repo.Archived && !repo.Blocked && !repo.Gone }

// readable reports whether a repository's setting was read. It takes GraphQL's null to mean no limit.
// If the null meant no permission, the write that follows fails, and says so.
func readable(repo *ghclient.Listed) bool {
	return repo.Reading == ghclient.ReadKnown || repo.Reading == ghclient.ReadAsNull
}

func underOwnersLimit(repo *ghclient.Listed) bool { return readable(repo) && repo.Limit.Inherited }

// correctLag replaces a read that does not yet show what this apply has written.
func (r *Run) correctLag(repo *ghclient.Listed) {
	if readable(repo) {
		repo.Limit = r.ledger.Correct(repo.Ref(), repo.Limit)
	}
}

// selects says whether a selection picks a repository. It picks only active ones.
func selects(selection names.Selection, repo *ghclient.Listed) names.Match {
	if !isActive(repo) {
		return names.Mismatched
	}
	return selection.Match(repo.Repository, repo.Traits)
}
