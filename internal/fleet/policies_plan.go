package fleet

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// A refresh is what ReadPolicies found. It is kept for PlanPolicies, because only the plan
// knows whether the configuration still wants the same.
type refresh struct {
	spec    PoliciesSpec
	covered []*ghclient.Listed
	// err is set if the owner could not be seen.
	err error
}

type refreshes struct {
	mu  sync.Mutex
	all []refresh
}

func (r *refreshes) add(read refresh) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.all = append(r.all, read)
}

// of returns the refresh of the resource that has this spec, or the zero value if this run made none.
func (r *refreshes) of(spec PoliciesSpec) refresh {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, read := range r.all {
		if read.spec.equal(spec) {
			return read
		}
	}
	return refresh{}
}

// PlanPolicies says what an apply would change. prior is nil in a create, and want
// is nil if an argument is not known yet. Only a create or an edit makes requests.
func (r *Run) PlanPolicies(ctx context.Context, prior *Policies, want *PoliciesSpec) ([]reconcile.Warning, error) {
	switch {
	case want != nil && !prior.Edits(*want):
		read := r.refreshes.of(*want)
		warnings := append(prior.dueWeakeningWarning(), r.enterPolicy(reconcile.Keeps, want.Policy, read.covered)...)
		if l := r.cachedListing(want.Owner, want.needs()); l != nil {
			warnings = append(warnings, l.unlistedNamesWarning(`"include"`, want.Selection.Include)...)
		}
		return warnings, read.err
	case want == nil || r.client == nil:
		return append(prior.dueWeakeningWarning(), noPolicyPreviewWarning(notKnownYet)...), nil
	}
	v, err := r.surveyPolicies(ctx, prior, *want)
	if err != nil {
		return append(prior.dueWeakeningWarning(), noPolicyPreviewWarning(notListed(want.Owner, err))...), nil
	}
	defer r.cacheListing(v.listing)
	return slices.Concat(v.policies().dueWeakeningWarning(), v.obstacleWarnings(), v.selectionWarnings(want.Selection), v.preview(),
		r.enterPolicy(reconcile.Takes, want.Policy, v.covered)), nil
}

// enterPolicy tells the ledger what is wanted of each repository.
func (r *Run) enterPolicy(role reconcile.Role, want limit.Policy, repos []*ghclient.Listed) (warnings []reconcile.Warning) {
	for _, repo := range repos {
		var clashes []reconcile.Warning
		for _, field := range want.Fields() {
			intent := reconcile.Intent{Role: role, Value: string(want[field]), Fleet: true}
			clashes = append(clashes, r.ledger.Plan(reconcile.PolicyField(field), intent, repo.Ref())...)
		}
		// A repository counts once, even if both its fields clash.
		warnings = append(warnings, slices.CompactFunc(clashes, func(a, b reconcile.Warning) bool { return a.Summary == b.Summary })...)
	}
	return mergeBySummary(warnings)
}

// dueWeakeningWarning is a plan's one warning of what it opens. No routine run has this
// heading, so a person or a script can look for it.
func (p *Policies) dueWeakeningWarning() []reconcile.Warning {
	if p == nil {
		return nil
	}
	opens := namesDue(p.Due, p.Policy.Opens)
	return warningIf(len(opens) > 0, reconcile.Warning{
		Summary: "The contribution policies will weaken the protection of " + weakenedHeading(p.Owner, opens),
		Detail:  sentenceNaming("Issues or pull requests will be opened to everyone in", p.Owner, opens),
	})
}

// openedWarning names what a create or an edit did open, which may differ from the plan's preview.
func (v *policySurvey) openedWarning() []reconcile.Warning {
	opened := reposOf(filter(v.tasks, func(t *task) bool {
		sent, _ := t.sent.(ghclient.PolicyWrite)
		return t.written() && v.Policy.Opens(limit.Policy(sent).Change())
	}))
	return warningIf(len(opened) > 0, reconcile.Warning{
		Summary: "The contribution policies weakened the protection of " + weakenedHeading(v.owner, allNames(opened)),
		Detail:  sentenceNaming("Issues or pull requests were opened to everyone in", v.owner, allNames(opened)),
	})
}

func (v *policySurvey) preview() []reconcile.Warning {
	return warningIf(len(v.tasks) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Preview: the contribution policy will change on %s of %s", repositories(len(v.tasks)), v.owner),
		Detail:  previewOf(v.tasks, limit.PolicyChanges()),
	})
}

func noPolicyPreviewWarning(cause string) []reconcile.Warning {
	return []reconcile.Warning{{
		Summary: "Cannot tell which contribution policies will change",
		Detail:  cause + " The apply sets the policy of each repository that is selected by then, and names each repository that it opens.",
	}}
}

// obstacleWarnings warns if selected repositories have vanished, or if none is selected.
func (v *policySurvey) obstacleWarnings() []reconcile.Warning {
	return append(v.goneWarning(v.Selection), warningIf(len(v.covered) == 0, reconcile.Warning{
		Summary: fmt.Sprintf("The contribution policies select no repository of %s", v.owner),
		Detail:  `Check "include" and "exclude": a topic or a custom property may be misspelt, or renamed on GitHub.`,
	})...)
}

// PoliciesDestroyWarning says that a destroy changes no repository.
func PoliciesDestroyWarning(owner names.Login) []reconcile.Warning {
	return []reconcile.Warning{{
		Summary: fmt.Sprintf("The repositories of %s keep their contribution policies", owner),
		Detail:  `Destroying this resource changes no repository. To open them again, set the policy to "all" and apply that before you destroy the resource.`,
	}}
}
