package ghsim

import (
	"fmt"
	"maps"
	"strings"
)

// These objects carry the fields that GitHub's OpenAPI description requires. Their links all
// point at the simulator, so that a client which follows one does not leave it.

func (c *call) simpleUserJSON(o *owner) object {
	self := c.base + "/users/" + o.login
	user := object{
		"login": o.login, "id": o.id, "node_id": o.nodeID(), "type": o.kind(),
		"url": self, "html_url": c.base + "/" + o.login, "gravatar_id": "", "site_admin": false,
	}
	addLinks(user, self, "avatar followers following gists starred subscriptions organizations repos events received_events")
	return user
}

func (c *call) publicUserJSON(o *owner) object {
	user := c.simpleUserJSON(o)
	c.addProfile(user, o)
	fill(user, nil, "name company blog location email hireable bio")
	user["user_view_type"] = "public"
	return user
}

func (c *call) privateUserJSON(o *owner) object {
	user := c.publicUserJSON(o)
	fill(user, 0, "private_gists total_private_repos owned_private_repos disk_usage collaborators")
	user["user_view_type"], user["two_factor_authentication"] = "private", true
	return user
}

func (c *call) organizationJSON(o *owner) object {
	self := c.base + "/orgs/" + o.login
	org := object{
		"login": o.login, "id": o.id, "node_id": o.nodeID(), "type": o.kind(),
		"url": self, "html_url": c.base + "/" + o.login,
	}
	c.addProfile(org, o)
	addLinks(org, self, "avatar repos events hooks issues members public_members")
	fill(org, nil, "description archived_at")
	fill(org, false, "has_organization_projects has_repository_projects")
	return org
}

func (c *call) addProfile(account object, o *owner) {
	public := 0
	for _, r := range o.repos {
		if !r.private {
			public++
		}
	}
	account["public_repos"] = public
	fill(account, 0, "public_gists followers following")
	fill(account, timestamp(c.clock.start), "created_at updated_at")
}

func (c *call) minimalRepositoryJSON(r *repository) object {
	self := c.base + "/repos/" + r.fullName()
	repo := object{
		"id": r.id, "node_id": r.nodeID(), "name": r.name, "full_name": r.fullName(),
		"owner": c.simpleUserJSON(r.owner), "url": self, "html_url": c.base + "/" + r.fullName(),
		"private": r.private, "visibility": r.visibility(), "archived": r.archived,
		"description": nil, "fork": r.fork, "disabled": r.block != NotBlocked,
	}
	if r.shows(TopicsPart) {
		repo["topics"] = append([]string{}, r.topics...)
	}
	if c.behavior.ListsHaveProperties {
		addProperties(repo, r)
	}
	if r.shows(PolicyPart) {
		repo["pull_request_creation_policy"] = r.policy.read(c.now).PullRequests
	}
	fill(repo, timestamp(r.created), "created_at updated_at pushed_at")
	addLinks(repo, self, `archive assignees blobs branches collaborators comments commits compare contents
		contributors deployments downloads events forks git_commits git_refs git_tags hooks issue_comment
		issue_events issues keys labels languages merges milestones notifications pulls releases stargazers
		statuses subscribers subscription tags teams trees`)
	return repo
}

func (c *call) fullRepositoryJSON(r *repository) object {
	repo := c.minimalRepositoryJSON(r)
	addProperties(repo, r)
	repo["default_branch"] = "main"
	addLinks(repo, c.base+"/"+r.fullName(), "git ssh clone svn")
	fill(repo, nil, "mirror_url homepage language license")
	fill(repo, false, "has_issues has_projects has_wiki has_pages has_discussions")
	fill(repo, 0, `forks forks_count stargazers_count watchers watchers_count size open_issues
		open_issues_count subscribers_count network_count`)
	return repo
}

func addProperties(repo object, r *repository) {
	if r.shows(PropertiesPart) && r.owner.organization {
		properties := object{}
		maps.Copy(properties, r.properties)
		repo["custom_properties"] = properties
	}
}

func (c *call) installationJSON(in *installation) object {
	self := fmt.Sprintf("%s/app/installations/%d", c.base, in.id)
	// GitHub's OpenAPI description requires the account to be a user and an enterprise at once.
	account := c.simpleUserJSON(in.owner)
	fill(account, in.owner.login, "name slug")
	fill(account, timestamp(c.clock.start), "created_at updated_at")
	body := object{
		"id": in.id, "app_id": in.appID, "app_slug": "simulated-app", "account": account,
		"target_id": in.owner.id, "target_type": in.owner.kind(), "html_url": self, "events": []string{},
	}
	maps.Copy(body, in.grantJSON())
	addLinks(body, self, "access_tokens repositories")
	fill(body, timestamp(c.clock.start), "created_at updated_at")
	fill(body, nil, "single_file_name suspended_by suspended_at")
	return body
}

func (in *installation) grantJSON() object {
	permissions := object{"metadata": "read"}
	for _, p := range []permission{repositoryAdministration, organizationAdministration} {
		if access := in.permissions.of(p); access != NoAccess {
			permissions[string(p)] = access.String()
		}
	}
	selection := "all"
	if !in.only[in.owner.id] {
		selection = "selected"
	}
	return object{"permissions": permissions, "repository_selection": selection}
}

func (o *owner) nodeID() string {
	return fmt.Sprintf("%.1s_%d", o.kind(), o.id)
}

func (r *repository) nodeID() string {
	return fmt.Sprintf("R_%d", r.id)
}

func (r *repository) visibility() string {
	if r.private {
		return "private"
	}
	return "public"
}

func addLinks(o object, self, names string) {
	for name := range strings.FieldsSeq(names) {
		o[name+"_url"] = self + "/" + name
	}
}

func fill(o object, value any, names string) {
	for name := range strings.FieldsSeq(names) {
		o[name] = value
	}
}
