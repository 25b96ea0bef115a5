package names

import (
	"net/url"
	"regexp"
	"strings"
)

// Names go into URL paths unescaped, where a "#" or ".." would aim a request at
// another endpoint. Login and Repository therefore only come from this package.
var (
	// Managed users have an underscore, and old accounts may end in a hyphen.
	loginSyntax = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,38}$`)
	nameSyntax  = regexp.MustCompile(`^[A-Za-z0-9._-]{1,100}$`)
	// pastedHost is the part of a web, API or clone URL before the owner.
	pastedHost = regexp.MustCompile(`(?i)^(?:[a-z+]+://[^/]+/|git@[^:]+:|(?:www\.|api\.)?github\.com/)(?:api/v3/)?(?:repos/|orgs/|users/)?`)
	// apiPath is a path of the API with no host, as scripts and REST providers write
	// it. "repos/site" is not one: that is a repository of the owner "repos".
	apiPath = regexp.MustCompile(`^(?:[A-Z]+ +)?(/?repos/[^/]+/[^/]|/(?:orgs|users)/[^/]|orgs/[^/]+/interaction-limits)`)
)

// Login is the name of a user or an organization. The zero value is no login.
type Login struct {
	name string
}

// ParseLogin accepts a name in GitHub's alphabet for accounts, with or without "@" or "/" before it.
func ParseLogin(text string) (Login, error) {
	if login := plainLogin(text); isLogin(login) {
		return Login{login}, nil
	}
	return Login{}, &InvalidError{Value: text, Want: wantLogin, Suggestion: guessLogin(text)}
}

const wantLogin = "a GitHub login: 1 to 39 letters, digits, hyphens or underscores, starting with a letter or digit"

// guessLogin returns the login that a refused text probably means, or nothing.
func guessLogin(text string) string {
	guess, _, _ := strings.Cut(unpaste(text), "/")
	// The API's path for the token's own user holds no login.
	if !isLogin(guess) || strings.Contains("/"+text, "/user/interaction-limits") {
		return ""
	}
	return guess
}

func isLogin(text string) bool { return loginSyntax.MatchString(text) }

func (l Login) String() string { return l.name }

// IsZero reports whether l is no login.
func (l Login) IsZero() bool { return l.name == "" }

// Equal compares as GitHub does, ignoring letter case.
func (l Login) Equal(other Login) bool { return strings.EqualFold(l.name, other.name) }

// Key is the same for all spellings of one login, for use in a map.
func (l Login) Key() string { return strings.ToLower(l.String()) }

// Repository is a repository's name, with its owner where that is known.
type Repository struct {
	owner Login
	name  string
}

// ParseRepository accepts "name", "owner/name" or an address on github.com, in a
// configuration or as an import ID.
func ParseRepository(text string) (Repository, error) {
	repo, ok := readRepository(plainRepository(text))
	if ok && !holdsToken(text) {
		return repo, nil
	}
	return Repository{}, explainToken(&InvalidError{
		Value: text,
		Want: `a repository, written "name", "owner/name" or as its address on github.com, where the name is ` +
			`1 to 100 letters, digits, dots, hyphens or underscores`,
		Suggestion: guessRepository(text),
	})
}

// guessRepository returns the repository that a refused text probably means, or nothing.
func guessRepository(text string) string {
	guess := unpaste(text)
	host := pastedHost.FindString(asURL(text))
	if strings.HasSuffix(host, "/orgs/") || strings.HasSuffix(host, "/users/") {
		return "" // The URL is of an account, and names no repository.
	}
	if host != "" {
		// A URL starts with the owner, so one segment alone is no repository.
		owner, rest, _ := strings.Cut(guess, "/")
		name, _, _ := strings.Cut(rest, "/")
		guess = owner + "/" + name
	}
	repo, ok := readRepository(plainRepository(guess))
	if ok && !holdsToken(guess) {
		return repo.String()
	}
	return ""
}

// ParseFullName accepts exactly "owner/name", as GitHub and state give it. Nobody
// has pasted such a name, so it is never taken for a secret.
func ParseFullName(text string) (Repository, error) {
	repo, ok := readRepository(text)
	if !ok || repo.owner.IsZero() {
		return Repository{}, &InvalidError{Value: text, Want: `a repository written "owner/name"`}
	}
	return repo, nil
}

// Reported returns a repository under whatever name GitHub or state gave for it, so
// that one odd name cannot fail a whole list. The result may not be [Repository.Valid].
func Reported(owner Login, name string) Repository { return Repository{owner, name} }

// Valid reports whether the name is one that GitHub allows. A repository with any other name can be
// selected and shown, but no request can be made for it.
func (r Repository) Valid() bool {
	return nameSyntax.MatchString(r.name) && r.name != "." && r.name != ".." && !hasGitSuffix(r.name)
}

func readRepository(text string) (Repository, bool) {
	repo := Repository{name: text}
	if owner, name, ok := strings.Cut(text, "/"); ok {
		if !isLogin(owner) {
			return Repository{}, false
		}
		repo = Repository{Login{owner}, name}
	}
	return repo, repo.Valid()
}

// asURL trims text, and puts a host before it if it is a path of the API.
func asURL(text string) string {
	text = trim(text)
	if match := apiPath.FindStringSubmatchIndex(text); match != nil {
		return "github.com/" + strings.TrimPrefix(text[match[2]:], "/")
	}
	return text
}

// unpaste strips what comes along when a name is copied from somewhere.
func unpaste(text string) string {
	text = asURL(text)
	if host := pastedHost.FindString(text); host != "" {
		text = text[len(host):]
		if end := strings.IndexAny(text, "?#"); end >= 0 {
			text = text[:end]
		}
	}
	return strings.Trim(strings.TrimPrefix(text, "@"), "/")
}

// Owner is the zero Login if the repository was written without one.
func (r Repository) Owner() Login { return r.owner }

// Name is the name without the owner.
func (r Repository) Name() string { return r.name }

// Under returns the repository of the same name that belongs to owner.
func (r Repository) Under(owner Login) Repository { return Repository{owner, r.name} }

// String is safe in a URL: it escapes the odd characters that a name from [Reported] may have.
func (r Repository) String() string {
	name := url.PathEscape(r.name)
	if r.owner.IsZero() {
		return name
	}
	return r.owner.name + "/" + name
}
