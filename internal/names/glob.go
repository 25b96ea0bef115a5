package names

import (
	"path"
	"regexp"
	"strings"
)

var (
	// globSyntax is a repository's alphabet, with "*", "?" and classes such as
	// "[a-c]" or "[!0-9]".
	globSyntax = regexp.MustCompile(`^(?:[\w.*?-]|\[[!^]?(?:[a-z]-[a-z]|[0-9]-[0-9]|[\w.])*-?\])+$`)
	globClass  = regexp.MustCompile(`\[.*?\]`)
	globRange  = regexp.MustCompile(`\w-\w`)
)

const maxGlobLength = 200

// Glob is a pattern for the whole of a repository's name, without its owner.
type Glob struct {
	// pattern is in lower case, in the syntax of path.Match.
	pattern string
}

// ParseGlob refuses a pattern that is malformed, or that no name could match.
func ParseGlob(text string) (Glob, error) {
	if glob, ok := readGlob(text); ok {
		return glob, nil
	}
	err := &InvalidError{
		Value: text,
		Want: `a repository's name or a pattern for one, without the owner: letters, digits, dots, hyphens and ` +
			`underscores, with * for any text, ? for one character and [a-c] for one of several`,
	}
	guess := withoutOwner(text)
	if hasGitSuffix(guess) {
		guess = guess[:len(guess)-len(".git")]
	}
	if _, ok := readGlob(guess); ok {
		err.Suggestion = guess
	}
	return Glob{}, explainNegation(err)
}

// withoutOwner returns the name in a URL or in "owner/name". It is empty where
// anything else would be dropped with the owner, since that may change the meaning.
func withoutOwner(text string) string {
	owner, name, hasOwner := strings.Cut(unpaste(text), "/")
	switch {
	case pastedHost.MatchString(asURL(text)):
		name, _, _ = strings.Cut(name, "/")
		return name
	case !hasOwner:
		return owner
	case strings.Trim(name, "*") == "":
		// "docs/*" may mean a folder, and "*" is every repository.
	case isLogin(owner) || owner == "*":
		return name
	}
	return ""
}

func readGlob(text string) (Glob, bool) {
	pattern := strings.ToLower(text)
	if len(text) > maxGlobLength || !globSyntax.MatchString(pattern) || hasGitSuffix(text) || token.MatchString(text) {
		return Glob{}, false
	}
	// path.Match takes a backward range, which matches nothing.
	for _, class := range globClass.FindAllString(pattern, -1) {
		for _, bounds := range globRange.FindAllString(class, -1) {
			if bounds[0] > bounds[2] {
				return Glob{}, false
			}
		}
	}
	// A shell's spellings of a class differ from Go's in these two ways.
	pattern = strings.NewReplacer("[!", "[^", "-]", `\-]`).Replace(pattern)
	_, err := path.Match(pattern, "")
	return Glob{pattern}, err == nil
}

// Matches ignores letter case, as GitHub does.
func (g Glob) Matches(name string) bool {
	matched, _ := path.Match(g.pattern, strings.ToLower(name)) // Parsing has checked the pattern.
	return matched
}

// IsLiteral reports whether g has no wildcard, and so is one repository's name.
func (g Glob) IsLiteral() bool { return !strings.ContainsAny(g.pattern, "*?[") }

// LooksLikeRegexp reports whether g has ".*", which here is a dot and then any text.
func (g Glob) LooksLikeRegexp() bool { return strings.Contains(g.pattern, ".*") }

func (g Glob) String() string { return g.pattern }
