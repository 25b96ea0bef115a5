package ghsim

import (
	"slices"

	"github.com/vektah/gqlparser/v2/ast"
)

// A node is an object of the graph. Resolving a field gives a scalar, nil, a node, a fieldError
// or a []any of those.
type node struct {
	typeName string
	resolve  func(field string, args arguments) any
}

// A fieldError nulls its field and adds an entry to the response's errors.
type fieldError struct{ kind, message string }

func (f fieldError) toJSON() object {
	entry := object{"message": f.message}
	if f.kind != "" {
		entry["type"] = f.kind
	}
	return entry
}

// graphError is a response with no data.
func graphError(kind, message string) response {
	return success(object{"errors": []object{fieldError{kind, message}.toJSON()}})
}

type arguments map[string]any

// argument returns the zero value and false for an argument that is absent or null.
func argument[T any](args arguments, name string) (T, bool) {
	value, ok := args[name].(T)
	return value, ok
}

// An execution is one run of an operation that has passed validation.
type execution struct {
	*call
	graphRequest
	errors            []object
	resolved, mutated int
	heavy             bool // It went beyond the Capacity.
}

func (c *call) graphQL() response {
	if c.graph.operation == nil {
		return c.graph.apiErr
	}
	e := &execution{call: c, graphRequest: c.graph}
	root := e.queryNode()
	if e.isMutation() {
		root = e.mutationNode()
	}
	body := object{"data": e.selectFields(root, e.operation.SelectionSet, nil)}
	if e.errors != nil {
		body["errors"] = e.errors
	}
	res := success(body)
	status := c.behavior.HeavyTimesOutAs
	if e.heavy && status != 0 {
		res = gatewayPage(status)
	}
	res.resolved, res.mutated = e.resolved, e.mutated
	return res
}

func (e *execution) isMutation() bool {
	return e.operation.Operation == ast.Mutation
}

func (e *execution) tooHeavy() fieldError {
	e.heavy = true
	return fieldError{"RESOURCE_LIMITS_EXCEEDED", "Resource limits for this query exceeded."}
}

// selectFields returns nil if a field that may not be null has failed, which nulls its parent.
func (e *execution) selectFields(n node, set ast.SelectionSet, path []any) any {
	result := object{}
	for _, field := range e.collect(nil, n.typeName, set) {
		if field.Name == "__typename" {
			result[field.Alias] = n.typeName
			continue
		}
		value := n.resolve(field.Name, field.ArgumentMap(e.variables))
		value = e.completeValue(value, field.SelectionSet, append(slices.Clip(path), field.Alias))
		if value == nil && field.Definition.Type.NonNull {
			return nil
		}
		result[field.Alias] = value
	}
	return result
}

func (e *execution) completeValue(value any, set ast.SelectionSet, path []any) any {
	switch value := value.(type) {
	case node:
		return e.selectFields(value, set, path)
	case fieldError:
		entry := value.toJSON()
		entry["path"] = path
		e.errors = append(e.errors, entry)
		return nil
	case []any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = e.completeValue(item, set, append(slices.Clip(path), i))
		}
		return items
	default:
		return value
	}
}

// collect appends to fields those of set that apply to the type. It flattens fragments, and
// merges fields that share an alias.
func (g graphRequest) collect(fields []ast.Field, typeName string, set ast.SelectionSet) []ast.Field {
	for _, selection := range set {
		switch s := selection.(type) {
		case *ast.Field:
			if !g.included(s.Directives) {
				continue
			}
			if i := slices.IndexFunc(fields, func(f ast.Field) bool { return f.Alias == s.Alias }); i >= 0 {
				fields[i].SelectionSet = slices.Concat(fields[i].SelectionSet, s.SelectionSet)
			} else {
				fields = append(fields, *s)
			}
		case *ast.InlineFragment:
			if g.included(s.Directives) && satisfies(typeName, s.TypeCondition) {
				fields = g.collect(fields, typeName, s.SelectionSet)
			}
		case *ast.FragmentSpread:
			if g.included(s.Directives) && satisfies(typeName, s.Definition.TypeCondition) {
				fields = g.collect(fields, typeName, s.Definition.SelectionSet)
			}
		}
	}
	return fields
}

func (g graphRequest) included(directives ast.DirectiveList) bool {
	for _, d := range directives {
		if condition, _ := argument[bool](d.ArgumentMap(g.variables), "if"); condition == (d.Name == "skip") {
			return false
		}
	}
	return true
}

func satisfies(typeName, condition string) bool {
	return condition == "" || condition == typeName || slices.Contains(schema().Types[typeName].Interfaces, condition)
}
