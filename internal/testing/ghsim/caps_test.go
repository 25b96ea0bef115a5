package ghsim_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestACapKeepsWhatAPatchLeavesOutAndCanBeReadStale(t *testing.T) {
	t.Parallel()
	for target, path := range map[string]string{"acme/site": siteCap, "acme": orgLimit + "/pulls/creation-cap"} {
		c := newClient(t, ghsim.Options{Behavior: ghsim.Behavior{ReadLag: time.Second}})
		c.expect("PATCH "+path+` {"enabled":true,"max_open_pull_requests":7,"include_drafts":true}`, 200)
		c.Advance(time.Second)
		c.expect("PATCH "+path+` {"enabled":false}`, 200, `"enabled":false`)
		c.expect("GET "+path, 200, `"enabled":true`)
		c.Advance(time.Second)
		c.expect("GET "+path, 200, `"enabled":false`)
		for _, bad := range []string{`{}`, `{"enabled":true,"max_open_pull_requests":0}`, `{"enabled":true,"max_open_pull_requests":1001}`} {
			c.expect("PATCH "+path+" "+bad, 422)
		}
		c.expect("DELETE "+path, 404)
		equal(t, c.Cap(target), ghsim.Cap{MaxOpenPullRequests: 7, IncludeDrafts: true})
	}
}

func TestADisabledCapKeepsItsNumber(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.expect("PATCH "+siteCap+` {"enabled":true,"max_open_pull_requests":7}`, 200)
	c.expect("PATCH "+siteCap+` {"enabled":false}`, 200, `"max_open_pull_requests":7`)
}

func TestTheBypassListHoldsAHundredUsers(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	users := func(names ...string) string { return ` {"users":["` + strings.Join(names, `","`) + `"]}` }
	c.AddUser(logins(101)...)
	c.expect("PUT "+siteBypass+users(logins(101)...), 422)
	c.expect("PUT "+siteBypass+users(logins(100)...), 204)
	c.expect("PUT "+siteBypass+users("USER0"), 204)
	c.expect("PUT "+siteBypass+users("octocat"), 422)
	equal(t, len(decode[[]struct{}](t, c.expect("GET "+siteBypass, 200).body)), 100)
	c.expect("DELETE "+siteBypass+users(logins(100)[1:]...), 204)
	c.expect("DELETE "+siteBypass, 422)
	equal(t, c.BypassList("acme/site"), []string{"user0"})
}

func logins(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint("user", i)
	}
	return names
}

func TestAnUnknownLoginRefusesTheWholeRequestAndIsNotNamed(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	apiErr := c.expect("PUT "+siteBypass+` {"users":["octocat","nobody"]}`, 422)
	equal(t, strings.Contains(apiErr.body, "nobody"), false)
	c.expect("GET "+siteBypass, 200, "[]")
}
