package limit

// A plan follows from the status that the last read recorded, and from the edit. It
// uses no clock, so that a saved plan gives the same result days later.

// NeedsWrite reports whether an apply may have to change the limit of the target in
// state. If so, the apply reads the limit again and asks Next.
func NeedsWrite(prior State, want Spec) bool {
	if edited(prior, want) || want.Differ(prior.Dates) {
		return true
	}
	if !want.Renew {
		return false
	}
	retries := prior.Status == Active && prior.WritePending
	return prior.Status.Due() || retries || movesWindow(prior, want) || AdoptsLevelSetByHand(prior, want)
}

// edited reports whether the configuration asks for another limit than state shows.
func edited(prior State, want Spec) bool {
	if prior.InAttributes.Level == "" {
		// An import found no limit, so there is nothing to compare.
		return false
	}
	newLevel := want.Level != prior.InAttributes.Level && !LeavesLevelSetByHand(prior, want)
	newExpiry := want.Expiry != prior.Expiry && want.Until.IsZero() && !onlyCompletesImport(prior, want)
	floorRemoved := prior.Status == Stricter && want.Renew && !isFloor(want, prior.historyInRefresh())
	notStarted := prior.Status == Scheduled || prior.Status == Pending
	fromRemoved := notStarted && want.From.IsZero()
	return newLevel || newExpiry || floorRemoved || fromRemoved
}

// onlyCompletesImport reports whether an expiry is one that the import could not know.
func onlyCompletesImport(prior State, want Spec) bool {
	foundNone := prior.Expiry == "" && prior.Until.IsZero()
	guessedTooShort := prior.ExpiryInferred && want.Expiry.Shortest() > prior.Expiry.Shortest()
	return foundNone || guessedTooShort
}

// movesWindow reports whether an edit may have made a limit due. The last read
// judged it by the old windows, and a plan has no clock to judge it by the new.
func movesWindow(prior State, want Spec) bool {
	newWindow := want.RenewBefore != prior.RenewBefore || want.StepDownBefore != prior.StepDownBefore
	wasNotDue := prior.Status == Active || prior.Status == Stricter
	return newWindow && wasNotDue
}

// MayEnd reports whether an apply may lift the limit, because of its dates.
func MayEnd(prior State, want Spec) bool {
	if !want.Dated() {
		return false
	}
	getsNewDates := prior.Status.InForce() && want.Differ(prior.Dates)
	return prior.ToLift || getsNewDates
}

// MayWant reports whether the limit may be wanted at the apply. It is not if a read
// has found it outside its dates, and the configuration keeps those dates.
func MayWant(prior State, want Spec) bool {
	outsideDates := prior.ToLift || prior.Status.OutsideDates()
	return !outsideDates || want.Differ(prior.Dates)
}

// Forecast is what an apply will do with a limit that is stricter than the configured one.
type Forecast struct {
	// Lowers is true if the apply replaces that limit.
	Lowers bool
	// Replaces is that limit, if it is someone else's and the apply replaces it.
	Replaces Limit
	// Stays is that limit, if the apply keeps it.
	Stays Limit
}

// Foresee goes by what the last read saw. It has no clock, so it can tell a weaker
// level, but not an earlier end. targetKind is the origin of a limit on the target itself.
func Foresee(prior State, want Spec, targetKind Origin) Forecast {
	found := prior.lastSeen(targetKind)
	if !found.Level.StricterThan(want.Level) || !MayWant(prior, want) || prior.Status.OutsideDates() {
		return Forecast{}
	}
	history := prior.historyInPlan(want)
	if isAboveFloor(want, history, found) {
		stepsDown := prior.Status == Expiring && found.Level.StricterThan(prior.Level)
		// If state does not hold the limit's end, the warning is left to the apply.
		if stepsDown || found.ExpiresAt.IsZero() {
			return Forecast{}
		}
		return Forecast{Stays: found}
	}

	mayWrite := history.WritePending || want.Renew
	switch {
	case !mayWrite || !NeedsWrite(prior, want):
		return Forecast{}
	case history.Owns(found):
		return Forecast{Lowers: true}
	}
	return Forecast{Lowers: true, Replaces: found}
}

// LeavesLevelSetByHand reports whether the configured level differs from state only
// because someone changed the limit on GitHub, in the apply that turns renewal off.
// That is no edit, and without renewal nothing undoes the change.
func LeavesLevelSetByHand(prior State, want Spec) bool {
	return prior.Renew && !want.Renew && want.Level == prior.Level && want.Level != prior.InAttributes.Level
}

// AdoptsLevelSetByHand reports whether the configuration now has a level that someone set
// on GitHub: the user has edited it to match, or ignore_changes hides the difference.
// Terraform then sees no change, so the plan asks for an update, which records the level.
func AdoptsLevelSetByHand(prior State, want Spec) bool {
	return prior.Status.InForce() && prior.Level != "" && want.Level != prior.Level && want.Level == prior.InAttributes.Level
}
