package reconcile

import (
	"terraform-provider-github-interactions/internal/ghclient"
)

// Warning becomes a warning diagnostic in package provider.
type Warning struct {
	// About is the name of the argument that it concerns, AboutTarget, or empty.
	About           string
	Summary, Detail string
}

// AboutTarget stands for whichever argument names the target.
const AboutTarget = "(target)"

// Label names a target in a message, also one whose name is not known yet.
func Label(target ghclient.Target) string {
	switch {
	case target == nil:
		return "a target that is not known yet"
	case target.String() == "":
		return "the token's user"
	}
	return target.String()
}
