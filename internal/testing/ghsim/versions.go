package ghsim

import (
	"fmt"
	"net/http"
	"time"
)

const (
	currentVersion = "2026-03-10"
	oldVersion     = "2022-11-28"
)

// oldVersionEnds is the end of 10 March 2028.
var oldVersionEnds = time.Date(2028, time.March, 11, 0, 0, 0, 0, time.UTC)

// VersionRetired responds as GitHub does once the request's API version has ended.
func VersionRetired() Effect {
	return Effect{respond: func(req Request, _ Behavior, _ time.Time) response { return retired(req.apiVersion()) }}
}

func (r Request) apiVersion() string {
	return r.Header.Get("X-GitHub-Api-Version")
}

func retired(version string) response {
	return failure(http.StatusGone, fmt.Sprintf("API version %s is no longer supported.", version))
}

// checkVersion lets a request with no version pass, as GitHub does. GraphQL has no versions.
func (c *call) checkVersion() (apiErr response, ok bool) {
	switch version := c.req.apiVersion(); {
	case c.req.IsGraphQL(), version == "", version == currentVersion:
		return response{}, true
	case version == oldVersion:
		return retired(version), c.now.Before(oldVersionEnds)
	default:
		return failure(http.StatusBadRequest, fmt.Sprintf("API version %s is not supported.", version)), false
	}
}
