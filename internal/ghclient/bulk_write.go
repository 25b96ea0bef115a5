package ghclient

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/limit"
)

// maxBatchSize is as many mutations as GitHub's own MCP server sends in one request.
const maxBatchSize = 20

// A Write is a change to a listed repository. Only this package can implement
// one, so no other mutation and no other field of an input can be sent.
type Write interface {
	// mutation is the write as a part of a batch.
	mutation(nodeID string) mutation
	// confirm reports whether the repository in a mutation's response shows the
	// write, and if so stores what it shows in repo.
	confirm(repo *Listed, got graphResponse, path string, node repositoryNode) bool
	// sendAlone makes the write in a request of its own, and stores its result in repo.
	sendAlone(ctx context.Context, c *Client, repo *Listed) error
}

type mutation struct {
	// name and inputType are as in GitHub's GraphQL schema.
	name, inputType string
	// fields are those of the repository that confirm the write.
	fields string
	input  any
}

// Outcome is what became of one write in a batch. A write that is not confirmed may still have
// taken effect, and only a new read can tell.
type Outcome int

// The outcomes.
const (
	// WriteUnconfirmed means that the batch failed or stopped before this write. Send it again.
	WriteUnconfirmed Outcome = iota
	// WriteConfirmed means that GitHub's response shows the write.
	WriteConfirmed
	// WriteRefused means that GitHub rejected the write. GraphQL does not say why, but
	// [Client.WriteAlone] does.
	WriteRefused
	// WriteFailed means that this write had another error, or that the response does not show it.
	WriteFailed
)

// BatchSize is the most writes that [Client.WriteBatch] now takes. At zero,
// each must go through [Client.WriteAlone].
func (c *Client) BatchSize() int { return c.graph.writes.get() }

// WriteAlone sends one write, and stores its result in repo. Call it in a step of
// [Client.WithWriteLock], right after [Client.Reread], which checks the repository's ID.
func (c *Client) WriteAlone(ctx context.Context, repo *Listed, write Write) error {
	return write.sendAlone(ctx, c, repo)
}

// WriteBatch is like [Client.WriteAlone], but makes one write to each of several repositories of
// one owner, in one request. It always returns an outcome for each.
//
// Requests that keep failing lower [Client.BatchSize], so a caller that sends the unconfirmed
// writes again is sure to finish. The caller's step must return any error.
func (c *Client) WriteBatch(ctx context.Context, repos []*Listed, writes []Write) ([]Outcome, error) {
	mutations := make([]mutation, len(writes))
	for i, repo := range repos {
		c.ahead.invalidate(repo.resolved())
		mutations[i] = writes[i].mutation(repo.nodeID)
	}
	request := c.graph.call(repos[0].Repository.Owner(), transport.GraphQLWrite, mutationRequest("Batch", mutations...))
	reply, got, err := fetch[batchReply](ctx, c, request)
	outcomes := make([]Outcome, len(writes))
	size := &c.graph.writes
	switch {
	case isServerFault(err):
		size.record(ctx, err)
	case ctx.Err() != nil && err != nil:
		return outcomes, err
	case WillRetry(err):
		// A wait, such as for a rate limit, says nothing about the size of the batch.
	case err != nil:
		size.lower(ctx, 0, err)
	case reply.Data == nil:
		size.record(ctx, reply.failure())
	default:
		outcomes = readOutcomes(repos, writes, *reply.Data, newGraphResponse(got.at, reply.Errors))
		rateLimited := slices.ContainsFunc(reply.Errors, func(e graphError) bool { return transport.IsRateLimit(e.Type, e.Message) })
		if slices.Contains(outcomes, WriteUnconfirmed) && !rateLimited {
			size.record(ctx, reply.failure())
		} else {
			size.record(ctx, nil)
		}
	}
	if WillRetry(err) {
		return outcomes, err
	}
	return outcomes, nil
}

func mutationRequest(name string, mutations ...mutation) graphRequest {
	var parameters, fields []string
	variables := map[string]any{}
	for i, m := range mutations {
		parameters = append(parameters, fmt.Sprintf("$i%d: %s!", i, m.inputType))
		fields = append(fields, fmt.Sprintf("  %s: %s(input: $i%d) { repository { databaseId %s } }", repositoryAlias(i), m.name, i, m.fields))
		variables[fmt.Sprint("i", i)] = m.input
	}
	return graphRequest{
		Query:     fmt.Sprintf("mutation %s(%s) {\n%s\n}", name, strings.Join(parameters, ", "), strings.Join(fields, "\n")),
		Variables: variables,
	}
}

type (
	payloads   map[string]*struct{ Repository repositoryNode }
	batchReply = graphReply[payloads]
)

// rejectionTypes are the types of error that are assumed to mean that GitHub rejected one
// mutation. GitHub publishes no list of types.
var rejectionTypes = []string{"FORBIDDEN", notFoundType, "UNPROCESSABLE"}

// readOutcomes tells the writes that failed from those that the batch never reached.
// Mutations run in order (spec.graphql.org, "Mutation"), so a write was reached if any later
// one has a result. That is why the loop runs backwards.
func readOutcomes(repos []*Listed, writes []Write, data payloads, got graphResponse) []Outcome {
	outcomes := make([]Outcome, len(writes))
	// A write that is alone in its batch has no other to blame.
	reached := len(writes) == 1
	for i, write := range slices.Backward(writes) {
		alias := repositoryAlias(i)
		payload := data[alias]
		errorType := got.errorTypes["/"+alias]
		isSameRepository := payload != nil && payload.Repository.DatabaseID == repos[i].ID
		hasOwnError := errorType != "" && errorType != tooHeavyType && !transport.IsRateLimit(errorType, "")
		switch {
		case isSameRepository && write.confirm(repos[i], got, "/"+alias+"/repository", payload.Repository):
			outcomes[i] = WriteConfirmed
		case slices.Contains(rejectionTypes, errorType):
			outcomes[i] = WriteRefused
		case payload != nil || reached || hasOwnError:
			outcomes[i] = WriteFailed
		}
		reached = reached || outcomes[i] != WriteUnconfirmed
	}
	return outcomes
}

// resolved returns the repository as the target of a write. Its name and ID must just have been
// read.
func (r Listed) resolved() Resolved {
	return Resolved{target: Repository{r.Repository}, id: r.ID, nodeID: r.nodeID}
}

// LimitWrite sets a repository's limit. The zero value lifts it.
type LimitWrite limit.Terms

func (w LimitWrite) lifts() bool { return w == LimitWrite{} }

func (w LimitWrite) mutation(nodeID string) mutation {
	input := struct {
		RepositoryID string `json:"repositoryId"`
		Limit        string `json:"limit"`
		Expiry       string `json:"expiry,omitempty"`
	}{nodeID, strings.ToUpper(string(w.Level)), strings.ToUpper(string(w.Expiry))}
	if w.lifts() {
		input.Limit = noLimit
	}
	return mutation{"setRepositoryInteractionLimit", "SetRepositoryInteractionLimitInput", abilityField, input}
}

// confirm takes a null to mean no limit. It cannot mean a missing permission here, since the
// mutation succeeded.
func (w LimitWrite) confirm(repo *Listed, got graphResponse, path string, node repositoryNode) bool {
	seen, reading := got.readLimit(path, node)
	if reading == NotRead || seen.Inherited || seen.InForce.Level != w.Level {
		return false
	}
	repo.Limit = seen
	repo.Reading = ReadKnown
	return true
}

func (w LimitWrite) sendAlone(ctx context.Context, c *Client, repo *Listed) (err error) {
	seen := limit.Observation{At: repo.Limit.At}
	if w.lifts() {
		err = c.LiftLimit(ctx, repo.resolved())
	} else {
		seen, err = c.SetLimit(ctx, repo.resolved(), limit.Terms(w))
	}
	if err == nil {
		repo.Limit = seen
		repo.Reading = ReadKnown
	}
	return err
}
