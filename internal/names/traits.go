package names

import (
	"regexp"
	"strings"
)

var (
	topicSyntax = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9-]{0,49}$`)
	// An external property has a prefix and a dot, as in "catalog.stage"
	// (github/external-custom-properties-sample).
	propertySyntax = regexp.MustCompile(`^[\w$#-]{1,75}(?:\.[\w$#-]{1,75})*$`)
)

// Traits is what a selector can ask of a repository. A topic or a property
// that was not read counts as unreadable, never as absent.
type Traits struct {
	Fork bool
	// Topics means nothing unless TopicsRead is set.
	Topics     []string
	TopicsRead bool
	// Properties has a key for each custom property that was read. One that is not set has no
	// values, and a multi-select property can have several.
	Properties map[Property][]string
}

// Topic is a repository's topic, in lower case as GitHub stores it.
type Topic string

// ParseTopic accepts a topic in any letter case.
func ParseTopic(text string) (Topic, error) {
	if topic := trim(text); topicSyntax.MatchString(topic) {
		return Topic(strings.ToLower(topic)), nil
	}
	err := &InvalidError{Value: text, Want: "a topic: 1 to 50 letters, digits or hyphens, starting with a letter or digit"}
	guess := strings.ToLower(unpaste(text))
	for _, prefix := range []string{"topics/", "topic:", "#"} {
		guess = strings.TrimPrefix(guess, prefix)
	}
	guess = strings.Join(strings.Fields(strings.ReplaceAll(guess, "_", " ")), "-")
	if topicSyntax.MatchString(guess) {
		err.Suggestion = guess
	}
	return "", explainNegation(err)
}

// searchPrefix is how GitHub's search marks a property, as in "props.tier".
const searchPrefix = "props."

// Property is the name of a custom property.
type Property string

// ParseProperty accepts a name in GitHub's alphabet for custom properties.
func ParseProperty(text string) (Property, error) {
	if name := trim(text); isProperty(name) {
		return Property(name), nil
	}
	err := &InvalidError{Value: text, Want: "the name of a custom property: 1 to 75 letters, digits or any of _ - $ #, " +
		"after a prefix and a dot if it is external"}
	if guess := strings.TrimPrefix(trim(text), searchPrefix); isProperty(guess) {
		err.Suggestion = guess
	}
	return "", explainNegation(err)
}

func isProperty(text string) bool {
	isSearchTerm := strings.HasPrefix(strings.TrimPrefix(text, "-"), searchPrefix)
	return propertySyntax.MatchString(text) && !isSearchTerm && !holdsToken(text)
}

// ParsePropertyValue accepts any text that is not empty, is not padded with spaces and holds no
// token. A value is free text, so dropping an empty one or its padding would be a guess.
func ParsePropertyValue(text string) (string, error) {
	if holdsToken(text) {
		return "", explainToken(&InvalidError{Value: text, Want: "a custom property's value"})
	}
	trimmed := trim(text)
	if trimmed != text || text == "" {
		return "", &InvalidError{Value: text, Want: "a custom property's value: some text, with no space around it", Suggestion: trimmed}
	}
	return text, nil
}
