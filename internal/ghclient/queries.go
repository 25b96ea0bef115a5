package ghclient

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// lookUp asks for repositories by node ID, which follows a rename, or by name where they have none.
// It overwrites each one that GraphQL returns, and stops at the first query that fails.
func (g *graph) lookUp(ctx context.Context, opts queryOptions, repos []*Listed) error {
	for len(repos) > 0 {
		asked := repos[:min(len(repos), g.reads.get())]
		nodes, got, err := query[map[string]json.RawMessage](ctx, g, opts, len(asked), lookUpQuery(opts, asked))
		if errors.Is(err, errAskAgain) {
			continue
		}
		if err != nil {
			return err
		}
		for i, repo := range asked {
			alias := repositoryAlias(i)
			reread, ok := got.readNode("/"+alias, nodes[alias], opts)
			if ok && repo.isSameAs(reread) {
				*repo = reread
			}
		}
		repos = repos[len(asked):]
	}
	return nil
}

func lookUpQuery(opts queryOptions, repos []*Listed) graphRequest {
	var parameters, fields []string
	variables := map[string]any{}
	for i, repo := range repos {
		alias := repositoryAlias(i)
		if repo.nodeID != "" {
			parameters = append(parameters, fmt.Sprintf("$%s: ID!", alias))
			fields = append(fields, fmt.Sprintf("  %[1]s: node(id: $%[1]s) { ...listed }", alias))
			variables[alias] = repo.nodeID
		} else {
			parameters = append(parameters, fmt.Sprintf("$%s: String!", alias))
			fields = append(fields, fmt.Sprintf("  %[1]s: repository(owner: $owner, name: $%[1]s) { ...listed }", alias))
			variables[alias] = repo.Repository.Name()
			variables["owner"] = opts.owner.String()
		}
	}
	// GraphQL refuses a variable that is declared and not used.
	if variables["owner"] != nil {
		parameters = append(parameters, "$owner: String!")
	}
	return repositoryQuery("LookUp", strings.Join(parameters, ", "), strings.Join(fields, "\n"), variables, opts.needs)
}

const (
	pageParameters = "$owner: String!, $first: Int, $after: String, $last: Int, $before: String"
	// pageFields orders by creation, which no rename changes.
	pageFields = `  repositoryOwner(login: $owner) {
    repositories(
      first: $first, after: $after, last: $last, before: $before,
      privacy: PUBLIC, ownerAffiliations: [OWNER], orderBy: {field: CREATED_AT, direction: ASC}
    ) {
      totalCount
      pageInfo { hasNextPage endCursor hasPreviousPage startCursor }
      nodes { ...listed }
    }
  }`
)

// page is one page of an owner's public repositories.
type page struct {
	// repos has the zero value for each that GraphQL withheld.
	repos []Listed
	total int
	// more is set if there is another page in the same direction, and next is its cursor.
	more bool
	next *string
}

// page reads up to size repositories beyond a cursor, or from an end.
func (g *graph) page(ctx context.Context, opts queryOptions, backwards bool, cursor *string, size int) (page, error) {
	variables := map[string]any{"owner": opts.owner.String(), "first": size, "after": cursor}
	if backwards {
		variables = map[string]any{"owner": opts.owner.String(), "last": size, "before": cursor}
	}
	data, got, err := query[struct {
		RepositoryOwner struct {
			Repositories struct {
				TotalCount int
				Nodes      []json.RawMessage
				PageInfo   struct {
					HasNextPage, HasPreviousPage bool
					EndCursor, StartCursor       *string
				}
			}
		}
	}](ctx, g, opts, size, repositoryQuery("Page", pageParameters, pageFields, variables, opts.needs))
	if err != nil {
		return page{}, err
	}
	connection := data.RepositoryOwner.Repositories
	if connection.Nodes == nil || len(connection.Nodes) > size || connection.TotalCount > maxRepositories {
		return page{}, errors.New("GraphQL gave no page of the owner's repositories")
	}

	info := connection.PageInfo
	result := page{repos: make([]Listed, len(connection.Nodes)), total: connection.TotalCount, more: info.HasNextPage, next: info.EndCursor}
	if backwards {
		result.more, result.next = info.HasPreviousPage, info.StartCursor
	}
	for i, node := range connection.Nodes {
		result.repos[i], _ = got.readNode(fmt.Sprint("/repositoryOwner/repositories/nodes/", i), node, opts)
	}
	return result, nil
}
