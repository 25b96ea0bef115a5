package ghclient

import (
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// restWorkers matches Terraform's default parallelism.
const restWorkers = 10

// Reading says how much is known of a listed repository's limit, or of its policy.
type Reading int

// The readings.
const (
	// NotRead means that only [Client.Complete] can tell.
	NotRead Reading = iota
	// ReadAsNull is GraphQL's null, which most likely means no permission, though the schema
	// allows it for no limit too. The observation is one of no limit. [Client.Complete] can tell which it is.
	ReadAsNull
	// ReadKnown means that the observation is what GitHub said.
	ReadKnown
	// ReadFailed means that the read failed, and Err says why.
	ReadFailed
)

// Listed is one public repository of an owner, as its latest read found it.
type Listed struct {
	Repository names.Repository
	// ID is zero for one that is known only by name, until it is read.
	ID       int64
	Archived bool
	// Blocked is set if GitHub has disabled the repository.
	Blocked bool
	// Gone is set if a later read found it deleted, private or another owner's.
	Gone bool
	// Traits holds only the topics and properties that were asked for and read.
	Traits names.Traits
	// Policy has no entry for a field that GitHub does not show.
	Policy limit.Policy

	// Reading says what Limit is worth, or Policy in a read that needs that instead.
	Reading Reading
	Limit   limit.Observation
	Err     error

	nodeID string
	// outdated is set from the start of a new read until GitHub has confirmed the name and the ID.
	outdated bool
}

// Ref is the repository as a target for reads and writes through REST.
func (r Listed) Ref() Ref { return Ref{Target: Repository{r.Repository}, ID: r.ID} }

// is reports whether a new read is of the same repository.
func (r Listed) is(now Listed) bool { return r.ID == 0 || r.ID == now.ID }

func (r Listed) lacks(needs names.Needs) bool { return len(needs.Unread(r.Traits)) > 0 }

// ListRepositories reads an owner's public repositories afresh, and returns them
// in order of name. None that is public throughout the listing is left out.
//
// It costs a request for each hundred. It makes no request for any one repository,
// so what the lists do not give is left to [Client.Complete].
func (c *Client) ListRepositories(ctx context.Context, owner names.Login, needs names.Needs) ([]Listed, error) {
	var (
		repos, fresh []Listed
		err          error
		pages        = newPager(c.graph, owner, needs)
	)
	for !pages.done && err == nil {
		fresh, err = pages.round(ctx)
		repos = append(slices.Grow(repos, max(pages.total-len(repos), 0)), fresh...)
	}

	if err != nil || pages.withheld || len(repos) < pages.total {
		if fresh, err = c.listThroughREST(ctx, owner, needs); err != nil {
			return nil, err
		}
		repos = merge(repos, fresh)
	}
	slices.SortFunc(repos, func(a, b Listed) int { return strings.Compare(nameKey(a.Repository), nameKey(b.Repository)) })
	return repos, nil
}

// merge adds to what GraphQL listed the public repositories that only REST did.
func merge(repos, fromREST []Listed) []Listed {
	listed := make(map[int64]bool, len(repos))
	for _, repo := range repos {
		listed[repo.ID] = true
	}
	for _, repo := range fromREST {
		if !listed[repo.ID] && !repo.Gone {
			listed[repo.ID], repos = true, append(repos, repo)
		}
	}
	return repos
}

// Reread replaces each of one owner's repositories with what GitHub says of it
// now, under its current name. It belongs in the step of [Client.WithWriteLock] that writes.
//
// It costs one query, and leaves as NotRead those for which that has no answer.
// Without bulk reads it costs two requests for each repository.
func (c *Client) Reread(ctx context.Context, repos []*Listed, needs names.Needs) error {
	for _, repo := range repos {
		repo.Reading, repo.Err, repo.Gone, repo.Blocked, repo.outdated = NotRead, nil, false, false, true
	}
	err := c.graph.lookUp(ctx, reading{repos[0].Repository.Owner(), needs, transport.GraphQLRead}, repos)
	if err == nil || WillRetry(err) {
		return err
	}
	return c.Complete(ctx, repos, needs)
}

// Complete asks REST for what is not known of each repository, at one or two
// requests each. It stores the error that concerns one repository alone in that
// repository, even one that [WillRetry], and returns one that [StopsEverything].
func (c *Client) Complete(ctx context.Context, repos []*Listed, needs names.Needs) error {
	group, reading := errgroup.WithContext(ctx)
	group.SetLimit(restWorkers)
	for _, repo := range repos {
		if reading.Err() != nil || repo.Blocked || repo.Gone || repo.Reading == ReadFailed {
			continue
		}
		group.Go(func() error {
			err := c.completeThroughREST(reading, repo, needs)
			if err == nil || StopsEverything(err) {
				return err
			}
			repo.Gone, repo.Blocked = errors.Is(err, ErrGone), errors.Is(err, ErrBlocked)
			repo.Reading, repo.Err = ReadFailed, err
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
