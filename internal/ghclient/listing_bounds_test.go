package ghclient_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
)

// respondWith replaces GitHub by a server that always links to a next page. It
// returns the count of requests, which also numbers each response.
func (l *link) respondWith(body func(number int) string) *atomic.Int64 {
	requests := new(atomic.Int64)
	l.reconnect(func(c *ghclient.Config) {
		c.Transport = transportFunc(func(req *http.Request) (*http.Response, error) {
			number := int(requests.Add(1))
			return &http.Response{
				StatusCode: http.StatusOK, Request: req, Body: io.NopCloser(strings.NewReader(body(number))),
				Header: http.Header{"Link": {fmt.Sprintf(`<https://api.github.com/x?page=%d>; rel="next"`, number+1)}},
			}, nil
		})
	})
	return requests
}

// listOf is a JSON list whose items are numbered, and differ from page to page.
func listOf(format string, count, page int) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, page*count+i)
	}
	return "[" + strings.Join(items, ",") + "]"
}

func TestListingWhosePagesDoNotLeadOnEnds(t *testing.T) {
	const repository = `{"id":%[1]d,"full_name":"acme/r%[1]d"}`
	for name, body := range map[string]func(int) string{
		"pages that never overlap": func(n int) string { return listOf(repository, 50, n) },
		"the same page for ever":   func(int) string { return listOf(repository, 50, 1) },
		"no repositories for ever": func(int) string { return "[]" },
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				requests := l.respondWith(body)

				_, err := l.survey("acme")

				if l.wantKind(err, ghclient.ErrUnexpected); requests.Load() > 25 {
					l.t.Errorf("it took %d requests", requests.Load())
				}
			})
		})
	}
}
