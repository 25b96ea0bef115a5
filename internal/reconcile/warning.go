package reconcile

import (
	"terraform-provider-github-interactions/internal/ghclient"
)

// Warning is a warning for the user.
type Warning struct {
	// About is the name of the argument that it concerns, AboutTarget, or empty.
	About           string
	Summary, Detail string
}

// AboutTarget stands for whichever argument names the target.
const AboutTarget = "(target)"

// Label speaks of a target that may have no name yet.
func Label(target ghclient.Target) string {
	switch {
	case target == nil:
		return "a target that is not known yet"
	case target.String() == "":
		return "the token's user"
	}
	return target.String()
}
