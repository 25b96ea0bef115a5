package ghsim_test

import (
	"crypto/rand"
	"crypto/rsa"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v4"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestATokenGetsWhatItsGrantAllows(t *testing.T) {
	t.Parallel()
	c := newClient(t, ghsim.Options{})
	c.AddRepository("acme/docs")
	all, acme := ghsim.AllPermissions(), []string{"acme"}
	add := func(token ghsim.Token) string {
		token.User = "octocat"
		return c.AddToken(token)
	}
	revoked := c.AddAdminToken("octocat")
	c.RevokeToken(revoked)

	requests := []string{"GET " + site, "GET " + siteLimit, "DELETE " + siteLimit, "GET " + siteCap, "GET " + orgLimit, "GET " + userLimit}
	for token, statuses := range map[string][]int{
		c.token:              {200, 200, 204, 200, 200, 200},
		revoked:              {401, 401, 401, 401, 401, 401},
		c.AddWorkflowToken(): {200, 403, 403, 403, 403, 403},
		add(ghsim.Token{Permissions: ghsim.Permissions{RepositoryAdministration: ghsim.Read}}): {200, 200, 403, 403, 403, 403},
		add(ghsim.Token{Permissions: all, Only: []string{"acme/docs"}}):                        {200, 403, 403, 403, 403, 200},
		add(ghsim.Token{Permissions: all, Denied: []string{"acme/site"}}):                      {200, 403, 403, 403, 200, 200},
		add(ghsim.Token{Permissions: all, Hidden: acme}):                                       {404, 404, 404, 404, 404, 200},
		add(ghsim.Token{Permissions: all, NeedsSAML: acme}):                                    {403, 403, 403, 403, 403, 200},
		add(ghsim.Token{Permissions: all, LimitsHidden: true}):                                 {200, 404, 404, 404, 404, 404},
	} {
		for i, request := range requests {
			c.as(token).expect(request, statuses[i])
		}
	}

	apiErr := c.as(c.AddWorkflowToken()).expect("DELETE "+siteLimit, 403, "by integration")
	equal(t, apiErr.header.Get("X-Accepted-GitHub-Permissions"), "administration=write")
	saml := c.as(add(ghsim.Token{Permissions: all, NeedsSAML: acme}))
	equal(t, strings.HasPrefix(saml.expect("GET "+site, 403).header.Get("X-GitHub-SSO"), "required; url=https://"), true)
	c.SetBehavior(ghsim.Behavior{SAMLIs404: true})
	saml.expect("GET "+site, 404)
}

func TestAnAppAdministersOneOwnerForAnHour(t *testing.T) {
	t.Parallel()
	key, otherKey := newKey(t), newKey(t)
	c := newClient(t, ghsim.Options{})
	c.AddRepository("other/site")
	app := c.AddApp(&key.PublicKey, "acme")
	signed := func(key *rsa.PrivateKey, issuer any, issued, expires time.Duration) client {
		claims := jwt.MapClaims{"iss": issuer, "iat": time.Now().Add(issued).Unix(), "exp": time.Now().Add(expires).Unix()}
		text, err := jwt.NewWithClaims(jwt.SigningMethodRS256, claims).SignedString(key)
		if err != nil {
			t.Fatal(err)
		}
		return c.as(text)
	}

	const lookUp = "GET /orgs/acme/installation"
	c.expect(lookUp, 401)
	signed(otherKey, app.ID, -time.Minute, time.Minute).expect(lookUp, 401)
	signed(key, "unknown", -time.Minute, time.Minute).expect(lookUp, 401)
	signed(key, app.ID, time.Minute, 2*time.Minute).expect(lookUp, 401, "iat")
	signed(key, app.ID, -time.Hour, -time.Minute).expect(lookUp, 401, "exp")
	signed(key, app.ID, -time.Minute, time.Hour).expect(lookUp, 401, "too far")
	signed(key, app.ID, -time.Minute, time.Minute).expect("GET "+site+"/installation", 200)
	signed(key, fmt.Sprint(app.ID), -time.Minute, time.Minute).expect("GET /users/acme/installation", 200)

	asApp := signed(key, app.ClientID, -time.Minute, 9*time.Minute)
	asApp.expect("GET /orgs/other/installation", 404)
	mint := fmt.Sprintf("POST /app/installations/%d/access_tokens", decode[struct{ ID int64 }](t, asApp.expect(lookUp, 200).body).ID)
	installed := asApp.installed(mint)
	equal(t, len(c.Writes()), 0)
	installed.expect("DELETE "+siteLimit, 204)
	installed.expect("DELETE "+orgLimit, 204)
	installed.expect("GET /repos/other/site/interaction-limits", 403)
	installed.expect("GET /user", 403, "by integration")
	c.Advance(time.Hour)
	installed.expect("GET "+siteLimit, 401)

	installed = asApp.installed(mint)
	c.UninstallApp(app, "acme")
	installed.expect("GET "+siteLimit, 401)
	asApp.expect(mint, 404)
}

// asApp installs an App on acme. It returns a client with its JWT, and the request for a token.
func (c client) asApp(repositories ...string) (app client, mint string) {
	c.t.Helper()
	key := newKey(c.t)
	added := c.AddApp(&key.PublicKey)
	claims := jwt.MapClaims{"iss": added.ID, "iat": time.Now().Add(-time.Minute).Unix(), "exp": time.Now().Add(9 * time.Minute).Unix()}
	text, err := jwt.NewWithClaims(jwt.SigningMethodRS256, claims).SignedString(key)
	if err != nil {
		c.t.Fatal(err)
	}
	id := c.InstallApp(added, "acme", ghsim.AllPermissions(), repositories...)
	return c.as(text), fmt.Sprintf("POST /app/installations/%d/access_tokens", id)
}

func (c client) installed(mint string) client {
	c.t.Helper()
	return c.as(decode[struct{ Token string }](c.t, c.expect(mint, 201).body).Token)
}

func newKey(t *testing.T) *rsa.PrivateKey {
	t.Helper()
	key, err := rsa.GenerateKey(rand.Reader, 1024)
	if err != nil {
		t.Fatal(err)
	}
	return key
}
