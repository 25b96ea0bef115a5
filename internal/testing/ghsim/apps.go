package ghsim

import (
	"crypto/rsa"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v4"
)

// App is a GitHub App. Its JWTs may give either ID as their issuer.
type App struct {
	ID       int64
	ClientID string

	key *rsa.PublicKey
}

type installation struct {
	id          int64
	appID       int64
	owner       *owner
	permissions Permissions
	only        targetSet
	suspended   bool
	usage       usage // Shared by its tokens.
}

// AddApp registers an App that signs with the private half of key, and installs it with all
// permissions on the existing owners given.
func (s *Server) AddApp(key *rsa.PublicKey, owners ...string) App {
	s.mu.Lock()
	id := s.nextID()
	app := App{ID: id, ClientID: fmt.Sprintf("Iv23simulated%07d", id), key: key}
	s.apps = append(s.apps, app)
	s.mu.Unlock()
	for _, login := range owners {
		s.InstallApp(app, login, AllPermissions())
	}
	return app
}

// InstallApp installs an App on an owner in place of any earlier installation, and returns the
// installation's ID. It covers the repositories given by full name, or all if there are none.
func (s *Server) InstallApp(app App, login string, p Permissions, repositories ...string) int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	in := &installation{id: s.nextID(), appID: app.ID, owner: s.mustOwner(login), permissions: p}
	if in.only = s.mustTargets(repositories); in.only == nil {
		in.only = targetSet{in.owner.id: true}
	}
	s.uninstall(app.ID, in.owner)
	s.installations[in.id] = in
	return in.id
}

// UninstallApp removes an App from an owner and revokes that installation's tokens.
func (s *Server) UninstallApp(app App, login string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.uninstall(app.ID, s.mustOwner(login))
}

// SuspendApp makes an App's installation on an owner refuse to give tokens (octokit/octokit.rb#1307).
func (s *Server) SuspendApp(app App, login string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.findInstallation(app.ID, s.mustOwner(login)).suspended = true
}

func (s *Server) uninstall(appID int64, o *owner) {
	in := s.findInstallation(appID, o)
	if in == nil {
		return
	}
	delete(s.installations, in.id)
	for value, cred := range s.tokens {
		if cred.usage == &in.usage {
			delete(s.tokens, value)
		}
	}
}

func (s *Server) findInstallation(appID int64, o *owner) *installation {
	for _, in := range s.installations {
		if in.appID == appID && in.owner == o {
			return in
		}
	}
	return nil
}

// isForApps reports whether the path takes an App JWT and not a token.
func (c *call) isForApps() bool {
	segments := strings.Split(strings.TrimPrefix(c.path, "/"), "/")
	switch segments[0] {
	case "app":
		return true
	case "orgs", "users", "repositories":
		return len(segments) == 3 && segments[2] == "installation"
	case "repos":
		return len(segments) == 4 && segments[3] == "installation"
	default:
		return false
	}
}

func (c *call) routeApp() response {
	app, problem := c.verifyJWT()
	if problem != "" {
		return failure(http.StatusUnauthorized, problem)
	}
	if rest, found := strings.CutPrefix(c.path, "/app/installations/"); found {
		id, rest := nextSegment(rest)
		if rest != "/access_tokens" || c.req.Method != http.MethodPost {
			return notFound()
		}
		return c.mintToken(app, id)
	}
	loc := c.locate()
	in := c.findInstallation(app.ID, loc.owner)
	switch {
	case loc.owner == nil, c.req.Method != http.MethodGet, loc.repo != nil && c.now.Before(loc.repo.appears):
		return notFound()
	case loc.repo != nil && loc.repo.block != NotBlocked:
		return c.blocked(loc.repo)
	case in == nil, loc.repo != nil && !in.only.has(loc.target):
		return notFound()
	case loc.moved:
		return c.redirectToID(loc)
	case c.barrierMessage(in.owner) != "":
		return failure(http.StatusForbidden, c.barrierMessage(in.owner))
	default:
		return success(c.installationJSON(in))
	}
}

func (c *call) mintToken(app App, installationID string) response {
	id, _ := strconv.ParseInt(installationID, 10, 64) // No installation has the ID 0.
	in := c.installations[id]
	if in == nil || in.appID != app.ID {
		return notFound()
	}
	if message := c.barrierMessage(in.owner); message != "" {
		return failure(http.StatusForbidden, message)
	}
	if in.suspended {
		return failure(http.StatusForbidden, "This installation has been suspended")
	}
	value, expires := c.newSecret("ghs"), c.now.Add(time.Hour).Truncate(time.Second)
	c.tokens[value] = &credential{
		installedOn: in.owner,
		permissions: in.permissions,
		only:        in.only,
		minted:      c.now,
		starts:      c.now.Add(c.behavior.NewTokenLag),
		expires:     expires,
		usage:       &in.usage,
	}
	body := in.grantJSON()
	body["token"], body["expires_at"] = value, timestamp(expires)
	return response{status: http.StatusCreated, value: body}
}

// verifyJWT returns the App that signed the request, or else the message of the 401.
func (c *call) verifyJWT() (app App, problem string) {
	claims := jwt.MapClaims{}
	parser := jwt.NewParser(jwt.WithValidMethods([]string{"RS256"}), jwt.WithJSONNumber(), jwt.WithoutClaimsValidation())
	_, err := parser.ParseWithClaims(c.req.Token(), claims, func(*jwt.Token) (any, error) {
		issuer := fmt.Sprint(claims["iss"])
		for _, app = range c.apps {
			if issuer == app.ClientID || issuer == strconv.FormatInt(app.ID, 10) {
				return app.key, nil
			}
		}
		return nil, jwt.ErrTokenInvalidIssuer
	})
	if err != nil {
		return App{}, "A JSON web token could not be decoded"
	}
	now := c.jwtClock()
	issued, issuedErr := strconv.ParseInt(fmt.Sprint(claims["iat"]), 10, 64)
	expires, expiresErr := strconv.ParseInt(fmt.Sprint(claims["exp"]), 10, 64)
	switch {
	case issuedErr != nil || issued > now.Unix():
		return App{}, "'Issued at' claim ('iat') must be an Integer representing a time in the past"
	case expiresErr != nil || expires <= now.Unix():
		return App{}, "'Expiration time' claim ('exp') must be a numeric value representing a time in the future"
	case expires > now.Add(10*time.Minute).Unix():
		return App{}, "'Expiration time' claim ('exp') is too far in the future"
	default:
		return app, ""
	}
}
