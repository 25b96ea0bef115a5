//go:build contract

package contract_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"time"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/validator"
)

func (d descriptions) checkGraphQL(x exchange) (problems []string) {
	var request struct {
		Query     string
		Variables map[string]any
	}
	if err := decodeStrictly(x.request, &request); err != nil {
		return []string{"request: " + err.Error()}
	}
	document, invalid := gqlparser.LoadQueryWithRules(d.graph, request.Query, nil)
	if len(invalid) > 0 {
		return []string{"query: " + invalid.Error()}
	}
	operation := document.Operations.ForName("")
	if operation == nil {
		return []string{"query: it must be one operation"}
	}
	if _, err := validator.VariableValues(d.graph, operation, request.Variables); err != nil {
		problems = append(problems, "variables: "+err.Error())
	}
	for name := range request.Variables {
		if operation.VariableDefinitions.ForName(name) == nil {
			problems = append(problems, "variable "+name+" is not declared")
		}
	}

	if x.status != http.StatusOK {
		return append(problems, d.checkError(x)...)
	}
	return append(problems, d.checkResult(operation, x.response)...)
}

func decodeStrictly(body string, into any) error {
	decoder := json.NewDecoder(strings.NewReader(body))
	decoder.UseNumber()
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

func (d descriptions) checkResult(operation *ast.OperationDefinition, body string) (problems []string) {
	var response struct {
		Data   map[string]any
		Errors []map[string]any
	}
	if err := decodeStrictly(body, &response); err != nil {
		return []string{"response: " + err.Error()}
	}
	for _, entry := range response.Errors {
		if message, _ := entry["message"].(string); message == "" {
			problems = append(problems, "response: an error has no message")
		}
	}
	if response.Data == nil && len(response.Errors) > 0 {
		return problems
	}
	return append(problems, d.checkObject(operation.SelectionSet, response.Data, "data")...)
}

// checkObject wants exactly the fields that were selected.
func (d descriptions) checkObject(selections ast.SelectionSet, object map[string]any, at string) (problems []string) {
	unasked := maps.Clone(object)
	for _, field := range selectedFields(selections) {
		delete(unasked, field.Alias)
		if value, given := object[field.Alias]; given {
			problems = append(problems, d.checkValue(field.Definition.Type, field.SelectionSet, value, at+"."+field.Alias)...)
		} else {
			problems = append(problems, at+"."+field.Alias+" is missing")
		}
	}
	for name := range unasked {
		problems = append(problems, at+"."+name+" was not asked for")
	}
	return problems
}

// selectedFields takes every fragment to apply, since the client has none that
// chooses between types.
func selectedFields(selections ast.SelectionSet) (fields []*ast.Field) {
	for _, selection := range selections {
		switch selection := selection.(type) {
		case *ast.Field:
			fields = append(fields, selection)
		case *ast.FragmentSpread:
			fields = append(fields, selectedFields(selection.Definition.SelectionSet)...)
		case *ast.InlineFragment:
			fields = append(fields, selectedFields(selection.SelectionSet)...)
		}
	}
	return fields
}

func (d descriptions) checkValue(want *ast.Type, selections ast.SelectionSet, value any, at string) (problems []string) {
	// The name of a list's type is empty, and has no definition.
	definition := d.graph.Types[want.NamedType]
	var fits bool
	if want.NamedType == "CustomPropertyValue" && value != nil {
		return nil // The schema says nothing of this scalar's form.
	}
	switch value := value.(type) {
	case nil:
		fits = !want.NonNull
	case []any:
		if fits = want.Elem != nil; fits {
			for _, item := range value {
				problems = append(problems, d.checkValue(want.Elem, selections, item, at)...)
			}
		}
	case map[string]any:
		if fits = definition != nil && definition.IsCompositeType(); fits {
			problems = d.checkObject(selections, value, at)
		}
	case bool:
		fits = want.NamedType == "Boolean"
	case json.Number:
		_, err := value.Int64()
		fits = want.NamedType == "Int" && err == nil
	case string:
		_, err := time.Parse(time.RFC3339, value)
		fits = want.NamedType == "String" || want.NamedType == "ID" || want.NamedType == "DateTime" && err == nil ||
			definition != nil && definition.EnumValues.ForName(value) != nil
	}
	if !fits {
		problems = append(problems, fmt.Sprintf("%s is %v, which is no %s", at, value, want))
	}
	return problems
}
