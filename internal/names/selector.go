package names

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
)

// Match says whether a selector picks one repository.
type Match int

// The values are in ascending order, so that max is a logical "or" and min an "and".
const (
	Mismatched Match = iota - 1
	// Undecided means that the result depends on something that was not read.
	Undecided
	Matched
)

func (m Match) not() Match { return -m }

// Selector picks the repositories that match any one of its entries. The zero
// value has none, and picks nothing.
type Selector struct {
	Names  []Glob
	Topics []Topic
	// Properties gives the values to look for, in any letter case.
	Properties map[Property][]string
	Forks      bool
}

// IsZero reports whether s has no entry.
func (s Selector) IsZero() bool {
	return len(s.Names) == 0 && len(s.Topics) == 0 && len(s.Properties) == 0 && !s.Forks
}

// Normalized returns s with its entries sorted, in lower case and with no repeats.
// Selectors with the same entries are then deeply equal.
func (s Selector) Normalized() Selector {
	byPattern := func(a, b Glob) int { return strings.Compare(a.pattern, b.pattern) }
	normal := Selector{
		Names:  slices.Compact(slices.SortedFunc(slices.Values(s.Names), byPattern)),
		Topics: slices.Compact(slices.Sorted(slices.Values(s.Topics))),
		Forks:  s.Forks,
	}
	if len(s.Properties) > 0 {
		normal.Properties = map[Property][]string{}
	}
	for property, values := range s.Properties {
		lower := make([]string, len(values))
		for i, value := range values {
			lower[i] = strings.ToLower(value)
		}
		slices.Sort(lower)
		normal.Properties[property] = slices.Compact(lower)
	}
	return normal
}

// Match is Undecided only if no entry matches and one could not be checked.
func (s Selector) Match(repo Repository, traits Traits) Match {
	matchesAsFork := s.Forks && traits.Fork
	matchesName := func(g Glob) bool { return g.Matches(repo.Name()) }
	if matchesAsFork || slices.ContainsFunc(s.Names, matchesName) {
		return Matched
	}
	match := Mismatched
	if len(s.Topics) > 0 {
		match = matchAny(s.Topics, traits.Topics, traits.TopicsRead)
	}
	for property, wanted := range s.Properties {
		values, read := traits.Properties[property]
		match = max(match, matchAny(wanted, values, read))
	}
	return match
}

// Unmatched names each entry that matches none of the repositories, for a message.
// Such an entry is probably misspelt.
func (s Selector) Unmatched(repos iter.Seq2[Repository, Traits]) []string {
	entries := map[string]Selector{}
	for _, glob := range s.Names {
		entries[fmt.Sprintf("the name %q", glob)] = Selector{Names: []Glob{glob}}
	}
	for _, topic := range s.Topics {
		entries[fmt.Sprintf("the topic %q", topic)] = Selector{Topics: []Topic{topic}}
	}
	for property, values := range s.Properties {
		for _, value := range values {
			entries[fmt.Sprintf("the property %s = %q", property, value)] = Selector{Properties: map[Property][]string{property: {value}}}
		}
	}
	for repo, traits := range repos {
		maps.DeleteFunc(entries, func(_ string, entry Selector) bool { return entry.Match(repo, traits) != Mismatched })
	}
	return slices.Sorted(maps.Keys(entries))
}

func matchAny[T ~string](wanted []T, values []string, read bool) Match {
	if !read {
		return Undecided
	}
	for _, value := range values {
		if slices.ContainsFunc(wanted, func(w T) bool { return strings.EqualFold(string(w), value) }) {
			return Matched
		}
	}
	return Mismatched
}

// Selection is the repositories that match Include, or all if that has no
// entry, less those that match Exclude. The zero value selects everything.
type Selection struct {
	Include, Exclude Selector
}

// Match is Undecided only if what was not read could change the result.
func (s Selection) Match(repo Repository, traits Traits) Match {
	included := Matched
	if !s.Include.IsZero() {
		included = s.Include.Match(repo, traits)
	}
	return min(included, s.Exclude.Match(repo, traits).not())
}

// Needs returns what must be read to match a selection, and any further selectors.
func (s Selection) Needs(further ...Selector) Needs {
	var needs Needs
	for _, selector := range append([]Selector{s.Include, s.Exclude}, further...) {
		needs.Topics = needs.Topics || len(selector.Topics) > 0
		needs.Properties = slices.AppendSeq(needs.Properties, maps.Keys(selector.Properties))
	}
	slices.Sort(needs.Properties)
	needs.Properties = slices.Compact(needs.Properties)
	return needs
}

// Needs says what a read of repositories must fetch. Topics and properties make a query dearer, so
// they are fetched only where a selector uses them.
type Needs struct {
	Topics     bool
	Properties []Property
	// Policy asks for the contribution policy, in place of the interaction limit.
	Policy bool
}

// Unread names each of the needs that traits lacks, for a message.
func (n Needs) Unread(traits Traits) []string {
	var unread []string
	if n.Topics && !traits.TopicsRead {
		unread = append(unread, "topics")
	}
	for _, property := range n.Properties {
		if _, read := traits.Properties[property]; !read {
			unread = append(unread, "custom property "+string(property))
		}
	}
	return unread
}

// Covers reports whether a read with these needs also gives all that other needs.
func (n Needs) Covers(other Needs) bool {
	lacking := func(property Property) bool { return !slices.Contains(n.Properties, property) }
	coversTopics := n.Topics || !other.Topics
	return n.Policy == other.Policy && coversTopics && !slices.ContainsFunc(other.Properties, lacking)
}
