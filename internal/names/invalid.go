package names

import (
	"fmt"
	"regexp"
)

// InvalidError reports a value that was refused.
type InvalidError struct {
	Value string
	// Want completes the sentence "<value> is not ...".
	Want string
	// Suggestion is a valid value that was probably meant, or empty.
	Suggestion string
}

// Credentials get pasted into the wrong argument.
var (
	// token is refused in a configuration, though it fits the alphabet of names. Only
	// a real token's length counts, since "ghs_classificationtables" is a repository.
	// GitHub's tokens have at least 40 characters, and a fine-grained one over 90.
	token = regexp.MustCompile(`\b(?:gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{80})`)
	// secretLike is never echoed: a token old or new, a JWT, a key with or
	// without its armour, a URL with a password.
	secretLike = regexp.MustCompile(token.String() + `|[0-9a-f]{40}|eyJ[\w-]+\.eyJ|PRIVATE KEY|[A-Z][a-z0-9+/]+[A-Z][A-Za-z0-9+/]{60}|://[^/]*@`)
)

// negation is how other tools write "all but this": .gitignore and workflows with
// "!", and GitHub's search with "-" or "NOT".
var negation = regexp.MustCompile(`(?i)^\s*(?:[!-]|not[ :])|/!`)

// explainNegation points a selector's negated entry to the block that does that job.
func explainNegation(err *InvalidError) error {
	if negation.MatchString(err.Value) {
		err.Want += `. An entry cannot be negated: "exclude" leaves out what it lists, and "include" selects only what it lists`
		err.Suggestion = ""
	}
	return err
}

func (e *InvalidError) Error() string {
	if secretLike.MatchString(e.Value) {
		return fmt.Sprintf("The value looks like a credential, and is not %s.", e.Want)
	}
	text := fmt.Sprintf("%q is not %s.", e.Value, e.Want)
	if e.Suggestion != "" {
		text += fmt.Sprintf(" Did you mean %q?", e.Suggestion)
	}
	return text
}
