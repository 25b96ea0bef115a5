package ghclient

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

const (
	// maxQuerySize is the most repositories in a page, by GitHub's GraphQL docs.
	maxQuerySize = 100
	// minQuerySize is the fewest that are still worth a query.
	minQuerySize = 3

	notFoundType = "NOT_FOUND"
	tooHeavyType = "RESOURCE_LIMITS_EXCEEDED"
)

var (
	errGraphOff = errors.New("GraphQL is not in use")
	// errAskAgain means that the query should be made again, at the size now in use.
	errAskAgain = errors.New("the query failed, and may be too heavy")
)

// requestSize is how many repositories go into one GraphQL request. At zero, REST
// takes over for the rest of the run.
type requestSize struct {
	// kind names the requests in the log.
	kind string
	// least is the smallest size that is worth a request.
	least int

	mu sync.Mutex
	// size is the size in use. It is below ceiling only while requests keep failing.
	size, ceiling int
	lastFailed    bool
}

func (s *requestSize) get() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.size
}

// lower reduces the size for the rest of the run.
func (s *requestSize) lower(ctx context.Context, size int, cause error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.shrink(ctx, size, cause)
	s.ceiling = s.size
}

// record adjusts the size after a request. fault is nil if the request succeeded.
//
// A request that is too heavy times out, which looks just like a transient fault. So a single fault
// changes nothing, and each further one in a row halves the size. After the next success the size
// goes back up, but only to half of what it was before the faults.
func (s *requestSize) record(ctx context.Context, fault error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case fault != nil && s.lastFailed:
		s.shrink(ctx, s.size/2, fault)
	case fault == nil && s.size > 0 && s.size < s.ceiling:
		s.ceiling /= 2
		s.size = s.ceiling
	}
	s.lastFailed = fault != nil
}

func (s *requestSize) shrink(ctx context.Context, size int, cause error) {
	if size < s.least {
		size = 0
	}
	if size == 0 && s.size > 0 {
		tflog.Warn(ctx, "Bulk "+s.kind+" failed, so the rest of this run uses REST", map[string]any{"cause": cause.Error()})
	}
	s.size = min(s.size, size)
}

// graph makes the GraphQL requests for which REST can stand in.
type graph struct {
	client        *Client
	reads, writes requestSize
}

func newGraph(c *Client, bulkReads, bulkWrites bool) *graph {
	g := &graph{client: c, reads: requestSize{kind: "reads", least: minQuerySize}, writes: requestSize{kind: "writes"}}
	if bulkReads {
		g.reads.size, g.reads.ceiling = maxQuerySize, maxQuerySize
	}
	if bulkWrites {
		g.writes.size, g.writes.ceiling = maxBatchSize, maxBatchSize
	}
	return g
}

// graphRequest is a query or a mutation. Names travel as variables, never in its text.
type graphRequest struct {
	Query     string         `json:"query"`
	Variables map[string]any `json:"variables"`
}

func (g *graph) call(owner names.Login, traffic transport.Traffic, request graphRequest) call {
	post := g.client.graphCall(owner, traffic, request)
	post.Bulk = true
	return post
}

// queryOptions say which owner's repositories a query asks for, what it needs of them, and how it
// is retried.
type queryOptions struct {
	owner   names.Login
	needs   names.Needs
	traffic transport.Traffic
}

// query sends a request for size repositories. An error about one of them does not fail the query:
// it stays in the response, and that repository alone is then read through REST.
func query[T any](ctx context.Context, g *graph, opts queryOptions, size int, request graphRequest) (T, graphResponse, error) {
	var none T
	if g.reads.get() == 0 {
		return none, graphResponse{}, errGraphOff
	}
	reply, got, err := fetch[graphReply[T]](ctx, g.client, g.call(opts.owner, opts.traffic, request))
	interrupted := err != nil && ctx.Err() != nil
	switch {
	case isServerFault(err):
		g.reads.record(ctx, err)
		if !WillRetry(err) {
			err = errAskAgain
		}
	case interrupted || WillRetry(err):
		// Neither says anything about the size of the query.
	case err != nil:
		g.reads.lower(ctx, 0, err)
	case reply.hasError(tooHeavyType):
		err = errAskAgain
		g.reads.lower(ctx, size/2, reply.failure())
	case reply.Data == nil:
		err = reply.failure()
		g.reads.lower(ctx, 0, err)
	default:
		g.reads.record(ctx, nil)
		return *reply.Data, newGraphResponse(got.at, reply.Errors), nil
	}
	return none, graphResponse{}, err
}

func isServerFault(err error) bool { return IsAny(err, ErrServerFailing, ErrUnreachable) }

type graphReply[T any] struct {
	Data   *T
	Errors []graphError
}

type graphError struct {
	Type, Message string
	// Path holds the names of fields, and indexes into lists.
	Path []any
}

// path has the form "/nodes/3/interactionAbility", and is empty if the error has none.
func (e graphError) path() string {
	var path strings.Builder
	for _, step := range e.Path {
		fmt.Fprint(&path, "/", step)
	}
	return path.String()
}

func (r graphReply[T]) hasError(types ...string) bool {
	return slices.ContainsFunc(r.Errors, func(e graphError) bool { return slices.Contains(types, e.Type) })
}

// failure describes a response that lacks data, for the log.
func (r graphReply[T]) failure() error {
	if len(r.Errors) == 0 {
		return errors.New("GraphQL gave no data")
	}
	return errors.New(transport.Readable("GraphQL error " + r.Errors[0].Type + ": " + r.Errors[0].Message))
}
