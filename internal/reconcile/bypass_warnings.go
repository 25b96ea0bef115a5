package reconcile

import (
	"fmt"
	"maps"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

func newLoginsWarnings(target ghclient.Target, m limit.Match, about string) (warnings []Warning) {
	for _, user := range slices.Sorted(maps.Keys(m.Listed)) {
		if now := m.Listed[user].Login; now.Key() != user.Key() {
			warnings = append(warnings, Warning{
				About:   about,
				Summary: fmt.Sprintf("%s is now named %s", user, now),
				Detail: fmt.Sprintf("The account stays on the bypass list of %s. Whoever takes its old login is not added, unless "+
					"this resource is replaced. Change %q to %q in the configuration. That edit writes nothing to GitHub.", target, user, now),
			})
		}
	}
	return warnings
}

func lostLoginWarning(target ghclient.Target, user names.Member, taken bool, about string) Warning {
	holder := "Nobody has that login now. Remove it from the configuration, or put the account's new login in its place."
	if taken {
		holder = "Another account has that login now, and is not added. Remove it from the configuration, or put the first " +
			"account's new login in its place. To exempt the newcomer, remove the login, apply, and add it again."
	}
	return Warning{
		About:   about,
		Summary: fmt.Sprintf("%s is no longer exempt", user),
		Detail:  fmt.Sprintf("The account that was %s has been renamed or deleted, and is not on the bypass list of %s. %s", user, target, holder),
	}
}

func errNotRemoved(target ghclient.Target, users names.Members) error {
	return &ExplainedError{
		Summary: fmt.Sprintf("Cannot remove every user from the bypass list of %s", target),
		Detail: fmt.Sprintf("GitHub accepted the removal, but still lists %s.\n\nApply again. If nothing changes, remove them in "+
			"the repository's settings on GitHub.", names.Join(users, `"`)),
	}
}

func errListFull(target ghclient.Target, users names.Members, about string) error {
	return &ExplainedError{
		About:   about,
		Summary: fmt.Sprintf("The bypass list of %s is full", target),
		Detail: fmt.Sprintf("GitHub allows %d users on it, so there is no room for %s.\n\nRemove someone first. Users with write access "+
			"need no entry, since no cap binds them.", limit.MaxBypassUsers, names.Join(users, `"`)),
	}
}

func errNotAdded(target ghclient.Target, cause string, afterRemovals bool, about string) error {
	if afterRemovals {
		cause += " The removals came first, and are done."
	}
	return &ExplainedError{
		About:   about,
		Summary: fmt.Sprintf("Cannot add to the bypass list of %s", target),
		Detail:  cause + "\n\nA login must be an existing user's, and not an organization's. Remove or correct any that is not.",
	}
}
