package acctest

import (
	"reflect"
)

// Instance is one resource instance, followed through the protocol driver. Each
// command is a run of its own, and leaves its requests and diagnostics to check:
//
//	f := h.Instance(RepositoryLimit).Apply(config).Silent().Has(Values{"status": "active"})
//	f.Advance(time.Hour)
//	f.Plans(config, NoOp)
type Instance struct {
	*Harness
	Type  string
	State *State
	// Diags are those of the last command.
	Diags Diagnostics
}

// Instance returns an instance that is not yet in state.
func (h *Harness) Instance(typeName string) *Instance {
	return &Instance{Harness: h, Type: typeName}
}

// Start forgets the requests so far, and starts a provider.
func (f *Instance) Start() *Run {
	f.Forget()
	return f.Driver().Run(f.t.Context())
}

// Try is an apply that may fail, even as it configures the provider.
func (f *Instance) Try(config Values) *Instance {
	f.t.Helper()
	f.Forget()
	var run *Run
	if run, f.Diags = f.Driver().Configure(f.t.Context(), f.Provider); !f.Diags.HasError() {
		f.State, f.Diags = run.Converge(f.t.Context(), f.Type, f.State, config)
	}
	return f
}

// Apply refreshes, plans and applies, which must succeed.
func (f *Instance) Apply(config Values) *Instance {
	f.t.Helper()
	return f.Try(config).Succeeded()
}

// TryUnrefreshed is an apply of a plan that was made before GitHub changed. A
// nil config destroys.
func (f *Instance) TryUnrefreshed(config Values) *Instance {
	f.t.Helper()
	run := f.Start()
	var plan *Plan
	if plan, f.Diags = run.Plan(f.t.Context(), f.Type, f.State, config); plan != nil {
		f.State, f.Diags = run.Apply(f.t.Context(), plan)
	}
	return f
}

// TryLate plans while the arguments in late are unknown, and applies once they have
// those values.
func (f *Instance) TryLate(config, late Values) *Instance {
	f.t.Helper()
	early := config.With(nil)
	for name := range late {
		early[name] = Unknown
	}
	run := f.Start()
	var plan *Plan
	plan, f.Diags = run.Plan(f.t.Context(), f.Type, f.State, early)
	f.Succeeded()
	plan.Config = config.With(late)
	f.State, f.Diags = run.Apply(f.t.Context(), plan)
	return f
}

// Destroy destroys with no refresh, which must succeed.
func (f *Instance) Destroy() *Instance {
	f.t.Helper()
	if f.TryUnrefreshed(nil).Succeeded(); f.State != nil {
		f.t.Fatalf("destroy left %v in state", f.State.Values)
	}
	return f
}

// Refresh reads, which may fail.
func (f *Instance) Refresh() *Instance {
	f.t.Helper()
	f.State, f.Diags = f.Start().Read(f.t.Context(), f.State)
	return f
}

// Plans refreshes, and checks the action of a plan that makes no request.
func (f *Instance) Plans(config Values, want Action) *Instance {
	f.t.Helper()
	reads := len(f.Refresh().Succeeded().Requests())
	plan, diags := f.Driver().Run(f.t.Context()).Plan(f.t.Context(), f.Type, f.State, config)
	f.Diags = append(f.Diags, diags...)
	if f.Succeeded(); plan.Action != want {
		f.t.Fatalf("the plan is %s, want %s: from %+v to %v", plan.Action, want, f.State, plan.Planned)
	}
	if more := f.Requests()[reads:]; len(more) > 0 {
		f.t.Errorf("planning made the requests %v", more)
	}
	return f
}

// Imports takes an ID or an identity.
func (f *Instance) Imports(from any) *Instance {
	f.t.Helper()
	switch from := from.(type) {
	case string:
		f.State, f.Diags = f.Start().Import(f.t.Context(), f.Type, from)
	case Values:
		f.State, f.Diags = f.Start().ImportIdentity(f.t.Context(), f.Type, from)
	}
	return f
}

// LooksUp reads the data source that has the name of the instance's type, and checks
// its attributes.
func (f *Instance) LooksUp(config, want Values) *Instance {
	f.t.Helper()
	var got Values
	got, f.Diags = f.Start().ReadData(f.t.Context(), f.Type, config)
	HasAttributes(f.t, "the data source", got, want)
	return f.Wrote()
}

// Validates validates a configuration, with a provider that is not configured.
func (f *Instance) Validates(config Values) *Instance {
	f.Diags = f.Driver().Unconfigured().Validate(f.t.Context(), f.Type, config)
	return f
}

// Succeeded stops the test if the last command gave an error.
func (f *Instance) Succeeded() *Instance {
	f.t.Helper()
	if f.Diags.HasError() {
		f.t.Fatal(f.Diags)
	}
	return f
}

// Failed checks that one error holds these phrases, in order.
func (f *Instance) Failed(phrases ...string) *Instance {
	f.t.Helper()
	return f.said(Error, f.Diags.Errors(), phrases)
}

// FailedOnce is Failed, and also checks that there was no other error.
func (f *Instance) FailedOnce(phrases ...string) *Instance {
	f.t.Helper()
	OneError(f.t, f.Diags, phrases...)
	return f
}

// Warned checks that one warning holds these phrases, in order.
func (f *Instance) Warned(phrases ...string) *Instance {
	f.t.Helper()
	return f.said(Warning, f.Diags.Warnings(), phrases)
}

// WarnedOnly checks that each phrase is in a warning, and that no warning is
// without one of them.
func (f *Instance) WarnedOnly(phrases ...string) *Instance {
	f.t.Helper()
	unwanted := f.Diags.Warnings()
	for _, phrase := range phrases {
		f.Warned(phrase)
		unwanted = unwanted.keep(func(d Diagnostic) bool { return !Diagnostics{d}.Say(phrase) })
	}
	if len(unwanted) > 0 {
		f.t.Errorf("unwanted warnings:\n%s", unwanted)
	}
	return f
}

func (f *Instance) said(severity Severity, diags Diagnostics, phrases []string) *Instance {
	f.t.Helper()
	if !diags.Say(phrases...) {
		f.t.Errorf("no %s says %q, in:\n%s", severity, phrases, f.Diags)
	}
	return f
}

// Silent checks that the last command gave no warning and no error.
func (f *Instance) Silent() *Instance {
	f.t.Helper()
	if len(f.Diags) > 0 {
		f.t.Errorf("unwanted diagnostics:\n%s", f.Diags)
	}
	return f
}

// Has checks attributes in state.
func (f *Instance) Has(want Values) *Instance {
	f.t.Helper()
	if f.State == nil {
		f.t.Fatalf("the resource is not in state:\n%s", f.Diags)
	}
	HasAttributes(f.t, "state", f.State.Values, want)
	return f
}

// IdentifiedBy checks the identity in state.
func (f *Instance) IdentifiedBy(want Values) *Instance {
	f.t.Helper()
	if f.Has(nil); !reflect.DeepEqual(f.State.Identity, want) {
		f.t.Errorf("the identity is %v, want %v", f.State.Identity, want)
	}
	return f
}

// Absent checks that the instance is not in state.
func (f *Instance) Absent() *Instance {
	f.t.Helper()
	if f.State != nil {
		f.t.Errorf("state holds %v, want nothing", f.State.Values)
	}
	return f
}

// Wrote checks the writes of the last command, in order, each as "METHOD /path".
func (f *Instance) Wrote(requests ...string) *Instance {
	f.t.Helper()
	return f.Passes(f.Harness.Wrote(requests...))
}

// Passes runs more checks.
func (f *Instance) Passes(checks ...Check) *Instance {
	f.t.Helper()
	Verify(f.t, checks...)
	return f
}
