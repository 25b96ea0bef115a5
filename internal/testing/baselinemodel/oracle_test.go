package baselinemodel

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// oracle judges one run: a plan and its apply.
type oracle struct {
	*world
	want      config
	terraform *acctest.Run
	saved     *acctest.Plan
	plannedAt time.Time
	// said is every diagnostic of the run.
	said acctest.Diagnostics

	// shown is what the plan showed, by name, unless it may change anything.
	shown acctest.Values
	// named holds the repositories' names at the plan and at the apply.
	named map[int64][]string
	// mayLift is true if something was selected at the plan or at the apply.
	mayLift bool
	// expected holds the repositories as they were at the plan, with the run's own writes since.
	expected map[int64]ghsim.Repository
	// atPlan holds them as the plan saw them.
	atPlan map[int64]ghsim.Repository

	// pending are the repositories of the write under way, as they were before it.
	pending []ghsim.Repository
	sentAt  time.Time
	// weakened are the repositories that the apply has lifted or lowered, other than on schedule, as they were before.
	weakened []ghsim.Repository
	// did describes the last write that changed each repository.
	did     map[int64]string
	clicked bool
}

func (o *oracle) planned(said acctest.Diagnostics) {
	o.said, o.mayLift = said, o.want == config{}
	o.named, o.expected, o.did = map[int64][]string{}, map[int64]ghsim.Repository{}, map[int64]string{}
	if o.saved.Action == acctest.Update && o.saved.Planned["repository_count"] != acctest.Unknown {
		o.shown, _ = o.saved.Prior.Get("due").(acctest.Values)
	}
	for _, r := range o.repositories() {
		o.expected[r.ID] = r
	}
	o.atPlan = maps.Clone(o.expected)
	o.applying()
}

func (o *oracle) applying() {
	for _, r := range o.repositories() {
		o.named[r.ID] = append(o.named[r.ID], r.Name)
		o.mayLift = o.mayLift || o.want.selects(r)
		if !reflect.DeepEqual(r, o.expected[r.ID]) {
			// It is not steady, even if an accident during the apply restores what the plan saw.
			delete(o.expected, r.ID)
		}
	}
}

// steady reports whether only the run has changed a repository, or its floor, since the plan.
// The run may have no reason to look at any other. The floor before an edit counts too: what
// a block's end has lowered since the plan waits for the next one.
func (o *oracle) steady(r ghsim.Repository) bool {
	sameFloor := func(c config) bool { return c.floor(r, o.plannedAt) == c.floor(r, o.Now()) }
	return reflect.DeepEqual(r, o.expected[r.ID]) && sameFloor(o.want) && sameFloor(o.stored)
}

func (w *world) healthy(r ghsim.Repository) bool { return r.ID != w.odd && w.unreadable[r.ID] == nil }

// differs reports whether a state has another value for an argument than was planned.
func (o *oracle) differs(state *acctest.State, argument string) bool {
	return !reflect.DeepEqual(state.Get(argument), o.saved.Planned[argument])
}

// holdsPlanned reports whether a state has the floors that were planned, as it may after an error too.
func (o *oracle) holdsPlanned(state *acctest.State) bool {
	return state != nil && !slices.ContainsFunc([]string{"owner", "limit", "include", "exclude", "stricter"}, func(argument string) bool { return o.differs(state, argument) })
}

var preview = regexp.MustCompile(`will keep .* limited$|matches no|^A stricter block`)

// warned leaves out what a create or an edit says of the configuration itself, whatever comes of it.
func (o *oracle) warned() bool {
	return slices.ContainsFunc(o.said, func(d acctest.Diagnostic) bool {
		return !preview.MatchString(d.Summary)
	})
}

func (o *oracle) judgeRefresh(refreshed *acctest.State) {
	if o.state != nil && refreshed == nil {
		o.t.Fatalf("%s: the baseline was dropped from state", modeltest.RightTarget)
	}
	if refreshed != nil {
		o.judgeCount(refreshed, o.stored)
	}
}

// judgeCount lets below_floor_count hold any repository that is in doubt, and miss none that is below.
func (o *oracle) judgeCount(state *acctest.State, c config) {
	count, known := state.Get("below_floor_count").(int64)
	var below, doubtful int64
	for _, r := range o.Repositories(c.Owner) {
		switch floor := c.floor(r, o.Now()); {
		case floor != c.floor(r, o.plannedAt):
			return
		case !o.healthy(r):
			doubtful++
		case modeltest.Below(r.LimitInForce.Level, floor):
			below++
		case o.faulty:
			doubtful++
		}
	}
	if !known || count < below || count > below+doubtful {
		o.t.Fatalf("%s: below_floor_count is %d, with %d below their floor and %d in doubt", modeltest.NoSilence, count, below, doubtful)
	}
	if below > 0 {
		o.reached["counted some below their floor"]++
	}
}

func (o *oracle) judgeApply(said acctest.Diagnostics) {
	o.judgeAnnouncements(o.said, said)
	o.said = append(o.said, said...)
	left, _ := o.state.Get("due").(acctest.Values)
	switch {
	case len(left) > 0 && !said.HasError() && (o.saved.Prior != nil || len(o.did) == 0):
		o.t.Fatalf("%s: %v is left to do, and the run did not fail, though it had no new record to lose", modeltest.NoSilence, left)
	case !o.faulty && o.holdsPlanned(o.state) && o.differs(o.state, "step_down"):
		o.t.Fatalf("%s: the sweep was not cut short, and step_down is still armed", modeltest.OthersLimit)
	case o.state != nil && o.state.Tainted:
		o.t.Fatalf("%s: the baseline is tainted, so the next apply would replace it", modeltest.NoGap)
	case said.Say("a fault in the provider"):
		o.t.Fatal(said)
	case said.HasError():
		o.reached["failed"]++
	}

	for i, s := range o.want.Stricter {
		isNew := modeltest.Below(o.want.Level, s.Level) && s != o.stored.Stricter[i]
		if isNew && s.Over(o.plannedAt) && !o.warned() && !o.said.Say("until") {
			o.t.Fatalf("%s: a new block is already past its until, and the run gave no warning", modeltest.NoSilence)
		}
	}

	all := o.repositories()
	for _, r := range all {
		if o.steady(r) {
			o.judgeSilence(r)
		} else if o.leftForTheNextPlan(r) && !said.HasError() {
			o.reached["left a weakening to the next plan"]++
		}
		if o.steady(r) && o.healthy(r) && !o.faulty && inReach(r) && !overridden(r) {
			o.judgeHealthy(r)
		}
	}
	if o.holdsPlanned(o.state) && len(all) == len(o.expected) && !slices.ContainsFunc(all, func(r ghsim.Repository) bool { return !o.steady(r) }) {
		o.judgeCount(o.state, o.want)
	}
}

// judgeAnnouncements expects the apply to name each repository that it has weakened, and
// the plan to name each one that has not changed since.
func (o *oracle) judgeAnnouncements(planned, applied acctest.Diagnostics) {
	for _, was := range o.weakened {
		r, _ := o.RepositoryByID(was.ID)
		names := slices.Concat(o.named[was.ID], []string{was.Name})
		// A destroy is not planned again in its apply, and a move's lifts are a destroy.
		leavesOwner := was.Owner != o.want.Owner
		// A write whose response was lost is reported as work undone, which in a create may be a warning.
		unconfirmed := o.doubted[was.ID] && (applied.HasError() || applied.Say("Could not change"))
		if !leavesOwner && !unconfirmed && !announces(applied, names) {
			o.t.Fatalf("%s: the apply weakened %s, and did not name it", modeltest.NoSilence, was.FullName())
		}
		foreseeable := o.steady(r) && o.healthy(r) && !o.faulty && o.Now().Sub(o.plannedAt) < time.Minute
		heldBack := r.OwnLimit.Level == ghsim.NoLimit && planned.Say("selects no repository", "it lifts its limits from the rest")
		if foreseeable && !heldBack && !announces(planned, names) {
			o.t.Fatalf("%s: the apply weakened %s, and the plan did not warn of that", modeltest.NoSilence, was.FullName())
		}
	}
}

var weakening = regexp.MustCompile(`weaken|will open`)

func announces(said acctest.Diagnostics, names []string) bool {
	return slices.ContainsFunc(said, func(d acctest.Diagnostic) bool {
		words := strings.FieldsFunc(d.Detail, func(c rune) bool { return strings.ContainsRune(" ,.\n", c) })
		return weakening.MatchString(d.Summary) && slices.ContainsFunc(names, func(name string) bool { return slices.Contains(words, name) })
	})
}

// judgeSilence looks for what the run should have spoken of.
func (o *oracle) judgeSilence(r ghsim.Repository) {
	floor, did := o.want.floor(r, o.Now()), o.did[r.ID]
	left := inReach(r) && r.OwnLimit.Level != ghsim.NoLimit && o.want != o.stored
	var what string
	switch {
	case modeltest.Below(r.LimitInForce.Level, floor):
		o.reached["left below with a word"]++
		what = "left it below " + string(floor)
	case did == "lifted" && o.want != config{}, did == "raised by a date over someone else's", did == "ended by step_down":
		what = did
	case left && floor == ghsim.NoLimit && o.stored.selects(r):
		what = "let go of it, and left its limit on"
	case left && floor != ghsim.NoLimit && modeltest.Below(floor, r.OwnLimit.Level) && (o.stored == config{} || modeltest.Below(floor, o.stored.floor(r, o.Now()))):
		what = "left it above " + string(floor)
	default:
		return
	}
	if !o.warned() && (did != "ended by step_down" || !o.said.Say("step_down")) {
		o.t.Fatalf("%s: %s has %v, and the run gave no warning: %s", modeltest.NoSilence, r.FullName(), r.LimitInForce, what)
	}
}

// judgeHealthy expects one apply to do its work on a repository, whatever is wrong with others.
func (o *oracle) judgeHealthy(r ghsim.Repository) {
	if o.odd != 0 && o.did[r.ID] != "" {
		o.reached["worked beside an odd repository"]++
	}
	has, floor := r.OwnLimit, o.want.floor(r, o.Now())
	selectedNothing := o.saved.Action == acctest.Update && o.saved.Prior.Get("repository_count") == int64(0)
	switch known := has.Level != ghsim.NoLimit && o.set[r.ID] == (write{has, r.Owner}); {
	case known && selectedNothing && modeltest.Below(floor, has.Level):
		// The refresh held back every lift, so this waits for a plan that shows it.
	case known && has.Level != floor && (o.want == config{} || r.Owner == o.want.Owner && o.surelySelectsAny()):
		o.t.Fatalf("%s: %s keeps the baseline's %s, and its floor is %q", modeltest.Settles, r.FullName(), has.Level, floor)
	case floor == ghsim.NoLimit:
	case has.Level == floor && !known && o.want.floorDropsBy(r, o.Now()) && has.ExpiresAt.Sub(o.plannedAt) > o.want.StepDownBefore:
		// Someone else's limit does all that the block asks for.
	case modeltest.Below(has.Level, floor), has.Level == floor && has.ExpiresAt.Sub(o.plannedAt) < 90*day:
		o.t.Fatalf("%s: nothing is wrong with %s, and it was left with %v for its floor of %s", modeltest.OwnTrouble, r.FullName(), has, floor)
	case has.Level != floor && o.stepsDown(r):
		o.t.Fatalf("%s: step_down matches %s, and left %v", modeltest.Settles, r.FullName(), has)
	case has.Level != floor && has.ExpiresAt.Sub(o.plannedAt) < o.want.StepDownBefore:
		o.t.Fatalf("%s: %s keeps %v past its step-down", modeltest.NoGap, r.FullName(), has)
	case has.Level != floor && o.want.setByBlock(r, o.origins[r.ID], 0) && has.ExpiresAt.Sub(o.Now()) > 32*day:
		o.t.Fatalf("%s: %s keeps %v, though its dated block has ended", modeltest.Settles, r.FullName(), has)
	case has.Level != floor && o.want.setByBlock(r, origin{has.ExpiresAt.AddDate(0, -6, 0), ghsim.SixMonths}, 0) && o.origins[r.ID].expiry != ghsim.SixMonths:
		o.reached["spared a short limit in a block"]++
	}
}

// leftForTheNextPlan reports whether an edit has left a limit of the baseline's own above its floor.
func (o *oracle) leftForTheNextPlan(r ghsim.Repository) bool {
	edits := o.saved.Action == acctest.Update && o.shown == nil
	return edits && inReach(r) && o.set[r.ID] == (write{r.OwnLimit, o.want.Owner}) && modeltest.Below(o.want.floor(r, o.Now()), r.OwnLimit.Level)
}

// surelySelectsAny is false if the baseline may take its selection for a mistake, and lift nothing.
func (o *oracle) surelySelectsAny() bool {
	return slices.ContainsFunc(o.repositories(), func(r ghsim.Repository) bool { return o.want.selects(r) && o.steady(r) && o.healthy(r) })
}

// judgeSettled looks at the plan that follows two applies with no trouble.
func (o *oracle) judgeSettled() {
	if o.saved.Action != acctest.NoOp {
		o.t.Fatalf("%s: after two applies the plan is still to %s", modeltest.Settles, o.saved.Action)
	}
	for _, r := range o.repositories() {
		if inReach(r) {
			o.judgeHealthy(r)
		}
	}
}
