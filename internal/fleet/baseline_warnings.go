package fleet

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// obstacleWarnings warns if the baseline selects nothing, or if the owner's limit overrides it.
func (v *survey) obstacleWarnings() []reconcile.Warning {
	if slices.ContainsFunc(v.repos, v.maybeSelected) {
		return v.overrideWarning()
	}
	return []reconcile.Warning{{
		Summary: fmt.Sprintf("The baseline selects no repository of %s", v.owner),
		Detail: `Check "include" and "exclude": a topic or a custom property may be misspelt, or renamed on GitHub. ` +
			"Until something is selected, the baseline renews nothing and lifts nothing. Once a repository is selected again, " +
			"the baseline lifts its limits from those that are not. To lift them all, destroy the baseline.",
	}}
}

func (v *survey) overrideWarning() []reconcile.Warning {
	repos := filter(v.repos, func(repo *ghclient.Listed) bool { return v.selected(repo) && underOwnersLimit(repo) })
	if len(repos) == 0 {
		return nil
	}
	below := filter(repos, func(repo *ghclient.Listed) bool { return !v.atFloor(repo) })
	warning := reconcile.Warning{
		Summary: fmt.Sprintf("The limit of %s overrides the baseline", v.owner),
		Detail: fmt.Sprintf("The owner's limit, %s, is in force on %s: %s. While it lasts, GitHub allows no change to a repository's own limit.",
			slices.Concat(below, repos)[0].Limit.InForce, repositories(len(repos)), namesOf(repos)),
	}
	if len(below) > 0 {
		warning.Summary = fmt.Sprintf("A weaker limit of %s overrides the baseline", v.owner)
		warning.Detail += " The owner's limit is weaker than a floor of the baseline: raise or lift the owner's limit to close the gap."
	}
	warning.Detail += " These repositories may be open once the owner's limit has ended or been lifted, so apply again then."
	return []reconcile.Warning{warning}
}

// selectorsWarnings warns, in a create or an edit, of selector entries that are probably mistakes.
func (v *survey) selectorsWarnings() []reconcile.Warning {
	warnings := v.selectionWarnings(v.spec.Selection)
	for _, selector := range stricterSelectors(v.spec, v.now()) {
		warnings = append(warnings, v.blockWarnings("stricter", selector, v.maybeSelected)...)
	}
	return append(warnings, v.blockWarnings("step_down", v.spec.StepDown, v.maybeSelected)...)
}

// stricterSelectors returns the selector of each stricter block that has not ended.
func stricterSelectors(spec limit.Baseline, now time.Time) (selectors []names.Selector) {
	for _, tier := range spec.Stricter {
		if !tier.EndedBy(now) {
			selectors = append(selectors, tier.Selector)
		}
	}
	return selectors
}

// lostMatchesWarnings warns of the entries in "include" and in undated stricter blocks that match no
// repository. It leaves names with no wildcard to the plan, which knows whether the user has corrected them.
func (v *survey) lostMatchesWarnings() []reconcile.Warning {
	withoutLiterals := func(selector names.Selector) names.Selector {
		selector.Names = slices.DeleteFunc(slices.Clone(selector.Names), names.Glob.IsLiteral)
		return selector
	}
	warnings := v.unmatchedWarning("include", withoutLiterals(v.spec.Selection.Include), isActive)
	for _, tier := range v.spec.Undated().Stricter {
		warnings = append(warnings, v.unmatchedWarning("stricter", withoutLiterals(tier.Selector), v.maybeSelected)...)
	}
	return warnings
}

// othersLimitsWarnings warns of the limits that a create, an edit or a destroy leaves in force because
// it did not set them. Each may be someone else's, or the baseline's own from a state that was lost.
func (v *survey) othersLimitsWarnings() []reconcile.Warning {
	const whose = "The baseline has no record of setting them. Either someone else set them, or the state that recorded them is gone."
	stays := "Each stays until it ends."
	if v.spec.StepDownBefore > 0 {
		stays = fmt.Sprintf("Each stays until it ends, or until an apply in its last %s replaces it with the floor.", limit.FormatDuration(v.spec.StepDownBefore))
	}
	stricter := filter(v.repos, func(repo *ghclient.Listed) bool { return v.aboveFloor(repo) && v.change(repo) == "" })
	unclaimed := filter(v.repos, func(repo *ghclient.Listed) bool {
		return v.dropped(repo) && !v.claimed(repo)
	})
	dropped := filter(unclaimed, func(repo *ghclient.Listed) bool { return !v.othersLimit(repo).IsZero() })
	unread := filter(unclaimed, func(repo *ghclient.Listed) bool {
		return !readable(repo) && v.private.Written[repo.ID].IsZero() && !slices.Contains(v.abandoned, repo)
	})
	return slices.Concat(warningIf(len(stricter) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("The baseline leaves a stricter limit on %s of %s", repositories(len(stricter)), v.owner),
		Detail: fmt.Sprintf(`The limits of %s are above their floor, and the first ends at %s. %s %s `+
			`To bring them to their floor now, with no gap, name them in a new or changed "step_down" block for one apply. `+
			`The lockdown guide has a workflow that does so.`,
			namesOf(stricter), firstEnd(stricter), whose, stays),
	}), warningIf(len(dropped) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("The baseline leaves a limit on %s of %s that it no longer covers", repositories(len(dropped)), v.owner),
		Detail: fmt.Sprintf("The limits of %s stay in force, and the first ends at %s. %s To end them sooner, lift them on GitHub.",
			namesOf(dropped), firstEnd(dropped), whose),
	}), warningIf(len(unread) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("The baseline cannot read %s of %s that it no longer covers", repositories(len(unread)), v.owner),
		Detail:  fmt.Sprintf("Any limit on %s stays in force. To end it sooner, lift it on GitHub.", namesOf(unread)),
	}))
}

// datedRaiseWarning warns where a dated block has replaced someone else's limit that was above
// the undated floor. written holds the baseline's own limits from before the sweep.
func (v *survey) datedRaiseWarning(written limit.WrittenLimits) []reconcile.Warning {
	undated := v.spec.Undated()
	replaced := reposOf(filter(v.tasks, func(t *task) bool {
		floor, _ := undated.Of(t.repo.Repository, t.repo.Traits, t.repo.Limit.At)
		before, after := t.before.OnTarget(), t.repo.Limit.OnTarget()
		ours := before.Equal(written[t.repo.ID]) || v.spec.SetByBlock(t.repo.Repository, t.repo.Traits, t.before) == names.Matched
		return t.written() && !ours && before.Level.StricterThan(floor) && after.Level.Covers(before.Level)
	}))
	return warningIf(len(replaced) > 0, reconcile.Warning{
		About:   "stricter",
		Summary: fmt.Sprintf("A dated block replaced someone else's limit on %s of %s", repositories(len(replaced)), v.owner),
		Detail: fmt.Sprintf("The limits of %s were above the undated floor, and the baseline had no record of setting them. "+
			"Those limits do not return: when the block ends, these repositories go down to their floor.", namesOf(replaced)),
	})
}

// weakenedWarning names the limits that these tasks did lift or lower, which may differ from the plan's preview.
func (v *survey) weakenedWarning(tasks []*task) []reconcile.Warning {
	var opened, lowered []*ghclient.Listed
	for _, t := range filter(tasks, (*task).written) {
		level := t.repo.Limit.OnTarget().Level
		switch {
		case level == "":
			opened = append(opened, t.repo)
		case t.before.Current().OnTarget().Level.StricterThan(level):
			lowered = append(lowered, t.repo)
		}
	}
	return warningIf(len(opened)+len(lowered) > 0, reconcile.Warning{
		Summary: "The baseline weakened the protection of " + weakenedHeading(v.owner, allNames(slices.Concat(opened, lowered))),
		Detail:  paragraphs(sentenceNaming("It opened", v.owner, allNames(opened)), sentenceNaming("It lowered the limit of", v.owner, allNames(lowered))),
	})
}

func (v *survey) stepDownLeftWarning() []reconcile.Warning {
	return warningIf(slices.ContainsFunc(v.tasks, v.stepDownLeft), reconcile.Warning{
		About:   "step_down",
		Summary: "step_down did not reach every repository",
		Detail:  "step_down acts only once, so some stricter limits may stay. To try again, apply once without the block, and then again with it.",
	})
}

func (v *survey) abandonedWarning() []reconcile.Warning {
	return notLiftedWarning(v.owner, len(v.abandoned), fmt.Sprintf("GitHub refuses the requests for these repositories: %s. "+
		"Each is no longer selected, so the baseline has let it go, and no longer tries to lift its limit.", namesOf(v.abandoned)))
}

// remainsWarning warns of the baseline's own limits that a destroy could not reach.
func (v *survey) remainsWarning() []reconcile.Warning {
	remains := len(v.private.Written)
	for _, repo := range v.repos {
		_, written := v.private.Written[repo.ID]
		if written && isActive(repo) && !underOwnersLimit(repo) {
			remains--
		}
	}
	return notLiftedWarning(v.owner, remains, "Each such repository is under the owner's limit, is archived, blocked, private or deleted, or has another owner.")
}

// heldBackWarning warns of the limits that a replaced baseline leaves in force, since no plan has shown their lift.
func (v *survey) heldBackWarning() []reconcile.Warning {
	heldBack := filter(v.repos, func(repo *ghclient.Listed) bool {
		return v.exceedsPlan(repo, v.change(repo)) && !v.claimed(repo)
	})
	return notLiftedWarning(v.owner, len(heldBack), fmt.Sprintf("A change on GitHub took these repositories out of the selection, and no plan has shown that: %s.", namesOf(heldBack)))
}

func notLiftedWarning(owner names.Login, count int, why string) []reconcile.Warning {
	return warningIf(count > 0, reconcile.Warning{
		Summary: fmt.Sprintf("The baseline's limit was not lifted from %s of %s", repositories(count), owner),
		Detail:  why + " Such a limit may stay in force for up to six months. To end one sooner, lift it on GitHub.",
	})
}

func uncheckedDestroyWarning(owner names.Login, err error) reconcile.Warning {
	return reconcile.Warning{
		Summary: fmt.Sprintf("Cannot list the repositories of %s", owner),
		Detail: fmt.Sprintf("The listing failed: %v%s. The baseline has no record of a limit there, so it lifted none. "+
			"Any limit that is in force stays until it ends, unless you lift it on GitHub.", ghclient.Details(err).Kind, ghclient.Evidence(err)),
	}
}

func halfMoveWarning(from, to names.Login) reconcile.Warning {
	return reconcile.Warning{
		Summary: fmt.Sprintf("The move to %s is half done", to),
		Detail:  fmt.Sprintf("The repositories of %s are limited, but state still names %s. Apply again to finish the move.", to, from),
	}
}

func hiddenOwnerWarning(owner names.Login, err error) reconcile.Warning {
	why := "GitHub does not show the account to these credentials"
	if errors.Is(err, ghclient.ErrNotInstalled) {
		why = "The GitHub App is not installed on " + owner.String()
	}
	return reconcile.Warning{
		About:   reconcile.AboutTarget,
		Summary: fmt.Sprintf("Cannot list the repositories of %s", owner),
		Detail:  fmt.Sprintf(`%s%s. If the account was renamed and "owner" has its new name, the next apply follows it.`, why, ghclient.Evidence(err)),
	}
}

// CheckOwner returns an error if the refresh could not see the owner, and the plan still has that owner.
func (b *Baseline) CheckOwner(planned names.Login) error {
	if b == nil || !b.OwnerHidden || !b.Owner.Equal(planned) {
		return nil
	}
	return &reconcile.ExplainedError{
		About:   reconcile.AboutTarget,
		Summary: fmt.Sprintf("Cannot see %s", planned),
		Detail: `Either the App is not installed there, or the token has no access or no authorization for SAML single sign-on. ` +
			`Both need the repository permission "Administration". If the account was renamed, correct "owner". If it is gone, ` +
			`drop the baseline with "terraform state rm".`,
	}
}
