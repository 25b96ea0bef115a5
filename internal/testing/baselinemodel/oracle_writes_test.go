package baselinemodel

import (
	"net/http"
	"slices"

	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// before judges each write by what the simulator holds just before it.
func (o *oracle) before(request ghsim.Request) {
	if !request.IsWrite() {
		return
	}
	o.pending = nil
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
	case foreign && modeltest.Below(level, had.Level) && had.ExpiresAt.Sub(o.Now()) > o.want.StepDownBefore && !o.stepsDown(r):
		breaks(modeltest.OthersLimit, "its step-down has not come")
	}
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
		if r.OwnLimit == was.OwnLimit {
			continue
		}
		what := o.describe(was, r.OwnLimit.Level)
		o.t.Logf("%s %s: from %v to %v, answered %d", what, r.FullName(), was.OwnLimit, r.OwnLimit, request.Status)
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
		if request.Status != http.StatusOK && request.Status != http.StatusNoContent {
			o.reached["lost an answer"]++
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
	case modeltest.Below(had.Level, level) && !own && modeltest.Below(undated, had.Level):
		return "raised by a date over someone else's"
	case modeltest.Below(had.Level, level) && level != undated:
		return "raised by a date"
	case modeltest.Below(had.Level, level):
		return "raised"
	case own && o.want == o.stored && slices.ContainsFunc(o.want.Stricter[:], func(s stricter) bool { return s.Over(o.Now()) && s.Selector.matches(was) }):
		return "lowered by a date"
	case own:
		return "lowered"
	case had.ExpiresAt.Sub(o.Now()) > o.want.StepDownBefore:
		return "ended by step_down"
	}
	return "stepped down"
}
