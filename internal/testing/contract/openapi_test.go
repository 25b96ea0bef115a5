//go:build contract

package contract_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
)

const jsonType = "application/json"

var repositoryByID = regexp.MustCompile(`/repositories/\d+`)

func (d descriptions) checkREST(ctx context.Context, x exchange) (endpoint string, problems []string) {
	// Where a redirect leads, the exchange must still fit the endpoint it was for.
	url := repositoryByID.ReplaceAllLiteralString(x.url, "/repos/owner/repo")
	if strings.HasSuffix(url, "/repos/owner/repo") {
		problems = append(problems, x.method+" /repositories/{id} is not declared")
	} else if url != x.url {
		problems = append(problems, "the path by ID is not declared")
	}
	req := httptest.NewRequestWithContext(ctx, x.method, url, strings.NewReader(x.request))
	req.Header = x.requestHeader
	route, parameters, err := d.router.FindRoute(req)
	if err != nil {
		return x.method + " " + req.URL.Path, []string{"this is not an endpoint in use"}
	}

	options := &openapi3filter.Options{SkipSettingDefaults: true}
	options.WithCustomSchemaErrorFunc(describeSchemaError)
	input := &openapi3filter.RequestValidationInput{Request: req, PathParams: parameters, Route: route, Options: options}
	return route.Method + " " + route.Path, slices.Concat(problems, checkRequest(ctx, input, x), d.checkResponse(ctx, input, x))
}

func checkRequest(ctx context.Context, input *openapi3filter.RequestValidationInput, x exchange) (problems []string) {
	operation := input.Route.Operation
	if err := openapi3filter.ValidateRequest(ctx, input); err != nil {
		problems = append(problems, "request: "+err.Error())
	}
	for name := range input.Request.URL.Query() {
		if operation.Parameters.GetByInAndName(openapi3.ParameterInQuery, name) == nil {
			problems = append(problems, "query parameter "+name+" is not declared")
		}
	}
	if operation.RequestBody != nil {
		return append(problems, undeclaredIn("request", operation.RequestBody.Value.Content.Get(jsonType).Schema, x.request)...)
	}
	if x.request != "" {
		problems = append(problems, "a request body is not declared")
	}
	return problems
}

func (d descriptions) checkResponse(ctx context.Context, input *openapi3filter.RequestValidationInput, x exchange) (problems []string) {
	declared := input.Route.Operation.Responses.Status(x.status)
	if declared == nil {
		return append(d.checkError(x), fmt.Sprintf("status %d is not declared", x.status))
	}
	media := declared.Value.Content.Get(jsonType)
	switch {
	case media == nil && x.response == "":
		return nil
	case media == nil:
		return append(d.checkError(x), fmt.Sprintf("a body with status %d is not declared", x.status))
	case x.status == http.StatusMovedPermanently: // ValidateResponse passes any.
		return d.checkError(x)
	}

	err := openapi3filter.ValidateResponse(ctx, &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input,
		Status:                 x.status,
		Header:                 x.responseHeader,
		Body:                   io.NopCloser(strings.NewReader(x.response)),
		Options:                input.Options,
	})
	if err != nil {
		problems = append(problems, fmt.Sprintf("%d response: %v", x.status, err))
	}
	if x.responseHeader.Get("Link") != "" && declared.Value.Headers["Link"] == nil {
		problems = append(problems, "a Link header is not declared")
	}
	return append(problems, undeclaredIn(fmt.Sprintf("%d response", x.status), media.Schema, x.response)...)
}

// checkError holds a response that has no schema of its own to GitHub's general
// form of an error.
func (d descriptions) checkError(x exchange) (problems []string) {
	schema, side := d.rest.Components.Schemas["basic-error"], fmt.Sprintf("%d response", x.status)
	var value any
	err := json.Unmarshal([]byte(x.response), &value)
	if err == nil {
		err = schema.Value.VisitJSON(value, openapi3.SetSchemaErrorMessageCustomizer(describeSchemaError))
	}
	if err != nil {
		problems = append(problems, side+": "+err.Error())
	}
	return append(problems, undeclaredIn(side, schema, x.response)...)
}

// describeSchemaError leaves out the schema, which can run to pages.
func describeSchemaError(err *openapi3.SchemaError) string {
	return fmt.Sprintf("at /%s: %s", strings.Join(err.JSONPointer(), "/"), err.Reason)
}

// undeclaredIn finds what validation lets through: GitHub's schemas allow any
// other field, and so any misspelling of an optional one.
func undeclaredIn(side string, schema *openapi3.SchemaRef, body string) (problems []string) {
	var value any
	if json.Unmarshal([]byte(body), &value) != nil {
		return nil // Validation reports a body that is missing or malformed.
	}
	for _, field := range undeclared(branches(schema), value, "") {
		problems = append(problems, fmt.Sprintf("%s field %s is not declared", side, field))
	}
	return problems
}

// undeclared returns the paths of the fields that none of the schemas has.
func undeclared(schemas []*openapi3.Schema, value any, at string) (fields []string) {
	inner := func(pick func(*openapi3.Schema) *openapi3.SchemaRef) (found []*openapi3.Schema) {
		for _, schema := range schemas {
			found = append(found, branches(pick(schema))...)
		}
		return found
	}
	switch value := value.(type) {
	case []any:
		items := inner(func(s *openapi3.Schema) *openapi3.SchemaRef { return s.Items })
		for _, item := range value {
			fields = append(fields, undeclared(items, item, at)...)
		}
	case map[string]any:
		if slices.ContainsFunc(schemas, isMap) {
			return nil
		}
		for name, field := range value {
			if declared := inner(func(s *openapi3.Schema) *openapi3.SchemaRef { return s.Properties[name] }); declared != nil {
				fields = append(fields, undeclared(declared, field, at+name+".")...)
			} else {
				fields = append(fields, at+name)
			}
		}
	}
	return fields
}

// isMap reports whether a schema is of an object whose keys are data.
func isMap(schema *openapi3.Schema) bool {
	open := schema.AdditionalProperties.Has
	return len(schema.Properties) == 0 && open != nil && *open
}

// branches returns a schema and all that it is composed of.
func branches(ref *openapi3.SchemaRef) []*openapi3.Schema {
	if ref == nil {
		return nil
	}
	all := []*openapi3.Schema{ref.Value}
	for _, branch := range slices.Concat(ref.Value.AllOf, ref.Value.AnyOf, ref.Value.OneOf) {
		all = append(all, branches(branch)...)
	}
	return all
}
