package reconcile

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// This file holds what a bypass list and a bypass user share.

// listedAccount is the setting that either resource claims for each account that it wants.
// Neither then removes an account that the other has listed in the same run.
func listedAccount(account names.Account) Setting {
	return Setting{noun: "listed account", parts: []string{strconv.FormatInt(account.ID, 10)}}
}

func (r *Run) claimAccounts(resolved ghclient.Resolved, accounts names.Accounts) {
	for _, account := range accounts {
		r.Ledger.Claim(listedAccount(account), resolved.Ref())
	}
}

func (r *Run) unclaimed(resolved ghclient.Resolved, accounts names.Accounts) names.Accounts {
	return slices.DeleteFunc(slices.Clone(accounts), func(a names.Account) bool { return r.Ledger.Claimed(listedAccount(a), resolved.Ref()) })
}

// lostLogins returns the users who are off a list, and whose login no longer
// leads to the account that is remembered. Adding one could exempt a stranger, so
// it stays in state with a warning, and nothing is written.
func (r *Run) lostLogins(ctx context.Context, target ghclient.Target, e limit.Exempt, list names.Accounts, about string) (names.Members, []Warning, error) {
	var (
		lost     names.Members
		warnings []Warning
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
			lost = append(lost, user)
			warnings = append(warnings, lostLoginWarning(target, user, id != 0, about))
		}
	}
	return lost, warnings, nil
}

// listChange is one resource's change of a bypass list. GitHub's response to it is
// empty (204), so only a read confirms it, and that may lag.
type listChange struct {
	*Run
	// about is the argument that holds the logins.
	about string
	// accepted is true once GitHub has taken the whole change.
	accepted bool
	waited   time.Duration
}

// send removes and then adds, since a full list would have no room. It returns what
// GitHub then shows, even with an error. If that list still lacks a change that GitHub
// accepted, it asks for the step to be run again after a wait.
func (c *listChange) send(ctx context.Context, resolved ghclient.Resolved, list, remove names.Accounts, add names.Members) (names.Accounts, error) {
	var apiErr error
	if !c.accepted && len(remove)+len(add) > 0 {
		if err := c.Client.RemoveFromBypassList(ctx, resolved, remove.Logins()); err != nil {
			return list, err
		}
		list = list.Without(remove)
		apiErr = c.Client.AddToBypassList(ctx, resolved, add)
		c.accepted = apiErr == nil
		if c.accepted {
			now, err := c.Client.CurrentBypassList(ctx, resolved)
			if err != nil {
				return list, err
			}
			list = now
		}
	}

	switch stayed, missing := remove.Among(list), add.Without(list.Logins()); {
	case len(stayed)+len(missing) == 0, apiErr != nil && !errors.Is(apiErr, ghclient.ErrRejected):
		return list, apiErr
	case apiErr == nil && c.waited < maxLag:
		delay := c.waited + time.Second
		c.waited += delay
		return list, ghclient.RetryAfter(delay, "the bypass list does not show the change yet")
	case len(stayed) > 0:
		return list, errNotRemoved(resolved.Target(), stayed.Logins())
	case len(list)+len(missing) > limit.MaxBypassUsers:
		return list, errListFull(resolved.Target(), missing, c.about)
	default:
		return list, c.explainNotAdded(ctx, resolved.Target(), missing, len(remove) > 0, apiErr)
	}
}

// explainNotAdded looks up each login, since GitHub refuses a whole request for one that
// it does not know, and does not say which (apache/infrastructure-asfyaml).
func (c *listChange) explainNotAdded(ctx context.Context, target ghclient.Target, missing names.Members, afterRemovals bool, apiErr error) error {
	if apiErr == nil {
		return errNotAdded(target, "GitHub accepted the request, but left out "+names.Join(missing, `"`)+".", afterRemovals, c.about)
	}
	var unknown names.Members
	for _, login := range missing {
		isUser, err := c.Client.IsUser(ctx, target.Owner(), login)
		if ghclient.WillRetry(err) {
			return err
		}
		if err != nil {
			// Any of the rest may be the cause too, so all are named.
			unknown = nil
			break
		}
		if !isUser {
			unknown = append(unknown, login)
		}
	}
	cause := "GitHub refused the request to add " + names.Join(missing, `"`) + ghclient.Evidence(apiErr) + "."
	if len(unknown) > 0 {
		cause = "GitHub has no such user as " + names.Join(unknown, `"`) + ", and refused the whole request" + ghclient.Evidence(apiErr) + "."
	}
	return errNotAdded(target, cause, afterRemovals, c.about)
}

// remove is a step that takes accounts off a list, unless this apply has claimed them.
func (c *listChange) remove(ctx context.Context, resolved ghclient.Resolved, pick func(names.Accounts) names.Accounts) error {
	list, err := c.Client.CurrentBypassList(ctx, resolved)
	if err == nil {
		_, err = c.send(ctx, resolved, list, c.unclaimed(resolved, pick(list)), nil)
	}
	return err
}
