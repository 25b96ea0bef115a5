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
	// restReads is how many of an owner's repositories are read through REST before GraphQL is
	// used. unpagedReads is how many are read before the owner's whole list is fetched. With fewer
	// reads, neither would save any requests.
	restReads    = 10
	unpagedReads = restReads + fullBatch
	// A batch goes out when fullBatch reads wait, which is Terraform's default
	// parallelism, or when no more have come for batchQuiet.
	fullBatch  = 10
	batchQuiet = 50 * time.Millisecond
	// cacheLife bounds how old a cached limit can be in a long run.
	cacheLife = 5 * time.Minute
)

// readAhead serves reads of single repositories' limits from bulk queries.
//
// Terraform asks for ten repositories at a time, in no useful order, and never
// says how many will follow. So reads that miss the cache are fetched in batches,
// and each miss also has the owner's next pages fetched in the background. Once half
// of the pages are in, a miss waits for the rest instead. That at most doubles the
// time already spent, and halves the number of batches.
type readAhead struct {
	// background is the context for queries that serve many reads, so that cancelling one read does
	// not cancel them. It carries only the logger.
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

	// round is closed when the pages in flight arrive. It is nil if none are in flight.
	round             chan struct{}
	halfway, complete bool
}

// entry is a public repository under its current name. The zero value means that nothing is known.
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
	if repo.Reading == ReadKnown || e.null {
		seen := repo.Limit // The copy lets the rest of repo be freed.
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
	owner := repo.Owner().Key()
	r.reads[owner]++
	if r.reads[owner] <= restReads {
		return entry{}
	}

	cache := r.cacheOf(repo.Owner())
	asked := false
	for {
		cached, hit := cache.entries[nameKey(repo.Repository)]
		written := r.writtenOwners[owner] || r.writtenIDs[cached.id]
		if written || r.graph.reads.get() == 0 {
			return entry{}
		}
		if hit || asked || cache.complete || ctx.Err() != nil {
			return cached
		}

		r.keepPaging(cache)
		arrival := cache.round
		if !cache.halfway {
			arrival = r.enqueue(cache, repo.Repository)
			asked = true
		}
		r.mu.Unlock()
		select {
		case <-arrival:
		case <-ctx.Done():
		}
		r.mu.Lock()
	}
}

// invalidate must be called before a write is sent. From then on the target is never served from
// the cache, not even from a query that is still in flight.
func (r *readAhead) invalidate(resolved Resolved) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, ok := resolved.target.(Repository); ok {
		r.writtenIDs[resolved.id] = true
	} else {
		r.writtenOwners[resolved.target.Owner().Key()] = true
	}
}

// The methods below are called with mu held.

func (r *readAhead) cacheOf(owner names.Login) *ownerCache {
	now := r.clock.Now()
	cache := r.caches[owner.Key()]
	if cache == nil || now.Sub(cache.since) > cacheLife {
		cache = &ownerCache{owner: owner, since: now, entries: map[string]entry{}, pager: newPager(r.graph, owner, names.Needs{})}
		r.caches[owner.Key()] = cache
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

// keepPaging fetches the owner's next pages in the background. It starts only one round, so paging
// stops when reads no longer miss the cache.
func (r *readAhead) keepPaging(cache *ownerCache) {
	if r.reads[cache.owner.Key()] <= unpagedReads || cache.round != nil {
		return
	}
	cache.round = make(chan struct{})
	go func() {
		repos, err := cache.pager.round(r.background)

		r.mu.Lock()
		defer r.mu.Unlock()
		cache.store(repos...)
		cache.halfway = cache.pager.halfway()
		cache.complete = cache.pager.done || err != nil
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
	r.waiting++
	if r.waiting >= fullBatch {
		r.flush()
	} else {
		r.flushWhenQuiet()
	}
	return b.done
}

// flushWhenQuiet sends the waiting reads once no more have come for batchQuiet. It sends nothing
// while a batch is in flight, so that reads that were once split into two small batches join again.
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
			_ = r.graph.lookUp(r.background, queryOptions{owner: cache.owner, traffic: transport.GraphQLOptionalRead}, b.repos)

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
