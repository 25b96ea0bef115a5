//go:build contract

package contract_test

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"sync"
)

// An exchange is one request of the client and the simulator's response.
type exchange struct {
	method, url   string
	requestHeader http.Header
	request       string

	status         int
	responseHeader http.Header
	response       string
}

func (x exchange) isGraphQL() bool {
	return x.method == http.MethodPost && strings.HasSuffix(x.url, ".com/graphql")
}

// recorder sits below all of the client's layers, so it sees each attempt and
// each hop of a redirect.
type recorder struct {
	next http.RoundTripper

	mu        sync.Mutex
	exchanges []exchange
}

func (r *recorder) RoundTrip(req *http.Request) (*http.Response, error) {
	req = req.Clone(req.Context())
	request, err := copyBody(&req.Body)
	if err != nil {
		return nil, err
	}
	resp, err := r.next.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	response, err := copyBody(&resp.Body)
	if err != nil {
		return nil, err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	r.exchanges = append(r.exchanges, exchange{
		method: req.Method, url: req.URL.String(), requestHeader: req.Header, request: request,
		status: resp.StatusCode, responseHeader: resp.Header.Clone(), response: response,
	})
	return resp, nil
}

// take returns what was recorded since it was last called.
func (r *recorder) take() []exchange {
	r.mu.Lock()
	defer r.mu.Unlock()
	taken := r.exchanges
	r.exchanges = nil
	return taken
}

func copyBody(body *io.ReadCloser) (string, error) {
	if *body == nil {
		return "", nil
	}
	defer (*body).Close()
	content, err := io.ReadAll(*body)
	*body = io.NopCloser(bytes.NewReader(content))
	return string(content), err
}
