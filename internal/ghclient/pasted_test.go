package ghclient_test

import (
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
)

// settings holds a valid value of each setting of a connection, and its parser.
var settings = map[string]func(string) (any, error){
	"ghp_secret":             func(text string) (any, error) { return ghclient.NewToken(text) },
	"Iv23secret":             func(text string) (any, error) { return ghclient.ParseAppID(text) },
	"12345":                  func(text string) (any, error) { return ghclient.ParseInstallationID(text) },
	"https://secret.ghe.com": func(text string) (any, error) { return ghclient.ParseBaseURL(text) },
}

func TestWhatAFileLeavesAroundASettingIsTrimmed(t *testing.T) {
	t.Parallel()
	for value, parse := range settings {
		want := fmt.Sprint(mustParse(parse(value)))
		for _, form := range []string{"\ufeff%s", "\ufeff %s\r\n", " \ufeff%s", "\xff\xfe%s\r\n", "%s\u200b", "\u00a0%s"} {
			if got, err := parse(fmt.Sprintf(form, value)); err != nil || fmt.Sprint(got) != want {
				t.Errorf("%s as %q gave %v and the error %v", value, form, got, err)
			}
		}
	}
}

func TestSettingInQuotesIsRefusedAndNotRepeated(t *testing.T) {
	t.Parallel()
	for value, parse := range settings {
		for _, form := range []string{`"%s"`, `'%s'`, "`%s`", "“%s”", `"%s`, `\"%s\"`, "\ufeff\"%s\"\r\n"} {
			_, err := parse(fmt.Sprintf(form, value))
			if err == nil || !strings.Contains(err.Error(), "in quotes") || strings.Contains(err.Error(), value) {
				t.Errorf("%s as %q gave the error %v", value, form, err)
			}
		}
	}
}

func TestKeyFromAnEnvFile(t *testing.T) {
	t.Parallel()
	key := pemText("RSA PRIVATE KEY", x509.MarshalPKCS1PrivateKey(appKey()))
	for _, lineBreak := range []string{`\\n`, `\\r\\n`, `\\\\n`} {
		_, err := ghclient.ParsePrivateKey(strings.ReplaceAll(key, "\n", lineBreak))
		if err == nil || !strings.Contains(err.Error(), "escaped twice") {
			t.Errorf("with %s for line breaks, the error is %v", lineBreak, err)
		}
	}
	for _, form := range []string{`"%s"`, "\ufeff%s"} {
		if _, err := ghclient.ParsePrivateKey(fmt.Sprintf(form, key)); err != nil {
			t.Errorf("as %q: %v", form, err)
		}
		_, err := ghclient.ParsePrivateKey(fmt.Sprintf(form, base64.StdEncoding.EncodeToString([]byte(key))))
		if err == nil || !strings.Contains(err.Error(), "base64decode") {
			t.Errorf("in base64 as %q, the error is %v", form, err)
		}
	}
}
