package reconcile

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// BypassUser is one entry of a repository's bypass list. Its value has one user.
type BypassUser = Instance[limit.Exempt]

const aboutUser = "user"

func bypassUser(user names.Member) Setting {
	return Setting{noun: "bypass user", lifted: "removed", partOf: bypassList.noun, parts: []string{user.Key()}}
}

func userOf(entry *BypassUser) names.Member { return entry.Value.Users[0] }

// ReadBypassUser reads an entry. It returns nil if the resource leaves state.
func (r *Run) ReadBypassUser(ctx context.Context, prior *BypassUser) (*BypassUser, []Warning, error) {
	s := bypassUser(userOf(prior))
	missing := func(list names.Accounts) bool { return len(prior.Value.Match(list).Missing) > 0 }
	list, resolved, err := readDrift(ctx, r, prior, r.Client.BypassList, missing)
	if err != nil {
		return afterFailedRead(r, s, prior, resolved, err)
	}
	target := currentName(prior.Ref, resolved)
	lost, lostWarnings, err := r.lostLogins(ctx, target, prior.Value, list, aboutUser)
	switch {
	case err != nil:
		return afterFailedRead(r, s, prior, resolved, err)
	case missing(list) && prior.Importing:
		return nil, nil, &ExplainedError{
			Summary: fmt.Sprintf("%s is not on the bypass list of %s", userOf(prior), target),
			Detail:  "There is nothing to import. Check the login, or apply without the import to add it.",
		}
	case missing(list) && len(lost) == 0:
		return nil, nil, nil
	}
	next, warnings := refreshed(prior, prior.Value.Remembering(list), resolved)
	return next, slices.Concat(warnings, lostWarnings, newLoginsWarnings(target, prior.Value.Match(list), aboutUser)), nil
}

// PlanBypassUser says whether an apply will write. user is empty if it is not known yet.
func (r *Run) PlanBypassUser(prior *BypassUser, to ghclient.Target, user names.Member) (Plan, []Warning) {
	changes := prior != nil && userOf(prior).Key() != user.Key()
	planned := prior.plan(to, changes)
	var warnings []Warning
	switch {
	case user == "":
	case changes:
		warnings = planWant[limit.Exempt](r, bypassUser(user), Intent{}, nil, planned)
	default:
		warnings = planWant(r, bypassUser(user), Intent{}, prior, planned)
	}
	if changes && user != "" && !prior.movesTo(to) {
		warnings = append(warnings, r.PlanBypassUserDestroy(prior)...)
	}
	return planned, append(warnings, planMove(bypassUser(user), prior, to, r.PlanBypassUserDestroy)...)
}

// PlanBypassUserDestroy warns of what destroying an entry will do.
func (r *Run) PlanBypassUserDestroy(prior *BypassUser) []Warning {
	return planLift(r, bypassUser(userOf(prior)), Intent{}, prior)
}

// ApplyBypassUser creates, changes or moves an entry. prior is nil in a create.
func (r *Run) ApplyBypassUser(ctx context.Context, prior *BypassUser, to ghclient.Ref, user names.Member) (*BypassUser, []Warning, error) {
	if prior != nil && userOf(prior).Key() != user.Key() {
		return r.swapBypassUser(ctx, prior, to, user)
	}
	want := limit.Exempt{Users: names.Members{user}}
	if prior != nil {
		want = prior.Value.For(want.Users)
	}
	if prior.staysOn(to) {
		return prior.edited(want), nil, nil
	}
	c := &listChange{Run: r, about: aboutUser}
	write := func(ctx context.Context, resolved ghclient.Resolved, _ *BypassUser) (*BypassUser, []Warning, error) {
		return c.add(ctx, resolved, want)
	}
	return apply(ctx, r, prior, to, change[limit.Exempt]{setting: bypassUser(user), write: write, destroy: r.DestroyBypassUser})
}

// swapBypassUser adds the new user, and then removes the old one.
func (r *Run) swapBypassUser(ctx context.Context, prior *BypassUser, to ghclient.Ref, user names.Member) (*BypassUser, []Warning, error) {
	next, warnings, err := r.ApplyBypassUser(ctx, nil, to, user)
	if err != nil {
		kept := prior.with(prior.Value)
		if isGone(err) && prior.staysOn(to) {
			kept.Gone = true
		}
		return kept, warnings, err
	}
	kept, more, err := r.DestroyBypassUser(ctx, prior)
	warnings = append(warnings, more...)
	if err != nil {
		return kept, append(warnings, Warning{
			Summary: fmt.Sprintf("The change to %s is half done", user),
			Detail:  fmt.Sprintf("%s is on the bypass list of %s, but state still names %s. Apply again to finish.", user, next.Ref.Target, userOf(prior)),
		}), err
	}
	return next, warnings, nil
}

// DestroyBypassUser removes an entry, and leaves the others alone.
func (r *Run) DestroyBypassUser(ctx context.Context, prior *BypassUser) (*BypassUser, []Warning, error) {
	c := &listChange{Run: r, about: aboutUser}
	return destroy(ctx, r, bypassUser(userOf(prior)), prior, func(ctx context.Context, resolved ghclient.Resolved, _ *BypassUser) ([]Warning, error) {
		return nil, c.remove(ctx, resolved, func(list names.Accounts) names.Accounts { return prior.Value.Match(list).Accounts() })
	})
}

// add is a step that puts one user on a list.
func (c *listChange) add(ctx context.Context, resolved ghclient.Resolved, want limit.Exempt) (*BypassUser, []Warning, error) {
	list, err := c.Client.CurrentBypassList(ctx, resolved)
	if err != nil {
		return nil, nil, err
	}
	lost, warnings, err := c.lostLogins(ctx, resolved.Target(), want, list, c.about)
	if err != nil {
		return nil, nil, err
	}
	if list, err = c.send(ctx, resolved, list, nil, want.Match(list).Missing.Without(lost)); err != nil {
		return nil, nil, err
	}
	c.claimAccounts(resolved, want.Match(list).Accounts())
	return &BypassUser{Value: want.Remembering(list)}, warnings, nil
}
