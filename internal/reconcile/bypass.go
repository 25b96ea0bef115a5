package reconcile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// This file holds what a bypass list and a bypass user share. Where a function
// takes about, that is the argument which holds the logins.

// listedAccount is what either resource claims for each account that it wants,
// so that neither removes in one run whom the other has listed.
func listedAccount(account names.Account) Setting {
	return Setting{noun: "listed account", parts: []string{strconv.FormatInt(account.ID, 10)}}
}

func (r *Run) claimAccounts(found ghclient.Found, accounts names.Accounts) {
	for _, account := range accounts {
		r.Ledger.Claim(listedAccount(account), found.Pin())
	}
}

func (r *Run) unclaimed(found ghclient.Found, accounts names.Accounts) names.Accounts {
	return slices.DeleteFunc(slices.Clone(accounts), func(a names.Account) bool { return r.Ledger.Claimed(listedAccount(a), found.Pin()) })
}

// lostLogins returns the users who are off a list, and whose login no longer
// leads to the account that is remembered. Adding one could exempt a stranger, so
// it stays in state with a warning, and nothing is written.
func (r *Run) lostLogins(ctx context.Context, target ghclient.Target, e limit.Exempt, list names.Accounts, about string) (names.Members, []Notice, error) {
	var (
		lost    names.Members
		notices []Notice
	)
	for _, user := range e.Match(list).Missing {
		if e.IDs[user.Key()] == 0 {
			continue
		}
		id, err := r.Client.AccountID(ctx, target.Owner(), user)
		if err != nil {
			return nil, nil, err
		}
		if id != e.IDs[user.Key()] {
			lost, notices = append(lost, user), append(notices, noticeOfLostLogin(target, user, id != 0, about))
		}
	}
	return lost, notices, nil
}

// changeList removes and then adds, since a full list would have no room. It
// returns what GitHub holds afterwards, even with an error. unseen are the users
// whose addition GitHub accepted, if the list could not be read again.
func (r *Run) changeList(ctx context.Context, found ghclient.Found, list, remove names.Accounts, add names.Members, about string,
) (_ names.Accounts, unseen names.Members, err error) {
	if len(remove) == 0 && len(add) == 0 {
		return list, nil, nil
	}
	var (
		removed names.Accounts
		added   names.Members
	)
	if err = r.Client.RemoveFromBypassList(ctx, found, remove.Logins()); err == nil {
		removed = remove
		if err = r.Client.AddToBypassList(ctx, found, add); err == nil {
			added = add
		}
	}

	// Neither an error nor a success says for sure what a write did.
	now, readErr := r.awaitList(ctx, found, removed, added)
	if readErr != nil {
		return list.Without(removed), added, cmp.Or(err, readErr)
	}
	switch stayed, left := removed.Among(now), add.Without(now.Logins()); {
	case len(stayed) > 0:
		err = errNotRemoved(found.Target(), stayed.Logins())
	case len(left) == 0, len(removed) < len(remove), err != nil && !errors.Is(err, ghclient.ErrRejected):
	case len(now)+len(left) > limit.MaxBypassUsers:
		err = errListFull(found.Target(), left, about)
	default:
		err = errNotAdded(found.Target(), left, len(removed) > 0, err, about)
	}
	return now, nil, err
}

// awaitList reads a list until it shows a change, or for as long as a read may
// lag. A write to a list has no answer, so nothing else confirms it, and the
// run's next write must not start from the list as it was.
func (r *Run) awaitList(ctx context.Context, found ghclient.Found, removed names.Accounts, added names.Members) (names.Accounts, error) {
	for delay := time.Second; ; delay *= 2 {
		list, err := r.Client.CurrentBypassList(ctx, found)
		if err != nil || len(removed.Among(list))+len(added.Without(list.Logins())) == 0 || delay > maxLag/2 {
			return list, err
		}
		if err := r.Client.Wait(ctx, delay, "the bypass list does not show the change yet"); err != nil {
			return nil, err
		}
	}
}

func noticesOfNewLogins(target ghclient.Target, m limit.Match, about string) (notices []Notice) {
	for _, user := range slices.Sorted(maps.Keys(m.Listed)) {
		if now := m.Listed[user].Login; now.Key() != user.Key() {
			notices = append(notices, Notice{
				About:   about,
				Summary: fmt.Sprintf("%s is now named %s", user, now),
				Detail: fmt.Sprintf("The account stays on the bypass list of %s. Whoever takes its old login is not added, unless "+
					"this resource is replaced. Change %q to %q in the configuration. That edit writes nothing to GitHub.", target, user, now),
			})
		}
	}
	return notices
}

func noticeOfLostLogin(target ghclient.Target, user names.Member, taken bool, about string) Notice {
	holder := "Nobody has that login now. Remove it from the configuration, or put the account's new login in its place."
	if taken {
		holder = "Another account has that login now, and is not added. Remove it from the configuration, or put the first " +
			"account's new login in its place. To exempt the newcomer, remove the login, apply, and add it again."
	}
	return Notice{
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

// errNotAdded takes GitHub's refusal, or nil if it left the users out in silence.
func errNotAdded(target ghclient.Target, users names.Members, afterRemovals bool, refusal error, about string) error {
	cause := "GitHub accepted the request, but left out " + names.Join(users, `"`) + "."
	if refusal != nil {
		cause = "GitHub refused the request to add " + names.Join(users, `"`) + ghclient.Evidence(refusal) + "."
	}
	if afterRemovals {
		cause += " The removals came first, and are done."
	}
	return &ExplainedError{
		About:   about,
		Summary: fmt.Sprintf("Cannot add to the bypass list of %s", target),
		Detail:  cause + "\n\nA login must be an existing user's, and not an organization's. Remove or correct any that is not.",
	}
}
