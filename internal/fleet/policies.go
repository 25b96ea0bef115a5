package fleet

import (
	"context"
	"maps"
	"reflect"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// PoliciesSpec is one contribution policy for a selection of an owner's repositories.
type PoliciesSpec struct {
	Owner     names.Login
	Selection names.Selection
	Policy    limit.Policy
}

// Policies is a PoliciesSpec as state holds it.
type Policies struct {
	PoliciesSpec
	// Count is how many repositories are selected.
	Count int
	// Due holds what each repository needs, by name.
	Due map[string]limit.Change
}

// Edits reports whether an apply creates the resource or changes its arguments. Such an apply
// lists the owner's repositories again. Any other does only what is in Due.
func (p *Policies) Edits(want PoliciesSpec) bool { return p == nil || !p.equal(want) }

func (s PoliciesSpec) equal(other PoliciesSpec) bool {
	return s.Owner.Equal(other.Owner) && reflect.DeepEqual(s.Selection, other.Selection) && maps.Equal(s.Policy, other.Policy)
}

func (s PoliciesSpec) needs(further ...names.Selector) names.Needs {
	needs := s.Selection.Needs(further...)
	needs.Policy = true
	return needs
}

// missing returns the fields that must be written to a repository. known is false if too little was read to tell.
func (s PoliciesSpec) missing(repo *ghclient.Listed) (fields limit.Policy, known bool) {
	match := selects(s.Selection, repo)
	if match == names.Mismatched {
		return nil, true
	}
	if match == names.Undecided || !readable(repo) {
		return nil, false
	}
	return s.Policy.Missing(repo.Policy)
}

// exceedsPlan reports whether an apply must leave a write to the next plan. An edit opens only
// what the refresh showed, and what the edit itself asks for. p is nil in a create.
func (p *Policies) exceedsPlan(repo *ghclient.Listed, field limit.Field, value limit.Creators) bool {
	if p == nil || !p.Owner.Equal(repo.Repository.Owner()) {
		return false
	}
	wantedBefore := p.Policy[field] == value && selects(p.Selection, repo) == names.Matched
	return wantedBefore && !p.Due[repo.Repository.Name()].AllowsField(field, value)
}

// A policySurvey is a listing of an owner's repositories, with a task for each one whose policy must change.
type policySurvey struct {
	PoliciesSpec
	*listing
	// prior is what an edit starts from. It is nil in a create and in a refresh.
	prior *Policies
	// covered are the repositories that are selected, or may be.
	covered []*ghclient.Listed
	tasks   []*task
}

func (r *Run) surveyPolicies(ctx context.Context, prior *Policies, spec PoliciesSpec) (*policySurvey, error) {
	needs := spec.needs()
	if prior != nil {
		needs = spec.needs(prior.Selection.Include, prior.Selection.Exclude)
	}
	listed, err := r.listOrReuse(ctx, spec.Owner, needs)
	if err != nil {
		return nil, err
	}
	inDoubt := func(repo *ghclient.Listed) bool {
		_, known := spec.missing(repo)
		return !known
	}
	if err := r.completeThroughREST(ctx, listed, inDoubt); err != nil {
		return nil, err
	}
	v := &policySurvey{PoliciesSpec: spec, listing: listed, prior: prior}
	v.covered = filter(listed.repos, func(repo *ghclient.Listed) bool { return selects(spec.Selection, repo) != names.Mismatched })
	v.findTasks()
	return v, nil
}

func (v *policySurvey) findTasks() {
	v.tasks = nil
	for _, repo := range v.covered {
		missing, known := v.missing(repo)
		maps.DeleteFunc(missing, func(field limit.Field, value limit.Creators) bool { return v.prior.exceedsPlan(repo, field, value) })
		if !known {
			v.tasks = append(v.tasks, &task{repo: repo, planned: limit.DueUnreadable})
		} else if len(missing) > 0 {
			v.tasks = append(v.tasks, &task{repo: repo, planned: missing.Change()})
		}
	}
}

// policies returns what state must hold of the repositories as they were last read or written.
func (v *policySurvey) policies() *Policies {
	selected := filter(v.covered, func(repo *ghclient.Listed) bool { return selects(v.Selection, repo) == names.Matched })
	return &Policies{PoliciesSpec: v.PoliciesSpec, Count: len(selected), Due: dueOf(v.tasks)}
}

// ReadPolicies refreshes the policies, and finds what is due. It returns nil and an error if the listing
// fails. If it returns both policies and an error, the error names the repositories that cannot be read.
func (r *Run) ReadPolicies(ctx context.Context, prior Policies) (*Policies, []reconcile.Warning, error) {
	r.discardReusableListing()
	v, err := r.surveyPolicies(ctx, nil, prior.PoliciesSpec)
	if isOwnerHidden(err) {
		// This is only a warning, so that the configuration can give a renamed owner's new name.
		// If it does not, PlanPolicies returns the error.
		r.refreshes.add(refresh{spec: prior.PoliciesSpec, err: err})
		return &prior, []reconcile.Warning{hiddenOwnerWarning(prior.Owner, err)}, nil
	}
	if err != nil {
		return nil, nil, err
	}
	defer r.cacheListing(v.listing)
	r.refreshes.add(refresh{spec: prior.PoliciesSpec, covered: v.covered})
	return v.policies(), v.obstacleWarnings(), unreadableError(reconcile.ContributionPolicy, needing(v.tasks, limit.DueUnreadable), v.listing.needs,
		"An apply changes the other repositories, and then fails. The contribution policy is left as it is on")
}

// ApplyPolicies creates or edits the policies, or writes what is due. prior is nil in
// a create. It returns what state must hold, even after an error, or nil if nothing was tried.
func (r *Run) ApplyPolicies(ctx context.Context, prior *Policies, want PoliciesSpec) (*Policies, []reconcile.Warning, error) {
	rule := policyRule{PoliciesSpec: want, Run: r}
	if !prior.Edits(want) {
		tasks := tasksOf(want.Owner, prior.Due)
		warnings, err := rule.sweep(ctx, tasks)
		return &Policies{PoliciesSpec: want, Count: prior.Count, Due: dueOf(tasks)}, warnings, err
	}

	v, err := r.surveyPolicies(ctx, prior, want)
	if err != nil {
		return nil, nil, err
	}
	// Claim under the write lock, so that the destroy of a single repository's policy has
	// either opened that repository already, which is seen here, or never will.
	err = r.client.WithWriteLock(ctx, func(context.Context) error {
		for _, repo := range v.covered {
			rule.claim(repo)
		}
		return nil
	})
	if err != nil {
		return nil, nil, listingFailure(want.Owner, err)
	}
	v.findTasks()
	warnings, err := rule.sweep(ctx, v.tasks)
	return v.policies(), append(warnings, v.openedWarning()...), err
}

// policyRule is the rule of a sweep that sets contribution policies.
type policyRule struct {
	PoliciesSpec
	*Run
}

func (p policyRule) sweep(ctx context.Context, tasks []*task) ([]reconcile.Warning, error) {
	s := &sweep{client: p.client, owner: p.Owner, needs: p.needs(), setting: reconcile.ContributionPolicy, rule: p}
	s.run(ctx, tasks)
	return vanishedWarning(p.Owner, tasks), s.unfinishedError(tasks, "The next apply tries the rest again.")
}

// claim keeps the rest of this apply from opening a repository. If this apply has
// already opened it, claim corrects the read to show that.
func (p policyRule) claim(repo *ghclient.Listed) {
	for field := range p.Policy {
		p.ledger.Claim(reconcile.PolicyField(field), repo.Ref())
	}
	repo.Policy = p.ledger.CorrectPolicy(repo.Ref(), repo.Policy)
}

func (p policyRule) decide(t *task) (ghclient.Write, bool) {
	if selects(p.Selection, t.repo) == names.Matched {
		p.claim(t.repo)
	}
	missing, known := p.missing(t.repo)
	maps.DeleteFunc(missing, func(field limit.Field, value limit.Creators) bool {
		return !t.planned.AllowsField(field, value)
	})
	if len(missing) == 0 {
		return nil, known
	}
	return ghclient.PolicyWrite(missing), true
}

// wrote has nothing to store, since this resource never undoes a write.
func (policyRule) wrote(*task) {}
