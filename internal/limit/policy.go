package limit

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/names"
)

// Creators is who may open issues, or pull requests. A value read from GitHub
// may be one that this package does not know.
type Creators string

// The creators that can be set.
const (
	Anyone        Creators = "all"
	Collaborators Creators = "collaborators_only"
)

// AllCreators lists the creators that can be set, weakest first.
func AllCreators() []Creators { return []Creators{Anyone, Collaborators} }

// ParseCreators accepts creators that can be set.
func ParseCreators(text string) (Creators, error) {
	if slices.Contains(AllCreators(), Creators(text)) {
		return Creators(text), nil
	}
	// Any short word is two mistakes from "all", which must not be suggested on a guess.
	suggestion := nearest(text, []Creators{Collaborators})
	switch word := squash(text); {
	case strings.HasPrefix(word, "collab"):
		suggestion = Collaborators
	case slices.Contains([]string{"all", "allusers", "any", "anyone", "everyone"}, word):
		suggestion = Anyone
	}
	return "", &names.InvalidError{Value: text, Want: "one of " + names.Join(AllCreators(), `"`), Suggestion: string(suggestion)}
}

// Policy is a repository's contribution policy, or the part of it that one
// resource manages. A field that is left alone has no entry. Its JSON form is
// part of the state format.
type Policy map[Field]Creators

// Field is one half of a policy, by the name of its argument.
type Field string

// The fields.
const (
	Issues       Field = "issues"
	PullRequests Field = "pull_requests"
)

// Fields lists the fields that p has, in order.
func (p Policy) Fields() []Field {
	return slices.DeleteFunc([]Field{Issues, PullRequests}, func(f Field) bool { return p[f] == "" })
}

// Has reports whether p agrees with every field of part.
func (p Policy) Has(part Policy) bool {
	return !slices.ContainsFunc(part.Fields(), func(f Field) bool { return p[f] != part[f] })
}

// Updated returns the fields of p, with seen's value for each that seen has.
func (p Policy) Updated(seen Policy) Policy {
	next := Policy{}
	for _, f := range p.Fields() {
		next[f] = cmp.Or(seen[f], p[f])
	}
	return next
}

// Closing returns what a resource has set after a write that was not confirmed. The
// write may have arrived, so each field that it closes counts as the resource's.
func (p Policy) Closing(sent Policy) Policy {
	next := Policy{}
	maps.Copy(next, p)
	for field, value := range sent {
		if value != Anyone {
			next[field] = value
		}
	}
	return next
}

// Reopen says what a destroy does with each field that state holds. It opens
// those that the resource closed, and leaves those that someone else closed.
func Reopen(actual, applied Policy) (open, left Policy) {
	open, left = Policy{}, Policy{}
	for _, f := range actual.Fields() {
		switch {
		case applied[f] != Anyone && slices.Contains(AllCreators(), actual[f]):
			open[f] = Anyone
		case actual[f] != Anyone:
			left[f] = actual[f]
		}
	}
	return open, left
}
