package ghclient

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// lookUp asks for repositories by node ID, which follows a rename, or by name
// where they have none. It replaces each for which GraphQL answers, and stops at
// a query that fails.
func (g *graph) lookUp(ctx context.Context, r reading, repos []*Listed) error {
	for len(repos) > 0 {
		asked := repos[:min(len(repos), g.reads.get())]
		nodes, got, err := query[map[string]json.RawMessage](ctx, g, r, len(asked), lookUpQuery(r, asked))
		if errors.Is(err, errAskAgain) {
			continue
		} else if err != nil {
			return err
		}
		for i, repo := range asked {
			alias := repositoryAlias(i)
			if now, ok := got.readNode("/"+alias, nodes[alias], r); ok && repo.is(now) {
				*repo = now
			}
		}
		repos = repos[len(asked):]
	}
	return nil
}

func lookUpQuery(r reading, repos []*Listed) graphRequest {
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
			variables[alias], variables["owner"] = repo.Repository.Name(), r.owner.String()
		}
	}
	// GraphQL refuses a variable that is declared and not used.
	if variables["owner"] != nil {
		parameters = append(parameters, "$owner: String!")
	}
	return repositoryQuery("LookUp", strings.Join(parameters, ", "), strings.Join(fields, "\n"), variables, r.needs)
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

// page is a run of an owner's public repositories.
type page struct {
	// repos has the zero value for each that GraphQL withheld.
	repos []Listed
	total int
	// next continues in the same direction, if there are more.
	more bool
	next *string
}

// page reads up to size repositories beyond a cursor, or from an end.
func (g *graph) page(ctx context.Context, r reading, backwards bool, cursor *string, size int) (page, error) {
	variables := map[string]any{"owner": r.owner.String(), "first": size, "after": cursor}
	if backwards {
		variables = map[string]any{"owner": r.owner.String(), "last": size, "before": cursor}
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
	}](ctx, g, r, size, repositoryQuery("Page", pageParameters, pageFields, variables, r.needs))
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
		result.repos[i], _ = got.readNode(fmt.Sprint("/repositoryOwner/repositories/nodes/", i), node, r)
	}
	return result, nil
}
