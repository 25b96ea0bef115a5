package ghclient

import (
	"context"
	"errors"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/limit"
)

const (
	policyFields = "issueCreationPolicy pullRequestCreationPolicy"
	policyQuery  = "query Policy($owner: String!, $name: String!) { repository(owner: $owner, name: $name) " +
		"{ databaseId nameWithOwner isDisabled " + policyFields + " } }"
)

// Policy reads the contribution policy of the repository that ref names. A field that GitHub gives
// as null has no entry. The Resolved is nil unless the read had to locate the repository.
func (c *Client) Policy(ctx context.Context, ref Ref) (limit.Policy, *Resolved, error) {
	policy, resolved, err := readChecked(ctx, c, ref, func(ctx context.Context, target Target) (limit.Policy, response, error) {
		repo, _ := target.(Repository)
		request := graphRequest{Query: policyQuery, Variables: map[string]any{"owner": repo.Owner().String(), "name": repo.Name()}}
		reply, got, err := askGraph[struct{ Repository *repositoryNode }](ctx, c, repo, transport.GraphQLRead, request)
		if err != nil {
			return nil, got, err
		}
		if reply.Data == nil || reply.Data.Repository == nil {
			return nil, got, reply.apiErr(got)
		}
		// Setting moved makes readChecked locate the repository through REST. GraphQL follows a
		// rename without saying so, and only REST says why a repository is disabled.
		node := reply.Data.Repository
		got.moved = !strings.EqualFold(node.NameWithOwner, repo.String()) || node.DatabaseID != ref.ID || node.IsDisabled
		return node.policy(), got, nil
	})
	// A private repository has a policy too, so being private does not explain the API error.
	if errors.Is(err, ErrPrivate) {
		err = reclassify(err, ErrForbidden)
	}
	return policy, resolved, err
}

// completePolicy asks GraphQL about one listed repository, since REST has no issue policy.
func (c *Client) completePolicy(ctx context.Context, repo *Listed) error {
	policy, _, err := c.Policy(ctx, repo.Ref())
	if err == nil {
		repo.Reading = ReadKnown
		repo.Policy = policy
	}
	return err
}

// SetPolicy changes the fields that want has. It returns the whole policy from the write's own
// response, which cannot be stale. The caller must check that it agrees with want.
func (c *Client) SetPolicy(ctx context.Context, resolved Resolved, want limit.Policy) (limit.Policy, error) {
	request := mutationRequest("SetPolicy", PolicyWrite(want).mutation(resolved.nodeID))
	reply, got, err := askGraph[struct {
		R0 struct{ Repository *repositoryNode }
	}](ctx, c, resolved.target, transport.GraphQLWrite, request)
	switch {
	case err != nil:
	case reply.Data == nil || reply.Data.R0.Repository == nil:
		err = reply.apiErr(got)
	case reply.Data.R0.Repository.DatabaseID != resolved.id:
		err = got.unexpected("it is about another repository")
	default:
		return reply.Data.R0.Repository.policy(), nil
	}
	// A private repository has a policy too, so explain must not blame the error on that.
	resolved.private = false
	return nil, resolved.explain(err)
}

// PolicyWrite changes a repository's contribution policy. It leaves alone any field for which it
// has no entry.
type PolicyWrite limit.Policy

// mutation is the only way to set the issue policy: REST has no field for it (OpenAPI description).
// Its input can also rename a repository or switch its features off, so no other field is here.
func (w PolicyWrite) mutation(nodeID string) mutation {
	return mutation{"updateRepository", "UpdateRepositoryInput", policyFields, struct {
		RepositoryID string `json:"repositoryId"`
		Issues       string `json:"issueCreationPolicy,omitempty"`
		PullRequests string `json:"pullRequestCreationPolicy,omitempty"`
	}{nodeID, strings.ToUpper(string(w[limit.Issues])), strings.ToUpper(string(w[limit.PullRequests]))}}
}

func (w PolicyWrite) confirm(repo *Listed, _ graphResponse, _ string, node repositoryNode) bool {
	repo.Policy = node.policy()
	return repo.Policy.Has(limit.Policy(w))
}

func (w PolicyWrite) sendAlone(ctx context.Context, c *Client, repo *Listed) (err error) {
	repo.Policy, err = c.SetPolicy(ctx, repo.resolved(), limit.Policy(w))
	if err == nil && !repo.Policy.Has(limit.Policy(w)) {
		return &Error{Kind: ErrUnexpected, Message: "it does not confirm the change"}
	}
	return err
}

func (n *repositoryNode) policy() limit.Policy {
	return policyOf(n.IssueCreationPolicy, n.PullRequestCreationPolicy)
}

func policyOf(issues, pullRequests string) limit.Policy {
	policy := limit.Policy{}
	for field, value := range map[limit.Field]string{limit.Issues: issues, limit.PullRequests: pullRequests} {
		if value != "" {
			policy[field] = limit.Creators(strings.ToLower(value))
		}
	}
	return policy
}

// askGraph makes a request that REST cannot stand in for, so it is made even
// when bulk reads are off.
func askGraph[T any](ctx context.Context, c *Client, repo Target, traffic transport.Traffic, request graphRequest) (graphReply[T], response, error) {
	post := c.graphCall(repo.Owner(), traffic, request)
	post.Repository = repo.String()
	return fetch[graphReply[T]](ctx, c, post)
}

// apiErr returns the error for a response that lacks the repository. GitHub does not list the types
// of its errors, so any type but NOT_FOUND is treated as a 403 with the same message would be.
func (r graphReply[T]) apiErr(got response) error {
	if len(r.Errors) == 0 {
		return got.unexpected("it has neither the repository nor an error")
	}
	first := r.Errors[0]
	apiErr := got.failure(ErrForbidden, first.Message)
	apiErr.Status = 0 // The status is 200, which would only confuse.
	switch {
	case first.Type == "":
		apiErr.Kind = ErrUnexpected
	case first.Type == notFoundType:
		apiErr.Kind = ErrNotFound
	case policyMessage.MatchString(first.Message):
		apiErr.Kind = ErrAccessRule
	default:
		apiErr.BlamesPermission = permissionMessage.MatchString(first.Message)
	}
	return apiErr
}
