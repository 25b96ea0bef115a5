package transport

import (
	"bytes"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"
)

const maxText = 400

// Readable makes text from a server fit for a diagnostic or a log: one short
// line of printable characters.
func Readable(text string) string {
	var more string
	if len(text) > maxText {
		text = text[:maxText]
		more = "..."
	}
	words := strings.FieldsFunc(strings.ToValidUTF8(text, ""), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	return strings.Join(words, " ") + more
}

// RequestID is what GitHub's support needs to find a request.
func RequestID(resp *http.Response) string { return Readable(resp.Header.Get("X-GitHub-Request-Id")) }

// RespondedAt returns the time of a response by its Date header, or by the local clock if it has
// none.
func RespondedAt(resp *http.Response, clock Clock) time.Time {
	if at, err := http.ParseTime(resp.Header.Get("Date")); err == nil {
		return at.UTC()
	}
	return clock.Now().UTC()
}

// bufferedBody is the body of every response from a [Transport].
type bufferedBody struct{ *bytes.Buffer }

func (bufferedBody) Close() error { return nil }

// Body returns the body of a response from a [Transport], and leaves it unread.
func Body(resp *http.Response) []byte {
	body, _ := resp.Body.(bufferedBody)
	return body.Bytes()
}

// ErrorFrom describes a response as a failure of this kind.
func ErrorFrom(resp *http.Response, kind error, clock Clock) *Error {
	var body struct {
		Message string
		Errors  json.RawMessage
	}
	if json.Unmarshal(Body(resp), &body) == nil && len(body.Errors) > 0 {
		body.Message = strings.TrimPrefix(body.Message+": "+joinErrors(body.Errors), ": ")
	}
	return &Error{Kind: kind, Status: resp.StatusCode, RequestID: RequestID(resp), At: RespondedAt(resp, clock), Message: Readable(body.Message)}
}

// joinErrors returns each error's message, or else the JSON itself. A 422 has a
// list of objects or strings (OpenAPI description). A private repository's 405 is
// assumed to have one string.
func joinErrors(raw json.RawMessage) string {
	var (
		items    []struct{ Message string }
		messages []string
	)
	if json.Unmarshal(raw, &items) == nil {
		for _, item := range items {
			messages = append(messages, item.Message)
		}
	}
	if len(messages) == 0 || slices.Contains(messages, "") {
		return strings.Trim(string(raw), `"`)
	}
	return strings.Join(messages, "; ")
}

// graphQLTrouble holds the errors that GraphQL reports under status 200 and that a retry might
// cure.
type graphQLTrouble struct {
	rateLimited bool
	// failed is set for a transient server error (octokit/plugin-retry.js#395).
	failed bool
	// notFound is set if something that was asked for is missing or hidden.
	notFound bool
	// hasData is set if the response has some data despite its errors.
	hasData bool
}

func readGraphQLTrouble(resp *http.Response, x *Exchange) graphQLTrouble {
	var (
		trouble graphQLTrouble
		reply   struct {
			Data   map[string]*json.RawMessage
			Errors []struct {
				Type, Message string
				Path          []any
			}
		}
	)
	// Most responses are large and have no errors, and so are not parsed here.
	hasErrors := x.Traffic.isGraphQL() && resp.StatusCode == http.StatusOK && bytes.Contains(Body(resp), []byte(`"errors"`))
	if !hasErrors || json.Unmarshal(Body(resp), &reply) != nil {
		return trouble
	}
	for _, e := range reply.Errors {
		trouble.rateLimited = trouble.rateLimited || IsRateLimit(e.Type, e.Message)
		trouble.notFound = trouble.notFound || e.Type == "NOT_FOUND"
		// In a bulk request, an error about one repository is the caller's to handle.
		aboutOneRepository := x.Bulk && e.Type != "" && len(e.Path) > 0
		if !aboutOneRepository && strings.HasPrefix(e.Message, "Something went wrong while executing your query") {
			trouble.failed = true
		}
	}
	for _, result := range reply.Data {
		trouble.hasData = trouble.hasData || result != nil
	}
	return trouble
}
