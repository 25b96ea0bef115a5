package ghclient

import (
	"context"
	"errors"
	"sync"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

// spareRepositories is how many more repositories than an owner's total the pager asks for before
// it gives up.
const spareRepositories = 1000

// The ends of an owner's list, which is in order of creation.
const (
	oldest = iota
	newest
)

// pager walks an owner's public repositories from both ends at once. That is the only way to read
// pages in parallel, since each page's cursor comes with the page before. It is for one goroutine
// at a time.
type pager struct {
	graph *graph
	queryOptions

	cursors [2]*string
	// walked is how many entries of the list have been read from each end.
	walked [2]int
	// seen holds the end that each repository was reached from.
	seen  map[int64]int
	total int
	// requested is the total size of the pages read so far. It stops a list that never ends.
	requested int
	// done is set once an end was reached or the two walks have overlapped. A
	// count could not prove that while repositories come and go.
	done bool
	// withheld is set if GraphQL gave no repository at some place in the list.
	withheld bool
}

func newPager(g *graph, owner names.Login, needs names.Needs) *pager {
	return &pager{graph: g, queryOptions: queryOptions{owner, needs, transport.GraphQLOptionalRead}, seen: map[int64]int{}}
}

// halfway reports whether at least half of the repositories have been read.
func (p *pager) halfway() bool { return len(p.seen) > 0 && 2*len(p.seen) >= p.total }

// round reads the next page from each end, and returns what is new.
func (p *pager) round(ctx context.Context) ([]Listed, error) {
	size := p.graph.reads.get()
	ends := len(p.cursors)
	walked := p.walked[oldest] + p.walked[newest]
	// Reading one more than is left makes the two walks overlap, which proves that they are done.
	needed := p.total - walked + 1
	if walked > 0 && needed <= size {
		ends = 1
		if needed > 0 {
			size = needed
		}
	}

	pages := make([]page, ends)
	errs := make([]error, ends)
	var group sync.WaitGroup
	for end := range ends {
		group.Go(func() { pages[end], errs[end] = p.graph.page(ctx, p.queryOptions, end == newest, p.cursors[end], size) })
	}
	group.Wait()

	var fresh []Listed
	for end, got := range pages {
		if errors.Is(errs[end], errAskAgain) {
			continue
		}
		if errs[end] != nil {
			return fresh, errs[end]
		}
		p.requested += size
		added := p.take(end, got)
		fresh = append(fresh, added...)
		stalled := len(added) == 0 || p.requested > p.total+spareRepositories
		if !p.done && stalled {
			return fresh, errors.New("GraphQL's pages do not lead on")
		}
	}
	return fresh, nil
}

// take records a page that was read from one end, and returns its new repositories.
func (p *pager) take(end int, got page) (fresh []Listed) {
	p.cursors[end] = got.next
	p.total = got.total
	p.done = p.done || !got.more
	p.walked[end] += len(got.repos)

	for _, repo := range got.repos {
		from, seen := p.seen[repo.ID]
		switch {
		case repo.ID == 0:
			p.withheld = true
		case seen:
			p.done = p.done || from != end
		default:
			p.seen[repo.ID] = end
			fresh = append(fresh, repo)
		}
	}
	return fresh
}
