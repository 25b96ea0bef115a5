package lifecycle

import (
	"reflect"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// A story is the life of one repository limit, told through the protocol driver.
type story []turn

// A turn is one terraform apply. Whatever it does not list must not happen: no
// write, no warning, no error, and nothing left for the next plan.
type turn struct {
	// before happens before the refresh, and meanwhile between plan and apply.
	before, meanwhile events
	// config stays as it was if it is nil.
	config           acctest.Values
	importID         string
	replace, destroy bool

	refreshed acctest.Values
	// reads are all the requests of the refresh. Nil leaves them unchecked.
	reads   []string
	plans   acctest.Action
	planned acctest.Values
	writes  []string
	// warns and fails are phrases of one warning, and of one error.
	warns, fails []string
	// omits is a phrase that no warning or error may hold.
	omits string
	state acctest.Values
	holds ownLimits
	// unfinished is set if the next plan has work to do.
	unfinished bool
}

// ownLimits are the levels that GitHub holds for each target itself.
type ownLimits = map[string]ghsim.Level

// created is the turn that most stories start with.
func created(config acctest.Values) turn {
	return turn{config: config, plans: acctest.Create, writes: []string{putSite}, holds: ownLimits{"acme/site": ghsim.ContributorsOnly}}
}

// stories are named for the behavior that each shows.
type stories map[string]story

func (all stories) tell(t *testing.T) {
	t.Helper()
	for name, s := range all {
		t.Run(name, s.tell)
	}
}

func (s story) tell(t *testing.T) {
	t.Helper()
	n := narrator{t: t, h: acctest.New(t, ghsim.Options{})}
	for i, turn := range s {
		n.h.Forget()
		n.diags = nil
		n.take(turn)
		if t.Failed() {
			t.Fatalf("in turn %d, which left the state %v and said: %s", i+1, n.state, n.diags)
		}
	}
}

// narrator holds what Terraform would keep between the turns of a story.
type narrator struct {
	t      *testing.T
	h      *acctest.Harness
	config acctest.Values
	state  *acctest.State
	diags  acctest.Diagnostics
}

func (n *narrator) take(turn turn) {
	turn.before.happen(n.h)
	if turn.config != nil || turn.destroy {
		n.config = turn.config
	}
	if plan := n.plan(turn); plan != nil {
		turn.meanwhile.happen(n.h)
		before := n.state
		state, diags := n.h.Driver().Run(n.t.Context()).Apply(n.t.Context(), plan)
		n.state, n.diags = state, append(n.diags, diags...)
		if diags.HasError() && !reflect.DeepEqual(valuesIn(before), valuesIn(state)) {
			n.t.Errorf("a failed apply changed the state from %v", before)
		}
	}

	n.said("warning", n.diags.Warnings(), turn.warns)
	n.said("error", n.diags.Errors(), turn.fails)
	if turn.omits != "" && n.diags.Say(turn.omits) {
		n.t.Errorf("a diagnostic says %q", turn.omits)
	}
	acctest.HasAttributes(n.t, "state", valuesIn(n.state), turn.state)
	acctest.Verify(n.t, n.h.Wrote(turn.writes...), n.h.HasLimits(turn.holds))
	if turn.fails == nil && n.settled() == turn.unfinished {
		n.t.Errorf("the next plan is empty: %t", turn.unfinished)
	}
}

func (n *narrator) plan(turn turn) *acctest.Plan {
	ctx := n.t.Context()
	run := n.h.Driver().Run(ctx)
	if turn.importID != "" {
		n.state, n.diags = run.Import(ctx, acctest.RepositoryLimit, turn.importID)
	} else {
		n.state, n.diags = run.Read(ctx, n.state)
	}
	acctest.HasAttributes(n.t, "the refresh", valuesIn(n.state), turn.refreshed)
	if turn.reads != nil {
		acctest.Verify(n.t, n.h.Requested(turn.reads...))
	}
	if n.diags.HasError() {
		return nil
	}
	if turn.replace {
		n.state.Tainted = true
	}

	requests := len(n.h.Requests())
	plan, diags := run.Plan(ctx, acctest.RepositoryLimit, n.state, n.config)
	if n.diags = append(n.diags, diags...); plan == nil {
		return nil
	}
	if sent := n.h.Requests()[requests:]; len(sent) > 0 {
		n.t.Errorf("planning sent %s", sent)
	}
	if plan.Action != turn.plans {
		n.t.Errorf("the plan is %q, want %q", plan.Action, turn.plans)
	}
	acctest.HasAttributes(n.t, "the plan", plan.Planned, turn.planned)
	return plan
}

func (n *narrator) settled() bool {
	ctx := n.t.Context()
	run := n.h.Driver().Run(ctx)
	refreshed, readDiags := run.Read(ctx, n.state)
	plan, diags := run.Plan(ctx, acctest.RepositoryLimit, refreshed, n.config)
	if diags = append(readDiags, diags...); diags.HasError() {
		n.t.Fatalf("the next plan fails: %s", diags)
	}
	return plan.Action == acctest.NoOp
}

func (n *narrator) said(kind string, got acctest.Diagnostics, phrases []string) {
	if phrases == nil && len(got) > 0 {
		n.t.Errorf("want no %s", kind)
	} else if phrases != nil && !got.Say(phrases...) {
		n.t.Errorf("no %s says %q", kind, phrases)
	}
}

func valuesIn(state *acctest.State) acctest.Values {
	if state == nil {
		return nil
	}
	return state.Values
}
