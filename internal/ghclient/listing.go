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
	// ReadAsNull means that GraphQL gave null, and Limit shows no limit. That most likely means no
	// permission, but the schema allows it for no limit too. [Client.Complete] can tell which.
	ReadAsNull
	// ReadKnown means that GitHub gave the value.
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

	// Reading says how much is known of Limit, or of Policy if the read asked for that instead.
	Reading Reading
	Limit   limit.Observation
	Err     error

	nodeID string
	// outdated is set from the start of a new read until GitHub has confirmed the name and the ID.
	outdated bool
}

// Ref is the repository as a target for reads and writes through REST.
func (r Listed) Ref() Ref { return Ref{Target: Repository{r.Repository}, ID: r.ID} }

// isSameAs reports whether a new read is of the same repository.
func (r Listed) isSameAs(reread Listed) bool { return r.ID == 0 || r.ID == reread.ID }

func (r Listed) lacks(needs names.Needs) bool { return len(needs.Unread(r.Traits)) > 0 }

// ListRepositories reads an owner's public repositories afresh, and returns them in order of name.
// It includes every repository that stays public while it runs.
//
// It costs a request for each hundred repositories. It makes no request for a single one, so
// whatever the lists do not give is left to [Client.Complete].
func (c *Client) ListRepositories(ctx context.Context, owner names.Login, needs names.Needs) ([]Listed, error) {
	var (
		repos, fresh []Listed
		err          error
		pages        = newPager(c.graph, owner, needs)
	)
	for !pages.done && err == nil {
		fresh, err = pages.round(ctx)
		repos = slices.Grow(repos, max(pages.total-len(repos), 0))
		repos = append(repos, fresh...)
	}

	mayBeIncomplete := err != nil || pages.withheld || len(repos) < pages.total
	if mayBeIncomplete {
		if fresh, err = c.listThroughREST(ctx, owner, needs); err != nil {
			return nil, err
		}
		repos = merge(repos, fresh)
	}
	slices.SortFunc(repos, func(a, b Listed) int { return strings.Compare(nameKey(a.Repository), nameKey(b.Repository)) })
	return repos, nil
}

// merge adds to repos the public repositories that REST listed and GraphQL did not.
func merge(repos, fromREST []Listed) []Listed {
	listed := make(map[int64]bool, len(repos))
	for _, repo := range repos {
		listed[repo.ID] = true
	}
	for _, repo := range fromREST {
		if !listed[repo.ID] && !repo.Gone {
			listed[repo.ID] = true
			repos = append(repos, repo)
		}
	}
	return repos
}

// Reread replaces each of one owner's repositories with what GitHub says of it
// now, under its current name. It belongs in the step of [Client.WithWriteLock] that writes.
//
// It costs one query, and leaves as NotRead the repositories that it does not return.
// Without bulk reads it costs two requests for each repository.
func (c *Client) Reread(ctx context.Context, repos []*Listed, needs names.Needs) error {
	for _, repo := range repos {
		repo.Reading = NotRead
		repo.Err = nil
		repo.Gone = false
		repo.Blocked = false
		repo.outdated = true
	}
	err := c.graph.lookUp(ctx, queryOptions{repos[0].Repository.Owner(), needs, transport.GraphQLRead}, repos)
	if err == nil || WillRetry(err) {
		return err
	}
	return c.Complete(ctx, repos, needs)
}

// Complete asks REST for what is not known of each repository, at one or two requests each. It
// returns an error that [AffectsAllTargets]. Any other error is stored in its repository's Err, even
// one that [WillRetry].
func (c *Client) Complete(ctx context.Context, repos []*Listed, needs names.Needs) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(restWorkers)
	for _, repo := range repos {
		if groupCtx.Err() != nil || repo.Blocked || repo.Gone || repo.Reading == ReadFailed {
			continue
		}
		group.Go(func() error {
			err := c.completeThroughREST(groupCtx, repo, needs)
			if err == nil || AffectsAllTargets(err) {
				return err
			}
			repo.Gone = errors.Is(err, ErrGone)
			repo.Blocked = errors.Is(err, ErrBlocked)
			repo.Reading = ReadFailed
			repo.Err = err
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
