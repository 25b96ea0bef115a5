package limit

import "time"

// Status says what became of the limit that was last set.
type Status string

// The statuses.
const (
	Active     Status = "active"
	Expiring   Status = "expiring"
	Expired    Status = "expired"
	Removed    Status = "removed"
	Overridden Status = "overridden"
	Private    Status = "private"
)

// Lapsed reports whether the limit is no longer there.
func (s Status) Lapsed() bool { return s == Expired || s == Removed }

// Due reports whether a limit that is to be kept on must be set again.
func (s Status) Due() bool { return s == Expiring || s.Lapsed() }

// Lease is a limit and its end. The zero value is no limit.
type Lease struct {
	Level     Level     `json:"level"`
	ExpiresAt time.Time `json:"expires_at"`
}

// IsZero reports whether l is no limit.
func (l Lease) IsZero() bool { return l.Level == "" && l.ExpiresAt.IsZero() }

// Equal reports whether both have the same level and end. Nothing else tells
// one limit from another.
func (l Lease) Equal(other Lease) bool {
	return l.Level == other.Level && l.ExpiresAt.Equal(other.ExpiresAt)
}

func (l Lease) endedBy(now time.Time) bool {
	return !l.ExpiresAt.IsZero() && !now.Before(l.ExpiresAt)
}

// Observation is what GitHub said of one target at one moment.
type Observation struct {
	// At is the time on GitHub's clock.
	At time.Time
	// InForce is the limit in force and Origin who set it; both zero for none.
	InForce Lease
	Origin  Origin
	// Inherited is set when the limit in force is not the target's own.
	Inherited bool
	// Private is set for a private repository, which cannot have a limit.
	Private bool
}

// Own returns the limit in force if the target itself set it.
func (o Observation) Own() Lease {
	if o.Inherited {
		return Lease{}
	}
	return o.InForce
}

// Policy says whether and when a limit is set again.
type Policy struct {
	Renew bool
	// RenewBefore is the length of the renewal window, or zero for none.
	RenewBefore time.Duration
}

// Assess reports what became of the limit that was last set, and the lease to
// remember. A renewed limit takes over whatever the target's own limit now is.
// A lockdown (Renew is false) only ever recognizes the one that it set.
func Assess(set Lease, found Observation, policy Policy) (Status, Lease) {
	own := found.Own()
	switch {
	case !policy.Renew && set.endedBy(found.At):
		return Expired, set
	case found.Private:
		return Private, set
	case found.Inherited:
		return Overridden, set
	case own.IsZero() && set.endedBy(found.At):
		return Expired, set
	case own.IsZero(), !policy.Renew && !own.Equal(set):
		return Removed, set
	case own.endedBy(found.At):
		return Expired, own
	case policy.Renew && own.Level == set.Level && own.endedBy(found.At.Add(policy.RenewBefore)):
		return Expiring, own
	default:
		return Active, own
	}
}
