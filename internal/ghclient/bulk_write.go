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
	// confirm reports whether the repository in a mutation's answer shows the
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

// Outcome is what became of one write in a batch. Any but WriteConfirmed may
// still have taken effect, which only a new read can tell.
type Outcome int

// The outcomes.
const (
	// WriteUnconfirmed met trouble that is not its own, and belongs in the next batch.
	WriteUnconfirmed Outcome = iota
	// WriteConfirmed took effect, as GitHub's answer shows.
	WriteConfirmed
	// WriteRefused was turned down. GraphQL does not say why, and [Client.WriteAlone] does.
	WriteRefused
	// WriteFailed met an error of its own, or an answer that does not show it.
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

// WriteBatch is WriteAlone for a write to each of one owner's repositories, in
// one request. It always returns an outcome for each.
//
// Requests that keep failing lower BatchSize, so a caller that sends the
// unanswered writes again is sure to finish. An error is for the step to return.
func (c *Client) WriteBatch(ctx context.Context, repos []*Listed, writes []Write) ([]Outcome, error) {
	mutations := make([]mutation, len(writes))
	for i, repo := range repos {
		c.ahead.invalidate(repo.resolved())
		mutations[i] = writes[i].mutation(repo.nodeID)
	}
	request := c.graph.call(repos[0].Repository.Owner(), transport.GraphQLWrite, mutationRequest("Batch", mutations...))
	reply, got, err := fetch[batchReply](ctx, c, request)
	outcomes, size := make([]Outcome, len(writes)), &c.graph.writes
	switch {
	case isFault(err):
		size.record(ctx, err)
	case ctx.Err() != nil && err != nil:
		return outcomes, err
	case WillRetry(err):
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

// apiErrorTypes are assumed to be GitHub's verdict on one mutation, since it lists no types of error.
var apiErrorTypes = []string{"FORBIDDEN", notFoundType, "UNPROCESSABLE"}

// readOutcomes goes backwards. Mutations run in order (spec.graphql.org,
// "Mutation"), so a batch that stopped partway leaves only its last ones unanswered.
func readOutcomes(repos []*Listed, writes []Write, data payloads, got graphResponse) []Outcome {
	outcomes, reached := make([]Outcome, len(writes)), len(writes) == 1
	for i, write := range slices.Backward(writes) {
		alias := repositoryAlias(i)
		payload, errorType := data[alias], got.errorTypes["/"+alias]
		switch {
		case payload != nil && payload.Repository.DatabaseID == repos[i].ID && write.confirm(repos[i], got, "/"+alias+"/repository", payload.Repository):
			outcomes[i] = WriteConfirmed
		case slices.Contains(apiErrorTypes, errorType):
			outcomes[i] = WriteRefused
		case payload != nil || reached || errorType != "" && errorType != tooHeavyType && !transport.IsRateLimit(errorType, ""):
			outcomes[i] = WriteFailed
		}
		reached = reached || outcomes[i] != WriteUnconfirmed
	}
	return outcomes
}

// found stands for a repository whose name and ID were just read.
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

// confirm takes a null for no limit, since the mutation has proved the permission.
func (w LimitWrite) confirm(repo *Listed, got graphResponse, path string, node repositoryNode) bool {
	seen, reading := got.readLimit(path, node)
	if reading == NotRead || seen.Inherited || seen.InForce.Level != w.Level {
		return false
	}
	repo.Limit, repo.Reading = seen, ReadKnown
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
		repo.Limit, repo.Reading = seen, ReadKnown
	}
	return err
}
