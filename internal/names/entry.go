package names

import "strings"

// ParseEntry accepts the import ID of one entry of a bypass list: a repository,
// a colon and a login.
func ParseEntry(text string) (Repository, Member, error) {
	// The login follows the last colon, because a repository's address may have one too.
	if colon := strings.LastIndex(text, ":"); colon >= 0 {
		repo, repoErr := ParseRepository(text[:colon])
		member, memberErr := ParseMember(text[colon+1:])
		if repoErr == nil && memberErr == nil {
			return repo, member, nil
		}
	}

	return Repository{}, "", &InvalidError{
		Value:      text,
		Want:       `a repository and a login, written "owner/name:login" or "name:login"`,
		Suggestion: guessEntry(text),
	}
}

// guessEntry returns the import ID that a refused text probably means, or nothing.
func guessEntry(text string) string {
	text = unpaste(text)
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("/:@, ", r) })
	isOwnerNameAndLogin := len(parts) == 3
	// Two parts with a slash are "owner/name", which has no login.
	isNameAndLogin := len(parts) == 2 && !strings.Contains(text, "/")
	if !isOwnerNameAndLogin && !isNameAndLogin {
		return ""
	}

	last := len(parts) - 1
	repo := plainRepository(strings.Join(parts[:last], "/"))
	login := parts[last]
	_, isRepository := readRepository(repo)
	if !isRepository || !isLogin(strings.TrimSuffix(login, botSuffix)) {
		return ""
	}
	return repo + ":" + login
}
