package fleet

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// A preview only warns, since no planned value may depend on the network. It is in
// the past tense, since Terraform plans again in the apply and prints it at the end.

// PreviewBaseline says what an apply would change. prior is nil in a create, and
// want is nil if an argument is not known yet. Only a create or an edit makes requests.
func (r *Run) PreviewBaseline(ctx context.Context, prior *Baseline, owner names.Login, want *limit.Baseline) []reconcile.Notice {
	switch {
	case want != nil && !prior.Edits(owner, *want):
		return prior.noticeOfLifts()
	case want == nil || r.client == nil:
		return noticeOfNoPreview(notKnownYet)
	}
	v, err := r.survey(ctx, owner, r.ruleFor(prior, owner, *want))
	if err != nil {
		return append(r.previewMove(ctx, prior, owner), noticeOfNoPreview(notListed(owner, err))...)
	}
	defer r.keep(v.listing)

	notices := slices.Concat(v.noticesOfHoldingBack(), v.noticeOfGone(want.Selection), v.noticesOfSelectors(), v.previewChanges(),
		v.previewStepDown(), v.previewDates(), v.noticesOfOthersLimits(), v.enterReliance(reconcile.Takes), v.enterWeakenings())
	if slices.ContainsFunc(v.repos, v.selected) {
		notices = append(notices, r.previewMove(ctx, prior, owner)...)
	}
	return notices
}

func noticeOfNoPreview(cause string) []reconcile.Notice {
	return []reconcile.Notice{{
		Summary: "Cannot tell what the baseline will change",
		Detail: cause + " The apply limits whatever is then selected, and lifts the baseline's own limits from the rest. " +
			`If "step_down" is new or has changed, the apply also replaces each stricter limit that it matches.`,
	}}
}

// noticeOfLifts counts the lifts in a plan that edits nothing, where they are easily missed among the renewals.
func (b *Baseline) noticeOfLifts() []reconcile.Notice {
	lifts := filter(slices.Sorted(maps.Keys(b.Due)), func(name string) bool { return b.Due[name] == limit.DueLift })
	return noticeIf(len(lifts) > 0, reconcile.Notice{
		Summary: fmt.Sprintf("The baseline will open %s of %s", repositories(len(lifts)), b.Owner),
		Detail: fmt.Sprintf("It lifts its limit from: %s. None of them is selected any longer. If no edit did that, "+
			"a name, a topic or a custom property has changed on GitHub.", names.Some(lifts)),
	})
}

func (v *survey) previewChanges() []reconcile.Notice {
	summary := fmt.Sprintf("The baseline will keep %s of %s limited", repositories(len(filter(v.repos, v.selected))), v.owner)
	if lifts := len(needing(v.tasks, limit.DueLift)); lifts > 0 {
		summary += fmt.Sprintf(", and open %d", lifts)
	}
	return noticeIf(len(v.tasks) > 0, reconcile.Notice{Summary: summary, Detail: previewOf(v.tasks, limit.Changes())})
}

func (v *survey) previewStepDown() []reconcile.Notice {
	repos := filter(needing(v.tasks, limit.DueLower), v.stepsDown)
	return noticeIf(len(repos) > 0, reconcile.Notice{
		About:   "step_down",
		Summary: fmt.Sprintf("step_down will replace a stricter limit on %s of %s", repositories(len(repos)), v.owner),
		Detail: fmt.Sprintf("When this was planned, these had a stricter limit that the baseline has no record of: %s. "+
			"The apply brings each repository that matches to its floor, whatever limit it has by then.", namesOf(repos)),
	})
}

func (v *survey) previewDates() (notices []reconcile.Notice) {
	for _, tier := range v.spec.Stricter {
		switch {
		case v.now.IsZero():
		case tier.EndedBy(v.now):
			notices = append(notices, reconcile.Notice{
				About:   "stricter",
				Summary: "A stricter block has already ended",
				Detail: fmt.Sprintf(`The block for %s has "until" at %s, and it is now %s on GitHub, so it raises no floor. `+
					"Correct the date, or remove the block.", tier.Level, tier.Until.Format(time.RFC3339), v.now.Format(time.RFC3339)),
			})
		case tier.From.After(v.now):
			repos := filter(v.repos, func(repo *ghclient.Listed) bool {
				return v.selected(repo) && tier.Selector.Match(repo.Repository, repo.Traits) == names.Matched
			})
			notices = append(notices, noticeIf(len(repos) > 0, reconcile.Notice{
				About:   "stricter",
				Summary: fmt.Sprintf("A stricter block will cover %s of %s", repositories(len(repos)), v.owner),
				Detail: fmt.Sprintf("The first apply from %s on raises each to %s. When this was planned, the block matched: %s.",
					tier.From.Format(time.RFC3339), tier.Level, namesOf(repos)),
			})...)
		}
	}
	return notices
}

// previewMove warns of the repositories that an edit of the owner will open.
func (r *Run) previewMove(ctx context.Context, prior *Baseline, owner names.Login) []reconcile.Notice {
	if prior == nil || prior.Owner.Equal(owner) || prior.Hidden {
		return nil
	}
	return r.previewLifts(ctx, *prior, func(count, which string) reconcile.Notice {
		return reconcile.Notice{
			About:   reconcile.AboutTarget,
			Summary: fmt.Sprintf("Moving the baseline will open %s of %s", count, prior.Owner),
			Detail: fmt.Sprintf("It first limits the repositories of %s. Unless that is the same account, it then lifts the limits "+
				"that it set in %s%s. To keep both, add a second baseline instead.", owner, prior.Owner, which),
		}
	})
}

// PreviewBaselineDestroy warns of the repositories that a destroy will open.
func (r *Run) PreviewBaselineDestroy(ctx context.Context, prior Baseline) []reconcile.Notice {
	return r.previewLifts(ctx, prior, func(count, which string) reconcile.Notice {
		return reconcile.Notice{
			Summary: fmt.Sprintf("Destroying the baseline will open %s of %s", count, prior.Owner),
			Detail: fmt.Sprintf("It lifts the limits that it set%s. One that another resource sets in this apply may be open until then. "+
				`If the baseline was only renamed, add a "moved" block. To keep the limits until they end, use "terraform state rm".`, which),
		}
	})
}

// previewLifts counts and names the repositories that lifting all of a baseline's limits would open.
func (r *Run) previewLifts(ctx context.Context, b Baseline, word func(count, which string) reconcile.Notice) []reconcile.Notice {
	if len(b.Owned) == 0 {
		return nil
	}
	guess := []reconcile.Notice{word("up to "+repositories(len(b.Owned)), "")}
	if r.client == nil {
		return guess
	}
	v, err := r.survey(ctx, b.Owner, r.ruleToDestroy(b))
	if err != nil {
		return guess
	}
	defer r.keep(v.listing)
	if lifts := v.unclaimedLifts(); len(lifts) > 0 {
		return append(v.enterWeakenings(), word(repositories(len(lifts)), ": "+namesOf(lifts)))
	}
	return nil
}
