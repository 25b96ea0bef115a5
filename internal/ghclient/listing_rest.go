package ghclient

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/names"
)

const (
	restPageSize = 100
	// maxRepositories is far more public repositories than a run could manage.
	maxRepositories = 100_000
	// maxStalledPages is how many pages in a row may make no progress through the list.
	maxStalledPages = 20
)

// listedJSON is a repository in a REST list, or by itself.
type listedJSON struct {
	repositoryJSON
	Fork              bool                               `json:"fork"`
	Disabled          bool                               `json:"disabled"`
	Topics            []string                           `json:"topics"`
	Properties        map[names.Property]json.RawMessage `json:"custom_properties"`
	PullRequestPolicy string                             `json:"pull_request_creation_policy"`
}

// listed converts r, and marks it as Gone unless it is a public repository of this owner. A
// repository whose name cannot be parsed stays in the list, and fails only when it is read by
// itself.
func (r listedJSON) listed(owner names.Login, needs names.Needs, got response) (Listed, error) {
	if r.ID == 0 {
		return Listed{}, got.unexpected("it does not give a repository's ID")
	}
	name, err := names.ParseFullName(r.FullName)
	if err != nil {
		_, unparsed, _ := strings.Cut(r.FullName, "/")
		name = names.Reported(owner, unparsed)
	}
	return Listed{
		Repository: name, ID: r.ID, nodeID: r.NodeID, Archived: r.Archived, Blocked: r.Disabled,
		Gone: r.Private || !name.Owner().Equal(owner), Traits: r.traits(needs), Policy: policyOf("", r.PullRequestPolicy),
	}, nil
}

func (r listedJSON) traits(needs names.Needs) names.Traits {
	traits := names.Traits{Fork: r.Fork}
	if needs.Topics && r.Topics != nil {
		traits.Topics, traits.TopicsRead = r.Topics, true
	}
	// A user's repositories have no custom properties. An organization's list may
	// leave them out (cloudquery/cloudquery#17907), and they are then unread.
	propertiesOmitted := r.Properties == nil && r.Owner.Type != "User"
	if len(needs.Properties) == 0 || propertiesOmitted {
		return traits
	}
	traits.Properties = map[names.Property][]string{}
	for _, property := range needs.Properties {
		var values propertyValues
		raw, set := r.Properties[property]
		if !set || json.Unmarshal(raw, &values) == nil {
			traits.Properties[property] = values
		}
	}
	return traits
}

func (c *Client) completeThroughREST(ctx context.Context, repo *Listed, needs names.Needs) error {
	if repo.outdated || repo.lacks(needs) {
		if err := c.rereadRepository(ctx, repo, needs); err != nil {
			return err
		}
	}
	if repo.Gone || repo.Blocked || repo.Reading == ReadKnown {
		return nil
	}
	if needs.Policy {
		return c.completePolicy(ctx, repo)
	}
	seen, _, err := c.readLimit(ctx, Repository{repo.Repository})
	if err != nil {
		return c.explainNotFound(ctx, repo, err)
	}
	if seen.Private {
		// The only sign that it is private is a 405. Check that, so that a public repository
		// is not dropped from the list by mistake.
		if err := c.rereadRepository(ctx, repo, needs); err != nil {
			return err
		}
		if !repo.Gone {
			return &Error{Kind: ErrNotOffered, Status: http.StatusMethodNotAllowed, At: seen.At}
		}
	}
	repo.Reading = ReadKnown
	repo.Limit = seen
	return nil
}

// rereadRepository reads everything about a repository except its limit. A repository that is Gone
// keeps its old name, so that no later request follows it to another owner.
func (c *Client) rereadRepository(ctx context.Context, repo *Listed, needs names.Needs) error {
	root, err := Repository{repo.Repository}.root(ctx, c)
	if err != nil {
		return err
	}
	owner := repo.Repository.Owner()
	found, got, err := fetch[listedJSON](ctx, c, c.get(owner, root))
	if err != nil {
		return c.explainNotFound(ctx, repo, err)
	}
	reread, err := found.listed(owner, needs, got)
	switch {
	case err != nil:
		return err
	case !repo.isSameAs(reread):
		return got.failure(ErrReplaced, "")
	case reread.Gone:
		repo.Gone = true
	default:
		reread.Reading = repo.Reading
		reread.Limit = repo.Limit
		if !repo.outdated {
			// REST has no issue policy, so keep the policy that GraphQL gave.
			reread.Policy = repo.Policy
		}
		*repo = reread
	}
	return nil
}

// explainNotFound returns ErrGone if that explains a 404, and otherwise the same error.
func (c *Client) explainNotFound(ctx context.Context, repo *Listed, err error) error {
	if errors.Is(err, ErrNotFound) {
		_, cause := c.Locate(ctx, repo.Ref())
		if errors.Is(cause, ErrGone) || WillRetry(cause) {
			return cause
		}
	}
	return err
}

// IsPrivate reports whether GitHub shows a private repository under this very name.
func (c *Client) IsPrivate(ctx context.Context, repo names.Repository) bool {
	found, got, err := fetch[repositoryJSON](ctx, c, c.get(repo.Owner(), "repos/"+repo.String()))
	return err == nil && !got.moved && found.Private
}

// listThroughREST reads an organization's list, or failing that a user's. It gives
// no limits, since REST's lists have none.
func (c *Client) listThroughREST(ctx context.Context, owner names.Login, needs names.Needs) ([]Listed, error) {
	repos, err := c.walkRepositories(ctx, owner, needs, "orgs/"+owner.String()+"/repos?type=public")
	if !errors.Is(err, ErrNotFound) {
		return repos, err
	}
	if err := c.confirmOwner(ctx, owner); err != nil {
		return nil, err
	}
	return c.walkRepositories(ctx, owner, needs, "users/"+owner.String()+"/repos?type=owner")
}

// walkRepositories reads a REST list, and misses no repository that stays in it meanwhile.
//
// REST pages by offset, so when a repository leaves an earlier page, another moves onto that page
// unseen. Pages are therefore made to overlap. A page that holds a repository already seen has no
// gap before it, since the order of creation never changes. After any other page, the walk steps
// back by half a page.
func (c *Client) walkRepositories(ctx context.Context, owner names.Login, needs names.Needs, path string) ([]Listed, error) {
	var (
		repos                       []Listed
		seen                        = map[int64]bool{}
		position, furthest, stalled int
	)
	for {
		size, number := overlappingPage(position)
		page, got, err := c.listPage(ctx, owner, needs, path, size, number)
		if err != nil {
			return nil, err
		}

		start := size * (number - 1)
		seenBefore := len(seen)
		overlaps := slices.ContainsFunc(page, func(repo Listed) bool { return seen[repo.ID] })
		if start == 0 || overlaps {
			for _, repo := range page {
				if !seen[repo.ID] && !repo.Gone {
					repos = append(repos, repo)
				}
				seen[repo.ID] = true
			}
			if !got.hasNext {
				return repos, nil
			}
			position = start + len(page)
		} else {
			position = start - restPageSize/2
		}

		stalled++
		if position > furthest && len(seen) > seenBefore {
			furthest = position
			stalled = 0
		}
		if stalled > maxStalledPages {
			return nil, got.unexpected("its pages of repositories do not lead on")
		}
		if len(seen) > maxRepositories {
			return nil, got.unexpected(fmt.Sprintf("it lists more than %d repositories", maxRepositories))
		}
	}
}

func (c *Client) listPage(ctx context.Context, owner names.Login, needs names.Needs, path string, size, number int) ([]Listed, response, error) {
	path = fmt.Sprintf("%s&sort=created&direction=asc&per_page=%d&page=%d", path, size, number)
	page, got, err := fetch[[]listedJSON](ctx, c, c.get(owner, path))
	if err != nil {
		return nil, got, err
	}
	if len(page) > size {
		return nil, got, got.unexpected("its page is longer than was asked for")
	}
	repos := make([]Listed, len(page))
	for i, item := range page {
		if repos[i], err = item.listed(owner, needs, got); err != nil {
			return nil, got, err
		}
	}
	return repos, got, nil
}

// overlappingPage chooses the page to read once position items have been read. Of the pages that
// include the last of those items, it returns the one that reaches furthest. A page must start at a
// multiple of its size, so every size is tried.
func overlappingPage(position int) (size, number int) {
	last := max(position-1, 0)
	for candidate := restPageSize; candidate > 0; candidate-- {
		n := last/candidate + 1
		if candidate*n > size*number {
			size, number = candidate, n
		}
	}
	return size, number
}
