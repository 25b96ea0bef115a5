package names

import (
	"fmt"
	"regexp"
	"strings"
)

// InvalidError reports a value that was refused.
type InvalidError struct {
	Value string
	// Want completes the sentence "<value> is not ...".
	Want string
	// Suggestion is a valid value that was probably meant, or empty.
	Suggestion string
}

// People paste credentials into the wrong argument.
var (
	// tokenShape matches a token's prefix and its least length. An installation token may
	// also be written "ghs_APPID_JWT" (aquasecurity/trivy#10826).
	tokenShape = regexp.MustCompile(`gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{80}|ghs_\w+_eyJ`)
	// tokenLength matches a token's prefix and its exact length, at the start of a text.
	tokenLength = regexp.MustCompile(`^(?:gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{82})\b`)
	// otherSecret matches the other credentials that an error must never repeat.
	otherSecret = regexp.MustCompile(strings.Join([]string{
		`[0-9a-f]{40}`,                           // A token from before the prefixes.
		`eyJ[\w-]+\.eyJ`,                         // A JWT.
		`PRIVATE KEY`,                            // A key in PEM.
		`[A-Z][a-z0-9+/]+[A-Z][A-Za-z0-9+/]{60}`, // A key in bare base64.
		`:/?[^/\s].*@`,                           // The password in an address, with or without a scheme.
	}, "|"))
)

// holdsToken reports whether a GitHub token is anywhere in text. A token fits the alphabet
// of names, so the parsers must refuse it by this check.
//
// Anything of a token's exact length counts. Something longer may be a token with text after
// it, or a name such as "ghs_classificationtablesforhazardouschemicals". It counts if it has a
// capital letter, which all but three in a billion random tokens have.
func holdsToken(text string) bool {
	match := tokenShape.FindStringIndex(text)
	if match == nil {
		return false
	}
	fromPrefix := text[match[0]:]
	hasCapital := fromPrefix != strings.ToLower(fromPrefix)
	return hasCapital || tokenLength.MatchString(fromPrefix)
}

// negation is how other tools write "all but this": .gitignore and workflows with
// "!", and GitHub's search with "-" or "NOT".
var negation = regexp.MustCompile(`(?i)^\s*(?:[!-]|not[ :])|/!`)

// explainNegation tells the author of a negated entry, such as "!docs", to use exclude.
func explainNegation(err *InvalidError) error {
	if negation.MatchString(err.Value) {
		err.Want += `. An entry cannot be negated: "exclude" leaves out what it lists, and "include" selects only what it lists`
		err.Suggestion = ""
	}
	return err
}

// explainToken tells how to write a real name or value that [holdsToken] takes for a token.
// It is for those that are compared without regard to letter case.
func explainToken(err *InvalidError) *InvalidError {
	if holdsToken(err.Value) && !holdsToken(strings.ToLower(err.Value)) {
		err.Want += ". If it is no credential, write it in lower case"
	}
	return err
}

func (e *InvalidError) Error() string {
	if holdsToken(e.Value) || otherSecret.MatchString(e.Value) {
		return fmt.Sprintf("The value looks like a credential, and is not %s.", e.Want)
	}
	text := fmt.Sprintf("%q is not %s.", e.Value, e.Want)
	if e.Suggestion != "" {
		text += fmt.Sprintf(" Did you mean %q?", e.Suggestion)
	}
	return text
}
