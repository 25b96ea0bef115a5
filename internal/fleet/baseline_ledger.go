package fleet

import (
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// A baseline may share repositories with other resources, so a plan's ledger gets
// only those where the two can be in each other's way.

// enterReliance enters the repositories where someone else's limit spares the baseline a write.
func (v *survey) enterReliance(role reconcile.Role) []reconcile.Warning {
	return v.enter(role, filter(v.repos, func(repo *ghclient.Listed) bool {
		return v.selected(repo) && !v.othersLimit(repo).IsZero() && v.change(repo, false) == ""
	}))
}

// enterWeakenings enters the repositories whose limits the baseline is about to lift or lower.
func (v *survey) enterWeakenings() []reconcile.Warning {
	return v.enter(reconcile.Lifts, append(v.unclaimedLifts(), needing(v.tasks, limit.DueLower)...))
}

// unclaimedLifts matters during an apply, where Terraform plans a deposed baseline again.
func (v *survey) unclaimedLifts() []*ghclient.Listed {
	return filter(needing(v.tasks, limit.DueLift), func(repo *ghclient.Listed) bool { return !v.ledger.Claimed(reconcile.InteractionLimit, repo.Ref()) })
}

func (v *survey) enter(role reconcile.Role, repos []*ghclient.Listed) (warnings []reconcile.Warning) {
	for _, repo := range repos {
		floor, _ := v.floorOf(repo)
		warnings = append(warnings, v.ledger.Plan(reconcile.InteractionLimit, reconcile.Intent{Role: role, Value: string(floor), Fleet: true}, repo.Ref())...)
	}
	return folded(warnings)
}

// folded keeps the first notice with each summary, and counts the others.
func folded(warnings []reconcile.Warning) (firsts []reconcile.Warning) {
	counts := map[string]int{}
	for _, warning := range warnings {
		if counts[warning.Summary]++; counts[warning.Summary] == 1 {
			firsts = append(firsts, warning)
		}
	}
	for i, warning := range firsts {
		if count := counts[warning.Summary]; count > 1 {
			firsts[i].Detail += fmt.Sprintf(" This goes for %s in all.", repositories(count))
		}
	}
	return firsts
}
