package reconcile

import (
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// Role is what a planned resource does to a target.
type Role int

// The roles.
const (
	// Keeps wants the setting on a target that it already has.
	Keeps Role = iota
	// Takes wants it on a target that is new to it.
	Takes
	// Lifts removes the setting, or lowers it.
	Lifts
	// Waits has the target, but wants nothing there for now.
	Waits
)

// Intent is what one resource of a plan does to one target.
type Intent struct {
	Role Role
	// Value is the level or the policy that is wanted. With Lifts it is what is
	// left, and empty if nothing is.
	Value string
	// Dates are when the setting is wanted, if not always.
	Dates limit.Dates
	// Fleet is true for a resource that covers many repositories.
	Fleet bool
}

type entry struct {
	Setting
	Intent
}

// Plan enters a resource under each ref that its target is known by. Terraform
// plans each resource alone, so the second one on a target gives the warning about both.
func (l *Ledger) Plan(s Setting, intent Intent, refs ...ghclient.Ref) (warnings []Warning) {
	l.mu.Lock()
	defer l.mu.Unlock()
	var rows []*row
	for _, ref := range refs {
		rows = append(rows, l.rowsOf(s, ref)...)
	}

	mine := entry{s, intent}
	for _, row := range rows {
		for _, other := range row.planned {
			warning, clash := clashWarning(mine, other, refs[0].Target)
			if clash && !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	for _, row := range rows {
		row.planned = append(row.planned, mine)
	}
	return warnings
}

// clashWarning says how two planned resources on one target get in each other's way. Its
// summaries name no target, so that Terraform folds a whole fleet's warnings into one
// (ConsolidateWarnings, in its tfdiags package).
func clashWarning(a, b entry, target ghclient.Target) (Warning, bool) {
	// If either one lifts, a is that one.
	if b.Role == Lifts {
		a, b = b, a
	}
	where := Label(target)
	if parts := slices.Compact(slices.Concat(a.parts, b.parts)); len(parts) > 0 {
		where += " (" + names.Some(parts) + ")"
	}

	switch {
	case !a.shares(b.Setting), b.Role == Lifts:
		// They manage other parts, or both let go.
	case a.Role != Lifts && a.competesWith(b):
		return Warning{
			About:   AboutTarget,
			Summary: fmt.Sprintf("Two resources manage one %s", a.noun),
			Detail: fmt.Sprintf("Another resource also manages the %s of %s, and each can undo the other. Keep one. "+
				"Drop the other from state with a removed block, since after a destroy the %[1]s may be %[3]s.", a.noun, where, a.lifted),
		}, true
	case a.Role != Lifts || !a.leavesLessThan(b):
		// Neither takes away what the other wants.
	case b.Role == Keeps, b.Role == Takes && a.Value != "":
		// One that takes the target claims it. That stops a lift, but not a write that lowers.
		return Warning{
			Summary: fmt.Sprintf("The %s that another resource relies on may be %s", a.noun, a.lifted),
			Detail: fmt.Sprintf("In this plan one resource lets go of the %s of %s, or lowers it, and another wants it to stay. It may then "+
				"be less than that one wants until the next apply. Apply again right after this.", a.noun, where),
		}, true
	case b.Role == Takes && !b.Fleet && a.Value == "" && a.Dates.Overlap(b.Dates):
		return Warning{
			Summary: fmt.Sprintf("The %s will be %s and then set again", a.noun, a.lifted),
			Detail: fmt.Sprintf("One resource lets go of %s, and another takes it. That mostly happens in this order, with a gap of about a "+
				`second for each change in this plan, or until the second one's "from". If only an address has changed, add a moved block.`, where),
		}, true
	}
	return Warning{}, false
}

// competesWith reports whether two resources that both want a setting can undo each other.
// A baseline's floor gives way to others, so a fleet competes only over an exact value.
func (e entry) competesWith(other entry) bool {
	if e.Fleet || other.Fleet {
		return e.exact && e.Value != other.Value
	}
	return e.Dates.Overlap(other.Dates)
}

// leavesLessThan reports whether a lift leaves less than the other wants.
func (e entry) leavesLessThan(other entry) bool {
	if e.Value == "" {
		return other.Value != string(limit.Anyone)
	}
	return limit.Level(other.Value).StricterThan(limit.Level(e.Value))
}
