package ghsim

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// Request is an entry of the request log. Its maps are shared and must not be changed.
type Request struct {
	ID     string // The response's X-GitHub-Request-Id.
	Method string
	Host   string
	Path   string // As sent, still escaped.
	Query  url.Values
	Header http.Header
	Body   string
	// Repository is the full name, at arrival, of the repository that a REST path leads to, if any.
	Repository string
	// Mutations is what a request to GraphQL asked to change.
	Mutations []Mutation
	// Status is 0 until the response is decided, and stays 0 if the connection drops or hangs.
	Status   int
	Time     time.Time // The simulator's clock at arrival.
	WallTime time.Time // time.Now at arrival.
}

// String gives the method and the path: "PUT /repos/acme/site/interaction-limits".
func (r Request) String() string {
	return r.Method + " " + r.Path
}

// IsGraphQL reports whether the request went to the GraphQL endpoint.
func (r Request) IsGraphQL() bool {
	return r.Path == "/graphql" || r.Path == "/api/graphql"
}

// IsWrite reports whether the request asks for a change. A GraphQL query and the minting of a
// token do not.
func (r Request) IsWrite() bool {
	if r.IsGraphQL() {
		return len(r.Mutations) > 0
	}
	mints := strings.HasPrefix(strings.TrimPrefix(r.Path, enterprisePrefix), "/app/installations/")
	return r.Method != http.MethodGet && r.Method != http.MethodHead && !mints
}

// Requests returns every request since the last reset, in order of arrival.
func (s *Server) Requests() []Request {
	return s.logged(func(Request) bool { return true })
}

// Writes returns the Requests that ask for a change, whether or not they made one.
func (s *Server) Writes() []Request {
	return s.logged(Request.IsWrite)
}

// GraphQLRequests returns the Requests to the GraphQL endpoint.
func (s *Server) GraphQLRequests() []Request {
	return s.logged(Request.IsGraphQL)
}

// ResetRequests empties the request log.
func (s *Server) ResetRequests() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.log = nil
}

func (s *Server) logged(keep func(Request) bool) []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	var kept []Request
	for _, r := range s.log {
		if keep(*r) {
			kept = append(kept, *r)
		}
	}
	return kept
}

func readRequest(r *http.Request) (Request, error) {
	req := Request{
		Method: cmp.Or(r.Method, http.MethodGet),
		Host:   cmp.Or(r.Host, r.URL.Host),
		Path:   r.URL.EscapedPath(),
		Query:  r.URL.Query(),
		Header: r.Header.Clone(),
	}
	if r.Body == nil {
		return req, nil
	}
	body, err := io.ReadAll(r.Body)
	req.Body = string(body)
	return req, err
}

// record stamps req and logs a copy, whose status the caller fills in later.
func (s *Server) record(req *Request, graph graphRequest) (entry *Request, before func(Request)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requestCount++
	req.ID = fmt.Sprintf("C0DE:%04X", s.requestCount)
	req.Time, req.WallTime = s.Now(), time.Now()
	req.Mutations = s.mutationsIn(graph)
	if r, _, _ := s.repositoryAt(strings.TrimPrefix(req.Path, enterprisePrefix)); r != nil {
		req.Repository = r.fullName()
	}
	logged := *req
	s.log = append(s.log, &logged)
	return &logged, s.before
}
