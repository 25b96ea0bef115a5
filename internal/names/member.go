package names

import (
	"regexp"
	"slices"
	"strings"
)

// Member is a login on a bypass list. One that was read from GitHub has not been checked, so parse
// it before it goes into a path.
type Member string

// appPage matches an App as the path of its page ("apps/name") or the GitHub CLI ("app/name")
// writes it.
var appPage = regexp.MustCompile(`^apps?/([A-Za-z0-9][A-Za-z0-9-]{0,38})$`)

const botSuffix = "[bot]"

// ParseMember accepts a user's login as [ParseLogin] does, or an App's with its
// "[bot]" suffix in any letter case.
func ParseMember(text string) (Member, error) {
	if app := appPage.FindStringSubmatch(unpaste(text)); app != nil {
		return "", &InvalidError{Value: text, Want: "a GitHub login", Suggestion: app[1] + botSuffix}
	}
	plain := plainLogin(text)
	if strings.Contains(plain, "/") && !pastedHost.MatchString(plain) {
		return "", &InvalidError{Value: text, Want: "a GitHub login: a team cannot be listed, only its members"}
	}
	login := plain
	var suffix string
	if strings.HasSuffix(strings.ToLower(plain), botSuffix) {
		login, suffix = plain[:len(plain)-len(botSuffix)], botSuffix
	}
	if isLogin(login) {
		return Member(login + suffix), nil
	}
	err := &InvalidError{Value: text, Want: wantLogin}
	if guess := guessLogin(login); guess != "" {
		err.Suggestion = guess + suffix
	}
	return "", err
}

// Key is the same for every spelling of a login.
func (m Member) Key() string { return strings.ToLower(string(m)) }

// Members is a bypass list, in which letter case does not matter.
type Members []Member

// Without returns the members that other lacks, sorted.
func (m Members) Without(other Members) Members {
	rest := slices.DeleteFunc(slices.Clone(m), other.Has)
	slices.Sort(rest)
	return rest
}

// Equal reports whether both lists hold the same accounts.
func (m Members) Equal(other Members) bool {
	return len(m.Without(other)) == 0 && len(other.Without(m)) == 0
}

// Has reports whether the list holds a login, in any letter case.
func (m Members) Has(member Member) bool {
	return slices.ContainsFunc(m, func(other Member) bool { return strings.EqualFold(string(member), string(other)) })
}
