package reconcile

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Policy is the fields of a repository's contribution policy that one resource manages.
type Policy = Instance[PolicyState]

// PolicyState is what GitHub holds in those fields, and what the resource last
// set or imported there.
type PolicyState struct {
	Actual, Applied limit.Policy
}

// ContributionPolicy is the setting, where its fields do not matter.
var ContributionPolicy = contributionPolicy(nil)

func contributionPolicy(fields limit.Policy) Setting {
	s := Setting{noun: "contribution policy", lifted: "opened", parts: []string{}, exact: true}
	for _, field := range fields.Fields() {
		s.parts = append(s.parts, string(field))
	}
	return s
}

// PolicyField is one field of a contribution policy, as a setting of its own.
func PolicyField(field limit.Field) Setting {
	return contributionPolicy(limit.Policy{field: limit.Anyone})
}

// ReadPolicy reads a policy. It returns nil if the resource leaves state.
func (r *Run) ReadPolicy(ctx context.Context, prior *Policy) (*Policy, []Warning, error) {
	state := prior.Value
	seen, resolved, err := readDrift(ctx, r, prior, r.Client.Policy, func(seen limit.Policy) bool { return !seen.Has(state.Actual) })
	if prior.Importing {
		state = PolicyState{Actual: limit.Policy{limit.Issues: limit.Anyone, limit.PullRequests: limit.Anyone}, Applied: seen}
	}
	if err == nil {
		err = checkShown(prior.Ref.Target, seen, state.Actual)
	}
	if err != nil {
		return afterFailedRead(r, contributionPolicy(state.Actual), prior, resolved, err)
	}
	next, warnings := refreshed(prior, PolicyState{Actual: state.Actual.Updated(seen), Applied: state.Applied}, resolved)
	return next, warnings, nil
}

// PlanPolicy says whether an apply will write. In want, a field that is not known yet
// has a placeholder that differs from every real value.
func (r *Run) PlanPolicy(prior *Policy, to ghclient.Target, want limit.Policy) (Plan, []Warning) {
	planned := prior.plan(to, prior == nil || !prior.Value.Actual.Has(want))
	var warnings []Warning
	for _, field := range want.Fields() {
		warnings = append(warnings, planWant(r, PolicyField(field), Intent{Value: string(want[field])}, prior, planned)...)
	}
	switch {
	case prior.movesTo(to):
		warnings = append(warnings, planMove(contributionPolicy(want), prior, to, r.PlanPolicyDestroy)...)
	case prior != nil:
		for _, field := range prior.Value.Actual.Fields() {
			if actual := prior.Value.Actual[field]; want[field] == "" && actual != limit.Anyone {
				warnings = append(warnings, fieldLeftWarning(prior.Ref.Target, field, actual,
					`Without that argument, this resource does not manage it. If you mean to open it, apply "all" first.`))
			}
		}
	}
	return planned, warnings
}

// PlanPolicyDestroy warns of what destroying a policy will do.
func (r *Run) PlanPolicyDestroy(prior *Policy) (warnings []Warning) {
	open, _ := limit.Reopen(prior.Value.Actual, prior.Value.Applied)
	for _, field := range open.Fields() {
		warnings = append(warnings, planLift(r, PolicyField(field), Intent{}, prior)...)
	}
	return warnings
}

// ApplyPolicy creates, changes or moves a policy. prior is nil in a create.
func (r *Run) ApplyPolicy(ctx context.Context, prior *Policy, to ghclient.Ref, want limit.Policy) (*Policy, []Warning, error) {
	state := PolicyState{Actual: want, Applied: want}
	if prior.staysOn(to) && prior.Value.Actual.Has(want) {
		return prior.edited(state), nil, nil
	}
	write := func(ctx context.Context, resolved ghclient.Resolved, prior *Policy) (*Policy, []Warning, error) {
		// Only the name is new, and it has proved to be the same repository.
		if prior != nil && prior.Value.Actual.Has(want) && !prior.Gone {
			return prior.with(state), nil, nil
		}
		seen, err := r.Client.SetPolicy(ctx, resolved, want)
		if err == nil {
			err = checkChanged(resolved.Target(), seen, want)
		}
		switch {
		case err == nil:
			return &Policy{Value: state}, nil, nil
		case prior == nil:
			return nil, nil, err
		}
		return prior.with(PolicyState{Actual: prior.Value.Actual, Applied: prior.Value.Applied.Closing(want)}), nil, err
	}
	// A policy, unlike the other settings, can be set on a private repository.
	ctx = ghclient.WithNotFoundRetries(ctx)
	return apply(ctx, r, prior, to, change[PolicyState]{setting: contributionPolicy(want), write: write, destroy: r.DestroyPolicy})
}

// DestroyPolicy opens the fields that the resource closed.
func (r *Run) DestroyPolicy(ctx context.Context, prior *Policy) (*Policy, []Warning, error) {
	return destroy(ctx, r, contributionPolicy(prior.Value.Actual), prior, r.openPolicy)
}

func (r *Run) openPolicy(ctx context.Context, resolved ghclient.Resolved, prior *Policy) (warnings []Warning, err error) {
	actual := maps.Clone(prior.Value.Actual)
	maps.DeleteFunc(actual, func(field limit.Field, _ limit.Creators) bool {
		return r.Ledger.Claimed(PolicyField(field), resolved.Ref()) || r.Ledger.Claimed(PolicyField(field), prior.Ref)
	})
	open, left := limit.Reopen(actual, prior.Value.Applied)
	for _, field := range left.Fields() {
		warnings = append(warnings, fieldLeftWarning(resolved.Target(), field, left[field],
			"This resource has no record of setting that, so it was left alone. To open it, use the repository's settings on GitHub."))
	}
	if len(open) == 0 {
		return warnings, nil
	}
	r.Ledger.noteOpened(resolved.Ref(), open)
	seen, err := r.Client.SetPolicy(ctx, resolved, open)
	if err != nil {
		return nil, err
	}
	return warnings, checkChanged(resolved.Target(), seen, open)
}

// checkShown fails if GitHub gave null for a field that is wanted.
func checkShown(target ghclient.Target, seen, want limit.Policy) error {
	null := slices.DeleteFunc(want.Fields(), func(field limit.Field) bool { return seen[field] != "" })
	if len(null) == 0 {
		return nil
	}
	return &ExplainedError{
		About:   string(null[0]),
		Summary: fmt.Sprintf("GitHub does not show the contribution policy of %s", target),
		Detail: fmt.Sprintf(`It gave no value for %s, which is never taken for "all".`+"\n\n"+
			`Check that the credentials have the repository permission "Administration: write", and that the setting appears `+
			"in the repository's settings on GitHub.", names.Join(null, `"`)),
	}
}

// checkChanged fails if the response to a write does not show what was sent.
func checkChanged(target ghclient.Target, seen, want limit.Policy) error {
	for _, field := range want.Fields() {
		if seen[field] != "" && seen[field] != want[field] {
			return &ExplainedError{
				About:   string(field),
				Summary: fmt.Sprintf("GitHub did not change the contribution policy of %s", target),
				Detail: fmt.Sprintf("It accepted the change to %q, but %q is still %q.\n\nCheck that the setting can be changed in the "+
					"repository's settings on GitHub.", want[field], field, seen[field]),
			}
		}
	}
	return checkShown(target, seen, want)
}

func fieldLeftWarning(target ghclient.Target, field limit.Field, actual limit.Creators, why string) Warning {
	return Warning{Summary: "Part of a contribution policy stays closed", Detail: fmt.Sprintf("On %s, %q stays %q. %s", target, field, actual, why)}
}
