package ghsim

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
)

// An endpoint with no permission needs only that the caller can see its target.
type endpoint struct {
	handle     func(*call, target) response
	permission permission
	access     Access
}

// endpoints is keyed by the method and the rest of the path after the target.
type endpoints map[string]endpoint

const (
	limitPath  = "/interaction-limits"
	capPath    = limitPath + "/pulls/creation-cap"
	bypassPath = limitPath + "/pulls/bypass-list"
)

var (
	repositoryEndpoints = endpoints{
		"GET":                  {handle: (*call).getRepository},
		"DELETE":               {(*call).deleteRepository, repositoryAdministration, Write},
		"GET " + limitPath:     {(*call).getLimit, repositoryAdministration, Read},
		"PUT " + limitPath:     {(*call).putLimit, repositoryAdministration, Write},
		"DELETE " + limitPath:  {(*call).deleteLimit, repositoryAdministration, Write},
		"GET " + capPath:       {(*call).getCap, repositoryAdministration, Write},
		"PATCH " + capPath:     {(*call).patchCap, repositoryAdministration, Write},
		"GET " + bypassPath:    {(*call).getBypassList, repositoryAdministration, Write},
		"PUT " + bypassPath:    {(*call).addToBypassList, repositoryAdministration, Write},
		"DELETE " + bypassPath: {(*call).removeFromBypassList, repositoryAdministration, Write},
	}
	organizationEndpoints = endpoints{
		"GET":                 {handle: (*call).getOrganization},
		"GET /repos":          {handle: (*call).listOrganizationRepositories},
		"GET " + limitPath:    {(*call).getLimit, organizationAdministration, Read},
		"PUT " + limitPath:    {(*call).putLimit, organizationAdministration, Write},
		"DELETE " + limitPath: {(*call).deleteLimit, organizationAdministration, Write},
		"GET " + capPath:      {(*call).getCap, organizationAdministration, Write},
		"PATCH " + capPath:    {(*call).patchCap, organizationAdministration, Write},
	}
	userEndpoints = endpoints{
		"GET":        {handle: (*call).getUser},
		"GET /repos": {handle: (*call).listUserRepositories},
	}
	accountEndpoints = endpoints{
		"GET": {handle: (*call).getUser},
	}
	authenticatedUserEndpoints = endpoints{
		"GET":                 {handle: (*call).getAuthenticatedUser},
		"GET " + limitPath:    {(*call).getLimit, accountInteractionLimits, Read},
		"PUT " + limitPath:    {(*call).putLimit, accountInteractionLimits, Write},
		"DELETE " + limitPath: {(*call).deleteLimit, accountInteractionLimits, Write},
	}
)

// A location is what a path names. Its owner is nil if there is no such target.
type location struct {
	target
	endpoints endpoints
	rest      string // The path after the target.
	moved     bool   // The path has a former name of the repository.
	own       bool   // The path names the caller's own account.
}

func (c *call) locate() location {
	root, rest := nextSegment(c.path)
	if root == "user" {
		if id, err := strconv.ParseInt(strings.TrimPrefix(rest, "/"), 10, 64); err == nil {
			return location{target: target{owner: c.accounts[id]}, endpoints: accountEndpoints}
		}
		return location{target: target{owner: c.cred.user}, endpoints: authenticatedUserEndpoints, rest: rest, own: true}
	}
	name, rest := nextSegment(rest)
	switch root {
	case "users":
		return location{target: target{owner: c.findOwner(name)}, endpoints: userEndpoints, rest: rest}
	case "orgs":
		if o := c.findOwner(name); o != nil && o.organization {
			return location{target: target{owner: o}, endpoints: organizationEndpoints, rest: rest}
		}
	}
	if r, rest, moved := c.repositoryAt(c.path); r != nil {
		return location{target: r.target(), endpoints: repositoryEndpoints, rest: rest, moved: moved}
	}
	return location{}
}

// repositoryAt returns the repository that a path names, or nil, and the rest of the path.
func (s *Server) repositoryAt(path string) (r *repository, rest string, moved bool) {
	root, rest := nextSegment(path)
	first, rest := nextSegment(rest)
	switch root {
	case "repos":
		name, rest := nextSegment(rest)
		r, moved = s.findRepository(first + "/" + name)
		return r, rest, moved
	case "repositories":
		id, _ := strconv.ParseInt(first, 10, 64) // No repository has the ID 0.
		return s.repos[id], rest, false
	default:
		return nil, "", false
	}
}

// nextSegment splits "/a/b/c" into "a" and "/b/c".
func nextSegment(path string) (segment, rest string) {
	path = strings.TrimPrefix(path, "/")
	if i := strings.IndexByte(path, '/'); i >= 0 {
		return path[:i], path[i:]
	}
	return path, ""
}

func (c *call) route() response {
	if c.req.IsGraphQL() && c.path == "/graphql" && c.req.Method == http.MethodPost {
		return c.graphQL()
	}
	loc := c.locate()
	e, known := loc.endpoints[strings.TrimSpace(c.req.Method+" "+loc.rest)]
	interaction := strings.HasPrefix(loc.rest, limitPath)
	hidesInteractions := c.enterprise || c.cred.limitsHidden
	switch {
	case !known, interaction && hidesInteractions:
		return notFound()
	case loc.own && c.cred.user == nil:
		return c.forbidden()
	case loc.owner == nil:
		return notFound()
	case c.cred.needsSAML.has(loc.target):
		return c.samlError(loc.owner)
	case !c.sees(loc.target), loc.repo != nil && c.req.IsWrite() && c.now.Before(loc.repo.writable):
		return notFound()
	case loc.repo != nil && loc.repo.block != NotBlocked:
		return c.blocked(loc.repo)
	case loc.moved:
		return c.redirectToID(loc)
	default:
		// The header describes the endpoint, so it comes with API errors of other kinds too.
		return c.describeAccess(c.serve(e, loc.target, interaction), e)
	}
}

func (c *call) describeAccess(res response, e endpoint) response {
	if c.cred.classic != nil {
		return res.with("X-Accepted-OAuth-Scopes", acceptedScope[e.permission])
	}
	return res.with("X-Accepted-GitHub-Permissions", e.accepts())
}

func (e endpoint) accepts() string {
	if e.permission == "" {
		return "metadata=read"
	}
	return fmt.Sprintf("%s=%s", e.permission, e.access)
}

func (c *call) serve(e endpoint, t target, interaction bool) response {
	if message := c.barrierMessage(t.owner); message != "" {
		return failure(http.StatusForbidden, message)
	}
	if !c.cred.classic.allows(e.permission) && c.cred.classic.LacksAs404 {
		return notFound()
	}
	if e.permission != "" && !c.cred.may(t, e.permission, e.access) {
		return c.forbidden()
	}
	if interaction && t.repo != nil && t.repo.private {
		return privateRepository()
	}
	return e.handle(c, t)
}

func (c *call) redirectToID(loc location) response {
	to := fmt.Sprintf("%s/repositories/%d%s", c.base, loc.repo.id, loc.rest)
	if len(c.req.Query) > 0 {
		to += "?" + c.req.Query.Encode()
	}
	if c.req.Method == http.MethodGet {
		return redirect(http.StatusMovedPermanently, to)
	}
	return redirect(http.StatusTemporaryRedirect, to)
}
