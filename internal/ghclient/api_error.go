package ghclient

import (
	"cmp"
	"encoding/json"
	"net/http"
	"regexp"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

// apiErrors turns every unsuccessful response into an Error before go-github sees it. go-github
// loses the message of a 405, and after a rate limit it fails later calls by itself, where the
// transport would have waited.
type apiErrors struct {
	client *Client
}

func (t apiErrors) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := t.client.transport.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	switch resp.StatusCode {
	case http.StatusOK, http.StatusCreated, http.StatusNoContent:
		// With this header, go-github would fail later calls by itself once the quota is spent.
		resp.Header.Del("X-RateLimit-Reset")
		return resp, nil
	}
	return nil, t.describe(req, resp)
}

// GitHub gives these causes only in a message.
var (
	// policyMessage matches an IP allow list (SalesforceFoundation/NPSP#7247), a policy on personal
	// access tokens (refined-github/refined-github#6951), and a restriction on OAuth apps (wording assumed).
	policyMessage = regexp.MustCompile(`(?i)IP allow ?list|forbids access via|access restrictions`)
	// permissionMessage matches a missing permission (UMEP-dev/SUEWS#1727) or scope (scalar/scalar#2186).
	permissionMessage = regexp.MustCompile(`(?i)not accessible by|must (?:have|be an?) .*(?:admin|owner)|\b(?:permission|scope)s?\b`)
)

var statusKinds = map[int]error{
	http.StatusUnauthorized:        ErrBadToken,
	http.StatusForbidden:           ErrForbidden,
	http.StatusNotFound:            ErrNotFound,
	http.StatusMethodNotAllowed:    ErrNotOffered,
	http.StatusUnprocessableEntity: ErrRejected,
}

// describe classifies a response that is not a success.
func (t apiErrors) describe(req *http.Request, resp *http.Response) *Error {
	status := resp.StatusCode
	e := transport.ErrorFrom(resp, cmp.Or(statusKinds[status], ErrUnexpected), t.client.clock)
	e.BlamesPermission = permissionMessage.MatchString(e.Message) && !policyMessage.MatchString(e.Message)
	e.Permissions = transport.Readable(resp.Header.Get("X-Accepted-GitHub-Permissions"))
	e.Token = t.client.tokenFacts(resp.Header)
	e.Redirected = resp.Request.URL.Path != req.URL.Path
	e.Elsewhere = !t.client.baseURL.Hosted()

	var body struct{ Block *struct{ Reason string } }
	isJSON := json.Unmarshal(transport.Body(resp), &body) == nil
	_, ssoURL, needsSSO := strings.Cut(resp.Header.Get("X-GitHub-SSO"), "url=")
	// The 400 is for a version of the API that is newer than the server (assumed).
	couldBeUnsupported := status == http.StatusNotFound || status == http.StatusBadRequest
	couldBeBlocked := status == http.StatusUnavailableForLegalReasons || status == http.StatusForbidden
	isLimitWrite := req.Method != http.MethodGet && strings.HasSuffix(req.URL.Path, "/"+limitPath)
	switch {
	case couldBeUnsupported && t.isEnterpriseServer(resp):
		e.Kind = ErrEnterpriseServer
	case couldBeBlocked && body.Block != nil:
		// GitHub took the repository down (ossf/allstar#36), or closed it for a breach of
		// its terms (caarlos0/fork-cleaner#99).
		e.Kind = ErrBlocked
		e.Message = transport.Readable(strings.TrimSuffix(e.Message+": "+body.Block.Reason, ": "))
	case needsSSO:
		e.Kind = ErrSSO
		e.AuthorizeURL = transport.Readable(ssoURL)
	case status == http.StatusForbidden && policyMessage.MatchString(e.Message):
		e.Kind = ErrAccessRule
	case status == http.StatusConflict && isLimitWrite:
		// The OpenAPI description has a 409 for these writes alone, and no body for it.
		e.Kind = ErrOverridden
	case status == http.StatusGone && strings.Contains(strings.ToLower(e.Message), "version"):
		// A retired version of the API gets a 410, whose wording is assumed.
		e.Kind = ErrAPIVersion
	case !isJSON && e.RequestID == "":
		// A proxy's own page must not be mistaken for an API error, such as a repository's 404.
		e.Kind = ErrUnexpected
	}
	return e
}

// isEnterpriseServer reports whether a response comes from GitHub Enterprise Server. GHE.com
// is assumed to send the same header, with "ghe.com" in place of a version.
func (t apiErrors) isEnterpriseServer(resp *http.Response) bool {
	version := resp.Header.Get("X-GitHub-Enterprise-Version")
	if t.client.baseURL.Hosted() || version == "ghe.com" {
		return false
	}
	return version != "" || t.client.baseURL.looksLikeServer()
}
