package fleet

import (
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

// While planning, resources enter their targets in the ledger, which warns if two conflict. A baseline
// may share repositories with other resources, so it enters only those where a conflict is possible.

// enterKeptLimits enters the repositories where the baseline writes nothing because someone else's
// limit meets the floor. Another resource that lifted such a limit would leave the repository open.
func (v *survey) enterKeptLimits(role reconcile.Role) []reconcile.Warning {
	return v.enterInLedger(role, filter(v.repos, func(repo *ghclient.Listed) bool {
		return v.selected(repo) && !v.othersLimit(repo).IsZero() && v.change(repo) == ""
	}))
}

// enterWeakenings enters the repositories whose limits the baseline is about to lift or lower.
func (v *survey) enterWeakenings() []reconcile.Warning {
	return v.enterInLedger(reconcile.Lifts, append(v.unclaimedLifts(), needing(v.tasks, limit.DueLower)...))
}

// unclaimedLifts returns the repositories to lift, without those that another resource has claimed. There
// are claims only during an apply, where Terraform plans a deposed baseline again after creating its successor.
func (v *survey) unclaimedLifts() []*ghclient.Listed {
	return filter(needing(v.tasks, limit.DueLift), func(repo *ghclient.Listed) bool { return !v.claimed(repo) })
}

// claimed reports whether a resource has said, in this apply, that it wants a limit on the repository.
func (b *baselineRule) claimed(repo *ghclient.Listed) bool {
	return b.ledger.Claimed(reconcile.InteractionLimit, repo.Ref())
}

func (v *survey) enterInLedger(role reconcile.Role, repos []*ghclient.Listed) (warnings []reconcile.Warning) {
	for _, repo := range repos {
		floor, _ := v.floorOf(repo)
		intent := reconcile.Intent{Role: role, Value: string(floor), Fleet: true}
		warnings = append(warnings, v.ledger.Plan(reconcile.InteractionLimit, intent, repo.Ref())...)
	}
	return mergeBySummary(warnings)
}

// mergeBySummary keeps the first warning with each summary, and adds to it how many there were.
func mergeBySummary(warnings []reconcile.Warning) (firsts []reconcile.Warning) {
	counts := map[string]int{}
	for _, warning := range warnings {
		counts[warning.Summary]++
		if counts[warning.Summary] == 1 {
			firsts = append(firsts, warning)
		}
	}
	for i, warning := range firsts {
		if count := counts[warning.Summary]; count > 1 {
			firsts[i].Detail += fmt.Sprintf(" The same is true of %s in all.", repositories(count))
		}
	}
	return firsts
}
