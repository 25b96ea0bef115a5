package ghclient

import (
	"context"
	"strings"
	"sync"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	// restReads is how many of an owner's repositories are read through REST
	// before GraphQL is used, and unpagedReads how many before its pages are.
	// An owner of which fewer are read would not repay either.
	restReads    = 10
	unpagedReads = restReads + fullBatch
	// A batch goes out when fullBatch reads wait, which is Terraform's default
	// parallelism, or when no more have come for batchQuiet.
	fullBatch  = 10
	batchQuiet = 50 * time.Millisecond
	// cacheLife bounds how old an answer can be in a long run.
	cacheLife = 5 * time.Minute
)

// readAhead answers reads of repositories' limits in bulk.
//
// Terraform asks for ten repositories at a time, in no useful order, and never
// says how many will follow. So reads that miss are fetched in batches, while
// each miss also keeps the owner's pages coming in the background. Once half of
// the pages are in, misses wait for the rest instead: that at most doubles the
// time already spent, and halves the number of batches.
type readAhead struct {
	// background is for queries that serve many reads, and so belong to none.
	// It carries only the logger.
	background context.Context
	graph      *graph
	clock      Clock

	mu     sync.Mutex
	reads  map[string]int
	caches map[string]*ownerCache
	// What a write has touched is read through REST for the rest of the run.
	writtenIDs    map[int64]bool
	writtenOwners map[string]bool

	batches  map[*ownerCache]*batch
	waiting  int
	inFlight int
	quiet    *time.Timer
}

// ownerCache is what is known of one owner's repositories.
type ownerCache struct {
	owner   names.Login
	since   time.Time
	entries map[string]entry
	pager   *pager

	// round is closed when the pages on their way arrive, and nil if none are.
	round             chan struct{}
	halfway, complete bool
}

// entry is a public repository under its current name. The zero value is one
// that nothing is known of.
type entry struct {
	name     names.Repository
	id       int64
	archived bool
	// limit is nil when only REST can tell. null says that GraphQL gave a null,
	// which means no limit or no permission.
	limit *limit.Observation
	null  bool
}

// newEntry leaves a blocked repository to REST, which says why it is blocked.
func newEntry(repo Listed) entry {
	if repo.Blocked {
		return entry{}
	}
	e := entry{name: repo.Repository, id: repo.ID, archived: repo.Archived, null: repo.Reading == ReadAsNull}
	if seen := repo.Limit; repo.Reading == ReadKnown || e.null {
		e.limit = &seen
	}
	return e
}

type batch struct {
	repos []*Listed
	done  chan struct{}
}

func newReadAhead(background context.Context, g *graph, clock Clock) *readAhead {
	return &readAhead{
		background: background, graph: g, clock: clock,
		reads: map[string]int{}, caches: map[string]*ownerCache{},
		writtenIDs: map[int64]bool{}, writtenOwners: map[string]bool{},
		batches: map[*ownerCache]*batch{},
	}
}

func ownerKey(owner names.Login) string    { return strings.ToLower(owner.String()) }
func nameKey(repo names.Repository) string { return strings.ToLower(repo.Name()) }

// lookUp returns what GraphQL says of a target, or the zero entry to leave it
// to REST.
func (r *readAhead) lookUp(ctx context.Context, target Target) entry {
	repo, ok := target.(Repository)
	if !ok {
		return entry{}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	owner := ownerKey(repo.Owner())
	if r.reads[owner]++; r.reads[owner] <= restReads {
		return entry{}
	}

	cache := r.cacheOf(repo.Owner())
	for asked := false; ; {
		resolved, hit := cache.entries[nameKey(repo.Repository)]
		if r.writtenOwners[owner] || r.writtenIDs[resolved.id] || r.graph.reads.get() == 0 {
			return entry{}
		}
		if hit || asked || cache.complete || ctx.Err() != nil {
			return resolved
		}

		r.keepPaging(cache)
		arrival := cache.round
		if !cache.halfway {
			arrival, asked = r.enqueue(cache, repo.Repository), true
		}
		r.mu.Unlock()
		select {
		case <-arrival:
		case <-ctx.Done():
		}
		r.mu.Lock()
	}
}

// invalidate is called before a write is sent, so that neither what has
// arrived nor what is on its way can be served after it.
func (r *readAhead) invalidate(resolved Resolved) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, ok := resolved.target.(Repository); ok {
		r.writtenIDs[resolved.id] = true
	} else {
		r.writtenOwners[ownerKey(resolved.target.Owner())] = true
	}
}

// The methods below are called with mu held.

func (r *readAhead) cacheOf(owner names.Login) *ownerCache {
	now := r.clock.Now()
	cache := r.caches[ownerKey(owner)]
	if cache == nil || now.Sub(cache.since) > cacheLife {
		cache = &ownerCache{owner: owner, since: now, entries: map[string]entry{}, pager: newPager(r.graph, owner, names.Needs{})}
		r.caches[ownerKey(owner)] = cache
	}
	return cache
}

func (cache *ownerCache) store(repos ...Listed) {
	for _, repo := range repos {
		if repo.ID != 0 {
			cache.entries[nameKey(repo.Repository)] = newEntry(repo)
		}
	}
}

// keepPaging starts one round, so the pages stop when the misses do.
func (r *readAhead) keepPaging(cache *ownerCache) {
	if r.reads[ownerKey(cache.owner)] <= unpagedReads || cache.round != nil {
		return
	}
	cache.round = make(chan struct{})
	go func() {
		repos, err := cache.pager.round(r.background)

		r.mu.Lock()
		defer r.mu.Unlock()
		cache.store(repos...)
		cache.halfway, cache.complete = cache.pager.halfway(), cache.pager.done || err != nil
		close(cache.round)
		cache.round = nil
	}()
}

func (r *readAhead) enqueue(cache *ownerCache, name names.Repository) chan struct{} {
	b := r.batches[cache]
	if b == nil {
		b = &batch{done: make(chan struct{})}
		r.batches[cache] = b
	}
	b.repos = append(b.repos, &Listed{Repository: name})
	if r.waiting++; r.waiting >= fullBatch {
		r.flush()
	} else {
		r.flushWhenQuiet()
	}
	return b.done
}

// flushWhenQuiet holds back while a batch is out, so that reads that were once
// split into two small batches join again.
func (r *readAhead) flushWhenQuiet() {
	if r.quiet != nil {
		r.quiet.Stop()
	}
	if r.waiting == 0 || r.inFlight > 0 {
		return
	}
	r.quiet = time.AfterFunc(batchQuiet, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.flush()
	})
}

func (r *readAhead) flush() {
	for cache, b := range r.batches {
		r.inFlight++
		go func() {
			// After a failure the reads find no entry, and go to REST.
			_ = r.graph.lookUp(r.background, reading{owner: cache.owner, traffic: transport.GraphQLOptionalRead}, b.repos)

			r.mu.Lock()
			defer r.mu.Unlock()
			for _, repo := range b.repos {
				cache.store(*repo)
			}
			close(b.done)
			r.inFlight--
			r.flushWhenQuiet()
		}()
	}
	clear(r.batches)
	r.waiting = 0
	r.flushWhenQuiet()
}
