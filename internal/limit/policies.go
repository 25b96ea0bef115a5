package limit

import "slices"

// The changes that a contribution policy can need, beside [DueUnreadable].
const (
	DueIssues       = Change(Issues)
	DuePullRequests = Change(PullRequests)
	DueBoth         = Change("both")
)

// PolicyChanges lists the changes that a contribution policy can need.
func PolicyChanges() []Change { return []Change{DueIssues, DuePullRequests, DueBoth, DueUnreadable} }

// Missing returns the fields of p that seen does not agree with. The boolean is false if
// GitHub did not show one of them, since a null is never taken to mean "all".
func (p Policy) Missing(seen Policy) (Policy, bool) {
	missing := Policy{}
	for field, value := range p {
		if seen[field] == "" {
			return nil, false
		}
		if seen[field] != value {
			missing[field] = value
		}
	}
	return missing, true
}

// Change is what a plan shows for a write of p.
func (p Policy) Change() Change {
	fields := p.Fields()
	switch len(fields) {
	case 0:
		return ""
	case 1:
		return Change(fields[0])
	}
	return DueBoth
}

// Opens reports whether making the change c, to agree with p, opens issues or pull requests to everyone.
func (p Policy) Opens(c Change) bool {
	return slices.ContainsFunc(p.Fields(), func(field Field) bool { return p[field] == Anyone && c.AllowsField(field, Anyone) })
}

// AllowsField reports whether an apply may write this value, when its plan showed c.
// As with a limit, nothing is opened unless the plan said so.
func (c Change) AllowsField(field Field, value Creators) bool {
	return value != Anyone || c == DueBoth || c == Change(field)
}
