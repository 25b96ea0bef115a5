package ghsim

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync"
	"time"
)

// Options configures a Server. The zero value is github.com with a frozen clock, no latency and
// no enforced rate limit.
type Options struct {
	// Start is the clock's first reading. The default is noon UTC on 15 January 2026.
	Start time.Time
	// FlowingClock makes the clock follow time.Now as well as Advance. A client that waits for a
	// rate limit to pass needs it.
	FlowingClock bool
	// JWTClock is what an App JWT's iat and exp are checked against. The default is time.Now.
	JWTClock func() time.Time
	// EnterpriseServer serves REST under /api/v3 and GraphQL at /api/graphql, sends
	// X-GitHub-Enterprise-Version, and returns 404 on every interaction endpoint.
	EnterpriseServer bool

	Behavior Behavior
	Capacity Capacity
}

// Server is one simulated GitHub. It owns no goroutine and needs no closing.
type Server struct {
	clock      clock
	jwtClock   func() time.Time
	enterprise bool
	faults     faultList

	mu            sync.Mutex
	behavior      Behavior
	capacity      Capacity
	lastID        int64
	owners        map[string]*owner
	accounts      map[int64]*owner
	repos         map[int64]*repository
	names         map[string]*repository // Former names stay, to redirect.
	tokens        map[string]*credential
	apps          []App
	installations map[int64]*installation
	graphFaults   map[*repository][]*graphRule
	log           []*Request
	requestCount  int
	before, after func(Request)
	writeCount    int
	afterWrite    map[int][]func() // By the writeCount at which they run.
}

// New returns a GitHub with no accounts and no credentials.
func New(opts Options) *Server {
	s := &Server{
		clock:         clock{start: opts.Start, created: time.Now(), flowing: opts.FlowingClock},
		jwtClock:      opts.JWTClock,
		enterprise:    opts.EnterpriseServer,
		behavior:      opts.Behavior,
		capacity:      opts.Capacity,
		lastID:        1000,
		owners:        map[string]*owner{},
		accounts:      map[int64]*owner{},
		repos:         map[int64]*repository{},
		names:         map[string]*repository{},
		tokens:        map[string]*credential{},
		installations: map[int64]*installation{},
		graphFaults:   map[*repository][]*graphRule{},
		afterWrite:    map[int][]func(){},
	}
	if opts.Start.IsZero() {
		s.clock.start = time.Date(2026, time.January, 15, 12, 0, 0, 0, time.UTC)
	}
	if s.jwtClock == nil {
		s.jwtClock = time.Now
	}
	return s
}

// BeforeRequest sets the hook that runs when a request has been logged and has had no effect yet.
// It may block and may call the Server. Nil removes it.
func (s *Server) BeforeRequest(hook func(Request)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.before = hook
}

// AfterRequest sets the hook that runs when a request has taken effect and its response is decided
// but not yet sent. It may block and may call the Server. Nil removes it.
func (s *Server) AfterRequest(hook func(Request)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.after = hook
}

// AfterWrite runs event once, when the nth write request from now has taken effect and before its
// response is sent. A batch of mutations is one request. The event may call the Server.
func (s *Server) AfterWrite(n int, event func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.afterWrite[s.writeCount+n] = append(s.afterWrite[s.writeCount+n], event)
}

// ServeHTTP serves a request. It drops a connection by panicking with http.ErrAbortHandler.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	res, err := s.exchange(r)
	if err != nil {
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), res.header)
	w.WriteHeader(res.status)
	_, _ = w.Write(res.body) // A client that has left needs no response.
}

var errDropped = fmt.Errorf("ghsim: connection dropped: %w", io.ErrUnexpectedEOF)

// exchange takes a request from arrival to response. An error means that no response is sent.
func (s *Server) exchange(r *http.Request) (response, error) {
	req, err := readRequest(r)
	if err != nil {
		return response{}, errors.Join(errDropped, err)
	}
	var graph graphRequest
	if req.IsGraphQL() {
		graph = parseGraphRequest(req.Body)
	}
	entry, before := s.record(&req, graph)
	if before != nil {
		before(req)
	}

	effect := s.faults.match(req, s.Now())
	var res response
	if effect.respond == nil || effect.afterApplying {
		res = s.apply(req, graph, s.baseURL(r, req.Host))
	}
	if effect.respond != nil {
		res = effect.respond(req, s.Behavior(), s.Now())
	}
	s.complete(&res, req.ID)

	s.mu.Lock()
	entry.Status, req.Status = res.status, res.status
	after := s.after
	latency := s.capacity.latency(res)
	var events []func()
	if req.IsWrite() {
		s.writeCount++
		events = s.afterWrite[s.writeCount]
	}
	s.mu.Unlock()
	for _, event := range events {
		event()
	}
	if after != nil {
		after(req)
	}

	if err := sleep(r.Context(), latency); err != nil {
		return response{}, err
	}
	switch effect.connection {
	case dropped:
		return response{}, errDropped
	case hung:
		<-r.Context().Done()
		return response{}, r.Context().Err()
	default:
		return res, nil
	}
}

// A call is one authenticated request. Its methods run with the Server locked.
type call struct {
	*Server
	req   Request
	graph graphRequest
	base  string // The API's root as the client named it, with no final slash.
	path  string // Relative to base.
	now   time.Time
	cred  *credential
}

func (s *Server) apply(req Request, graph graphRequest, base string) response {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := &call{Server: s, req: req, graph: graph, base: base, path: req.Path, now: s.Now()}
	if s.enterprise {
		var isREST bool
		if c.path, isREST = strings.CutPrefix(req.Path, enterprisePrefix); isREST == req.IsGraphQL() {
			return notFound()
		}
		if req.IsGraphQL() {
			c.path = strings.TrimPrefix(c.path, "/api")
		}
	}
	if apiErr, ok := c.checkVersion(); !ok {
		return apiErr
	}
	if c.isForApps() {
		return c.routeApp()
	}
	if apiErr, ok := c.authenticate(); !ok {
		return apiErr
	}
	return c.cred.classic.describe(c.metered(c.route))
}

const enterprisePrefix = "/api/v3"

func (s *Server) baseURL(r *http.Request, host string) string {
	base := "http://" + host
	if r.TLS != nil || r.URL.Scheme == "https" {
		base = "https://" + host
	}
	if s.enterprise {
		base += enterprisePrefix
	}
	return base
}

// complete encodes the body and adds the headers that every response has, unless a fault set them.
func (s *Server) complete(res *response, requestID string) {
	res.encode()
	res.setDefault("Date", s.Now().Format(http.TimeFormat))
	res.setDefault("X-GitHub-Request-Id", requestID)
	if s.enterprise {
		res.setDefault("X-GitHub-Enterprise-Version", "3.21.0")
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	if d > 0 {
		timer := time.NewTimer(d)
		defer timer.Stop()
		select {
		case <-timer.C:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
