package limit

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

// credential matches GitHub's tokens and PEM keys, which get pasted into the
// wrong argument and must not be echoed from there.
var credential = regexp.MustCompile(`gh[pousr]_\w{16}|github_pat_\w{16}|PRIVATE KEY|://[^/]*@`)

func (e *InvalidError) Error() string {
	if credential.MatchString(e.Value) {
		return fmt.Sprintf("The value looks like a credential, and is not %s.", e.Want)
	}
	text := fmt.Sprintf("%q is not %s.", e.Value, e.Want)
	if e.Suggestion != "" {
		text += fmt.Sprintf(" Did you mean %q?", e.Suggestion)
	}
	return text
}
