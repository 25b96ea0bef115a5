package ghsim

import (
	"cmp"
	"slices"
)

func (c *call) getRepository(t target) response {
	return success(c.fullRepositoryJSON(t.repo))
}

// deleteRepository is simulated because a request to lift a limit becomes this one if the
// repository's name ends in an unescaped "#".
func (c *call) deleteRepository(t target) response {
	c.remove(t.repo)
	return noContent()
}

func (c *call) getOrganization(t target) response {
	return success(c.organizationJSON(t.owner))
}

func (c *call) getUser(t target) response {
	return success(c.publicUserJSON(t.owner))
}

func (c *call) getAuthenticatedUser(t target) response {
	return success(c.privateUserJSON(t.owner))
}

func (c *call) listOrganizationRepositories(t target) response {
	kind := c.req.Query.Get("type")
	return c.listRepositories(t.owner, "created", func(r *repository) bool {
		switch kind {
		case "forks":
			return r.fork
		case "sources":
			return !r.fork
		case "public":
			return !r.private
		case "private":
			return r.private
		}
		return true
	})
}

func (c *call) listUserRepositories(t target) response {
	kind := c.req.Query.Get("type")
	return c.listRepositories(t.owner, "full_name", func(r *repository) bool {
		return kind != "member" && !r.private
	})
}

func (c *call) listRepositories(o *owner, defaultSort string, keep func(*repository) bool) response {
	repos, direction := o.repos, "desc"
	if cmp.Or(c.req.Query.Get("sort"), defaultSort) == "full_name" {
		repos, direction = o.byName(), "asc"
	}
	repos = c.visible(repos, keep)
	if cmp.Or(c.req.Query.Get("direction"), direction) == "desc" {
		slices.Reverse(repos)
	}
	return page(c, repos, c.minimalRepositoryJSON)
}

// visible returns a new slice of the repositories that pass keep and that the caller can see.
func (c *call) visible(repos []*repository, keep func(*repository) bool) []*repository {
	kept := make([]*repository, 0, len(repos))
	for _, r := range repos {
		if keep(r) && c.sees(r.target()) {
			kept = append(kept, r)
		}
	}
	return kept
}
