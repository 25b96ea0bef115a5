// Package fleet makes many of an owner's repositories agree with what is wanted.
// One sweep makes the writes, and the baseline, the lockdown and the policies each give it a rule.
// Like package reconcile, it knows nothing of Terraform.
package fleet

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// maxListingAge is how long a listing serves the next step of the same run.
const maxListingAge = 5 * time.Second

// Run is one provider configuration during one plan or one apply. It shares the
// client and the ledger with the single resources, and is safe for concurrent use.
type Run struct {
	client    *ghclient.Client
	ledger    *reconcile.Ledger
	last      atomic.Pointer[listing]
	refreshes refreshes
	// latest holds the listing that was last kept of each owner and setting, by listingKey.
	latest sync.Map
	// created holds each owner for which this run has created a baseline.
	created sync.Map
}

// NewRun starts a run. With a nil client it can only plan.
func NewRun(shared *reconcile.Run) *Run { return &Run{client: shared.Client, ledger: shared.Ledger} }

// listing is an owner's public repositories, in order of name.
type listing struct {
	owner names.Login
	needs names.Needs
	repos []*ghclient.Listed
	// at is on the client's clock.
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

// keep offers a listing to the next step. Terraform plans right after it reads, and
// again right before it applies, so each would otherwise list the owner twice.
// The caller must no longer change it.
func (r *Run) keep(l *listing) {
	l.at = r.client.Now()
	r.last.Store(l)
	r.latest.Store(listingKey(l.owner, l.needs), l)
}

// refreshed returns what this run has read of an owner, however long ago. It is nil
// in a run with no refresh, such as the apply of a plan.
func (r *Run) refreshed(owner names.Login, needs names.Needs) *listing {
	stored, _ := r.latest.Load(listingKey(owner, needs))
	l, _ := stored.(*listing)
	return l
}

// listingKey keeps a listing of policies apart from one of limits, since only the latter has GitHub's clock.
func listingKey(owner names.Login, needs names.Needs) string {
	return fmt.Sprint(strings.ToLower(owner.String()), needs.Policy)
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

// listAgain takes a copy of the listing that was kept, if that will do.
func (r *Run) listAgain(ctx context.Context, owner names.Login, needs names.Needs) (*listing, error) {
	last := r.last.Swap(nil)
	if last == nil || !last.owner.Equal(owner) || !last.needs.Covers(needs) || r.client.Now().Sub(last.at) > maxListingAge {
		return r.list(ctx, owner, needs)
	}
	l := &listing{owner: owner, needs: needs, repos: slices.Clone(last.repos)}
	for i, repo := range l.repos {
		clone := *repo
		l.repos[i] = &clone
	}
	return l, nil
}

// complete asks REST for what the listing lacks of the wanted repositories.
func (r *Run) complete(ctx context.Context, l *listing, wanted func(*ghclient.Listed) bool) error {
	if err := r.client.Complete(ctx, filter(l.repos, wanted), l.needs); err != nil {
		return listingFailure(l.owner, err)
	}
	return nil
}

func listingFailure(owner names.Login, err error) error {
	return &reconcile.RequestError{Verb: "read", Noun: "repositories", Target: ghclient.Organization{Login: owner}, Err: err}
}

// inReach reports whether a sweep may touch a repository at all.
func inReach(repo *ghclient.Listed) bool { return !repo.Archived && !repo.Blocked && !repo.Gone }

// readable takes GraphQL's null for no limit, since the write that follows proves the permission.
func readable(repo *ghclient.Listed) bool {
	return repo.Reading == ghclient.ReadKnown || repo.Reading == ghclient.ReadAsNull
}

func underOwner(repo *ghclient.Listed) bool { return readable(repo) && repo.Limit.Inherited }

// correct replaces a read that lags what this apply has written.
func (r *Run) correct(repo *ghclient.Listed) {
	if readable(repo) {
		repo.Limit = r.ledger.Correct(repo.Ref(), repo.Limit)
	}
}

// selects is the selection's answer for a repository that is in reach.
func selects(selection names.Selection, repo *ghclient.Listed) names.Match {
	if !inReach(repo) {
		return names.Mismatched
	}
	return selection.Match(repo.Repository, repo.Traits)
}

func filter[T any](all []T, wanted func(T) bool) []T {
	var kept []T
	for _, item := range all {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
