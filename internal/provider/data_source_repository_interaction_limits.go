package provider

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework-timetypes/timetypes"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/limit"
)

// auditDataSource is github_repository_interaction_limits. It reads the limits of an owner's
// public repositories.
type auditDataSource struct {
	dataSourceBase
}

type auditModel struct {
	selectionModel
	Owner           types.String                 `tfsdk:"owner"`
	IncludeArchived types.Bool                   `tfsdk:"include_archived"`
	AllowUnreadable types.Bool                   `tfsdk:"allow_unreadable"`
	Repositories    map[string]auditedRepository `tfsdk:"repositories"`
	Unreadable      []string                     `tfsdk:"unreadable"`
}

type auditedRepository struct {
	limitInForce
	RepositoryID      int64        `tfsdk:"repository_id"`
	Archived          bool         `tfsdk:"archived"`
	Fork              bool         `tfsdk:"fork"`
	IssuePolicy       types.String `tfsdk:"issue_creation_policy"`
	PullRequestPolicy types.String `tfsdk:"pull_request_creation_policy"`
}

// auditedRepositoryType is a plain object type, because "terraform test" drops the
// override_data of a nested attribute. This data source's example, audit.tftest.hcl, overrides
// "repositories".
var auditedRepositoryType = types.ObjectType{AttrTypes: map[string]attr.Type{
	"active":                       types.BoolType,
	"limit":                        types.StringType,
	"origin":                       types.StringType,
	"expires_at":                   timetypes.RFC3339Type{},
	"repository_id":                types.Int64Type,
	"archived":                     types.BoolType,
	"fork":                         types.BoolType,
	"issue_creation_policy":        types.StringType,
	"pull_request_creation_policy": types.StringType,
}}

func newAuditDataSource() datasource.DataSource {
	return &auditDataSource{dataSourceBase{typeName: "github_repository_interaction_limits"}}
}

func (d *auditDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the interaction limit in force on every public repository of an organization or user, or on a selection of them.",
		Attributes: map[string]schema.Attribute{
			"owner": ownerAttribute("read", true),
			"include_archived": schema.BoolAttribute{
				MarkdownDescription: "Whether to include archived repositories. Defaults to `false`.",
				Optional:            true,
			},
			"allow_unreadable": schema.BoolAttribute{
				MarkdownDescription: "By default, a repository that cannot be read is an error, so that an audit cannot miss one. " +
					"With `true`, it is listed in `unreadable` instead.",
				Optional: true,
			},
			"repositories": schema.MapAttribute{
				MarkdownDescription: "The selected public repositories, by name without the owner.",
				ElementType:         auditedRepositoryType,
				Computed:            true,
			},
			"unreadable": schema.SetAttribute{
				MarkdownDescription: "The names of the repositories that could not be read. They are not in `repositories`.",
				ElementType:         types.StringType,
				Computed:            true,
			},
		},
		Blocks: map[string]schema.Block{"include": includeBlock(), "exclude": excludeBlock()},
	}
}

func (d *auditDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var data auditModel
	diags.Append(req.Config.Get(ctx, &data)...)
	if diags.HasError() {
		return
	}
	owner, ownerOK := d.requireOwner(data.Owner, diags)
	selection, selectionOK := data.selectionUnder(owner, diags)
	if !selectionOK || !ownerOK {
		return
	}

	audit, warnings, err := d.fleet.Audit(ctx, owner, selection, data.IncludeArchived.ValueBool())
	if !ownerScope.report(warnings, err, readAccess, diags) {
		return
	}
	if data.AllowUnreadable.ValueBool() {
		reportUnfinishedAsWarning(nil, audit.Failure(), readAccess, diags)
	} else {
		ownerScope.report(nil, audit.Failure(), readAccess, diags)
		if summary, detail := describeUnreadable(owner, audit, selection.Needs()); detail != "" {
			diags.AddAttributeError(ownerScope.path(), summary,
				detail+"\n\nTo go on without them, set allow_unreadable = true. They are then listed in \"unreadable\".")
		}
	}
	if diags.HasError() {
		return
	}

	setNameIfUnset(&data.Owner, owner.String())
	data.setResults(audit)
	diags.Append(resp.State.Set(ctx, data)...)
}

func (m *auditModel) setResults(audit fleet.Audit) {
	m.Repositories = map[string]auditedRepository{}
	m.Unreadable = []string{}
	for _, repo := range audit.Read {
		m.Repositories[repo.Repository.Name()] = auditedRepository{
			limitInForce: newLimitInForce(repo.Limit),
			RepositoryID: repo.ID, Archived: repo.Archived, Fork: repo.Traits.Fork,
			IssuePolicy: stringOrNull(repo.Policy[limit.Issues]), PullRequestPolicy: stringOrNull(repo.Policy[limit.PullRequests]),
		}
	}
	for _, repo := range slices.Concat(audit.Refused, audit.Failed, audit.Undecided) {
		m.Unreadable = append(m.Unreadable, repo.Repository.Name())
	}
}
