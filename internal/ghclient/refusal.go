package ghclient

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// refusals turns every answer but a success into an Error before go-github
// sees it. go-github loses the message of a 405, and after a rate limit it
// fails later calls by itself, where the throttle would have waited.
type refusals struct {
	next  http.RoundTripper
	base  BaseURL
	clock Clock
}

func (t refusals) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := t.next.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	switch resp.StatusCode {
	case http.StatusOK, http.StatusCreated, http.StatusNoContent:
		resp.Header.Del(headerReset)
		return resp, nil
	}
	refusal := describe(resp, t.clock)
	refusal.Elsewhere = !t.base.Hosted()
	if resp.StatusCode == http.StatusNotFound && t.isServer(resp) {
		refusal.Kind = ErrEnterpriseServer
	}
	return nil, refusal
}

// isServer reports whether an answer is Enterprise Server's. GHE.com sends the
// same header, with its name for a version.
func (t refusals) isServer(resp *http.Response) bool {
	version := resp.Header.Get("X-GitHub-Enterprise-Version")
	return !t.base.Hosted() && version != "ghe.com" && (version != "" || t.base.looksLikeServer())
}

var (
	ssoURL      = regexp.MustCompile(`url=(\S+)`)
	statusKinds = map[int]error{
		http.StatusUnauthorized:        ErrBadToken,
		http.StatusForbidden:           ErrForbidden,
		http.StatusNotFound:            ErrNotFound,
		http.StatusMethodNotAllowed:    ErrNotOffered,
		http.StatusConflict:            ErrOverridden,
		http.StatusUnprocessableEntity: ErrRejected,
	}
)

// describe classifies an answer that is not a success.
func describe(resp *http.Response, clock Clock) *Error {
	message, isJSON := readMessage(resp)
	refusal := &Error{
		Kind:        statusKinds[resp.StatusCode],
		Status:      resp.StatusCode,
		RequestID:   resp.Header.Get(headerRequestID),
		At:          answeredAt(resp, clock),
		Message:     message,
		Permissions: resp.Header.Get("X-Accepted-GitHub-Permissions"),
	}
	sso := ssoURL.FindStringSubmatch(resp.Header.Get("X-GitHub-SSO"))
	switch {
	case resp.StatusCode >= http.StatusInternalServerError:
		refusal.Kind = ErrUnavailable
	case sso != nil:
		refusal.Kind, refusal.AuthorizeURL = ErrSSO, sso[1]
	case refusal.Kind == nil,
		// A proxy's own page must not pass for GitHub's word on a repository.
		// Only the body of a 409 is undocumented.
		!isJSON && refusal.RequestID == "" && resp.StatusCode != http.StatusConflict:
		refusal.Kind = ErrUnexpected
	}
	return refusal
}

// maxMessage keeps a diagnostic readable whatever a server says.
const maxMessage = 400

// readErrors returns each error's message, or the JSON itself if one has none.
func readErrors(raw json.RawMessage) string {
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

// readMessage returns the text of an error body, and leaves the body readable.
func readMessage(resp *http.Response) (message string, isJSON bool) {
	body, _ := io.ReadAll(resp.Body) // The wire has already buffered it.
	resp.Body = io.NopCloser(bytes.NewReader(body))

	var parsed struct {
		Message string
		// Errors is a string in a 405, and a list of objects or strings in a 422.
		Errors json.RawMessage
	}
	if json.Unmarshal(body, &parsed) != nil {
		return "", false
	}
	message = parsed.Message
	if len(parsed.Errors) > 0 {
		message += ": " + readErrors(parsed.Errors)
	}
	message = strings.Join(strings.Fields(message), " ")
	if len(message) > maxMessage {
		message = strings.ToValidUTF8(message[:maxMessage], "") + "..."
	}
	return message, true
}
