package limit

import (
	"fmt"
	"time"
)

// Limit is one interaction limit: its level and its end. The zero value is no limit.
type Limit struct {
	Level     Level     `json:"level"`
	ExpiresAt time.Time `json:"expires_at"`
}

// IsZero reports whether l is no limit.
func (l Limit) IsZero() bool { return l.Level == "" && l.ExpiresAt.IsZero() }

// Equal reports whether both have the same level and end. GitHub shows nothing
// else that tells one limit from another.
func (l Limit) Equal(other Limit) bool {
	return l.Level == other.Level && sameEnd(l.ExpiresAt, other.ExpiresAt)
}

// sameEnd allows two seconds. GitHub does not promise that a write's response and a
// later read round an end alike, and a resource would silently take its own limit for someone else's.
func sameEnd(a, b time.Time) bool { return a.Sub(b).Abs() <= 2*time.Second }

func (l Limit) String() string {
	return fmt.Sprintf("%s until %s", l.Level, l.ExpiresAt.Format(time.RFC3339))
}

func (l Limit) endedBy(now time.Time) bool {
	return !l.ExpiresAt.IsZero() && !now.Before(l.ExpiresAt)
}

func (l Limit) runsAt(t time.Time) bool { return l.ExpiresAt.After(t) }

// Observation is what GitHub said of one target at one moment.
type Observation struct {
	// At is the time on GitHub's clock.
	At time.Time
	// InForce is the limit in force, and Origin says where it is set. Both are zero if there is none.
	InForce Limit
	Origin  Origin
	// Inherited is set when the limit in force is that of the repository's owner.
	Inherited bool
	// Private is set for a private repository, which cannot have a limit.
	Private bool
	// Unavailable is set for a repository whose limit cannot be read or changed.
	Unavailable bool
	// Account is set for an organization or a user.
	Account bool
	// SetInThisRun is set if this apply has written the limit in force.
	SetInThisRun bool
}

// Current returns o without a limit that has ended, which a stale read may still show.
func (o Observation) Current() Observation {
	if o.InForce.endedBy(o.At) {
		o.InForce, o.Origin, o.Inherited = Limit{}, "", false
	}
	return o
}

// hidesLimitOnTarget reports whether a limit on the target itself could not be seen.
func (o Observation) hidesLimitOnTarget() bool { return o.Inherited || o.Private || o.Unavailable }

// OnTarget returns the limit in force, unless that is the limit of the repository's owner.
func (o Observation) OnTarget() Limit {
	if o.Inherited {
		return Limit{}
	}
	return o.InForce
}
