package reconcile

import (
	"fmt"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
)

// Plan is what an apply will do. It follows from state and configuration alone:
// Terraform plans again during apply, perhaps days later, and must get the same
// result.
type Plan struct {
	// Ref is the target. Its ID is zero, and its Target nil, where only the apply can tell.
	Ref ghclient.Ref
	// Writes is true if the apply may change GitHub.
	Writes bool
}

// plan decides which target an apply is for. i is nil in a create, and to is nil
// if it is not known yet. differs says whether the setting needs a write on the
// target that it already has.
func (i *Instance[V]) plan(to ghclient.Target, differs bool) Plan {
	switch {
	case i == nil || !i.isNamed(to):
		return Plan{Ref: ghclient.Ref{Target: to}, Writes: true}
	case i.Gone && differs:
		// The write goes to whatever has the name by now.
		return Plan{Ref: ghclient.Ref{Target: i.Ref.Target}, Writes: true}
	}
	lacksID := !i.Gone && !i.staysOn(i.Ref)
	return Plan{Ref: i.Ref, Writes: differs || lacksID}
}

// planWant tells the ledger that a planned resource wants its setting.
func planWant[V any](r *Run, s Setting, intent Intent, prior *Instance[V], planned Plan) []Warning {
	switch to := planned.Ref.Target; {
	case to == nil:
		return nil
	case prior == nil || prior.movesTo(to):
		intent.Role = Takes
		return r.Ledger.Plan(s, intent, planned.Ref)
	case !prior.Gone || !prior.isNamed(to):
		return r.Ledger.Plan(s, intent, prior.refs()...)
	case planned.Writes:
		return []Warning{{
			About:   AboutTarget,
			Summary: fmt.Sprintf("%s is no longer the same repository", to),
			Detail: fmt.Sprintf("The repository in state was renamed, transferred or deleted. This apply sets the %s on whichever "+
				`repository now has that name, and fails if none has. If you mean the first, set "repository" to its new name.`, s.noun),
		}}
	}
	return nil
}

// planLift tells the ledger that a resource lifts its setting, or lowers it to the
// intent's value. It says nothing of a target that is already claimed. That happens with
// create_before_destroy, where Terraform plans the old object's destroy again after the create
// (TestAccReplacedLimitStaysOnAndPlanWarnsOnlyWhereTwoResourcesMeet shows it).
func planLift[V any](r *Run, s Setting, intent Intent, prior *Instance[V]) []Warning {
	if prior.Gone || r.Ledger.Claimed(s, prior.Ref) {
		return nil
	}
	intent.Role = Lifts
	return r.Ledger.Plan(s, intent, prior.refs()...)
}

// isNamed reports whether to has the name in state. The token's user has no name in a
// plan, and counts as the same, since the read has just checked who that is.
func (i *Instance[V]) isNamed(to ghclient.Target) bool {
	if to == nil {
		return false
	}
	return to.String() == "" || ghclient.SameName(to, i.Ref.Target)
}

// movesTo reports whether to may be another target. The new name of a renamed
// target is no move.
func (i *Instance[V]) movesTo(to ghclient.Target) bool {
	if i == nil || i.isNamed(to) {
		return false
	}
	return to == nil || !strings.EqualFold(to.String(), i.RenamedTo)
}

// planMove warns of a move, and of whatever planDestroy says of leaving the old target.
func planMove[V any](s Setting, prior *Instance[V], to ghclient.Target, planDestroy func(*Instance[V]) []Warning) []Warning {
	if !prior.movesTo(to) {
		return nil
	}
	from := prior.Ref.Target
	return append(planDestroy(prior), Warning{
		About:   AboutTarget,
		Summary: fmt.Sprintf("The %s of %s will be %s", s.noun, from, s.lifted),
		Detail: fmt.Sprintf("This resource moves from %[1]s to %[2]s. The new %[3]s is set first. The old one is then %[4]s, unless both names "+
			"prove to be the same %[5]s or another resource sets it in this apply. To keep both, add a second resource instead.",
			from, Label(to), s.noun, s.lifted, from.Origin()),
	})
}
