package transport

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
)

const maxRedirects = 5

var repositoryPrefix = regexp.MustCompile(`^` + repositoryRoot)

// followRedirects follows a renamed or transferred repository, for which GitHub
// returns 301 to a read and 307 to a write (github/gh-gei#470; "rename-repository" in
// octokit/fixtures). Unlike net/http, it always keeps the method and the body: a PUT
// turned into a GET looks like success.
func followRedirects(api API, req *http.Request, send func(*http.Request) (*http.Response, error)) (*http.Response, error) {
	for hop := 0; ; hop++ {
		resp, err := send(req)
		if err != nil || !isRedirect(resp.StatusCode) {
			return resp, err
		}
		to, err := resp.Location()
		objection := "it has no valid location"
		if err == nil {
			objection = api.objectionToRedirect(req, to)
		}
		if objection == "" && hop == maxRedirects {
			objection = "it does not end"
		}
		if objection != "" {
			return nil, &Error{Kind: ErrRedirect, Status: resp.StatusCode, RequestID: RequestID(resp), Message: Readable(objection)}
		}
		exchangeOf(req.Context()).Moved = true
		req = req.Clone(req.Context())
		req.URL = to
	}
}

func isRedirect(status int) bool {
	switch status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return true
	}
	return false
}

// objectionToRedirect says why a redirect must not be followed, or is empty.
func (a API) objectionToRedirect(req *http.Request, to *url.URL) string {
	if !a.sameOrigin(to) {
		return fmt.Sprintf("it leads to %s://%s, and credentials go to %s only", to.Scheme, to.Host, a.REST)
	}
	_, asked := a.splitRepository(req.URL)
	repository, endpoint := a.splitRepository(to)
	if repository == "" || endpoint != asked {
		return "it leads to another endpoint, " + to.EscapedPath()
	}
	intended := fmt.Sprintf("repositories/%d", exchangeOf(req.Context()).RepositoryID)
	if req.Method != http.MethodGet && repository != intended {
		return "it leads to another repository, " + repository
	}
	return ""
}

// splitRepository splits a path into the part that names a repository, such as "repos/acme/site",
// and the rest. For a path that names no repository, the first is empty.
func (a API) splitRepository(u *url.URL) (repository, endpoint string) {
	path := strings.TrimPrefix(u.EscapedPath(), a.REST.Path)
	repository = repositoryPrefix.FindString(path)
	return repository, path[len(repository):]
}
