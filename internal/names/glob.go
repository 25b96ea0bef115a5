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
	literal bool
}

// ParseGlob accepts a pattern in any spelling that [ParseRepository] accepts. It refuses one that
// is malformed or that no name could match. The Glob leaves out any owner that the text has, so the
// caller must check [OwnerOfGlob].
func ParseGlob(text string) (Glob, error) {
	_, pattern := splitGlob(text)
	glob, ok := readGlob(pattern)
	if ok && !holdsToken(text) {
		return glob, nil
	}
	return Glob{}, explainNegation(explainToken(&InvalidError{
		Value: text,
		Want: `a repository's name or a pattern for one, with or without "owner/": letters, digits, dots, hyphens and ` +
			`underscores, with * for any text, ? for one character and [a-c] for one of several`,
		Suggestion: guessRepository(text),
	}))
}

// OwnerOfGlob returns the owner that a pattern is written with, or the zero Login.
func OwnerOfGlob(text string) Login {
	owner, _ := splitGlob(text)
	return owner
}

func splitGlob(text string) (owner Login, pattern string) {
	text = plainRepository(text)
	login, rest, found := strings.Cut(text, "/")
	if found && isLogin(login) {
		return Login{login}, rest
	}
	return Login{}, text
}

func readGlob(text string) (Glob, bool) {
	pattern := strings.ToLower(text)
	if len(text) > maxGlobLength || !globSyntax.MatchString(pattern) || hasGitSuffix(text) {
		return Glob{}, false
	}
	// path.Match accepts a backward range such as "[z-a]", but no name could match it.
	for _, class := range globClass.FindAllString(pattern, -1) {
		for _, bounds := range globRange.FindAllString(class, -1) {
			if bounds[0] > bounds[2] {
				return Glob{}, false
			}
		}
	}
	// A shell negates a class with "!" and lets it end in a bare "-". Go does neither.
	pattern = strings.NewReplacer("[!", "[^", "-]", `\-]`).Replace(pattern)
	_, err := path.Match(pattern, "")
	return Glob{pattern: pattern, literal: !hasWildcard(pattern)}, err == nil
}

// Matches ignores letter case, as GitHub does.
func (g Glob) Matches(name string) bool {
	if g.literal {
		// This is for speed: a long list is mostly plain names, and each is compared with every
		// repository.
		return strings.EqualFold(g.pattern, name)
	}
	matched, _ := path.Match(g.pattern, strings.ToLower(name)) // Parsing has checked the pattern.
	return matched
}

// IsLiteral reports whether g has no wildcard, and so is one repository's name.
func (g Glob) IsLiteral() bool { return g.literal }

// LooksLikeRegexp reports whether g has ".*", which here is a dot and then any text.
func (g Glob) LooksLikeRegexp() bool { return strings.Contains(g.pattern, ".*") }

func (g Glob) String() string { return g.pattern }
