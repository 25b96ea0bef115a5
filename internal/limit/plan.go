package limit

// A plan follows from the status that the last read recorded, and from the edit. It
// uses no clock, so that a saved plan gives the same answer days later.

// NeedsWrite reports whether an apply may have to change the limit of the same
// target. If so, the apply asks Next.
func NeedsWrite(prior State, want Spec) bool {
	due := prior.Status.Due() || prior.Status == Active && prior.Memory.Deferred || AdoptsLevelSetByHand(prior, want)
	return edited(prior, want) || want.Differ(prior.Dates) || want.Renew && (due || movesWindow(prior, want))
}

// movesWindow reports whether an edit may have made a limit due. The last read
// judged it by the old windows, and a plan has no clock to judge it by the new.
func movesWindow(prior State, want Spec) bool {
	newWindow := want.RenewBefore != prior.RenewBefore || want.StepDownBefore != prior.StepDownBefore
	return newWindow && (prior.Status == Active || prior.Status == Stricter)
}

// MayEnd reports whether an apply may lift the limit, because of its dates.
func MayEnd(prior State, want Spec) bool {
	return want.Dated() && (prior.Memory.ToLift || prior.Status.InForce() && want.Differ(prior.Dates))
}

// MayWant reports whether the limit may be wanted at the apply. It is not if a read
// has found it outside dates that stay as they are.
func MayWant(prior State, want Spec) bool {
	return !prior.Memory.ToLift && !prior.Status.OutsideDates() || want.Differ(prior.Dates)
}

// Forecast is what an apply will do with a limit that is stricter than the configured one.
type Forecast struct {
	// Lowers is true if the apply replaces it.
	Lowers bool
	// Replaces is that limit, if it is someone else's and is replaced. Keeps is that limit, if it stays.
	Replaces, Keeps Limit
}

// Foresee goes by what the last read saw. It has no clock, so it can tell a weaker
// level, but not an earlier end. scope is the origin of a limit that the target set itself.
func Foresee(prior State, want Spec, scope Origin) Forecast {
	seen := prior.lastSeen(scope)
	if !seen.Level.StricterThan(want.Level) || !MayWant(prior, want) || prior.Status.OutsideDates() {
		return Forecast{}
	}
	held := prior.heldAtAnyTime(want)
	stepsDown := prior.Status == Expiring && seen.Level.StricterThan(prior.Level)
	switch {
	case !isAboveFloor(want, held, seen):
	case stepsDown, seen.ExpiresAt.IsZero():
		return Forecast{}
	default:
		return Forecast{Keeps: seen}
	}

	writes := NeedsWrite(prior, want) && (held.Owed || want.Renew)
	if !writes || held.owns(seen) {
		return Forecast{Lowers: writes}
	}
	return Forecast{Lowers: true, Replaces: seen}
}

// edited reports whether the configuration asks for another limit than state shows.
func edited(prior State, want Spec) bool {
	if prior.Shown.Level == "" {
		return false
	}
	newLevel := want.Level != prior.Shown.Level && !LeavesLevelSetByHand(prior, want)
	newExpiry := want.Expiry != prior.Expiry && want.Until.IsZero() && !onlyCompletesImport(prior, want)
	floorRemoved := prior.Status == Stricter && want.Renew && !want.KeepStricter
	neverStarted := (prior.Status == Scheduled || prior.Status == Pending) && want.From.IsZero()
	return newLevel || newExpiry || floorRemoved || neverStarted
}

// onlyCompletesImport reports whether an expiry is one that the import could not know.
func onlyCompletesImport(prior State, want Spec) bool {
	return prior.Expiry == "" && prior.Until.IsZero() ||
		prior.Memory.ExpiryInferred && want.Expiry.Shortest() > prior.Expiry.Shortest()
}

// LeavesLevelSetByHand reports whether the levels differ only because someone
// changed the limit on GitHub before renewal was turned off. That is no edit, and
// without renewal nothing undoes it.
func LeavesLevelSetByHand(prior State, want Spec) bool {
	return prior.Renew && !want.Renew && want.Level == prior.Level && want.Level != prior.Shown.Level
}

// AdoptsLevelSetByHand reports whether want has a level that only a read has put into
// state, after an edit to match it or through ignore_changes. Terraform sees no change,
// so the plan asks for an update, which records the level and writes only if it is due.
func AdoptsLevelSetByHand(prior State, want Spec) bool {
	return prior.Status.InForce() && prior.Level != "" && want.Level != prior.Level && want.Level == prior.Shown.Level
}
