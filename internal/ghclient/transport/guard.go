package transport

import (
	"net/http"
	"regexp"
	"strings"
)

const (
	// segment is a name in GitHub's alphabet that is not "." or "..".
	segment        = `(?:[\w-][\w.-]*|\.[\w-][\w.-]*|\.\.[\w.-]+)`
	repositoryRoot = `(?:repos/` + segment + `/` + segment + `|repositories/\d+)`
	orgRoot        = `orgs/` + segment

	limitPath  = `interaction-limits`
	capPath    = limitPath + `/pulls/creation-cap`
	bypassPath = limitPath + `/pulls/bypass-list`
)

// writable matches "METHOD path" for every REST request that is not a GET.
var writable = regexp.MustCompile(`^(?:` + strings.Join([]string{
	`(?:PUT|DELETE) (?:` + repositoryRoot + `|` + orgRoot + `|user)/` + limitPath,
	`PATCH (?:` + repositoryRoot + `|` + orgRoot + `)/` + capPath,
	`(?:PUT|DELETE) ` + repositoryRoot + `/` + bypassPath,
	`POST app/installations/\d+/access_tokens`,
}, "|") + `)$`)

// guard refuses any request to another host, and any REST write outside the
// interactions API. The credentials can delete repositories, and a DELETE whose
// path was cut short after the repository's name would do just that.
func guard(api API, req *http.Request) error {
	uri := req.URL.RequestURI()
	path, underRoot := strings.CutPrefix(uri, api.REST.Path)
	isGraphQL := req.Method == http.MethodPost && uri == api.GraphQLPath
	isAllowedWrite := underRoot && writable.MatchString(req.Method+" "+path)
	isAllowed := req.Method == http.MethodGet || isGraphQL || isAllowedWrite
	if isAllowed && api.sameOrigin(req.URL) {
		return nil
	}
	return &Error{Kind: ErrNotAllowed, Message: Readable(req.Method + " " + req.URL.EscapedPath())}
}
