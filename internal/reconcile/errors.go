package reconcile

import (
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
)

// RequestError is an error of GitHub's, with what was asked: to <Verb> the <Noun> of <Target>.
type RequestError struct {
	Verb, Noun string
	Target     ghclient.Target
	// InState is true if a resource in state holds the target.
	InState bool
	Err     error
}

func (f *RequestError) Error() string {
	return fmt.Sprintf("could not %s the %s of %s: %v", f.Verb, f.Noun, Label(f.Target), f.Err)
}

func (f *RequestError) Unwrap() error { return f.Err }

// ExplainedError is an error that brings its own cause and remedy.
type ExplainedError Warning

func (e *ExplainedError) Error() string { return e.Summary }
