package names

import "strings"

// ParseEntry accepts the import ID of one entry of a bypass list: a repository,
// a colon and a login.
func ParseEntry(text string) (Repository, Member, error) {
	// A repository's address may have a colon too.
	if colon := strings.LastIndex(text, ":"); colon >= 0 {
		repo, repoErr := ParseRepository(text[:colon])
		member, memberErr := ParseMember(text[colon+1:])
		if repoErr == nil && memberErr == nil {
			return repo, member, nil
		}
	}

	err := &InvalidError{Value: text, Want: `a repository and a login, written "owner/name:login" or "name:login"`}
	parts := strings.FieldsFunc(unpaste(text), func(r rune) bool { return strings.ContainsRune("/:@, ", r) })
	// Two parts with a slash are a repository alone.
	if last := len(parts) - 1; last == 2 || last == 1 && !strings.Contains(unpaste(text), "/") {
		where := plainRepository(strings.Join(parts[:last], "/"))
		if _, ok := readRepository(where); ok && isLogin(strings.TrimSuffix(parts[last], botSuffix)) {
			err.Suggestion = where + ":" + parts[last]
		}
	}
	return Repository{}, "", err
}
