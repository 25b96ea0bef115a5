package ghsim

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/parser"
	"github.com/vektah/gqlparser/v2/validator"
)

//go:embed schema.graphql
var schemaSource string

var schema = sync.OnceValue(func() *ast.Schema {
	return gqlparser.MustLoadSchema(&ast.Source{Name: "schema.graphql", Input: schemaSource})
})

// A graphRequest is the body of a request to GraphQL. It is parsed on arrival, so that the log and
// the faults can tell a mutation from a query.
type graphRequest struct {
	document *ast.QueryDocument
	// operation is nil if the request is not valid, and apiErr is then the response.
	operation *ast.OperationDefinition
	variables map[string]any
	apiErr    response
}

func parseGraphRequest(text string) graphRequest {
	var body struct {
		Query         string         `json:"query"`
		OperationName string         `json:"operationName"`
		Variables     map[string]any `json:"variables"`
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if decoder.Decode(&body) != nil {
		return graphRequest{apiErr: failure(http.StatusBadRequest, "Problems parsing JSON")}
	}
	document, err := parser.ParseQuery(&ast.Source{Input: body.Query})
	if err != nil {
		return graphRequest{apiErr: graphError("", err.Error())}
	}
	if problems := validator.ValidateWithRules(schema(), document, nil); len(problems) > 0 {
		return graphRequest{document: document, apiErr: success(object{"errors": problems})}
	}
	operation := document.Operations.ForName(body.OperationName)
	if operation == nil {
		return graphRequest{document: document, apiErr: graphError("", fmt.Sprintf("No operation named %q", body.OperationName))}
	}
	variables, err := validator.VariableValues(schema(), operation, body.Variables)
	for _, v := range operation.VariableDefinitions {
		if err == nil {
			err = checkEnums(v.Definition, variables[v.Variable])
		}
	}
	if err != nil {
		return graphRequest{document: document, apiErr: graphError("", err.Error())}
	}
	return graphRequest{document: document, operation: operation, variables: variables}
}

// checkEnums refuses an enum value in the wrong letter case, which the validator lets pass.
func checkEnums(definition *ast.Definition, value any) error {
	switch value := value.(type) {
	case string:
		if definition.Kind == ast.Enum && definition.EnumValues.ForName(value) == nil {
			return fmt.Errorf("%s is not a valid %s", value, definition.Name)
		}
	case object:
		for _, field := range definition.Fields {
			if err := checkEnums(schema().Types[field.Type.Name()], value[field.Name]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Server) mutationsIn(g graphRequest) []Mutation {
	var mutations []Mutation
	switch {
	case g.operation != nil && g.operation.Operation == ast.Mutation:
		for _, field := range g.collect(nil, "Mutation", g.operation.SelectionSet) {
			input, _ := argument[object](field.ArgumentMap(g.variables), "input")
			mutations = append(mutations, s.describeMutation(field.Name, input))
		}
	case g.operation == nil && g.document != nil:
		for _, operation := range g.document.Operations {
			if operation.Operation != ast.Mutation {
				continue
			}
			for _, selection := range operation.SelectionSet {
				var m Mutation
				if field, ok := selection.(*ast.Field); ok {
					m.Name = field.Name
				}
				mutations = append(mutations, m)
			}
		}
	}
	return mutations
}
