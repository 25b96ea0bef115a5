package reconcile

import (
	"fmt"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
)

func ownerWriteWarning(owner ghclient.Target) Warning {
	return Warning{
		Summary: "An owner's limit overwrites its repositories' limits",
		Detail: fmt.Sprintf("Setting the limit of %s overwrites the limits of all its public repositories, stricter ones too, "+
			"and none of them can be changed while it lasts. They may be left open when it ends or is lifted: "+
			"apply again at that time to restore their own limits.", Label(owner)),
	}
}

func ownerLiftWarning(owner ghclient.Target) Warning {
	return Warning{
		Summary: "Lifting an owner's limit may leave its repositories open",
		Detail: fmt.Sprintf("Lifting the limit of %s may leave its public repositories open, including those that had a limit "+
			"of their own. Apply again right after this, wherever those limits are configured, to restore them.", owner),
	}
}

// statusWarning warns of a status under which the plan is empty, though the configured limit
// is not in force. cause is why the repository is unavailable, if it is.
func statusWarning(target ghclient.Target, state limit.State, seen limit.Observation, cause error) []Warning {
	switch {
	case state.Status == limit.Unavailable, seen.Unavailable:
		return []Warning{unavailabilityWarning(InteractionLimit, target, cause)}
	case state.Status == limit.Private:
		return []Warning{privacyWarning(InteractionLimit, target)}
	case state.Status == limit.Overridden:
		return []Warning{overrideWarning(target, state.Spec, seen)}
	}
	return nil
}

// keptWarning warns that someone else's limit stays in place of the configured one. kept may be zero.
func keptWarning(target ghclient.Target, kept limit.Limit, want limit.Spec) []Warning {
	if kept.IsZero() {
		return nil
	}
	summary := "A stricter limit stays in force"
	if kept.Level == want.Level {
		summary = "A longer limit stays in force"
	}
	turnOff := "set keep_stricter = false"
	if want.StepDownBefore > 0 {
		turnOff += ` in place of "step_down_before"`
	}
	detail := fmt.Sprintf("The limit of %s is %s. This resource has no record of setting it, so it stays", Label(target), kept)
	switch {
	case !want.Renew:
		detail += ". With renew = false nothing follows it. To replace it now, apply with -replace."
	case !want.KeepStricter:
		detail += ". Another resource has set it in this apply, and the next apply will replace it."
	case kept.Level == want.Level:
		detail += fmt.Sprintf(". To replace it now, %s and apply with -replace.", turnOff)
	case want.StepDownBefore > 0:
		detail += fmt.Sprintf(" until the first apply within %s of its end, which sets %s. To replace it sooner, %s.",
			limit.FormatDuration(want.StepDownBefore), want.Level, turnOff)
	default:
		detail += fmt.Sprintf(". The first apply after its end sets %s. To replace it now, %s.", want.Level, turnOff)
	}
	return []Warning{{About: "limit", Summary: summary, Detail: detail}}
}

// cutWarning warns that a write weakens or shortens someone else's limit. cut may be zero.
func cutWarning(target ghclient.Target, cut limit.Limit, want limit.Spec) []Warning {
	if cut.IsZero() {
		return nil
	}
	var why string
	switch {
	case !want.Renew:
		why = "A limit with renew = false replaces whatever is there."
	case !want.KeepStricter:
		why = "To leave such a limit until it ends, remove keep_stricter = false."
	case want.StartReplaces:
		why = "A limit with dates replaces whatever is there when it starts. If it follows another resource's limit, all is well. " +
			"Otherwise, keep_stricter = true leaves such a limit until it ends."
	default:
		why = "It is most likely from an earlier write of this resource, which GitHub did not confirm."
	}
	if cut.Level != want.Level {
		return []Warning{{
			About:   "limit",
			Summary: "This weakens a limit that someone else set",
			Detail:  fmt.Sprintf("Someone set %s to %s, perhaps for an incident, and this resource replaces that with %s. %s", target, cut.Level, want.Level, why),
		}}
	}
	end := "lasts " + string(want.Expiry)
	if !want.Until.IsZero() {
		end = `will end at "until", ` + want.Until.Format(time.RFC3339)
	}
	return []Warning{{
		About:   "limit",
		Summary: "This shortens a limit that someone else may have set",
		Detail: fmt.Sprintf("The limit of %s was %s, and this resource has no record of setting it. It is replaced with one that %s. %s",
			target, cut, end, why),
	}}
}

// outcomeWarning warns of an apply whose result the user may not expect.
// before is zero for a new target, and seen is the limit that is now in force.
func outcomeWarning(target ghclient.Target, before limit.State, want limit.Spec, decision limit.Decision, seen limit.Observation) []Warning {
	newDates := before.Status == "" || want.Differ(before.Dates)
	// After a lift whose response was lost, the retry finds nothing left to lift.
	foundLifted := before.Status.InForce() && decision.Status.OutsideDates() && decision.Stays.IsZero() && seen.InForce.IsZero()
	lifted := decision.Action == limit.Lift || foundLifted
	warnings := endWarning(target, before, decision, seen)
	switch {
	case lifted && newDates:
		warnings = append(warnings, Warning{
			Summary: "New dates have lifted a limit",
			Detail: fmt.Sprintf(`It is %s on GitHub's clock, which "from" and "until" no longer include, so the limit of %s is lifted. `+
				"If that was not meant, correct the dates, and apply again.", seen.At.Format(time.RFC3339), target),
		})
	case decision.Status == limit.Ended && newDates:
		warnings = append(warnings, Warning{
			About:   "until",
			Summary: "The limit's dates have passed",
			Detail: fmt.Sprintf(`"until" is %s, and it is %s on GitHub's clock, so nothing is set on %s. Check the year.`,
				want.Until.Format(time.RFC3339), seen.At.Format(time.RFC3339), target),
		})
	case decision.Status == limit.Stricter, decision.Status == limit.Active && !decision.Stays.IsZero():
		warnings = append(warnings, keptWarning(target, decision.Stays, want)...)
	case decision.Action == limit.Set && !seen.Inherited && !decision.Terms.ConfirmedBy(seen):
		warnings = append(warnings, Warning{
			Summary: fmt.Sprintf("The limit of %s does not end when it should", target),
			Detail: fmt.Sprintf("GitHub accepted a write for %s, but its response says that the limit is %s. To restart it, apply with -replace. "+
				"Check also that no proxy changes the Date header, which renewals go by.", decision.Terms.Expiry, seen.InForce),
		})
	}
	return warnings
}

// endWarning warns of a limit that stays in force outside the resource's dates. It does so once
// for someone else's limit, and in every run for the resource's own while that cannot be lifted.
func endWarning(target ghclient.Target, before limit.State, decision limit.Decision, seen limit.Observation) []Warning {
	switch {
	case !decision.Status.OutsideDates() || decision.Stays.IsZero():
	case seen.Private || seen.Unavailable:
		return []Warning{{
			Summary: "A limit may remain outside its dates",
			Detail: fmt.Sprintf("%s is private or unavailable, so the limit that this resource set there, %s, cannot be lifted. "+
				"The first apply that can reach the repository lifts it.", target, decision.Stays),
		}}
	case before.Status != "" && !before.Status.OutsideDates():
		return []Warning{foreignLimitWarning(target, decision.Stays)}
	}
	return nil
}

func adoptedLevelWarning(target ghclient.Target, prior limit.State, want limit.Spec) []Warning {
	if !limit.AdoptsLevelSetByHand(prior, want) || !want.Level.StricterThan(prior.Level) {
		return nil
	}
	return []Warning{{
		About:   "limit",
		Summary: "A level that someone set by hand will be renewed",
		Detail: fmt.Sprintf("Someone set %s to %s, and this resource now keeps that level. If the configuration now says so, all is well. "+
			"If ignore_changes hides the difference, it will be renewed for ever. Remove both ignore_changes and keep_stricter = false.", target, want.Level),
	}}
}

func levelLeftWarning(target ghclient.Target, prior limit.State, want limit.Spec) []Warning {
	if !limit.LeavesLevelSetByHand(prior, want) {
		return nil
	}
	return []Warning{{
		About:   "limit",
		Summary: "A level that someone set by hand stays",
		Detail: fmt.Sprintf("Someone set %s to %s, and with renew = false that is not undone. To set %s now, apply with -replace.",
			target, prior.InAttributes.Level, want.Level),
	}}
}

func endedOneTimeWarning(target ghclient.Target, prior limit.State) []Warning {
	how := "ended at " + prior.InAttributes.ExpiresAt.Format(time.RFC3339)
	if prior.Status != limit.Expired {
		if prior.InForce.Covers(prior.Level) {
			return nil
		}
		how = "was removed before its end"
	}
	return []Warning{{
		Summary: "A one-time limit has ended",
		Detail: fmt.Sprintf("The one-time limit of %s %s. To start it again, apply with -replace and this resource's address. "+
			"If you are done with it, remove the resource.", target, how),
	}}
}

func blockWarning(target ghclient.Target, cause error) Warning {
	return Warning{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Repository %s is unavailable", target),
		Detail:  fmt.Sprintf("%s %s Nobody can interact with it, and no limit is in force.", target, whyUnavailable(cause)),
	}
}

func overrideWarning(target ghclient.Target, want limit.Spec, seen limit.Observation) Warning {
	// Terraform folds warnings with one summary, so a fleet gets one of each.
	summary := fmt.Sprintf("The limit of %s overrides a repository's own", target.Owner())
	detail := fmt.Sprintf("%s is under its owner's limit: %s (set by the %s).", target, seen.InForce, seen.Origin)
	if want.Level != "" && !seen.InForce.Level.Covers(want.Level) {
		kind, relation := "A weaker", "is"
		if !seen.InForce.Level.Known() {
			kind, relation = "An unfamiliar", "may be"
		}
		summary = fmt.Sprintf("%s limit of %s overrides a repository's own", kind, target.Owner())
		detail += fmt.Sprintf(" That %s weaker than the configured %s: raise or lift the owner's limit to close the gap.", relation, want.Level)
	}
	if want.Renew {
		detail += " Apply again as soon as the owner's limit ends, to set the repository's own."
	} else {
		detail += " With renew = false the repository's own limit is not set again: use -replace if it is still needed when the owner's ends."
	}
	return Warning{About: "limit", Summary: summary, Detail: detail}
}

func importWarning(target ghclient.Target, state limit.State) []Warning {
	if state.Level != "" {
		return nil
	}
	return []Warning{{
		Summary: fmt.Sprintf("%s has no limit of its own", target),
		Detail: fmt.Sprintf("It is imported with the status %q. Unless renew = false, the first apply that can will set the configured limit.",
			state.Status),
	}}
}

func foreignLimitWarning(target ghclient.Target, remaining limit.Limit) Warning {
	return Warning{
		Summary: "Another limit remains",
		Detail: fmt.Sprintf("The limit of %s, %s, was left alone: this resource has no record of setting it, or another has taken it over. "+
			"If it is not wanted, and nothing in this apply replaces it, lift it in GitHub's moderation settings.", target, remaining),
	}
}

func errLiftedTooLate(owner ghclient.Target) error {
	return &ExplainedError{
		Summary: fmt.Sprintf("Repositories of %s are open until the next apply", owner),
		Detail: fmt.Sprintf("The limit of %s is lifted. Earlier in this apply it kept GitHub from setting the limits of "+
			"some of its repositories, which now have none. Apply again at once.", owner),
	}
}

func errBlockedByOwner(target ghclient.Target, conflict error, want limit.Level, seen limit.Observation) error {
	remedy := fmt.Sprintf("It does not cover %[1]s. Raise the owner's limit to %[1]s, lift it, or apply again after it ends.", want)
	if seen.InForce.Level.Covers(want) {
		remedy = "With renew = false no later apply would start this limit. Lift the owner's limit, apply again after it ends, " +
			"or set renew = true."
	}
	return &ExplainedError{
		About:   "limit",
		Summary: fmt.Sprintf("The limit of %s blocks a limit on %s", target.Owner(), target),
		Detail: fmt.Sprintf("GitHub refuses a repository's limit while its owner has one%s. The owner's limit is %s (set by the %s).\n\n%s",
			ghclient.Evidence(conflict), seen.InForce, seen.Origin, remedy),
	}
}
