package baselinemodel

import (
	"net/http"
	"slices"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// before judges each write by what the simulator holds just before it.
func (o *oracle) before(request ghsim.Request) {
	if !request.IsWrite() {
		return
	}
	o.pending, o.sentAt = nil, o.Now()
	for _, m := range request.Mutations {
		r, _ := o.RepositoryByID(m.RepositoryID)
		o.judgeWrite(r, m.Level, m.Expiry)
	}
	if !request.IsGraphQL() {
		o.reached["wrote through REST"]++
		r, _ := o.Repository(request.Repository)
		level, expiry := modeltest.Terms(request.Body)
		o.judgeWrite(r, level, expiry)
	}
	if o.clicked {
		o.reached["clicked between two batches"]++
	}
}

func (o *oracle) judgeWrite(r ghsim.Repository, level ghsim.Level, expiry ghsim.Expiry) {
	o.pending = append(o.pending, r)
	had, floor, lifts := r.OwnLimit, o.want.floor(r, o.Now()), level == ghsim.NoLimit
	foreign := had.Level != ghsim.NoLimit && had != o.set[r.ID].limit
	mayBeLostWrite := o.doubted[r.ID] && o.origins[r.ID].expiry == ghsim.SixMonths
	breaks := func(promise modeltest.Promise, why string) {
		o.t.Errorf("%s: sent %q to %s, which has %v, though %s", promise, level, r.FullName(), had, why)
	}
	switch {
	case !inReach(r):
		breaks(modeltest.RightTarget, "it is gone, private, archived or blocked")
	case lifts && floor != ghsim.NoLimit:
		breaks(modeltest.NoGap, "it is selected")
	case level != floor:
		breaks(modeltest.RightTarget, "its floor is "+string(floor))
	case !lifts && expiry != ghsim.SixMonths:
		breaks(modeltest.NoGap, "the expiry is not six months")
	case lifts && !o.mayLift:
		breaks(modeltest.RightTarget, "nothing at all is selected")
	case o.shown != nil && !o.wasShown(r, lifts):
		breaks(modeltest.RightTarget, "the plan did not show that")
	case slices.Contains(o.unreadable[r.ID], ghsim.LimitPart):
		// GraphQL shows no limit to a token without the permission, and GitHub refuses its write.
	case lifts && foreign:
		breaks(modeltest.OthersLimit, "the baseline did not set that")
	case modeltest.Below(level, had.Level) && !o.withinCeiling(r, level):
		breaks(modeltest.NoSilence, "the plan did not show that, and no edit asks for it")
	case !foreign, had.ExpiresAt.Sub(o.Now()) <= o.want.StepDownBefore, o.mayBeBlocks(o.want, r):
	case o.saved.Prior != nil && o.mayBeBlocks(o.stored, r) && modeltest.Below(level, had.Level):
		// An edit that removes a dated block ends it.
	case modeltest.Below(level, had.Level) && !o.stepsDown(r):
		breaks(modeltest.OthersLimit, "its step-down has not come, and it is no limit of six months from a block's dates")
	case level == had.Level && o.want.floorDropsBy(r, o.Now()) && !mayBeLostWrite:
		breaks(modeltest.OthersLimit, "it outlasts the block, whose end would then cut it short")
	}
}

func (o *oracle) mayBeBlocks(c config, r ghsim.Repository) bool {
	return c.setByBlock(r, o.origins[r.ID], o.origins[r.ID].slack())
}

// withinCeiling reports whether the refresh showed a weakening, or the edit asks for it.
func (o *oracle) withinCeiling(r ghsim.Repository, level ghsim.Level) bool {
	createsOrMoves := o.saved.Prior == nil || o.stored.Owner != o.want.Owner
	if createsOrMoves || o.stepsDown(r) {
		return true
	}
	due, _ := o.saved.Prior.Get("due").(acctest.Values)
	for _, name := range append(o.named[r.ID], r.Name) {
		if due[name] == "lift" || due[name] == "lower" && level != ghsim.NoLimit {
			return true
		}
	}
	if o.shown != nil {
		return false
	}
	// The plan's warning names what the edit lowers, going by the topics and properties at that time.
	then, existed := o.atPlan[r.ID]
	if existed && level == o.want.floor(then, o.Now()) && modeltest.Below(level, o.stored.floor(then, o.Now())) {
		return true
	}
	before := o.stored.floor(r, o.Now())
	newlySelected := before == ghsim.NoLimit && level != ghsim.NoLimit
	newlyBlocks := o.want.Stricter != o.stored.Stricter && o.mayBeBlocks(o.want, r)
	// What the former arguments make of a repository that cannot be read is anyone's guess.
	cannotCompare := o.want != o.stored && (o.faulty || !o.healthy(r))
	return modeltest.Below(level, before) || newlySelected || newlyBlocks || cannotCompare || o.want.StepDownBefore > o.stored.StepDownBefore
}

func (o *oracle) wasShown(r ghsim.Repository, lifts bool) bool {
	return slices.ContainsFunc(append(o.named[r.ID], r.Name), func(name string) bool {
		return o.shown[name] != nil && (o.shown[name] == "lift") == lifts
	})
}

// stepsDown reports whether step_down matches, in a create or in the apply that changes it.
func (o *oracle) stepsDown(r ghsim.Repository) bool {
	return o.want.StepDown.matches(r) && o.differs(o.saved.Prior, "step_down")
}

// after notes what a write has changed.
func (o *oracle) after(request ghsim.Request) {
	if !request.IsWrite() {
		return
	}
	for _, was := range o.pending {
		r, _ := o.RepositoryByID(was.ID)
		o.doubted[r.ID] = true
		if r.OwnLimit == was.OwnLimit {
			continue
		}
		what := o.describe(was, r.OwnLimit.Level)
		confirmed := request.Status == http.StatusOK || request.Status == http.StatusNoContent
		o.origins[r.ID], o.doubted[r.ID] = origin{o.sentAt, ghsim.SixMonths}, !confirmed || o.faulty || !o.healthy(r)
		if modeltest.Below(r.OwnLimit.Level, was.OwnLimit.Level) && what != "lowered by a date" {
			o.weakened = append(o.weakened, was)
		}
		o.t.Logf("%s %s: from %v to %v, status %d", what, r.FullName(), was.OwnLimit, r.OwnLimit, request.Status)
		o.reached[what]++
		o.did[r.ID] = what
		if expected := o.expected[r.ID]; expected.OwnLimit == was.OwnLimit {
			expected.OwnLimit, expected.LimitInForce = r.OwnLimit, r.LimitInForce
			o.expected[r.ID] = expected
		} else {
			// Someone else has been here, even if a later click restores what the plan saw.
			delete(o.expected, r.ID)
		}
		o.set[r.ID] = write{limit: r.OwnLimit, owner: r.Owner}
		if !confirmed {
			o.reached["lost a response"]++
			o.set[r.ID] = write{limit: r.OwnLimit}
		}
	}
}

func (o *oracle) describe(was ghsim.Repository, level ghsim.Level) string {
	had, undated := was.OwnLimit, o.want.undatedFloor(was)
	switch own := had == o.set[was.ID].limit; {
	case level == ghsim.NoLimit:
		return "lifted"
	case had.Level == ghsim.NoLimit:
		return "set"
	case had.Level == level:
		return "renewed"
	case modeltest.Below(had.Level, level) && !own && !o.mayBeBlocks(o.want, was) && modeltest.Below(undated, had.Level):
		return "raised by a date over someone else's"
	case modeltest.Below(had.Level, level) && level != undated:
		return "raised by a date"
	case modeltest.Below(had.Level, level):
		return "raised"
	case own && o.shown != nil && o.mayBeBlocks(o.want, o.atPlan[was.ID]):
		return "lowered by a date"
	case own:
		return "lowered"
	case o.mayBeBlocks(o.want, was):
		return "ended a block with no record"
	case had.ExpiresAt.Sub(o.Now()) > o.want.StepDownBefore:
		return "ended by step_down"
	}
	return "stepped down"
}
