package reconcile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// PreviewBaseline says what a create or an edit would change as GitHub is now.
// It only warns: no planned value may depend on the network. prior is nil in a
// create, and want is nil if an argument is not known yet.
func (r *Run) PreviewBaseline(ctx context.Context, prior *Baseline, owner names.Login, want *limit.Baseline) []Notice {
	if want == nil || r.Client == nil {
		return []Notice{noticeOfNoPreview("One of its arguments, or of the provider's, will only be known during apply.")}
	}
	var set limit.Leases
	if prior != nil {
		set = prior.Set
	}
	v, err := r.surveyAgain(ctx, owner, floorsOf(*want, set))
	if err != nil {
		failure := ghclient.Details(err)
		return append(r.previewMove(ctx, prior, owner), noticeOfNoPreview(fmt.Sprintf("The repositories of %s could not be listed: %v%s.",
			owner, failure.Kind, ghclient.Evidence(failure))))
	}
	notices := v.notices()
	if !v.selectsNothing() {
		notices = append(notices, r.previewMove(ctx, prior, owner)...)
	}
	if v.override.Inherited || v.matchesNothing() {
		return notices
	}
	return slices.Concat(notices, []Notice{v.preview()}, v.unmatched(), r.planLifts(v))
}

// previewMove warns of the repositories that an edit of the owner will open.
func (r *Run) previewMove(ctx context.Context, prior *Baseline, owner names.Login) []Notice {
	if prior == nil || prior.Owner.Equal(owner) || prior.Hidden {
		return nil
	}
	count, which, shared := r.wouldOpen(ctx, *prior)
	if count == "" {
		return nil
	}
	return append(shared, Notice{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Moving the baseline will open %s of %s", count, prior.Owner),
		Detail: fmt.Sprintf("It first limits the repositories of %s. Unless that is the same account, it then lifts the limits "+
			"that it set in %s%s. To keep both, add a second baseline instead.", owner, prior.Owner, which),
	})
}

func (v *survey) unmatched() []Notice {
	meant := []names.Selector{v.rules.spec.Selection.Include}
	for _, tier := range v.rules.spec.Stricter {
		meant = append(meant, tier.Selector)
	}
	return noticeOfUnmatched(v.owner, v.repos, inReach, meant...)
}

// preview is in the past tense, since Terraform prints it again after the apply.
func (v *survey) preview() Notice {
	var lines strings.Builder
	for _, change := range limit.Changes() {
		if tasks := v.planned(change); len(tasks) > 0 {
			fmt.Fprintf(&lines, "  %s (%d): %s\n", change, len(tasks), namesOf(tasks))
		}
	}
	notice := Notice{
		Summary: fmt.Sprintf("The baseline will keep %s of %s limited", repositories(v.count), v.owner),
		Detail:  "When this was planned, each was at its floor or above.",
	}
	if lifts := len(v.planned(limit.DueLift)); lifts > 0 {
		notice.Summary += fmt.Sprintf(", and open %d", lifts)
	}
	if len(v.tasks) > 0 {
		notice.Detail = "When this was planned, these needed a change:\n\n" + lines.String() + "\nAn apply does whatever is needed by then."
	}
	return notice
}

func noticeOfNoPreview(cause string) Notice {
	return Notice{
		Summary: "Cannot tell what the baseline will change",
		Detail:  cause + " The apply limits whatever is then selected, and lifts the baseline's own limits from the rest.",
	}
}

// PreviewBaselineDestroy warns of the repositories that a destroy will open.
func (r *Run) PreviewBaselineDestroy(ctx context.Context, prior Baseline) []Notice {
	count, which, shared := r.wouldOpen(ctx, prior)
	if count == "" {
		return nil
	}
	return append(shared, Notice{
		Summary: fmt.Sprintf("Destroying the baseline will open %s of %s", count, prior.Owner),
		Detail: fmt.Sprintf("It lifts the limits that it set%s. One that another resource sets in this apply may be open until then. "+
			`If the baseline was only renamed, add a "moved" block. To keep the limits until they end, use "terraform state rm".`, which),
	})
}

// wouldOpen counts and names the repositories that lifting a baseline's limits
// would open. The count is empty if there are none. The notices are of those that
// another resource covers.
func (r *Run) wouldOpen(ctx context.Context, b Baseline) (count, which string, shared []Notice) {
	if len(b.Set) == 0 {
		return "", "", nil
	}
	if r.Client != nil {
		if v, err := r.surveyAgain(ctx, b.Owner, noFloors(b.Set)); err == nil {
			if lifts := r.unclaimedLifts(v); len(lifts) > 0 {
				return repositories(len(lifts)), ": " + namesOf(lifts), r.planLifts(v)
			}
			return "", "", nil
		}
	}
	return "up to " + repositories(len(b.Set)), "", nil
}

// notices say why a baseline is holding back.
func (v *survey) notices() []Notice {
	switch {
	case v.override.Inherited:
		return []Notice{noticeOfOverriddenBaseline(v.owner, v.rules.spec.Floors, v.override)}
	case v.matchesNothing():
		return []Notice{{
			Summary: fmt.Sprintf("The baseline selects no repository of %s", v.owner),
			Detail: `Check "include" and "exclude": a topic or a custom property may be misspelt, or renamed on GitHub. ` +
				"Until something is selected, the baseline renews nothing and lifts nothing. To lift its limits, destroy it.",
		}}
	}
	return nil
}

// unreadable names the repositories that could not be judged, if any.
func (v *survey) unreadable() error {
	tasks := v.planned(limit.DueUnreadable)
	if len(tasks) == 0 {
		return nil
	}
	return &UnfinishedError{
		Summary: fmt.Sprintf("Cannot read %s of %s", repositories(len(tasks)), v.owner),
		Detail:  fmt.Sprintf("The baseline neither sets nor lifts a limit on: %s. An apply does all the others, and then fails.", namesOf(tasks)),
		Cause:   whyUnreadable(*tasks[0].repo, v.rules.spec.Needs()),
	}
}

func noticeOfOverriddenBaseline(owner names.Login, want limit.Floors, seen limit.Observation) Notice {
	notice := Notice{
		Summary: fmt.Sprintf("The limit of %s overrides the baseline", owner),
		Detail:  fmt.Sprintf("The owner's limit is %s, and GitHub allows no change to a repository's own under it.", seen.InForce),
	}
	weaker := func(tier limit.Tier) bool { return tier.Level.StricterThan(seen.InForce.Level) }
	if weaker(limit.Tier{Level: want.Level}) || slices.ContainsFunc(want.Stricter, weaker) {
		notice.Summary = fmt.Sprintf("A weaker limit of %s overrides the baseline", owner)
		notice.Detail += " That is below a floor of the baseline: raise or lift the owner's limit to close the gap."
	}
	notice.Detail += " The repositories may be open when it ends, so apply again at that time."
	return notice
}

// noticeOfRemains speaks of the limits that a destroy could not lift.
func (v *survey) noticeOfRemains() []Notice {
	remains, why := v.stillSet(), "They are archived, blocked, private or deleted, or belong to another owner."
	hidden := slices.ContainsFunc(v.repos, func(repo ghclient.Listed) bool { return repo.Limit.Inherited })
	if hidden {
		why = "The owner's limit is in force, and GitHub allows no change under it."
	}
	for _, repo := range v.repos {
		if inReach(repo) && !hidden {
			delete(remains, repo.ID)
		}
	}
	if len(remains) == 0 {
		return nil
	}
	return []Notice{noticeOfAbandonment(Baseline{Owner: v.owner, Set: remains}, why)}
}

func noticeOfAbandonment(b Baseline, why string) Notice {
	return Notice{
		Summary: fmt.Sprintf("The baseline's limit was not lifted from %s of %s", repositories(len(b.Set)), b.Owner),
		Detail:  why + " Such a limit may stay in force, or return, for up to six months. To end one sooner, use GitHub's moderation settings.",
	}
}

func noticeOfHalfMove(from, to names.Login) Notice {
	return Notice{
		Summary: fmt.Sprintf("The move to %s is half done", to),
		Detail:  fmt.Sprintf("The repositories of %s are limited, but state still names %s. Apply again to finish the move.", to, from),
	}
}

func noticeOfHiddenOwner(owner names.Login, err error) Notice {
	return Notice{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Cannot list the repositories of %s", owner),
		Detail: fmt.Sprintf(`GitHub does not show the account to these credentials%s. If it was renamed and "owner" has its new name, `+
			"the next apply follows it.", ghclient.Evidence(err)),
	}
}

// CheckOwner fails a plan that would leave the baseline on an owner that cannot be seen.
func (b *Baseline) CheckOwner(planned names.Login) error {
	if b == nil || !b.Hidden || !b.Owner.Equal(planned) {
		return nil
	}
	return &ExplainedError{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Cannot see %s", planned),
		Detail: `Check that the token or App has access to it, with the repository permission "Administration", and is authorized for any ` +
			`SAML single sign-on. If the account was renamed, correct "owner". If it is gone, drop the baseline with "terraform state rm".`,
	}
}

// planLifts enters the repositories whose limits a baseline is about to lift.
func (r *Run) planLifts(v *survey) (notices []Notice) {
	for _, t := range r.unclaimedLifts(v) {
		notices = append(notices, r.Ledger.Plan(InteractionLimit, Intent{Role: Lifts, Fleet: true}, t.repo.Pin())...)
	}
	return notices
}

// unclaimedLifts matters during an apply, where Terraform plans a deposed baseline again.
func (r *Run) unclaimedLifts(v *survey) []*task {
	return filter(v.planned(limit.DueLift), func(t *task) bool { return !r.Ledger.Claimed(InteractionLimit, t.repo.Pin()) })
}

// planFloors enters the limits of others that a baseline relies on.
func (r *Run) planFloors(v *survey) (notices []Notice) {
	for _, repo := range v.repos {
		if change, terms := v.rules.judge(repo); change == "" && terms.Level != "" && !limit.IsOurs(v.rules.set[repo.ID], repo.Limit) {
			notices = append(notices, r.Ledger.Plan(InteractionLimit, Intent{Value: string(terms.Level), Fleet: true}, repo.Pin())...)
		}
	}
	return notices
}
