package ghclient

import (
	"context"
	"errors"
	"sync"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

// spareRepositories is how far an owner's pages may run past its count.
const spareRepositories = 1000

// The ends of an owner's list, which is in order of creation.
const (
	oldest = iota
	newest
)

// pager walks an owner's public repositories from both ends at once, since
// each page's cursor only comes with the page before. It is for one goroutine
// at a time.
type pager struct {
	graph *graph
	reading

	cursors [2]*string
	// walked is how many places of the list have been passed from each end.
	walked [2]int
	// seen holds the end that each repository was reached from.
	seen  map[int64]int
	total int
	// requested is how many places the answered pages asked for. It ends pages that never would.
	requested int
	// done is set once an end was reached or the two walks have overlapped. A
	// count could not prove that while repositories come and go.
	done bool
	// withheld is set if GraphQL gave no repository at some place in the list.
	withheld bool
}

func newPager(g *graph, owner names.Login, needs names.Needs) *pager {
	return &pager{graph: g, reading: reading{owner, needs, transport.GraphQLOptionalRead}, seen: map[int64]int{}}
}

// halfway reports whether the rest will take no longer than the walk so far.
func (p *pager) halfway() bool { return len(p.seen) > 0 && 2*len(p.seen) >= p.total }

// round reads the next page from each end, and returns what is new.
func (p *pager) round(ctx context.Context) ([]Listed, error) {
	size, ends := p.graph.reads.get(), len(p.cursors)
	// One more than is left shows the overlap.
	walked := p.walked[oldest] + p.walked[newest]
	if needed := p.total - walked + 1; walked > 0 && needed <= size {
		ends = 1
		if needed > 0 {
			size = needed
		}
	}

	pages, errs := make([]page, ends), make([]error, ends)
	var group sync.WaitGroup
	for end := range ends {
		group.Go(func() { pages[end], errs[end] = p.graph.page(ctx, p.reading, end == newest, p.cursors[end], size) })
	}
	group.Wait()

	var fresh []Listed
	for end, got := range pages {
		if errors.Is(errs[end], errAskAgain) {
			continue
		} else if errs[end] != nil {
			return fresh, errs[end]
		}
		p.requested += size
		added := p.take(end, got)
		if fresh = append(fresh, added...); !p.done && (len(added) == 0 || p.requested > p.total+spareRepositories) {
			return fresh, errors.New("GraphQL's pages do not lead on")
		}
	}
	return fresh, nil
}

func (p *pager) take(end int, got page) (fresh []Listed) {
	p.cursors[end], p.total, p.done = got.next, got.total, p.done || !got.more
	p.walked[end] += len(got.repos)

	for _, repo := range got.repos {
		switch from, seen := p.seen[repo.ID]; {
		case repo.ID == 0:
			p.withheld = true
		case seen:
			p.done = p.done || from != end
		default:
			p.seen[repo.ID], fresh = end, append(fresh, repo)
		}
	}
	return fresh
}
