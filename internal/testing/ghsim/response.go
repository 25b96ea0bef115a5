package ghsim

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
)

const docsURL = "https://docs.github.com/rest"

type object = map[string]any

type response struct {
	status int
	header http.Header
	// value is encoded into body after the Server is unlocked, so it must not alias the world.
	value    any
	body     []byte
	resolved int // Repositories that a GraphQL query resolved.
	mutated  int // Mutations that were run.
}

func (r response) with(name, value string) response {
	if r.header == nil {
		r.header = http.Header{}
	}
	r.header.Set(name, value)
	return r
}

func (r *response) setDefault(name, value string) {
	if r.header.Values(name) == nil {
		*r = r.with(name, value)
	}
}

func (r *response) encode() {
	if r.value != nil {
		body, err := json.Marshal(r.value)
		if err != nil {
			panic(err)
		}
		r.body = body
	}
	if len(r.body) > 0 {
		r.setDefault("Content-Type", "application/json; charset=utf-8")
	}
}

func success(value any) response {
	return response{status: http.StatusOK, value: value}
}

func noContent() response {
	return response{status: http.StatusNoContent}
}

func errorBody(status int, message string) object {
	return object{"message": message, "documentation_url": docsURL, "status": strconv.Itoa(status)}
}

func failure(status int, message string) response {
	return response{status: status, value: errorBody(status, message)}
}

func notFound() response {
	return failure(http.StatusNotFound, "Not Found")
}

func invalid(field, message string) response {
	body := errorBody(http.StatusUnprocessableEntity, "Validation Failed")
	body["errors"] = []object{{"field": field, "code": "invalid", "message": message}}
	return response{status: http.StatusUnprocessableEntity, value: body}
}

func gatewayPage(status int) response {
	title := fmt.Sprint(status, " ", http.StatusText(status))
	page := fmt.Sprintf("<html><head><title>%[1]s</title></head><body><h1>%[1]s</h1></body></html>", title)
	return response{status: status, body: []byte(page)}.with("Content-Type", "text/html")
}

// privateRepository has a string in errors, where GitHub's other responses have an array.
func privateRepository() response {
	body := errorBody(http.StatusMethodNotAllowed, "Server Error")
	body["errors"] = "Interaction limits cannot be set for private repositories"
	return response{status: http.StatusMethodNotAllowed, value: body}
}

func redirect(status int, location string) response {
	body := object{"message": "Moved Permanently", "url": location, "documentation_url": docsURL}
	return response{status: status, value: body}.with("Location", location)
}

// decode reads the request's body into v. An empty body leaves v as it is.
func (c *call) decode(v any) (apiErr response, ok bool) {
	if c.req.Body == "" {
		return response{}, true
	}
	if !json.Valid([]byte(c.req.Body)) {
		return failure(http.StatusBadRequest, "Problems parsing JSON"), false
	}
	if json.Unmarshal([]byte(c.req.Body), v) != nil {
		return failure(http.StatusUnprocessableEntity, "Invalid request. A property has the wrong type."), false
	}
	return response{}, true
}
