package names

import (
	"regexp"
	"strings"
	"unicode"
)

const byteOrderMark = '\uFEFF'

// A repository's web or clone address on github.com. A user may come before the host,
// but no password, and nothing as long as a token. A browser's query or fragment may
// follow the path. A "?" that starts no query could be a wildcard, and is refused.
const (
	addressUser = `[\w-]{1,39}@`
	addressHost = `(?:` + addressUser + `)?(?:www\.|ssh\.)?github\.com`
	// A port needs a scheme: in "git@github.com:22/site", 22 is the owner.
	urlStart    = `(?:git\+)?(?:https?|ssh|git)://` + addressHost + `(?::\d+)?/|` + addressHost + `/`
	scpStart    = addressUser + `github\.com:`
	browserTail = `/?(?:\?\w+=[\w=&.%+-]*)?(?:#[\w.%-]*)?`
)

var (
	address = regexp.MustCompile(`(?i)^(?:` + urlStart + `|` + scpStart + `)([\w-]+/[\w.*-]+)` + browserTail + `$`)
	// ownerPage is the path of an account's page, which looks like "owner/name".
	ownerPage = regexp.MustCompile(`(?i)^(?:orgs|users)/`)
)

// trim drops what a line of a file has around it: white space, and a byte order mark. Other
// invisible characters stay, because one may end a custom property's value, as in some emoji.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == byteOrderMark })
}

// IsBlank reports whether an entry of a list is empty, as a file's last line is.
func IsBlank(text string) bool { return trim(text) == "" }

// plainLogin drops the "@" of a mention, or the "/" of a profile's path.
func plainLogin(text string) string {
	text = trim(text)
	if login, found := strings.CutPrefix(text, "@"); found {
		return login
	}
	return strings.TrimPrefix(text, "/")
}

// plainRepository turns any accepted spelling of a repository or a pattern into
// "name" or "owner/name". It does not check the result.
func plainRepository(text string) string {
	text = trim(text)
	match := address.FindStringSubmatch(text)
	if match != nil && !ownerPage.MatchString(match[1]) {
		text = match[1]
	}
	// A pattern keeps its suffix, or "*.git" would become "*" and select every repository.
	if hasGitSuffix(text) && !hasWildcard(text) {
		return text[:len(text)-len(".git")]
	}
	return text
}

func hasGitSuffix(name string) bool { return strings.HasSuffix(strings.ToLower(name), ".git") }

func hasWildcard(pattern string) bool { return strings.ContainsAny(pattern, "*?[") }
