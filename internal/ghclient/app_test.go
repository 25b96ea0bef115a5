package ghclient_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// appKey is shared because a key is slow to make.
var appKey = sync.OnceValue(func() *rsa.PrivateKey { return mustParse(rsa.GenerateKey(rand.Reader, 2048)) })

// useApp installs an App on the owners, and connects as that App.
func (l *link) useApp(owners ...string) ghsim.App {
	app := l.AddApp(&appKey().PublicKey, owners...)
	l.connectAsApp(strconv.FormatInt(app.ID, 10), 0)
	return app
}

func (l *link) connectAsApp(id string, installationID int64) {
	l.reconnect(func(c *ghclient.Config) {
		c.Credentials = ghclient.NewApp(mustParse(ghclient.ParseAppID(id)), appKey(), installationID)
	})
}

func pemText(kind string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}

func TestKeyIsReadWhateverBecameOfItsLineBreaks(t *testing.T) {
	t.Parallel()
	for format, text := range map[string]string{
		"PKCS#1": pemText("RSA PRIVATE KEY", x509.MarshalPKCS1PrivateKey(appKey())),
		"PKCS#8": pemText("PRIVATE KEY", mustParse(x509.MarshalPKCS8PrivateKey(appKey()))),
	} {
		for _, lineBreak := range []string{"\n", "\r\n", `\n`, `\r\n`, "\n    ", " ", ""} {
			key, err := ghclient.ParsePrivateKey(strings.ReplaceAll(text, "\n", lineBreak))
			if err != nil || !key.Equal(appKey()) {
				t.Errorf("%s with %q for line breaks was not read: %v", format, lineBreak, err)
			}
		}
	}
}

func TestWhatIsNotAKeyIsRefusedWithARemedy(t *testing.T) {
	t.Parallel()
	der := x509.MarshalPKCS1PrivateKey(appKey())
	curve := mustParse(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	for name, test := range map[string]struct{ text, says string }{
		"path":   {"/keys/app.pem", "file("},
		"base64": {base64.StdEncoding.EncodeToString([]byte(pemText("RSA PRIVATE KEY", der))), "base64decode"},
		"base64, wrapped and unpadded": {
			regexp.MustCompile(".{76}").ReplaceAllString(base64.RawStdEncoding.EncodeToString([]byte(pemText("RSA PRIVATE KEY", der))), "$0\n"),
			"base64decode",
		},
		"empty":      {"", "whole text"},
		"first half": {pemText("RSA PRIVATE KEY", der)[:800], "whole text"},
		"public key": {pemText("RSA PUBLIC KEY", x509.MarshalPKCS1PublicKey(&appKey().PublicKey)), "whole text"},
		"lines lost": {pemText("RSA PRIVATE KEY", der[:600]), "Generate one"},
		"not RSA":    {pemText("PRIVATE KEY", mustParse(x509.MarshalPKCS8PrivateKey(curve))), "RSA"},
		"encrypted":  {pemText("ENCRYPTED PRIVATE KEY", []byte("ciphertext")), "unencrypted"},
	} {
		if _, err := ghclient.ParsePrivateKey(test.text); err == nil || !strings.Contains(err.Error(), test.says) {
			t.Errorf("%s: error = %v, want one that says %q", name, err, test.says)
		}
	}
}

func TestAppIsKnownByItsIDOrItsClientID(t *testing.T) {
	withLink(t, func(l *link) {
		app := l.useApp("acme")
		l.mustRead("acme/site")

		l.connectAsApp(" "+app.ClientID+"\n", 0)
		l.mustRead("acme/site")
	})
}

func TestAppWorksWithALocalClockThatIsAMinuteOff(t *testing.T) {
	t.Parallel()
	for _, skew := range []time.Duration{-time.Minute, time.Minute} {
		synctest.Test(t, func(t *testing.T) {
			l := newLink(t, ghsim.Options{JWTClock: func() time.Time { return time.Now().Add(skew) }})
			l.useApp("acme")

			l.mustRead("acme/site")
		})
	}
}
