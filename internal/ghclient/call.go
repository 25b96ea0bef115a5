package ghclient

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

// apiVersion replaces go-github's, which GitHub stops serving in March 2028
// ("API Versions" in its REST docs).
const apiVersion = "2026-03-10"

// nextLink finds the query of the next page's address in a Link header. The rest of
// that address is never used, so a link cannot lead the credentials elsewhere.
var nextLink = regexp.MustCompile(`<[^>?]*\??([^>]*)>[^<]*\brel="?next\b`)

// call is one request to make.
type call struct {
	method string
	// path is relative to the REST root, unless it starts with a slash.
	path string
	body any
	transport.Exchange
}

// response is what a call returned. After a failure, only moved is set.
type response struct {
	status    int
	body      []byte
	requestID string
	at        time.Time
	token     transport.TokenFacts
	// hasNext is set if a list has another page, and nextQuery asks for that page.
	hasNext   bool
	nextQuery string
	// moved is set when GitHub redirected the request.
	moved bool
}

func (c *Client) get(owner names.Login, path string) call {
	return call{method: http.MethodGet, path: path, Exchange: transport.Exchange{Credential: c.credentials.forOwner(c, owner)}}
}

// graphCall posts a GraphQL document with the credentials for this owner.
func (c *Client) graphCall(owner names.Login, traffic transport.Traffic, request graphRequest) call {
	post := c.get(owner, c.baseURL.graphQLPath())
	post.method = http.MethodPost
	post.body = request
	post.Traffic = traffic
	return post
}

// endpoint returns the call that reads one of a target's endpoints.
func (c *Client) endpoint(ctx context.Context, target Target, path string) (call, error) {
	root, err := target.root(ctx, c)
	return c.get(target.Owner(), root+"/"+path), err
}

// writeForNoContent is for a write that GitHub confirms with 204. Any other
// success could be a proxy's sign-in page.
func (c *Client) writeForNoContent(ctx context.Context, resolved Resolved, method, endpoint string, body any) error {
	got, err := c.write(ctx, resolved, method, endpoint, body)
	if err == nil && got.status != http.StatusNoContent {
		return got.unexpected("it does not confirm the change")
	}
	return err
}

// write changes one of a target's endpoints. It belongs in the same step of
// [Client.WithWriteLock] as the Locate that found the target.
func (c *Client) write(ctx context.Context, resolved Resolved, method, endpoint string, body any) (response, error) {
	request, err := c.endpoint(ctx, resolved.target, endpoint)
	if err != nil {
		return response{}, err
	}
	request.method = method
	request.body = body
	request.Traffic = transport.RESTWrite
	request.RepositoryID = resolved.id
	got, err := c.do(ctx, request)
	return got, resolved.explain(err)
}

func (c *Client) do(ctx context.Context, request call) (response, error) {
	req, err := c.github.NewRequest(request.method, request.path, request.body)
	if err != nil {
		return response{}, fmt.Errorf("building the request: %w", err)
	}
	req.Header.Set("Accept", "application/vnd.github+json")
	req.Header.Set("X-GitHub-Api-Version", apiVersion)

	var body bytes.Buffer
	resp, err := c.github.Do(transport.WithExchange(ctx, &request.Exchange), req, &body)
	if err != nil {
		// net/http's wrapper only repeats the request's URL.
		var wrapped *url.Error
		for errors.As(err, &wrapped) {
			err = wrapped.Err
		}
		return response{moved: request.Moved}, err
	}
	next := nextLink.FindStringSubmatch(strings.Join(resp.Header.Values("Link"), ","))
	got := response{
		status:    resp.StatusCode,
		body:      body.Bytes(),
		requestID: transport.RequestID(resp.Response),
		at:        transport.RespondedAt(resp.Response, c.clock),
		token:     c.tokenFacts(resp.Header),
		moved:     request.Moved,
	}
	if next != nil {
		got.hasNext = true
		got.nextQuery = next[1]
	}
	return got, nil
}

// fetch makes a call whose response must be JSON of type T.
func fetch[T any](ctx context.Context, c *Client, request call) (T, response, error) {
	got, err := c.do(ctx, request)
	if err != nil {
		var none T
		return none, got, err
	}
	value, err := decode[T](got)
	return value, got, err
}

// decode refuses an empty or null body, which go-github would pass as a zero T.
func decode[T any](got response) (T, error) {
	var value *T
	if json.Unmarshal(got.body, &value) != nil || value == nil {
		var none T
		return none, got.unexpected("its body is not JSON of the documented form")
	}
	return *value, nil
}

func (r response) failure(kind error, message string) *Error {
	return &Error{Kind: kind, Status: r.status, RequestID: r.requestID, At: r.at, Token: r.token, Message: transport.Readable(message)}
}

func (r response) unexpected(why string) error { return r.failure(ErrUnexpected, why) }
