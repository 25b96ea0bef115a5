package transport_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient/transport"
)

func TestReadableTextIsOneShortLineOfPrintableCharacters(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"Not Found":                      "Not Found",
		" one\r\n\ttwo ":                 "one two",
		"\x1b[2Jcleared\a\x00":           "[2Jcleared",
		"a\u009bb\u202ec\u2028d":         "a b c d",
		"café \xff":                      "café",
		"x" + strings.Repeat("é", 1<<20): "x" + strings.Repeat("é", 199) + "...",
	} {
		if got := transport.Readable(text); got != want {
			t.Errorf("Readable(%.40q) = %q, want %q", text, got, want)
		}
	}
}
