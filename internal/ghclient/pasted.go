package ghclient

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"
)

const quotes = "\"'`‘’“”"

var errQuoted = errors.New(`it is in quotes, which are taken as part of the value. Remove them: ` +
	`some readers of env files, such as "docker run --env-file", leave them in`)

// Trim removes what files and secret stores leave around a setting: white space, and invisible
// characters such as a byte order mark. It also removes invalid UTF-8, which is how UTF-16's byte
// order mark appears.
func Trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == utf8.RuneError
	})
}

// bare trims a setting that can hold no quote, and refuses one that is in quotes.
func bare(text string) (string, error) {
	value := Trim(text)
	if strings.Trim(value, quotes) != value {
		return "", errQuoted
	}
	return value, nil
}
