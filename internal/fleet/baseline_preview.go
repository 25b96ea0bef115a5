package fleet

import (
	"context"
	"fmt"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// A preview is a set of warnings, because no planned value may depend on the network. Terraform plans
// again during the apply, and prints that second preview at the end. So a preview speaks of "the last
// listing", and never claims to describe the saved plan.

// PreviewBaseline says what an apply would change. prior is nil in a create, and
// want is nil if an argument is not known yet. Only a create or an edit makes requests.
// An error names the repositories that cannot be read, and must not fail the plan.
func (r *Run) PreviewBaseline(ctx context.Context, prior *Baseline, owner names.Login, want *limit.Baseline) ([]reconcile.Warning, error) {
	switch {
	case want != nil && !prior.Edits(owner, *want):
		return append(prior.dueWeakeningWarning(), r.previewNames(owner, *want)...), nil
	case want == nil || r.client == nil:
		return append(prior.dueWeakeningWarning(), noPreviewWarning(notKnownYet)...), nil
	}
	v, err := r.survey(ctx, owner, r.ruleFor(prior, owner, *want))
	if err != nil {
		return slices.Concat(prior.dueWeakeningWarning(), r.previewMove(ctx, prior, owner), noPreviewWarning(notListed(owner, err))), nil
	}
	defer r.cacheListing(v.listing)

	warnings := slices.Concat(v.editWeakeningWarning(), v.obstacleWarnings(), v.goneWarning(want.Selection), v.selectorsWarnings(),
		v.previewProtection(), v.previewDates(), v.othersLimitsWarnings(), v.enterKeptLimits(reconcile.Takes), v.enterWeakenings())
	if slices.ContainsFunc(v.repos, v.selected) {
		warnings = append(warnings, r.previewMove(ctx, prior, owner)...)
	}
	newlyUnreadable := func(repo *ghclient.Listed) bool { return v.planned[repo.Repository.Name()] != limit.DueUnreadable }
	if !slices.ContainsFunc(needing(v.tasks, limit.DueUnreadable), newlyUnreadable) {
		// The refresh has already warned of every repository that cannot be read.
		return warnings, nil
	}
	return warnings, v.unreadableError()
}

func noPreviewWarning(cause string) []reconcile.Warning {
	return []reconcile.Warning{{
		Summary: "Cannot tell what the baseline will change",
		Detail: cause + " The apply will limit each repository that is selected by then, and lift or lower the baseline's own limits where the new arguments ask for that. " +
			`If "step_down" is new or has changed, it will also replace each stricter limit that the block matches. The apply names each repository whose protection it weakens.`,
	}}
}

// previewNames warns of configured names that match no repository. It uses the listing
// from this run's refresh, so that it costs no request.
func (r *Run) previewNames(owner names.Login, want limit.Baseline) []reconcile.Warning {
	l := r.cachedListing(owner, want.Needs())
	if l == nil {
		return nil
	}
	return l.unlistedNamesWarning(`"include" or "stricter"`, append(stricterSelectors(want, l.now()), want.Selection.Include)...)
}

// dueWeakeningWarning warns of the weakening that the last refresh found, which is easily missed among the renewals.
func (b *Baseline) dueWeakeningWarning() []reconcile.Warning {
	if b == nil || b.OnlyEndsBlocks {
		return nil
	}
	return weakeningWarning(b.Owner, b.Due, `If you did not ask for this in the configuration, then a name, a topic or a custom property has changed on GitHub, `+
		`a dated block has ended, or someone else's stricter limit is within "step_down_before" of its end.`)
}

// editWeakeningWarning warns of the weakening in a create or an edit.
func (v *survey) editWeakeningWarning() []reconcile.Warning {
	var stepDown string
	if repos := filter(needing(v.tasks, limit.DueLower), v.stepsDown); len(repos) > 0 {
		stepDown = fmt.Sprintf("step_down will replace a stricter limit on %s. It brings each repository that it matches down to its floor, "+
			"whichever stricter limit is there by the time of the apply.", repositories(len(repos)))
	}
	return weakeningWarning(v.owner, dueOf(v.tasks), stepDown)
}

// weakeningWarning is a plan's one warning of the limits that it lifts or lowers. No routine
// run has this heading, so a person or a script can look for it.
func weakeningWarning(owner names.Login, due map[string]limit.Change, why string) []reconcile.Warning {
	lifts := namesDue(due, func(change limit.Change) bool { return change == limit.DueLift })
	lowers := namesDue(due, func(change limit.Change) bool { return change == limit.DueLower })
	all := slices.Concat(lifts, lowers)
	return warningIf(len(all) > 0, reconcile.Warning{
		Summary: "The baseline will weaken the protection of " + weakenedHeading(owner, all),
		Detail:  paragraphs(sentenceNaming("It will open", owner, lifts), sentenceNaming("It will lower the limit of", owner, lowers), why),
	})
}

// previewProtection lists the changes that weaken nothing.
func (v *survey) previewProtection() []reconcile.Warning {
	changes := filter(limit.Changes(), func(change limit.Change) bool { return !change.Weakens() })
	return warningIf(len(needing(v.tasks, changes...)) > 0, reconcile.Warning{
		Summary: fmt.Sprintf("Preview: the baseline will keep %s of %s limited", repositories(len(filter(v.repos, v.selected))), v.owner),
		Detail:  previewOf(v.tasks, changes),
	})
}

// previewDates says which dated blocks have already ended, and what those that have not started will cover.
func (v *survey) previewDates() (warnings []reconcile.Warning) {
	now := v.now()
	if now.IsZero() {
		// No repository was read, so GitHub's time is not known.
		return nil
	}
	for _, tier := range v.spec.Stricter {
		switch {
		case tier.EndedBy(now):
			warnings = append(warnings, reconcile.Warning{
				About:   "stricter",
				Summary: "A stricter block has already ended",
				Detail: fmt.Sprintf(`The block for %s has "until" at %s, and it is now %s on GitHub, so it raises no floor. `+
					"Correct the date, or remove the block once an apply has lowered its limits.", tier.Level, tier.Until.Format(time.RFC3339), now.Format(time.RFC3339)),
			})
		case tier.From.After(now) && tier.Level.StricterThan(v.spec.Level):
			repos := filter(v.repos, func(repo *ghclient.Listed) bool {
				return v.selected(repo) && tier.Selector.Match(repo.Repository, repo.Traits) == names.Matched
			})
			warnings = append(warnings, warningIf(len(repos) > 0, reconcile.Warning{
				About:   "stricter",
				Summary: fmt.Sprintf("A stricter block will cover %s of %s", repositories(len(repos)), v.owner),
				Detail: fmt.Sprintf("The first apply at or after %s raises each of them to %s. At the last listing, the block matched: %s.",
					tier.From.Format(time.RFC3339), tier.Level, namesOf(repos)),
			})...)
		}
	}
	return warnings
}

// previewMove warns of the repositories that an edit of the owner will open.
func (r *Run) previewMove(ctx context.Context, prior *Baseline, owner names.Login) []reconcile.Warning {
	if prior == nil || prior.Owner.Equal(owner) || prior.OwnerHidden {
		return nil
	}
	return r.previewLifts(ctx, *prior, func(heading, which string) reconcile.Warning {
		return reconcile.Warning{
			About:   reconcile.AboutTarget,
			Summary: "Moving the baseline will open " + heading,
			Detail: fmt.Sprintf("The apply first limits the repositories of %s. Unless that is the same account under a new name, it then lifts the limits "+
				"that the baseline set in %s%s. To keep both owners protected, add a second baseline instead.", owner, prior.Owner, which),
		}
	})
}

// PreviewBaselineDestroy warns of the repositories that a destroy will open.
func (r *Run) PreviewBaselineDestroy(ctx context.Context, prior Baseline) []reconcile.Warning {
	return r.previewLifts(ctx, prior, func(heading, which string) reconcile.Warning {
		return reconcile.Warning{
			Summary: "Destroying the baseline will open " + heading,
			Detail: fmt.Sprintf("It lifts the limits that it set%s. If another resource takes over a repository in this apply, that repository may be open in between. "+
				`If the baseline was only renamed, add a "moved" block. To keep the limits until they end, use "terraform state rm".`, which),
		}
	})
}

// previewLifts warns of the repositories that lifting all of a baseline's limits would open. warn words
// the warning: heading counts them, and which is a colon and their names, or empty if they cannot be listed.
func (r *Run) previewLifts(ctx context.Context, b Baseline, warn func(heading, which string) reconcile.Warning) []reconcile.Warning {
	if len(b.Written) == 0 {
		return nil
	}
	fromStateAlone := []reconcile.Warning{warn(fmt.Sprintf("up to %s of %s", repositories(len(b.Written)), b.Owner), "")}
	if r.client == nil {
		return fromStateAlone
	}
	v, err := r.survey(ctx, b.Owner, r.ruleToDestroy(b))
	if err != nil {
		return fromStateAlone
	}
	defer r.cacheListing(v.listing)
	lifts := allNames(v.unclaimedLifts())
	if len(lifts) == 0 {
		return nil
	}
	return append(v.enterWeakenings(), warn(weakenedHeading(b.Owner, lifts), ": "+everyName(lifts)))
}
