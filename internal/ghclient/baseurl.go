package ghclient

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"strings"
)

const (
	defaultHost = "api.github.com"
	// serverPrefix is where Enterprise Server keeps its REST API.
	serverPrefix = "/api/v3"
)

var (
	dotComHost = regexp.MustCompile(`^(?:api\.|www\.)?github\.com$`)
	gheHost    = regexp.MustCompile(`^(?:api\.)?([a-z0-9-]+\.ghe\.com)$`)
	plainHost  = regexp.MustCompile(`^[a-z0-9._:-]+$`)
	plainPath  = regexp.MustCompile(`^(?:/[\w~-][\w.~-]*)*$`)
)

// BaseURL is the root of a GitHub API. The zero value is github.com's.
type BaseURL struct {
	insecure bool
	host     string
	// path has no trailing slash.
	path string
}

// ParseBaseURL accepts the address of an API, or the web address of github.com
// or a GHE.com subdomain. Its errors do not repeat the text, which may hold a
// password.
func ParseBaseURL(text string) (BaseURL, error) {
	text, err := bare(text)
	if err != nil {
		return BaseURL{}, err
	}
	u, err := url.Parse(text)
	if err != nil || !isWebURL(u) {
		return BaseURL{}, errors.New(`it must be a URL that starts with "https://", such as "https://api.github.com"`)
	}
	base := BaseURL{insecure: u.Scheme == "http", host: strings.ToLower(u.Host), path: strings.TrimRight(u.Path, "/")}
	switch {
	case u.User != nil:
		return BaseURL{}, errors.New("it must not hold a user name or a password")
	case u.RawQuery != "" || u.Fragment != "" || !plainPath.MatchString(base.path):
		return BaseURL{}, errors.New("it must be a host and at most a plain path, with no query or fragment")
	case base.insecure && !isLoopback(u.Hostname()):
		return BaseURL{}, errors.New(`it must use "https": "http" would expose the credentials, and is for loopback only`)
	case base.insecure:
		return base, nil
	}

	base.host = strings.TrimSuffix(base.host, ":443")
	host, hosted := apiHost(base.host)
	if !hosted {
		return base, nil
	}
	if base.path != "" && base.path != serverPrefix {
		return BaseURL{}, fmt.Errorf(`it must have no path: write "https://%s"`, host)
	}
	return BaseURL{host: host}, nil
}

func isWebURL(u *url.URL) bool {
	isHTTP := u.Scheme == "https" || u.Scheme == "http"
	return isHTTP && plainHost.MatchString(strings.ToLower(u.Hostname()))
}

// apiHost returns the API's host for a host that GitHub itself runs.
func apiHost(host string) (string, bool) {
	if dotComHost.MatchString(host) {
		return defaultHost, true
	}
	if match := gheHost.FindStringSubmatch(host); match != nil {
		return "api." + match[1], true
	}
	return "", false
}

func isLoopback(host string) bool {
	if strings.EqualFold(host, "localhost") {
		return true
	}
	addr, err := netip.ParseAddr(host)
	return err == nil && addr.IsLoopback()
}

func (b BaseURL) String() string { return b.rest().String() }

// Hosted reports whether this is github.com or GHE.com.
func (b BaseURL) Hosted() bool {
	_, hosted := apiHost(b.rest().Host)
	return hosted
}

func (b BaseURL) rest() *url.URL {
	u := &url.URL{Scheme: "https", Host: b.host, Path: b.path + "/"}
	if b.insecure {
		u.Scheme = "http"
	}
	if b.host == "" {
		u.Host = defaultHost
	}
	return u
}

func (b BaseURL) graphQLPath() string {
	if b.looksLikeServer() {
		return strings.TrimSuffix(b.path, "/v3") + "/graphql"
	}
	return b.path + "/graphql"
}

func (b BaseURL) looksLikeServer() bool { return strings.HasSuffix(b.path, serverPrefix) }
