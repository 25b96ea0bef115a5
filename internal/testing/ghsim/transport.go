package ghsim

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
)

// Transport serves requests for any host in memory, on the caller's goroutine, so it works in a
// testing/synctest bubble. A dropped connection is an error that wraps io.ErrUnexpectedEOF.
func (s *Server) Transport() http.RoundTripper {
	return transport{s}
}

type transport struct{ server *Server }

func (t transport) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.Body != nil {
		defer func() { _ = r.Body.Close() }()
	}
	if err := r.Context().Err(); err != nil {
		return nil, err
	}
	res, err := t.server.exchange(r)
	if err != nil {
		return nil, err
	}
	return &http.Response{
		Status:        fmt.Sprintf("%d %s", res.status, http.StatusText(res.status)),
		StatusCode:    res.status,
		Proto:         "HTTP/1.1",
		ProtoMajor:    1,
		ProtoMinor:    1,
		Header:        res.header,
		Body:          io.NopCloser(bytes.NewReader(res.body)),
		ContentLength: int64(len(res.body)),
		Request:       r,
	}, nil
}
