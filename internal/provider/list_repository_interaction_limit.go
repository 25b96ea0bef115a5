package provider

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// limitList finds the repositories that have a limit of their own.
type limitList struct {
	resourceBase
}

func newLimitList() list.ListResource {
	return &limitList{resourceBase{typeName: "github_repository_interaction_limit"}}
}

func (l *limitList) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds an owner's public repositories that have an interaction limit of their own, archived ones included.",
		Attributes: map[string]schema.Attribute{
			"owner": ownerAttribute("read", false),
		},
	}
}

func (l *limitList) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var diags diag.Diagnostics
	found := l.find(ctx, req, &diags)
	stream.Results = func(yield func(list.ListResult) bool) {
		if len(found) == 0 && len(diags) > 0 {
			yield(list.ListResult{Diagnostics: diags})
		}
		for i, repo := range found {
			result := listResult(ctx, req, repo)
			// Terraform stops reading once it has as many results as the query's "limit", so the warnings
			// go with the first result.
			if i == 0 {
				result.Diagnostics.Append(diags...)
			}
			if !yield(result) {
				return
			}
		}
	}
}

func (l *limitList) find(ctx context.Context, req list.ListRequest, diags *diag.Diagnostics) []*ghclient.Listed {
	var configured types.String
	diags.Append(req.Config.GetAttribute(ctx, ownerScope.path(), &configured)...)
	owner, ok := l.requireOwner(configured, diags)
	if !ok {
		return nil
	}
	most := math.MaxInt
	if req.Limit > 0 {
		most = int(min(req.Limit, math.MaxInt))
	}
	audit, warnings, err := l.fleet.FindLimits(ctx, owner, most)
	if !ownerScope.report(warnings, cmp.Or(err, audit.Failure()), readAccess, diags) {
		return nil
	}
	if summary, detail := describeUnreadable(owner, audit, names.Needs{}); detail != "" {
		diags.AddWarning(summary, detail+"\n\nThey are not in the results.")
	}
	return audit.Read
}

// listResult returns the identity and the state that importing the repository's limit would
// give.
func listResult(ctx context.Context, req list.ListRequest, repo *ghclient.Listed) list.ListResult {
	ref := repo.Ref()
	m := &repositoryLimitModel{repositoryAddress: repositoryAddress{repositoryName: splitName(ref.Target)}}
	m.encodeSetting(limit.Import(repo.Limit), targetPrivate{})
	m.setRef(ref)

	result := req.NewListResult(ctx)
	result.DisplayName = fmt.Sprintf("%s: %s", repo.Repository, repo.Limit.InForce)
	encodeIdentity(ctx, m, result.Identity, &result.Diagnostics)
	if req.IncludeResource {
		result.Diagnostics.Append(result.Resource.Set(ctx, m)...)
	}
	return result
}
