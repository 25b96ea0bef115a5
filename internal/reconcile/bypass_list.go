package reconcile

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// BypassList is the whole of a repository's bypass list.
type BypassList = Instance[limit.Exempt]

var bypassList = Setting{noun: "bypass list", lifted: "emptied"}

const aboutUsers = "users"

// ReadBypassList reads a list, in the spelling that state has. It returns nil if
// the resource leaves state.
func (r *Run) ReadBypassList(ctx context.Context, prior *BypassList) (*BypassList, []Warning, error) {
	list, resolved, err := readDrift(ctx, r, prior, r.Client.BypassList, func(list names.Accounts) bool {
		return !prior.Value.Showing(list).Users.Equal(prior.Value.Users)
	})
	if err != nil {
		return afterFailedRead(r, bypassList, prior, resolved, err)
	}
	target := currentName(prior.Ref, resolved)
	lost, lostWarnings, err := r.lostLogins(ctx, target, prior.Value, list, aboutUsers)
	if err != nil {
		return afterFailedRead(r, bypassList, prior, resolved, err)
	}
	shown := prior.Value.Showing(list)
	shown.Users = append(shown.Users, lost...)
	next, warnings := refreshed(prior, shown, resolved)
	return next, slices.Concat(warnings, lostWarnings, newLoginsWarnings(target, prior.Value.Match(list), aboutUsers)), nil
}

// LookUpBypassList reads a list for a data source. It is nil if the repository is unavailable.
func (r *Run) LookUpBypassList(ctx context.Context, target ghclient.Target) (*names.Accounts, []Warning, error) {
	return lookUp(ctx, bypassList, target, r.Client.BypassList)
}

// PlanBypassList says whether an apply will write. want is nil if it is not known yet.
func (r *Run) PlanBypassList(prior *BypassList, to ghclient.Target, want *names.Members) (Plan, []Warning) {
	planned := prior.plan(to, prior == nil || want == nil || !want.Equal(prior.Value.Users))
	return planned, append(planWant(r, bypassList, Intent{}, prior, planned), planMove(bypassList, prior, to, r.PlanBypassListDestroy)...)
}

// PlanBypassListDestroy warns of what destroying a list will do.
func (r *Run) PlanBypassListDestroy(prior *BypassList) []Warning {
	return planLift(r, bypassList, Intent{}, prior)
}

// ApplyBypassList creates, changes or moves a list. prior is nil in a create.
func (r *Run) ApplyBypassList(ctx context.Context, prior *BypassList, to ghclient.Ref, users names.Members) (*BypassList, []Warning, error) {
	var known limit.Exempt
	if prior != nil {
		known = prior.Value
	}
	want := known.For(users)
	if prior.staysOn(to) && users.Equal(known.Users) {
		return prior.edited(want), nil, nil
	}

	// unplanned outlives each attempt, since a repeated one cannot see whom the first removed.
	var unplanned names.Members
	c := &listChange{Run: r, about: aboutUsers}
	write := func(ctx context.Context, resolved ghclient.Resolved, prior *BypassList) (*BypassList, []Warning, error) {
		next, removed, warnings, err := c.replace(ctx, resolved, want)
		more := known.Showing(removed).Users
		if prior != nil {
			more = more.Without(prior.Value.Users)
		}
		unplanned = append(unplanned, more.Without(unplanned)...)
		return next, append(warnings, removalsWarning(resolved.Target(), unplanned)...), err
	}
	return apply(ctx, r, prior, to, change[limit.Exempt]{setting: bypassList, write: write, destroy: r.DestroyBypassList})
}

// DestroyBypassList empties a list.
func (r *Run) DestroyBypassList(ctx context.Context, prior *BypassList) (*BypassList, []Warning, error) {
	c := &listChange{Run: r, about: aboutUsers}
	return destroy(ctx, r, bypassList, prior, func(ctx context.Context, resolved ghclient.Resolved, _ *BypassList) ([]Warning, error) {
		return nil, c.remove(ctx, resolved, names.Accounts.Sorted)
	})
}

// replace is a step that makes a list hold exactly these users. It also returns the
// accounts that it removed.
func (c *listChange) replace(ctx context.Context, resolved ghclient.Resolved, want limit.Exempt) (*BypassList, names.Accounts, []Warning, error) {
	before, err := c.Client.CurrentBypassList(ctx, resolved)
	if err != nil {
		return nil, nil, nil, err
	}
	lost, warnings, err := c.lostLogins(ctx, resolved.Target(), want, before, c.about)
	if err != nil {
		return nil, nil, nil, err
	}
	m := want.Match(before)
	removed := c.unclaimed(resolved, m.Others)
	now, err := c.send(ctx, resolved, before, removed, m.Missing.Without(lost))
	if !c.accepted {
		removed = removed.Without(now)
	}
	c.claimAccounts(resolved, want.Match(now).Accounts())
	stored := want.Remembering(now)
	if err != nil {
		stored = want.Showing(now)
		stored.Users = append(stored.Users, lost...)
	}
	return &BypassList{Value: stored}, removed, warnings, err
}

func removalsWarning(target ghclient.Target, users names.Members) []Warning {
	if len(users) == 0 {
		return nil
	}
	return []Warning{{
		About:   aboutUsers,
		Summary: fmt.Sprintf("Users removed from the bypass list of %s", target),
		Detail:  fmt.Sprintf(`The list is authoritative, so this apply removed %s. Add them to "users" to exempt them again.`, names.Join(users, `"`)),
	}}
}
