package ghclient

import (
	"context"
	"crypto/rsa"
	"encoding/base64"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v4"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/names"
)

const (
	// A JWT is dated back, and ends short of the ten minutes that GitHub's docs
	// allow, so that a local clock that is a minute off either way still works.
	jwtBackdate = time.Minute
	jwtLifetime = 8 * time.Minute
)

var (
	appID = regexp.MustCompile(`^[A-Za-z0-9.]{1,32}$`)
	// pemBlock finds a key whatever became of its line breaks.
	pemBlock     = regexp.MustCompile(`(?s)(-----BEGIN [A-Z ]*PRIVATE KEY-----)(.*?)(-----END [A-Z ]*PRIVATE KEY-----)`)
	pemEscapes   = strings.NewReplacer(`\r`, "\n", `\n`, "\n")
	escapedTwice = regexp.MustCompile(`\\\\[rn]`)
)

// AppID is a GitHub App's numeric ID or its client ID.
type AppID struct {
	value string
}

// ParseAppID does not repeat the text in its error, since the key gets pasted here.
func ParseAppID(text string) (AppID, error) {
	value, err := bare(text)
	if err != nil {
		return AppID{}, err
	}
	if !appID.MatchString(value) {
		return AppID{}, errors.New("it must be the App ID (a number) or the client ID from the App's settings page")
	}
	return AppID{value}, nil
}

// ParseInstallationID returns zero for an empty text, which means that the installation is to be
// looked up.
func ParseInstallationID(text string) (int64, error) {
	value, err := bare(text)
	if err != nil || value == "" {
		return 0, err
	}
	id, err := strconv.ParseInt(value, 10, 64)
	if err != nil || id <= 0 {
		return 0, errors.New("it must be the number at the end of the installation's settings URL, or be left out to be looked up")
	}
	return id, nil
}

// ParsePrivateKey reads a PKCS#1 or PKCS#8 RSA key, with real or escaped line
// breaks. Its errors never repeat the text.
func ParsePrivateKey(text string) (*rsa.PrivateKey, error) {
	block := pemBlock.FindStringSubmatch(pemEscapes.Replace(text))
	if block == nil && isBase64OfKey(text) {
		return nil, errors.New(`it is in base64, and must be the key's own text. ` +
			`Decode it with base64decode() in a configuration, or with "base64 -d" in a shell`)
	}
	if block == nil {
		return nil, errors.New(`it must be the key's whole text, from "-----BEGIN" to the "-----END" line, and not a path. ` +
			`Read a file with file("app.pem") in a configuration, or with "$(cat app.pem)" in a shell`)
	}
	lines := append(append([]string{block[1]}, strings.Fields(block[2])...), block[3])
	key, err := jwt.ParseRSAPrivateKeyFromPEM([]byte(strings.Join(lines, "\n")))
	if err != nil && escapedTwice.MatchString(text) {
		return nil, errors.New(`its line breaks are escaped twice, as \\n. Give it real line breaks, or \n with one backslash`)
	}
	if err != nil {
		return nil, errors.New("it is not a whole, unencrypted RSA private key. Generate one on the App's settings page")
	}
	return key, nil
}

// isBase64OfKey reports whether text is a key file in base64, as secret stores often keep one.
func isBase64OfKey(text string) bool {
	text = strings.Trim(Trim(text), quotes)
	// The error is ignored, because the part that was decoded before it is enough to show a key.
	decoded, _ := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(pemEscapes.Replace(text)), ""))
	return strings.Contains(string(decoded), "PRIVATE KEY-----")
}

// app is a GitHub App. As a credential it signs the JWTs that get its
// installations' tokens.
type app struct {
	id  AppID
	key *rsa.PrivateKey
	// installationID is zero when each owner's installation is looked up.
	installationID int64

	mu            sync.Mutex
	installations map[string]*installation
}

// NewApp returns credentials that act as an App's installation: the one given,
// or with an installationID of zero, the one on each owner.
func NewApp(id AppID, key *rsa.PrivateKey, installationID int64) Credentials {
	return &app{id: id, key: key, installationID: installationID, installations: map[string]*installation{}}
}

func (a *app) forOwner(c *Client, owner names.Login) transport.Credential {
	if a.installationID != 0 {
		owner = names.Login{}
	}
	key := owner.Key()

	a.mu.Lock()
	defer a.mu.Unlock()
	if a.installations[key] == nil {
		a.installations[key] = newInstallation(c, a, owner)
	}
	return a.installations[key]
}

func (a *app) isInstallation() bool { return true }

func (a *app) hasScopes() bool { return false }

func (a *app) Bearer(context.Context) (string, error) {
	now := time.Now()
	return jwt.NewWithClaims(jwt.SigningMethodRS256, jwt.RegisteredClaims{
		Issuer:    a.id.value,
		IssuedAt:  jwt.NewNumericDate(now.Add(-jwtBackdate)),
		ExpiresAt: jwt.NewNumericDate(now.Add(jwtLifetime)),
	}).SignedString(a.key)
}

func (a *app) Discard(context.Context, string) bool { return false }
