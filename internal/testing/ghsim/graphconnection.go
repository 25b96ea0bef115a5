package ghsim

import (
	"encoding/base64"
	"fmt"
	"slices"
	"sort"
	"strings"
)

// An ordering sorts a connection. A cursor holds a sort key and not an offset, so that pages
// neither skip nor repeat when repositories come and go between them.
type ordering struct {
	byName     bool
	descending bool
}

var missingBounds = fieldError{"MISSING_PAGINATION_BOUNDARIES", "You must provide a `first` or `last` value."}

func (e *execution) connection(o *owner, args arguments) any {
	if problem, ok := checkPageSize(args); !ok {
		return problem
	}
	if args["privacy"] != nil && args["visibility"] != nil {
		return fieldError{"ARGUMENT_ERROR", "`privacy` and `visibility` cannot be combined."}
	}
	orderBy, _ := argument[object](args, "orderBy")
	order := ordering{byName: orderBy["field"] == "NAME", descending: orderBy["direction"] == "DESC"}
	repos := o.repos
	if order.byName {
		repos = o.byName()
	}
	repos = e.visible(repos, repositoryFilter(args))
	if order.descending {
		slices.Reverse(repos)
	}

	from, to, ok := order.bounds(repos, args)
	if !ok {
		return fieldError{"INVALID_CURSOR_ARGUMENTS", "The cursor does not appear to be valid."}
	}
	pageInfo := object{"hasPreviousPage": from > 0, "hasNextPage": to < len(repos)}
	if from < to {
		pageInfo["startCursor"], pageInfo["endCursor"] = order.cursor(repos[from]), order.cursor(repos[to-1])
	}
	nodes := make([]any, 0, to-from)
	for _, r := range repos[from:to] {
		nodes = append(nodes, e.resolveRepository(r))
	}
	fields := object{"totalCount": len(repos), "pageInfo": constantNode("PageInfo", pageInfo), "nodes": nodes}
	if args["first"] == nil && args["last"] == nil {
		fields["nodes"], fields["pageInfo"] = missingBounds, missingBounds
	}
	return constantNode("RepositoryConnection", fields)
}

func checkPageSize(args arguments) (problem fieldError, ok bool) {
	if args["first"] != nil && args["last"] != nil {
		return fieldError{"INVALID_PAGINATION", "Passing both `first` and `last` is not supported."}, false
	}
	for _, name := range []string{"first", "last"} {
		switch n, isInt := argument[int64](args, name); {
		case n < 0, !isInt && args[name] != nil:
			return fieldError{"INVALID_PAGINATION", fmt.Sprintf("`%s` must be an integer of zero or more.", name)}, false
		case n > maxPageSize:
			return fieldError{"EXCESSIVE_PAGINATION", fmt.Sprintf("`%s` exceeds the limit of %d records.", name, maxPageSize)}, false
		}
	}
	return fieldError{}, true
}

func repositoryFilter(args arguments) func(*repository) bool {
	visibility, filtered := argument[string](args, "privacy")
	if !filtered {
		visibility, filtered = argument[string](args, "visibility")
	}
	archived, byArchived := argument[bool](args, "isArchived")
	fork, byFork := argument[bool](args, "isFork")
	visibility = strings.ToLower(visibility)
	// The simulator has no collaborators, so only OWNER finds anything. The value is searched as
	// text because it may be a list or a single affiliation.
	owned := args["ownerAffiliations"] == nil || strings.Contains(fmt.Sprint(args["ownerAffiliations"]), "OWNER")
	return func(r *repository) bool {
		matchesVisibility := !filtered || visibility == r.visibility()
		matchesArchived := !byArchived || r.archived == archived
		matchesFork := !byFork || r.fork == fork
		return owned && matchesVisibility && matchesArchived && matchesFork
	}
}

// bounds returns the part of repos that the paging arguments select, or false for a bad cursor.
func (o ordering) bounds(repos []*repository, args arguments) (from, to int, ok bool) {
	to = len(repos)
	if cursor, set := argument[string](args, "after"); set {
		if _, from, ok = o.find(repos, cursor); !ok {
			return 0, 0, false
		}
	}
	if cursor, set := argument[string](args, "before"); set {
		if to, _, ok = o.find(repos, cursor); !ok {
			return 0, 0, false
		}
	}
	to = max(from, to)
	if last, set := argument[int64](args, "last"); set {
		return max(from, to-int(last)), to, true
	}
	first, _ := argument[int64](args, "first")
	return from, min(to, from+int(first)), true
}

// find returns where the repositories before a cursor end, and where those after it start.
func (o ordering) find(repos []*repository, cursor string) (before, after int, ok bool) {
	decoded, err := base64.StdEncoding.DecodeString(cursor)
	key := string(decoded)
	if err != nil || !strings.HasPrefix(key, o.keyPrefix()) {
		return 0, 0, false
	}
	i, found := sort.Find(len(repos), func(i int) int {
		if o.descending {
			return strings.Compare(o.key(repos[i]), key)
		}
		return strings.Compare(key, o.key(repos[i]))
	})
	if found {
		return i, i + 1, true
	}
	return i, i, true
}

func (o ordering) cursor(r *repository) string {
	return base64.StdEncoding.EncodeToString([]byte(o.key(r)))
}

func (o ordering) key(r *repository) string {
	if o.byName {
		return o.keyPrefix() + r.folded
	}
	return fmt.Sprintf("%s%019d", o.keyPrefix(), r.id)
}

func (o ordering) keyPrefix() string {
	if o.byName {
		return "name:"
	}
	return "created:"
}
